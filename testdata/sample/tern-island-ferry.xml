<?xml version="1.0" encoding="UTF-8"?>
<ead xmlns="urn:isbn:1-931666-22-9">
  <eadheader>
    <eadid>ms-208</eadid>
    <filedesc>
      <titlestmt><titleproper>Guide to the Tern Island Ferry Company records</titleproper></titlestmt>
    </filedesc>
    <profiledesc>
      <langusage><language langcode="eng">English</language></langusage>
    </profiledesc>
  </eadheader>
  <archdesc level="collection">
    <did>
      <unittitle>Tern Island Ferry Company records</unittitle>
      <unitid>MS 208</unitid>
      <unitdate normal="1904/1962">1904-1962</unitdate>
      <origination><corpname>Tern Island Ferry Company</corpname></origination>
      <repository><corpname>Tern Island Maritime Library</corpname></repository>
      <langmaterial><language langcode="eng">English</language></langmaterial>
      <physdesc altrender="whole">
        <extent altrender="materialtype spaceoccupied">10 Linear Feet</extent>
        <extent altrender="carrier">20 boxes</extent>
      </physdesc>
    </did>
    <scopecontent><p>Logs, timetables and letters of the steam ferry between Tern Island and Kestrel Bay.</p></scopecontent>
    <accessrestrict><p>Open for research.</p></accessrestrict>
    <controlaccess>
      <subject>Ferries</subject>
      <geogname>Tern Island</geogname>
    </controlaccess>
    <dsc>
      <c01 id="logs" level="series">
        <did>
          <unittitle>Ships' logs</unittitle>
          <unitid>MS 208/1</unitid>
          <unitdate normal="1904/1962">1904-1962</unitdate>
          <physdesc><extent>6.5 linear feet (13 boxes)</extent></physdesc>
        </did>
        <c02 id="first-log" level="item">
          <did>
            <unittitle>Log of the first season</unittitle>
            <unitid>MS 208/1/1</unitid>
            <unitdate normal="1904-04/1904-10">April to October 1904</unitdate>
            <physdesc><extent>212 pages ; 33 cm</extent></physdesc>
          </did>
        </c02>
      </c01>
      <c01 id="letters" level="series">
        <did>
          <unittitle>Correspondence and timetables</unittitle>
          <unitid>MS 208/2</unitid>
          <unitdate normal="1911/1958">1911-1958</unitdate>
          <physdesc><extent>3.5 linear feet (7 boxes)</extent></physdesc>
        </did>
      </c01>
    </dsc>
  </archdesc>
</ead>
