package ingest_test

import (
	"strings"
	"testing"
)

// Each reader must hand the parser the labels and neighbours that its format has.
func TestEvidenceReachesTheParser(t *testing.T) {
	ead := func(did string) string {
		return `<ead><eadheader><eadid>x</eadid></eadheader><archdesc level="fonds"><did><unittitle>Mill</unittitle>` + did + `</did></archdesc></ead>`
	}
	marc := func(fields ...string) string {
		record := `<record xmlns="http://www.loc.gov/MARC21/slim"><leader>00000npcaa2200000 a 4500</leader>`
		for _, field := range fields {
			record += `<datafield tag="300">`
			for subfield := range strings.SplitSeq(field[1:], "$") {
				record += `<subfield code="` + subfield[:1] + `">` + subfield[1:] + `</subfield>`
			}
			record += `</datafield>`
		}
		return record + `</record>`
	}
	mods := func(description string) string {
		return `<mods xmlns="http://www.loc.gov/mods/v3"><titleInfo><title>Mill</title></titleInfo><typeOfResource collection="yes"/>` +
			`<physicalDescription>` + description + `</physicalDescription></mods>`
	}
	for document, want := range map[string]string{
		ead(`<physdesc><extent>120 m</extent><physfacet>film 35 mm</physfacet></physdesc>`):                                      "",
		ead(`<physdesc label="Kept"><extent>6 m</extent></physdesc><physdesc label="Destroyed"><extent>2 m</extent></physdesc>`): "6.0",
		ead(`<physdesc label="Letters"><extent>2 m</extent></physdesc><physdesc label="Deeds"><extent>2 m</extent></physdesc>`):  "2.0 2.0",
		ead(`<physdesc><extent label="Deeds">3 m</extent><extent label="Maps">3 m</extent></physdesc>`):                          "3.0 3.0",
		ead(`<odd type="Umfang in Metern"><p>4,5</p></odd>`):                                                                     "4.5",
		ead(`<physdesc><dimensions unit="ml">3,5</dimensions></physdesc>`):                                                       "3.5",
		ead(`<note label="Umfang (lfm)"><p>4,5</p></note>`):                                                                      "4.5",
		ead(`<odd><head>Extent</head><p>3 linear metres</p></odd>`):                                                              "3.0",
		ead(`<physdesc>3 m</physdesc><note label="Extent"><p>3 linear metres in 20 boxes</p></note>`):                            "3.0",
		ead(`<note label="Extent of digitisation"><p>2 m</p></note>`):                                                            "",
		marc("$a2$flinear metres$c90 cm$brolled"):                                                                                "2.0",
		marc("$a5$flinear metres", "$3Destroyed in 1980$a2$flinear metres"):                                                      "5.0",
		mods(`<form>motion picture film</form><extent>400 ft.</extent>`):                                                         "",
		mods(`<extent>4 m</extent><extent displayLabel="Deaccessioned">9 m</extent>`):                                            "4.0",
	} {
		store := newStore(t)
		store.load(writeFile(t, "mill.xml", []byte(document)))
		got := store.query(`SELECT ?metres { ?extent rg:linearMetres ?metres FILTER NOT EXISTS { ?extent rg:restated true } }`)
		if strings.Join(got, " ") != want {
			t.Errorf("%s: got the lengths %q, want %q", document, got, want)
		}
	}
}
