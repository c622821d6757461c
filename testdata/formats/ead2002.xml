<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE ead PUBLIC "+//ISBN 1-931666-00-8//DTD ead.dtd (Encoded Archival Description (EAD) Version 2002)//EN" "ead.dtd" [
  <!ENTITY office "<corpname>Wexcombe Record Office</corpname>">
]>
<ead>
  <eadheader>
    <eadid>HC</eadid>
    <filedesc>
      <titlestmt><titleproper>Guide to the Wexcombe Harbour Commissioners records</titleproper></titlestmt>
    </filedesc>
    <profiledesc>
      <langusage>Written in <language langcode="eng">English</language>.</langusage>
    </profiledesc>
  </eadheader>
  <archdesc level="fonds">
    <did>
      <unitid>HC</unitid>
      <unittitle>Wexcombe Harbour Commissioners</unittitle>
      <unitdate normal="1868/1974">1868&ndash;1974</unitdate>
      <physdesc altrender="whole">
        <extent altrender="materialtype spaceoccupied">4.5 linear metres</extent>
        <extent altrender="carrier">30 boxes</extent>
      </physdesc>
      <origination><corpname>Wexcombe Harbour Commissioners</corpname></origination>
      <repository>&office;<address><addressline>2 Quay Street</addressline></address></repository>
      <langmaterial><language langcode="eng">English</language> and <language langcode="fre">French</language></langmaterial>
    </did>
    <scopecontent>
      <head>Scope and content</head>
      <p>Minutes, accounts and photographs.</p>
      <p>Includes letters from the owners of the <emph render="italic">Hélène</emph>.</p>
    </scopecontent>
    <custodhist><p>Kept in the Custom House until 1974.</p></custodhist>
    <accessrestrict><p>Open.</p></accessrestrict>
    <processinfo audience="internal"><p>Box 12 has mould.</p></processinfo>
    <controlaccess>
      <subject>Harbours</subject>
      <persname>Trevail, Edith</persname>
      <geogname>Wexcombe</geogname>
      <genreform>Minutes</genreform>
    </controlaccess>
    <dsc>
      <c01 level="series">
        <did>
          <unitid>HC/1</unitid>
          <unittitle>Minute books</unittitle>
          <physdesc><extent unit="linear metres">1.2</extent></physdesc>
        </did>
        <c02 level="item">
          <did>
            <unittitle>Minute book, <unitdate normal="1868/1880">1868-1880</unitdate></unittitle>
            <physdesc><extent>1</extent> volume ; <dimensions unit="cm">38 x 25</dimensions></physdesc>
          </did>
        </c02>
      </c01>
      <c01 id="staff" level="series" audience="internal">
        <did>
          <unittitle>Staff files</unittitle>
          <physdesc>2 boxes<lb/>40 photographs</physdesc>
        </did>
      </c01>
    </dsc>
    <userestrict><p>Copies need the archivist's permission.</p></userestrict>
  </archdesc>
</ead>
