<?xml version="1.0" encoding="ISO-8859-1" ?>
<!DOCTYPE DScribeDatabase SYSTEM "export.dtd">
<DScribeDatabase Name="Catalog">
  <DScribeRecord>
    <RefNo>DQF/1/2</RefNo>
    <Level>Item</Level>
    <Title>Rental of &pound;40 a year</Title>
    <Extent>1 volume</Extent>
    <Location>Strongroom 2</Location>
    <CatalogueStatus>Draft</CatalogueStatus>
  </DScribeRecord>
  <DScribeRecord>
    <RefNo>DQF</RefNo>
    <Level>Collection</Level>
    <Repository>Vale Record Office</Repository>
    <Title>Quillfeather estate records</Title>
    <Date>1780-1950</Date>
    <Extent>6 linear metres</Extent>
    <CreatorName>Quillfeather family</CreatorName>
    <AdminHistory>Millers at Brayford.
They sold the estate in 1950.</AdminHistory>
    <AccNo>1998/4</AccNo>
    <AccessStatus>Open</AccessStatus>
    <CatalogueStatus>Catalogued</CatalogueStatus>
    <UserText1>Ask before producing</UserText1>
  </DScribeRecord>
</DScribeDatabase>
