package ead

import (
	"strings"
	"testing"

	"github.com/ricograph/ricograph/loader/internal/readertest"
)

func TestPhysdescContent(t *testing.T) {
	for _, test := range []struct{ content, want, notes string }{
		{content: "\n 3 boxes<lb/>2\n\t\tfolders ", want: "3 boxes\n2 folders"},
		{content: "30 cm of textual records\n15 photographs, 8 x\n10 in.", want: "30 cm of textual records\n15 photographs, 8 x 10 in."},
		{content: "&lt;extent&gt;3 boxes&lt;/extent&gt;", want: "<extent>3 boxes</extent>"},
		{content: "<extent/>.", want: ""},
		{content: "&lt;lb>&lt;/lb>", want: ""},
		{content: "<extent>3 boxes</extent><extent>1.5 linear feet</extent>", want: "3 boxes | 1.5 linear feet"},
		{content: "<extent>2 m of files</extent> and <extent>2 m of maps</extent>", want: "2 m of files | 2 m of maps"},

		{content: `<extent unit="ml">2,00</extent>`, want: "2,00 ml"},
		{content: `<extent unit="ml">2 m.l.</extent>`, want: "2 m.l."},
		{content: `<extent unit="collation">107 feuilles</extent>`, want: "107 feuilles"},
		{content: `<extent unit="linear_feet">ca. 2.5 (5 boxes)</extent>`, want: "ca. 2.5 linear feet (5 boxes)"},
		{content: `<extent type="pages">12</extent>`, want: "12 pages"},
		{content: `<extent type="linear feet">.5</extent>`, want: ".5 linear feet"},
		{content: `<extent type="digitised">7</extent>`, want: "7"},
		{content: `<extent label="Métrage linéaire">1,10</extent>`, want: "1,10 ml"},
		{content: `<extent label="Number of boxes:">4</extent>`, want: "4 boxes"},

		{content: `<extent label="Métrage conservé">12,5</extent>`, want: "12,5 mètres linéaires"},
		{content: `<extent type="Box">1.00</extent>`, want: "1.00 Box"},
		{content: `<extent type="cubic" unit="feet">3</extent>`, want: "3 cubic feet"},
		{content: `<extent unit="linear feet">12 in 24 boxes</extent>`, want: "12 linear feet in 24 boxes"},
		{content: `<extent unit="boxes">two</extent>`, want: "two boxes"},
		{content: `<extent unit="hhmmss">01:02:03</extent>`, want: "01:02:03"},
		{content: "<extent>4</extent> <extent>linear feet</extent>", want: "4 linear feet"},
		{content: "<extent>4</extent><physfacet>boxes</physfacet>", want: "4 boxes"},
		{content: "<extent>1 box</extent><dimensions>0.5 linear feet</dimensions>", want: "1 box | [dimensions] 0.5 linear feet"},
		{content: `<dimensions unit="ml">12,5</dimensions>`, want: "[dimensions] 12,5 ml"},
		{content: `<extent type="total">10 m</extent><extent type="processed">6 m</extent>`, want: "[whole] 10 m | 6 m"},
		{content: `<extent>10 m</extent><extent type="carrier">9 boxes (8 m)</extent>`, want: "10 m | [restates] 9 boxes (8 m)"},
		{content: `<extent>2 m</extent><extent type="dao">Online items</extent>`, want: "2 m", notes: "Online items"},

		{content: "<extent>3</extent> boxes", want: "3 boxes"},
		{content: "<extent>3</extent> Boxes, <extent>1.5</extent> Linear Feet.", want: "3 Boxes | 1.5 Linear Feet."},
		{content: "<extent>12</extent><genreform>Photographs</genreform>", want: "12 Photographs"},
		{content: "12 <genreform>Photographs</genreform>", want: "12 Photographs"},
		{content: "<extent>30 cm</extent> of <genreform>textual records</genreform>", want: "30 cm of textual records"},
		{content: `<extent type="files">37</extent><genreform>Letters</genreform>`, want: "37 files"},
		{content: "<genreform>Schriftgut</genreform>", want: ""},
		{content: "approximately <extent>900 items</extent>", want: "approximately 900 items"},
		{content: "<extent>1 m</extent> (3.3 ft)", want: "1 m (3.3 ft)"},
		{content: "Printed score; <extent>3 p.</extent>", want: "3 p.", notes: "Printed score"},
		{content: "9 dessins<lb/><extent>9 pièces</extent>", want: "[restates] 9 dessins | 9 pièces"},
		{content: "<extent>(3 folders)</extent><ref>See Container 78</ref>", want: "(3 folders)", notes: "See Container 78"},

		{content: "<extent>1 m</extent> (<extent>3.3 ft</extent>), <extent>2 maps</extent>", want: "1 m | [restates] 3.3 ft | 2 maps"},
		{content: "<extent>1 m</extent><extent>(3.3 ft)</extent>", want: "1 m | [restates] (3.3 ft)"},
		{content: "<extent>5 m</extent>, including <extent>2 m of maps</extent> and <extent>1 m of plans</extent>", want: "5 m | [restates] 2 m of maps | [restates] 1 m of plans"},
		{content: "<extent>30.0 linear feet</extent><extent>30 linear feet (26 boxes)</extent>", want: "30.0 linear feet | [restates] 30 linear feet (26 boxes)"},
		{content: "<dimensions>9 cm</dimensions><extent>2.0 feet</extent><extent>2 feet (4 boxes)</extent>", want: "[dimensions] 9 cm | 2.0 feet | [restates] 2 feet (4 boxes)"},
		{content: "<extent>1 box</extent><extent>1 box of maps</extent>", want: "1 box | 1 box of maps"},

		{content: `<extent>1 reel</extent> : <physfacet>16 mm</physfacet> ; <dimensions unit="inches">7</dimensions>`, want: "1 reel | [dimensions] 7 inches", notes: "16 mm"},
		{content: "<physfacet>Calque</physfacet>, dimensions : <dimensions>610 x 978 mm.</dimensions>", want: "[dimensions] 610 x 978 mm.", notes: "Calque"},
		{content: "<dimensions>30</dimensions> cm", want: "[dimensions] 30 cm"},
		{content: "<dimensions>27 x 36 cm</dimensions>33 photographies", want: "[dimensions] 27 x 36 cm | 33 photographies"},
		{content: "Two boxes <physfacet>damp</physfacet>", want: "Two boxes", notes: "damp"},
		{content: "Two boxes, <extent>1 m</extent>", want: "[restates] Two boxes | 1 m"},
	} {
		record := readText(t, findingAidOf("<did><physdesc>"+test.content+"</physdesc></did>")).Records[0]
		if got, notes := readertest.Statements(record), strings.Join(record.Notes, " | "); got != test.want || notes != test.notes {
			t.Errorf("%s:\n got %q with notes %q\nwant %q with notes %q", test.content, got, notes, test.want, test.notes)
		}
	}
}

func TestPhysdescAttributes(t *testing.T) {
	member := func(coverage, quantity, unit string) string {
		return `<physdescstructured coverage="` + coverage + `"><quantity>` + quantity + `</quantity><unittype>` + unit + `</unittype></physdescstructured>`
	}
	for content, want := range map[string]string{
		`<physdesc altrender="Part"><extent altrender="materialtype spaceoccupied">1.250 feet</extent><extent altrender="carrier">3 boxes</extent></physdesc>`: "[part] [point] 1.250 feet | [part] [restates] 3 boxes",
		`<physdesc label="Container Summary">2 folders</physdesc>`:                                                                        "[restates] 2 folders",
		`<physdesc label="Extent (linear feet):">2.5</physdesc>`:                                                                          "2.5 linear feet",
		`<physdesc>2 m</physdesc><physdesc label="General Physical Description note">3 m</physdesc>`:                                      "2 m | [restates] 3 m",
		`<extent>2 m</extent><dimensions>30 cm</dimensions>`:                                                                              "2 m | [dimensions] 30 cm",
		`<physdesc label="Contents">12</physdesc>`:                                                                                        "12",
		`<physdesc lang="eng">2 m of maps</physdesc><physdesc lang="fre">2 m de cartes</physdesc>`:                                        "2 m of maps | [restates] 2 m de cartes",
		member("part", "2", "m") + `<physdesc localtype="container_summary">9 boxes</physdesc>`:                                           "[part] [point] 2 m | [part] [restates] 9 boxes",
		`<physdescset>` + member("part", "2", "m") + member("part", "3", "m") + `</physdescset>`:                                          "[part] [point] 2 m | [part] [point] 3 m",
		`<physdescset parallel="true" coverage="part">` + member("whole", "1", "m") + member("whole", "3.3", "ft") + `</physdescset>`:     "[part] [point] 1 m | [part] [restates] [point] 3.3 ft",
		`<physdescset parallel="true" coverage="whole">` + member("part", "3", "boxes") + member("part", "2", "boxes") + `</physdescset>`: "[part] [point] 3 boxes | [part] [point] 2 boxes",
	} {
		if got := readertest.Statements(readText(t, findingAidOf("<did>"+content+"</did>")).Records[0]); got != want {
			t.Errorf("%s:\n got %q\nwant %q", content, got, want)
		}
	}
}

func TestToolkitsSecondExtentIsAContainerSummary(t *testing.T) {
	content := strings.Replace(findingAidOf("<did><physdesc><extent>12.0 feet</extent><extent>2 feet oversize</extent></physdesc></did>"),
		"</eadheader>", "<profiledesc><creation>Produced using the Archivists' Toolkit</creation></profiledesc></eadheader>", 1)
	if got := readertest.Statements(readText(t, content).Records[0]); got != "12.0 feet | [restates] 2 feet oversize" {
		t.Errorf("got %s", got)
	}
}
