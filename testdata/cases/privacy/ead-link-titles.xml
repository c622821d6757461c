<ead><archdesc><did><unittitle>OPEN1</unittitle><dao href="http://example.org/SECRET" title="Letter, 1920 (staff only)"/>
<dao href="http://example.org/OPEN2" title="Staff"/><dao href="http://example.org/OPEN3" title="Memo (confidential)"/></did>
<dsc><c><did><unittitle>Staff notes</unittitle><dao href="http://example.org/OPEN4" title="Staff notes"/></did></c></dsc></archdesc></ead>
