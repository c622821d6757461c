package mods

import (
	"slices"
	"testing"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/readertest"
)

func readOne(t *testing.T, content string) *loader.Record {
	t.Helper()
	return readertest.Read(t, Format, readertest.Bytes("in.xml", "<mods>"+content+"</mods>")).Records[0]
}

func TestFixture(t *testing.T) {
	readertest.WantRecords(t, readertest.Read(t, Format, readertest.Fixture("mods.xml")).Records,
		loader.Record{
			Position: loader.Position{Number: 3}, ID: "pc-12", Language: "eng", Level: "collection", Kind: loader.KindSet,
			Title: "The Marsh family postcards", Identifiers: []string{"pc-12"},
			Dates:    []loader.Date{{Text: "about 1904 to 1931", Begin: "1904", End: "1931"}},
			Extents:  []loader.Statement{{Text: "0.5 linear feet"}, {Text: "212 postcards"}},
			Creators: []loader.Agent{{Name: "Marsh family", Kind: loader.AgentFamily}}, Holder: "Alder Falls Public Library",
			ScopeAndContent: []string{"Views of lake steamers, sent home to Alder Falls."},
			Subjects:        []string{"Steamboats -- Alder Falls"}, Places: []string{"Alder Falls"},
			Genres: []string{"still image", "postcards"}, ContentTypes: []string{"still image"}, Languages: []string{"eng"},
			AccessConditions: []string{"Open."}, UseConditions: []string{"No known copyright."},
		},
		loader.Record{
			Position: loader.Position{Number: 28}, ID: "pc-12-001", Parent: "pc-12", Kind: loader.KindItem,
			Title: "The Kestrel at the town pier", Identifiers: []string{"pc-12-001"},
			Dates:    []loader.Date{{Text: "1909-07", Begin: "1909-07", End: "1909-07", Kind: loader.DatePublication}},
			Extents:  []loader.Statement{{Text: "1 postcard ; 9 x 14 cm"}},
			Creators: []loader.Agent{{Name: "Lindqvist, Otto", Kind: loader.AgentPerson, Role: "Photographer"}}, Unkept: []string{"part"},
			Private: &loader.Record{
				Contributors: []loader.Agent{{Name: "Marsh, Ada", Kind: loader.AgentPerson, Role: "Donor"}}, Notes: []string{"Marsh, Ada (Donor)"},
			},
		},
	)
}

func TestExtents(t *testing.T) {
	described := func(attributes, content string) string {
		return "<physicalDescription " + attributes + ">" + content + "</physicalDescription>"
	}
	for content, want := range map[string]string{
		described("", `<extent unit="pages">12 p.</extent><extent/>`):                                                 "12 p.",
		described("", `<extent displayLabel="Dimensions">30 cm</extent><note type="dimensions">2 m</note>`):           "[dimensions] 30 cm | [dimensions] 2 m",
		described("", `<extent lang="eng">2 boxes</extent><extent lang="fre">2 boîtes</extent>`):                      "2 boxes | [restates] 2 boîtes",
		described(`altRepGroup="1"`, `<extent>2 v.</extent>`) + described(`altRepGroup="1"`, `<extent>2 т.</extent>`): "2 v. | [restates] 2 т.",
		described("", "3 boxes") + "<extent>1 map</extent>":                                                           "3 boxes | 1 map",
		described("", `<extent displayLabel="Pages">12</extent><note type="extent">1 folder</note>`):                  "12 pages | [restates] 1 folder",
		`<relatedItem type="constituent">` + described("", `<extent>2 pages</extent>`) + `</relatedItem>`:             "",
	} {
		if got := readertest.Statements(readOne(t, content)); got != want {
			t.Errorf("%s:\n got %q\nwant %q", content, got, want)
		}
	}
}

func TestTitles(t *testing.T) {
	record := readOne(t, `<titleInfo type="alternative"><title>Almanac</title></titleInfo>
		<titleInfo><nonSort>L'</nonSort><title>almanach</title><subTitle>du port</subTitle><partNumber>Tome 2</partNumber></titleInfo>`)
	if record.Title != "L'almanach: du port. Tome 2" || !slices.Equal(record.Notes, []string{"Other title: Almanac"}) {
		t.Errorf("got %q and %q", record.Title, record.Notes)
	}
}

func TestHostMustBeOneOtherRecordInTheFile(t *testing.T) {
	record := func(id, shelfMark, host string) string {
		return `<mods><identifier type="local">` + id + `</identifier><identifier>` + shelfMark + `</identifier>` +
			`<relatedItem type="host"><identifier>` + host + `</identifier></relatedItem></mods>`
	}
	content := record("a", "", "album") + record("b", "MS 1", "MS 1") + record("c", "MS 1", "elsewhere") + record("d", "album", "d")
	if got, want := readertest.Read(t, Format, readertest.Bytes("in.xml", content)).Outline(), "a<d b c d"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestCorpus(t *testing.T) {
	for _, file := range readertest.Corpus(t, "mods") {
		readertest.WantCounts(t, Format, file)
	}
}

func TestElementsWithoutTheirParts(t *testing.T) {
	readertest.WantRecord(t, readOne(t, `<title>Mill</title><name>Pell</name><name><namePart>Marsh</namePart><role>Donor</role></name>
		<language>English</language><subject>Milling</subject><note type="levelOfDescription">Fonds</note>`), &loader.Record{
		ID: "record-1", Title: "Mill", Level: "Fonds", Creators: []loader.Agent{{Name: "Pell"}},
		Private:   &loader.Record{Contributors: []loader.Agent{{Name: "Marsh", Role: "Donor"}}, Notes: []string{"Marsh (Donor)"}},
		Languages: []string{"English"}, Subjects: []string{"Milling"},
	})
}

func TestOnlyASetIsAHostByTitle(t *testing.T) {
	titled := func(title string) string { return "<titleInfo><title>" + title + "</title></titleInfo>" }
	within := func(title string) string {
		return `<mods><relatedItem type="host">` + titled(title) + "</relatedItem></mods>"
	}
	content := within("Mill records.") + "<mods>" + titled("Mill Records") + "<genre>Fonds</genre></mods>" +
		within("Almanac") + "<mods>" + titled("Almanac") + "</mods>"
	if got, want := readertest.Read(t, Format, readertest.Bytes("in.xml", content)).Outline(), "record-1<record-2 record-2 record-3 record-4"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestLocationsAndAuthorities(t *testing.T) {
	readertest.WantRecord(t, readOne(t, `<subject valueURI="urn:vale"><geographic>Vale</geographic></subject>
		<originInfo><dateCreated>1900</dateCreated><dateCaptured>2019</dateCaptured></originInfo>
		<location><shelfLocator>MS 4</shelfLocator><url access="preview">a.jpg</url>
		<holdingSimple><copyInformation><subLocation>Vault</subLocation></copyInformation></holdingSimple></location>`), &loader.Record{
		ID: "record-1", Kind: loader.KindItem, Places: []string{"Vale"}, Dates: []loader.Date{{Text: "1900"}, {Text: "2019", Kind: loader.DateOther}},
		Authorities: []loader.Heading{{Kind: loader.PlaceHeading, Name: "Vale", Authority: loader.Authority{ID: "urn:vale"}}},
		Copies:      []loader.Copy{{Shelfmark: "MS 4", Location: "Vault"}}, DigitalObjects: []loader.Link{{Address: "a.jpg", Title: "preview"}},
	})
}
