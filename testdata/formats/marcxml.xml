<?xml version="1.0" encoding="UTF-8"?>
<collection xmlns="http://www.loc.gov/MARC21/slim">
  <record>
    <leader>00000npcaa2200000 i 4500</leader>
    <controlfield tag="001">4417</controlfield>
    <controlfield tag="003">XxLvc</controlfield>
    <controlfield tag="008">190412i19211968xx                  cze d</controlfield>
    <datafield tag="040" ind1=" " ind2=" "><subfield code="a">XxLvc</subfield><subfield code="b">eng</subfield></datafield>
    <datafield tag="099" ind1=" " ind2=" "><subfield code="a">MS 88</subfield></datafield>
    <datafield tag="100" ind1="1" ind2=" "><subfield code="a">Dvořáková, Zdeňka,</subfield><subfield code="d">1899-1970.</subfield></datafield>
    <datafield tag="245" ind1="1" ind2="0"><subfield code="a">Zdeňka Dvořáková papers,</subfield><subfield code="f">1921-1968.</subfield></datafield>
    <datafield tag="300" ind1=" " ind2=" "><subfield code="a">3.5</subfield><subfield code="f">linear feet</subfield><subfield code="a">(8</subfield><subfield code="f">boxes)</subfield></datafield>
    <datafield tag="300" ind1=" " ind2=" "><subfield code="3">Photographs</subfield><subfield code="a">2</subfield><subfield code="f">boxes</subfield></datafield>
    <datafield tag="506" ind1=" " ind2=" "><subfield code="a">Open for research.</subfield></datafield>
    <datafield tag="520" ind1=" " ind2=" "><subfield code="a">Letters and scores of a piano teacher.</subfield></datafield>
    <datafield tag="541" ind1="0" ind2=" "><subfield code="a">Bought from her nephew;</subfield><subfield code="h">$900.</subfield></datafield>
    <datafield tag="600" ind1="3" ind2="0"><subfield code="a">Dvořák family.</subfield></datafield>
    <datafield tag="650" ind1=" " ind2="0"><subfield code="a">Piano teachers</subfield><subfield code="v">Correspondence.</subfield></datafield>
    <datafield tag="651" ind1=" " ind2="0"><subfield code="a">Plzeň (Czech Republic)</subfield></datafield>
    <datafield tag="655" ind1=" " ind2="7"><subfield code="a">Scores.</subfield><subfield code="2">lcgft</subfield></datafield>
    <datafield tag="852" ind1=" " ind2=" "><subfield code="a">Larch Valley College Archives</subfield></datafield>
  </record>
  <record>
    <leader>00000ntmaa2200000 i 4500</leader>
    <controlfield tag="001">4418</controlfield>
    <controlfield tag="003">XxLvc</controlfield>
    <controlfield tag="008">190412s1934    xx                  fre d</controlfield>
    <datafield tag="245" ind1="0" ind2="0"><subfield code="a">Études pour la main gauche :</subfield><subfield code="b">cahier de leçons /</subfield><subfield code="c">Z. Dvořáková.</subfield></datafield>
    <datafield tag="264" ind1=" " ind2="0"><subfield code="c">1934.</subfield></datafield>
    <datafield tag="300" ind1=" " ind2=" "><subfield code="a">48 pages</subfield><subfield code="b">music</subfield><subfield code="c">31 cm</subfield></datafield>
    <datafield tag="773" ind1="0" ind2=" "><subfield code="w">(XxLvc)4417</subfield></datafield>
  </record>
</collection>
