<?xml version="1.0" encoding="UTF-8"?>
<eac-cpf xmlns="urn:isbn:1-931666-33-4" xmlns:xlink="http://www.w3.org/1999/xlink">
  <control>
    <recordId>VRO_NP_000041</recordId>
    <publicationStatus>approved</publicationStatus>
    <languageDeclaration><language languageCode="eng"/></languageDeclaration>
  </control>
  <cpfDescription>
    <identity>
      <entityId>http://authorities.example/n/41</entityId>
      <entityType>person</entityType>
      <nameEntry><part>Hale, Nan</part><alternativeForm>local</alternativeForm></nameEntry>
      <nameEntry><part>Hale</part><part>Ann</part><authorizedForm>local</authorizedForm></nameEntry>
    </identity>
    <description>
      <existDates><dateRange><fromDate standardDate="1880">1880</fromDate><toDate standardDate="1951-03">March 1951</toDate></dateRange></existDates>
      <places><place><placeEntry>Brayford</placeEntry><address><addressLine>3 Mill Lane</addressLine></address></place></places>
      <occupation><term>Miller</term></occupation>
      <function><term>Milling</term></function>
      <biogHist><p>Ran the mill.</p><chronList><chronItem><date>1910</date><event>Built the weir</event></chronItem></chronList></biogHist>
    </description>
    <relations>
      <cpfRelation cpfRelationType="associative" xlink:href="VRO_NP_000042"><relationEntry>Brayford Mill Co.</relationEntry></cpfRelation>
      <resourceRelation resourceRelationType="creatorOf" xlink:href="https://archive.example/mill"><relationEntry>Mill papers</relationEntry></resourceRelation>
    </relations>
  </cpfDescription>
</eac-cpf>
