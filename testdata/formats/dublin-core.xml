<?xml version="1.0" encoding="UTF-8"?>
<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/">
  <responseDate>2024-03-05T09:30:00Z</responseDate>
  <request verb="ListRecords" metadataPrefix="oai_qdc">https://library.example.org/oai</request>
  <ListRecords xmlns:qdc="http://worldcat.org/xmlschemas/qdc-1.0/" xmlns:dc="http://purl.org/dc/elements/1.1/"
               xmlns:dcterms="http://purl.org/dc/terms/">
    <record>
      <header><identifier>oai:library.example.org:mill</identifier><datestamp>2023-11-02</datestamp></header>
      <metadata>
        <qdc:qualifieddc>
          <dc:title xml:lang="en">Brayford Mill oral histories</dc:title>
          <dc:identifier>OH 7</dc:identifier>
          <dc:type>Collection</dc:type>
          <dc:creator>Brayford Local History Society</dc:creator>
          <dcterms:created>1984-1986</dcterms:created>
          <dc:description>Interviews with former weavers.</dc:description>
          <dc:subject>Textile workers; Strikes</dc:subject>
          <dcterms:spatial>Brayford</dcterms:spatial>
          <dc:language>eng</dc:language>
          <dc:format>0.4 linear metres (24 audio cassettes)</dc:format>
          <dcterms:accessRights>By appointment.</dcterms:accessRights>
        </qdc:qualifieddc>
      </metadata>
    </record>
    <record>
      <header status="deleted"><identifier>oai:library.example.org:mill/1</identifier><datestamp>2023-11-02</datestamp></header>
    </record>
    <record>
      <header><identifier>oai:library.example.org:mill/2</identifier><datestamp>2023-11-02</datestamp></header>
      <metadata>
        <qdc:qualifieddc>
          <dc:title xml:lang="en">Interview with Nora Pell</dc:title>
          <dc:type>Sound</dc:type>
          <dc:date>1985-02-14</dc:date>
          <dc:format>audio/mpeg; 128 kbps</dc:format>
          <dcterms:extent>01:20:35</dcterms:extent>
          <dcterms:isPartOf>OH 7</dcterms:isPartOf>
          <dc:rights>In copyright.</dc:rights>
        </qdc:qualifieddc>
      </metadata>
    </record>
  </ListRecords>
</OAI-PMH>
