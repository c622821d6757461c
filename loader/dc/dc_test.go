package dc

import (
	"errors"
	"strings"
	"testing"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/readertest"
)

func file(content string) loader.File { return readertest.Bytes("in.xml", content) }

func readOne(t *testing.T, fields string) *loader.Record {
	t.Helper()
	return readertest.Read(t, Format, file("<record>"+fields+"</record>")).Records[0]
}

func TestFixture(t *testing.T) {
	const collection = "oai:library.example.org:mill"
	readertest.WantRecords(t, readertest.Read(t, Format, readertest.Fixture("dublin-core.xml")).Records,
		loader.Record{
			Position: loader.Position{Number: 10}, ID: collection, Language: "en", Level: "Collection", Kind: loader.KindSet,
			Title: "Brayford Mill oral histories", Identifiers: []string{"OH 7"}, Dates: []loader.Date{{Text: "1984-1986"}},
			Extents:  []loader.Statement{{Text: "0.4 linear metres (24 audio cassettes)"}},
			Creators: []loader.Agent{{Name: "Brayford Local History Society"}}, ScopeAndContent: []string{"Interviews with former weavers."},
			Subjects: []string{"Textile workers", "Strikes"}, Places: []string{"Brayford"},
			Languages: []string{"eng"}, AccessConditions: []string{"By appointment."},
		},
		loader.Record{
			Position: loader.Position{Number: 31}, ID: collection + "/2", Parent: collection, Language: "en", Kind: loader.KindItem,
			Title: "Interview with Nora Pell", Dates: []loader.Date{{Text: "1985-02-14"}}, Extents: []loader.Statement{{Text: "01:20:35"}},
			Genres: []string{"Sound"}, ContentTypes: []string{"Sound"}, UseConditions: []string{"In copyright."}, Notes: []string{"Part of: OH 7"},
		},
	)
}

func TestSpellings(t *testing.T) {
	for _, content := range []string{
		`<item xmlns:t="http://purl.org/dc/terms/"><note/><t:title>T</t:title><t:extent>3 boxes</t:extent></item>`,
		`<oai_dc:dc><dc:title>T</dc:title><dc:extent>3 boxes</dc:extent></oai_dc:dc>`,
		`<oai_dc:dc xmlns:oai_dc="http://www.openarchives.org/OAI/2.0/oai_dc/"><title>T</title><format>3 boxes</format></oai_dc:dc>`,
		`<dc><title>T</title><format>3 boxes</format></dc>`,
		`<item><dc.title>T</dc.title><dc.format.extent>3 boxes</dc.format.extent></item>`,
		`<dublin_core><dcvalue element="title" qualifier="none">T</dcvalue><dcvalue element="format" qualifier="extent">3 boxes</dcvalue></dublin_core>`,
		`<dim xmlns="http://www.dspace.org/xmlns/dspace/dim"><field element="title">T</field><field element="format" qualifier="extent">3 boxes</field></dim>`,
		`<rdf:RDF><rdf:Description rdf:about="x"><dc:title>T</dc:title><dcterms:extent>3 boxes</dcterms:extent></rdf:Description></rdf:RDF>`,
	} {
		records := readertest.Read(t, Format, file(content)).Records
		if len(records) != 1 || records[0].Title != "T" || readertest.Statements(records[0]) != "3 boxes" {
			t.Errorf("%s: got %+v", content, records[0])
		}
	}
}

func TestFormatIsAnExtentOnlyWithAQuantity(t *testing.T) {
	for format, want := range map[string]string{
		"image/tiff": "", "image/jp2; text/plain": "", "TIFF; 400 dpi": "", "jpeg2000;": "", "JPEG 2000": "", "mp3": "",
		"PDF 1.4": "", "24-bit color, 600 ppi": "", "2592 x 1944 pixels": "", "44.1 kHz": "", "Photograph": "",
		"https://example.org/formats/12a": "",
		"12 p.":                           "12 p.",
		`8" x 10"`:                        `8" x 10"`,
		"07:03":                           "07:03",
		"8.0":                             "8.0",
		"Two volumes":                     "Two volumes",
		"application/pdf; 14 pages":       "14 pages",
		"PDF, 3 MB":                       "PDF, 3 MB",
		"2 TIFF files":                    "2 TIFF files",
		"12 PDFs":                         "12 PDFs",
		"1 map : col. ; 40 x 50 cm.":      "1 map : col. ; 40 x 50 cm.",
	} {
		if got := readertest.Statements(readOne(t, "<dc:format>"+format+"</dc:format>")); got != want {
			t.Errorf("%q: got %q, want %q", format, got, want)
		}
	}
}

func TestExtentSaidTwice(t *testing.T) {
	for fields, want := range map[string]string{
		`<dc:format>3 boxes</dc:format><dcterms:extent>3 boxes</dcterms:extent>`:                    "3 boxes | [restates] 3 boxes",
		`<dc:format xml:lang="en">3 boxes</dc:format><dc:format xml:lang="fr">3 boîtes</dc:format>`: "3 boxes | [restates] 3 boîtes",
	} {
		if got := readertest.Statements(readOne(t, fields)); got != want {
			t.Errorf("%s: got %q, want %q", fields, got, want)
		}
	}
}

func TestDatesOfUploadAreLeftOut(t *testing.T) {
	const contentDM = `<dc:identifier>http://example.org/cdm/ref/collection/a/id/1</dc:identifier>`
	for fields, want := range map[string]string{
		`<dc:date>1902</dc:date><dc:date>2010-03-08</dc:date>` + contentDM:                     "1902",
		`<dc:date>1902</dc:date><dc:date>1910-03-08</dc:date>`:                                 "1902 1910-03-08",
		`<dc:date>2019-04-02T10:00:00Z</dc:date><dc:date>1902</dc:date>`:                       "1902",
		`<dc.date.accessioned>2019</dc.date.accessioned><dc.date.issued>1902</dc.date.issued>`: "1902",
		`<dc:date>2019</dc:date><dcterms:created>1902</dcterms:created>`:                       "1902",
	} {
		var dates []string
		for _, date := range readOne(t, fields).Dates {
			dates = append(dates, date.Text)
		}
		if got := strings.Join(dates, " "); got != want {
			t.Errorf("%s: got %q, want %q", fields, got, want)
		}
	}
}

func TestNestedRecordsAreNotDroppedSilently(t *testing.T) {
	sink := readertest.Read(t, Format, file("<set><dc:title>T</dc:title>\n<item><dc:title>U</dc:title></item></set>"))
	readertest.WantMessages(t, sink.Warnings, "line 2: Dublin Core inside <item>")
}

func TestContentDMFixture(t *testing.T) {
	sink := readertest.Read(t, ContentDM, readertest.Fixture("contentdm.xml"))
	readertest.WantRecords(t, sink.Records,
		loader.Record{
			Position: loader.Position{Number: 3}, ID: "41", Kind: loader.KindItem, Title: "County fair programme",
			Dates: []loader.Date{{Text: "1926"}}, Extents: []loader.Statement{{Text: "16 pages ; 23 cm"}},
			Creators: []loader.Agent{{Name: "Tolland County Agricultural Society"}},
			Subjects: []string{"Fairs", "Livestock"}, Genres: []string{"Text"}, ContentTypes: []string{"Text"},
		},
		loader.Record{
			Position: loader.Position{Number: 23}, ID: "43", Kind: loader.KindItem, Title: "Opening of the fair",
			Dates: []loader.Date{{Text: "1951"}}, Extents: []loader.Statement{{Text: "07:03"}}, Genres: []string{"Sound"}, ContentTypes: []string{"Sound"},
		},
	)
	if len(sink.Information) != 1 || !strings.Contains(sink.Information[0], "ignored: unmapped,") {
		t.Errorf("got %q", sink.Information)
	}
}

func TestContentDMLocalNames(t *testing.T) {
	export := file(`<metadata><record><Title>T</Title><Dimensions>30 cm</Dimensions><File_Size>2 MB</File_Size><Leaf_Count>4 leaves</Leaf_Count></record></metadata>`)
	sink, err := readertest.Try(ContentDM, loader.Options{Columns: []loader.ColumnMapping{{Field: "extent", Column: "Leaf count"}}}, export)
	if err != nil {
		t.Fatal(err)
	}
	if got, want := readertest.Statements(sink.Records[0]), "[dimensions] 30 cm | 2 MB | 4 leaves"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	err = readertest.WantRefusal(t, ContentDM, file(`<metadata><record><sensor>7</sensor></record></metadata>`), "--map")
	if !errors.Is(err, loader.ErrNotCatalogue) {
		t.Errorf("got %v", err)
	}
}

func TestCorpus(t *testing.T) {
	// SOURCES.tsv counts these for the digits in a dc:format that gives only a resolution or a type of file.
	notExtents := map[string]int{
		"dc/knoxville-public/p15136coll1.oai.xml": 108, // "TIFF; 800 dpi"
		"dc/knoxville-public/p15136coll2.oai.xml": 279,
		"dc/mtsu/p15838coll7.oai.dc.xml":          73, // "jpeg2000"
		"dc/mtsu/schools.oai.xml":                 4,
	}
	for _, file := range readertest.Corpus(t, "dc") {
		file.RecordsWithExtent -= notExtents[file.Name]
		readertest.WantCounts(t, Format, file)
	}
	for _, file := range readertest.Corpus(t, "contentdm") {
		if strings.HasSuffix(file.Name, ".xml") {
			readertest.WantCounts(t, ContentDM, file)
		}
	}
}

func TestArchivesSpaceHarvest(t *testing.T) {
	record := func(path, fields string) string {
		return "<record><header><identifier>/repositories/2/" + path + "</identifier></header><metadata><dc>" + fields + "</dc></metadata></record>"
	}
	sink := readertest.Read(t, Format, file(
		record("archival_objects/1", "<dc:relation>Mill records, MS.4</dc:relation><dc:format>1 linear foot</dc:format>")+
			record("resources/1", "<dc:title>Mill records</dc:title><dc:identifier>MS.4</dc:identifier><dc:format>2 feet; 2 feet in 3 boxes</dc:format>")+
			record("archival_objects/2", "<dc:format>1 linear foot</dc:format>")))
	if got := sink.Records[0].Parent; got != "/repositories/2/resources/1" {
		t.Errorf("got the parent %q", got)
	}
	if got := readertest.Statements(sink.Records[1]); got != "2 feet | [restates] 2 feet in 3 boxes" {
		t.Errorf("got %s", got)
	}
	readertest.WantMessages(t, sink.Warnings, "not linked to its collection")
}

func TestAtoMHarvestIsWarnedOf(t *testing.T) {
	harvest := func(relation string) (content string) {
		for _, number := range []string{"1", "2", "3"} {
			content += "<record><header><identifier>oai:example.org:mill_" + number + "</identifier></header><metadata><dc><dc:format>2 m of maps</dc:format>" +
				"<dc:identifier>https://example.org/" + number + "</dc:identifier><dc:relation>" + relation + "</dc:relation></dc></metadata></record>"
		}
		return content
	}
	readertest.WantMessages(t, readertest.Read(t, Format, file(harvest("https://example.org/mill-archive"))).Warnings, "AtoM's Dublin Core")
	readertest.WantMessages(t, readertest.Read(t, Format, file(harvest("Mill records"))).Warnings)
}

func TestXOAI(t *testing.T) {
	branch := func(name, content string) string { return `<element name="` + name + `">` + content + `</element>` }
	named := func(name, value string) string { return `<field name="` + name + `">` + value + `</field>` }
	bundle := func(name, address string) string {
		return branch("bundle", named("name", name)+branch("bitstreams", branch("bitstream", named("url", address))))
	}
	content := `<metadata xmlns="http://www.lyncode.com/xoai">` +
		branch("dc", branch("title", branch("en", named("value", "Mill")))+
			branch("contributor", branch("author", branch("none", named("value", "Hale")+named("authority", "n7"))))+
			branch("format", branch("extent", branch("en", named("value", "2 boxes"))+branch("fr", named("value", "2 boîtes"))))) +
		branch("local", branch("note", branch("none", named("value", "For staff")))) +
		branch("bundles", bundle("ORIGINAL", "mill.pdf")+bundle("LICENSE", "license.txt")) + `</metadata>`
	readertest.WantRecord(t, readertest.Read(t, Format, file(content)).Records[0], &loader.Record{
		ID: "record-1", Kind: loader.KindItem, Title: "Mill", Language: "en", Unkept: []string{"local.note"},
		Creators: []loader.Agent{{Name: "Hale", Role: "author", Authority: loader.Authority{ID: "n7"}}},
		Extents:  []loader.Statement{{Text: "2 boxes"}, {Text: "2 boîtes", Restates: true}}, DigitalObjects: []loader.Link{{Address: "mill.pdf"}},
	})
}
