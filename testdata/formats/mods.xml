<?xml version="1.0" encoding="UTF-8"?>
<modsCollection xmlns="http://www.loc.gov/mods/v3">
  <mods>
    <titleInfo><nonSort>The</nonSort><title>Marsh family postcards</title></titleInfo>
    <name type="family"><namePart>Marsh family</namePart></name>
    <typeOfResource collection="yes">still image</typeOfResource>
    <originInfo>
      <dateCreated>about 1904 to 1931</dateCreated>
      <dateCreated encoding="w3cdtf" point="start">1904</dateCreated>
      <dateCreated encoding="w3cdtf" point="end">1931</dateCreated>
    </originInfo>
    <language><languageTerm type="code" authority="iso639-2b">eng</languageTerm></language>
    <physicalDescription>
      <form>postcards</form>
      <extent>0.5 linear feet</extent>
      <extent unit="postcards">212</extent>
    </physicalDescription>
    <abstract>Views of lake steamers, sent home to Alder Falls.</abstract>
    <subject><topic>Steamboats</topic><geographic>Alder Falls</geographic></subject>
    <identifier type="local">pc-12</identifier>
    <location><physicalLocation>Alder Falls Public Library</physicalLocation></location>
    <accessCondition type="restriction on access">Open.</accessCondition>
    <accessCondition type="use and reproduction">No known copyright.</accessCondition>
    <recordInfo>
      <languageOfCataloging><languageTerm type="code" authority="iso639-2b">eng</languageTerm></languageOfCataloging>
    </recordInfo>
  </mods>
  <mods>
    <titleInfo><title>The Kestrel at the town pier</title></titleInfo>
    <name type="personal">
      <namePart type="given">Otto</namePart>
      <namePart type="family">Lindqvist</namePart>
      <role><roleTerm type="text">Photographer</roleTerm></role>
    </name>
    <name type="personal">
      <namePart>Marsh, Ada</namePart>
      <role><roleTerm type="text">Donor</roleTerm></role>
    </name>
    <originInfo><dateIssued encoding="w3cdtf">1909-07</dateIssued></originInfo>
    <physicalDescription><extent>1 postcard ; 9 x 14 cm</extent></physicalDescription>
    <identifier type="local">pc-12-001</identifier>
    <relatedItem type="host">
      <identifier type="local">pc-12</identifier>
      <physicalDescription><extent>0.5 linear feet</extent></physicalDescription>
    </relatedItem>
    <part><extent unit="pages"><total>2</total></extent></part>
  </mods>
</modsCollection>
