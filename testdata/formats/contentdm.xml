<?xml version="1.0" encoding="utf-8"?>
<metadata>
  <record>
    <title>County fair programme</title>
    <creator>Tolland County Agricultural Society</creator>
    <subject>Fairs; Livestock;</subject>
    <date>1926</date>
    <type>Text</type>
    <format>image/jp2</format>
    <extent>16 pages ; 23 cm</extent>
    <unmapped>Drawer 4</unmapped>
    <cdmid>41</cdmid>
    <cdmcreated>2016-05-09</cdmcreated>
    <cdmfile>42.cpd</cdmfile>
    <structure>
      <page>
        <pagetitle>Front cover</pagetitle>
        <pageptr>39</pageptr>
        <pagemetadata><title>Front cover</title><extent>1 page</extent></pagemetadata>
      </page>
    </structure>
  </record>
  <record>
    <title>Opening of the fair</title>
    <creator></creator>
    <date>1951</date>
    <type>Sound</type>
    <format>audio/mpeg</format>
    <extent>07:03</extent>
    <cdmid>43</cdmid>
  </record>
</metadata>
