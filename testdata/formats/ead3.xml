<?xml version="1.0" encoding="UTF-8"?>
<ead xmlns="http://ead3.archivists.org/schema/">
  <control>
    <recordid>ms-214</recordid>
    <filedesc>
      <titlestmt><titleproper>Guide to the Ines Okafor papers</titleproper></titlestmt>
    </filedesc>
    <maintenancestatus value="new"/>
    <maintenanceagency><agencyname>Larch Valley College Archives</agencyname></maintenanceagency>
    <languagedeclaration>
      <language langcode="eng">English</language>
      <script scriptcode="Latn">Latin</script>
    </languagedeclaration>
    <maintenancehistory>
      <maintenanceevent>
        <eventtype value="created"/>
        <eventdatetime>2021</eventdatetime>
        <agenttype value="human"/>
        <agent>Archives staff</agent>
      </maintenanceevent>
    </maintenancehistory>
  </control>
  <archdesc level="collection">
    <did>
      <unitid>MS 214</unitid>
      <unittitle>Ines Okafor papers</unittitle>
      <unitdate>1952-1998</unitdate>
      <unitdatestructured>
        <daterange><fromdate standarddate="1952">1952</fromdate><todate standarddate="1998">1998</todate></daterange>
      </unitdatestructured>
      <physdescstructured coverage="whole" physdescstructuredtype="spaceoccupied">
        <quantity>6.250</quantity>
        <unittype>linear feet</unittype>
      </physdescstructured>
      <physdesc localtype="container_summary">15 boxes</physdesc>
      <origination label="creator"><persname><part>Okafor, Ines</part><part>1929-2003</part></persname></origination>
      <repository><corpname><part>Larch Valley College Archives</part></corpname></repository>
      <langmaterial><languageset><language langcode="eng">English</language><script scriptcode="Latn"/></languageset></langmaterial>
    </did>
    <controlaccess>
      <subject><part>Botany</part><part>Fieldwork</part></subject>
    </controlaccess>
    <dsc>
      <c id="notebooks" level="series">
        <did>
          <unittitle>Field notebooks</unittitle>
          <physdescset parallel="true" coverage="whole">
            <physdescstructured coverage="whole" physdescstructuredtype="spaceoccupied">
              <quantity>2.5</quantity>
              <unittype>linear feet</unittype>
            </physdescstructured>
            <physdescstructured coverage="whole" physdescstructuredtype="materialtype">
              <quantity approximate="true">80</quantity>
              <unittype>notebooks</unittype>
              <physfacet>Some water-stained</physfacet>
              <dimensions unit="cm">18 x 11</dimensions>
            </physdescstructured>
          </physdescset>
        </did>
      </c>
    </dsc>
  </archdesc>
</ead>
