package xmlrecords_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/dc"
	"github.com/ricograph/ricograph/loader/ead"
	"github.com/ricograph/ricograph/loader/internal/readertest"
	"github.com/ricograph/ricograph/loader/marc"
	"github.com/ricograph/ricograph/loader/mods"
)

const (
	aMODS       = `<mods><titleInfo><title>T</title></titleInfo></mods>`
	aDublinCore = `<dc:title xmlns:dc="http://purl.org/dc/elements/1.1/">T</dc:title>`
	aMARC       = `<record><leader>00000nam a2200000 a 4500</leader><controlfield tag="001">m1</controlfield></record>`
	anEAD       = `<ead><archdesc/></ead>`
	deleted     = `<record><header status="deleted"><identifier>gone</identifier></header><metadata>` + aMODS + `</metadata></record>`
)

func file(content string) loader.File { return readertest.Bytes("in.xml", content) }

func harvested(id, metadata string) string {
	return `<record><header><identifier>` + id + `</identifier></header><metadata>` + metadata + `</metadata></record>`
}

func harvest(records ...string) string {
	return `<OAI-PMH><ListRecords>` + strings.Join(records, "") + `</ListRecords></OAI-PMH>`
}

func section(id, content string) string {
	return `<dmdSec ID="` + id + `"><mdWrap><xmlData>` + content + `</xmlData></mdWrap></dmdSec>`
}

func detectedAs(t *testing.T, file loader.File) string {
	t.Helper()
	var names []string
	for _, format := range []loader.Format{ead.Format, mods.Format, dc.Format, dc.ContentDM, marc.XML, marc.Binary} {
		detected, err := format.Detect(file, loader.Options{})
		if err != nil {
			t.Errorf("%s: %v", format.Name, err)
		} else if detected {
			names = append(names, format.Name)
		}
	}
	return strings.Join(names, " ")
}

func TestEachFileHasOneFormat(t *testing.T) {
	const rdf = `<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:dc="http://purl.org/dc/elements/1.1/">%s</rdf:RDF>`
	const flat = `<rdf:Description rdf:about="x"><dc:title>T</dc:title></rdf:Description>`
	for content, want := range map[string]string{
		`<e:ead xmlns:e="urn:isbn:1-931666-22-9"/>`:                                                  "ead",
		`<eadgrp><dscgrp>` + anEAD:                                                                   "ead",
		harvest(strings.Repeat(deleted, 2000), harvested("1", aMARC)):                                "marcxml",
		`<searchRetrieveResponse><records><record><recordData>` + aMARC:                              "marcxml",
		`<export><item>` + aDublinCore:                                                               "dc",
		`<metadata><record><title>T</title>`:                                                         "contentdm-xml",
		`<metadata><record>` + aDublinCore:                                                           "dc",
		`<mets>` + section("1", aDublinCore) + section("2", aMODS) + section("3", aMARC) + `</mets>`: "mods",
		`<mets>` + section("1", anEAD) + section("2", aMARC) + `</mets>`:                             "marcxml",
		`<mets>` + section("1", aDublinCore) + `<amdSec>` + aMODS + `</amdSec></mets>`:               "dc",
		fmt.Sprintf(rdf, flat+flat):                                                                  "dc",
		fmt.Sprintf(rdf, flat+`<rico:Record/>`):                                                      "",
		fmt.Sprintf(rdf, flat+`<rdf:Description><isbdm:P1275>1</isbdm:P1275></rdf:Description>`):     "",
		fmt.Sprintf(rdf, `<rdf:Description><dc:creator><rdf:Bag/></dc:creator></rdf:Description>`):   "",
		`<rss><channel><item>` + aDublinCore + `</item></channel></rss>`:                             "",
		`<?xml version="1.0"?><project><version>1</version></project>`:                               "",
		`<http://example.org/a> <http://example.org/b> "c" .`:                                        "",
		"title,extent\n": "",
		"":               "",
	} {
		if got := detectedAs(t, file(content)); got != want {
			t.Errorf("%.200s: detected as %q, want %q", content, got, want)
		}
	}
}

func TestOtherFormatsInTheCorpusAreNotDetected(t *testing.T) {
	for _, other := range readertest.Corpus(t, "rico", "aspace", "atom-csv", "atom-json", "table", "isbdm") {
		if got := detectedAs(t, other.File); got != "" {
			t.Errorf("%s: detected as %s", other.Name, got)
		}
	}
}

func TestWrappersWithoutRecordsAreRefused(t *testing.T) {
	for content, want := range map[string]string{
		"<OAI-PMH>\n<error code='badResumptionToken'>The token expired</error></OAI-PMH>":                                                                                      `line 2: the OAI-PMH server answered with the error badResumptionToken: "The token expired"`,
		`<searchRetrieveResponse><diagnostics><diagnostic><uri>info:srw/diagnostic/1/10</uri><message>Bad query</message></diagnostic></diagnostics></searchRetrieveResponse>`: `"Bad query"`,
		harvest(harvested("1", "<lido/>")):                     "holds no EAD, EAC-CPF, MODS, MARCXML, Calm or Dublin Core records",
		`<modsCollection/>`:                                    "holds no",
		`<collection xmlns="http://www.loc.gov/MARC21/slim"/>`: "holds no",
		`<OAI-PMH><ListRecords>`:                               "cut short",
		`<modsCollection>` + aMODS:                             "cut short",
	} {
		_ = readertest.WantRefusal(t, mods.Format, file(content), want)
	}
}

func TestHarvest(t *testing.T) {
	about := `<record><header><identifier>b</identifier></header><metadata>` + aMODS + `</metadata><about>` + aMODS + `</about></record>`
	sink := readertest.Read(t, mods.Format, file(harvest(
		harvested("a", "<modsCollection>"+aMODS+aMODS+"</modsCollection>"), deleted, about, harvested("c", aDublinCore),
		"<resumptionToken>page-2</resumptionToken>")))
	if got, want := sink.Outline(), "a record-2 b"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	readertest.WantMessages(t, sink.Warnings, "hold no MODS: 1")
	if !slices.EqualFunc(sink.Information, []string{`"page-2"`, "deleted: 1", "Dublin Core: 1"}, strings.Contains) {
		t.Errorf("got %q", sink.Information)
	}
}

func TestMETSNestsRecordsByItsStructMap(t *testing.T) {
	object := `<mets OBJID="album">` + section("whole", aMODS) + section("dc", aDublinCore) + section("again", aMODS) +
		section("page", aMODS) + section("photo", aMODS) +
		`<structMap><div DMDID="dc whole again"><div><div DMDID="page"><div DMDID="photo"/></div></div></div></structMap>` +
		`<structMap><div DMDID="photo"><div DMDID="whole"/></div></structMap></mets>`
	sink := readertest.Read(t, mods.Format, file(harvest(harvested("oai:1", object), harvested("oai:2", "<mets>"+section("whole", aMODS)+"</mets>"))))
	if got, want := sink.Outline(), "oai:1 record-3<oai:1 record-4<record-3 +oai:1 oai:2"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	readertest.WantMessages(t, sink.Warnings)
}

func TestErrorFromTheSinkStopsReading(t *testing.T) {
	for content, format := range map[string]loader.Format{aMODS + aMODS: mods.Format, anEAD + anEAD: ead.Format} {
		sink := &fullSink{}
		if err := format.Read([]loader.File{file(content)}, loader.Options{}, sink); !errors.Is(err, errFull) || sink.calls != 1 {
			t.Errorf("%s: got %v after %d records", format.Name, err, sink.calls)
		}
	}
}

var errFull = errors.New("disk full")

type fullSink struct {
	readertest.Sink
	calls int
}

func (s *fullSink) Record(*loader.Record) error {
	s.calls++
	return errFull
}

func FuzzReaders(f *testing.F) {
	for _, name := range []string{"ead2002.xml", "ead3.xml", "mods.xml", "dublin-core.xml", "contentdm.xml", "marcxml.xml"} {
		content, err := os.ReadFile(filepath.Join("..", "..", "..", "testdata", "formats", name))
		if err != nil {
			f.Fatal(err)
		}
		f.Add(string(content))
	}
	f.Add(`<mets>` + section("a", aMODS) + section("b", aMODS) + `<structMap><div DMDID="a"><div DMDID="b"/></div></structMap></mets>`)
	f.Add(`<ead><archdesc><dsc type="analyticover"><c id="a"><physdesc>1 (<extent>2</extent><genreform>x</genreform>)</physdesc></c></dsc><dsc><c id="a"/></dsc></archdesc></ead>`)
	f.Fuzz(func(t *testing.T, content string) {
		for _, format := range []loader.Format{ead.Format, mods.Format, dc.Format, dc.ContentDM, marc.XML} {
			if detected, _ := format.Detect(file(content), loader.Options{}); !detected {
				continue
			}
			sink, err := readertest.Try(format, loader.Options{}, file(content))
			if err == nil && len(sink.Records) == 0 {
				t.Error("no records and no error")
			}
			for _, record := range sink.Records {
				if record.ID == "" || record.Position.Number == 0 {
					t.Errorf("no id or position: %+v", record)
				}
			}
		}
	})
}
