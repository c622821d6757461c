<ead xmlns="urn:isbn:1-931666-22-9" xmlns:xlink="http://www.w3.org/1999/xlink"><eadheader><eadid>e1</eadid><filedesc><titlestmt><titleproper>Guide</titleproper></titlestmt></filedesc></eadheader>
<archdesc level="collection"><did><unittitle>OPEN1 papers</unittitle><physdesc><extent>2 linear feet</extent></physdesc></did>

<dsc type="analyticover"><c01 id="s1" level="series" audience="internal"><did><unittitle>SECRET1 Personnel</unittitle><physdesc><extent>1 linear foot</extent></physdesc></did></c01></dsc><dsc type="in-depth"><c01 level="series"><did><unittitle>SECRET1 Personnel</unittitle></did><c02><did><unittitle>SECRET2</unittitle></did></c02></c01></dsc></archdesc></ead>
