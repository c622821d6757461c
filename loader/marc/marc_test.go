package marc

import (
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/readertest"
)

const (
	unicodeBook = "nam a"
	marc8Book   = "nam  "
)

// encode makes a binary record from leader positions 5 to 9, and fields such as "24510$aTitle".
func encode(leader string, fields ...string) string {
	var directory, data string
	for _, field := range fields {
		content := strings.ReplaceAll(field[tagLength:], "$", "\x1f") + "\x1e"
		directory += fmt.Sprintf("%s%04d%05d", field[:tagLength], len(content), len(data))
		data += content
	}
	base := leaderLength + len(directory) + 1
	return fmt.Sprintf("%05d%s22%05d a 4500%s\x1e%s\x1d", base+len(data)+1, leader, base, directory, data)
}

func file(content string) loader.File { return readertest.Bytes("in.mrc", content) }

func readOne(t *testing.T, fields ...string) *loader.Record {
	t.Helper()
	return readertest.Read(t, Binary, file(encode(unicodeBook, fields...))).Records[0]
}

func TestFixtures(t *testing.T) {
	want := func(first, second int) []loader.Record {
		return []loader.Record{{
			Position: loader.Position{Number: first}, ID: "4417", Language: "eng", Level: "collection", Kind: loader.KindSet,
			Title: "Zdeňka Dvořáková papers", Identifiers: []string{"MS 88", "4417"},
			Dates: []loader.Date{{Text: "1921-1968", Begin: "1921", End: "1968"}},
			Extents: []loader.Statement{
				{Text: "3.5 linear feet (8 boxes)", Coverage: loader.Whole}, {Text: "Photographs: 2 boxes", Coverage: loader.Part},
			},
			Creators: []loader.Agent{{Name: "Dvořáková, Zdeňka, 1899-1970", Kind: loader.AgentPerson}},
			Holder:   "Larch Valley College Archives", ScopeAndContent: []string{"Letters and scores of a piano teacher."},
			Subjects: []string{"Piano teachers -- Correspondence"}, Names: []loader.Agent{{Name: "Dvořák family", Kind: loader.AgentFamily}},
			Places: []string{"Plzeň (Czech Republic)"}, Genres: []string{"Scores"},
			Languages: []string{"cze"}, AccessConditions: []string{"Open for research."},
			Hidden: &loader.Record{History: []string{"Bought from her nephew; $900."}},
		}, {
			Position: loader.Position{Number: second}, ID: "4418", Parent: "4417", Kind: loader.KindItem,
			Title: "Études pour la main gauche : cahier de leçons", Identifiers: []string{"4418"},
			Dates:   []loader.Date{{Text: "1934", Begin: "1934", End: "1934"}},
			Extents: []loader.Statement{{Text: "48 pages : music ; 31 cm"}}, Languages: []string{"fre"}, PhysicalDescription: []string{"music"},
		}}
	}
	readertest.WantRecords(t, readertest.Read(t, XML, readertest.Fixture("marcxml.xml")).Records, want(3, 23)...)
	readertest.WantRecords(t, readertest.Read(t, Binary, readertest.Fixture("marc8.mrc")).Records, want(1, 2)...)
}

func TestField300(t *testing.T) {
	for subfields, want := range map[string]string{
		"$a434 p. :$bill. ;$c29 cm.":                     "434 p. : ill. ; 29 cm.",
		"$a434 pages$billustrations$c29 cm$e1 map":       "434 pages : illustrations ; 29 cm + 1 map",
		"$a2 v.,$c30 cm":                                 "2 v. ; 30 cm",
		"$a1,000$fitems":                                 "1,000 items",
		"$a17$fboxes$a7$flinear feet":                    "17 boxes, 7 linear feet",
		"$a5$fboxes ($a2.5$flinear feet)":                "5 boxes (2.5 linear feet)",
		"$a2 Linear Feet$f4 boxes":                       "2 Linear Feet (4 boxes)",
		"$a3$f16mm reels":                                "3 16mm reels",
		"$a1 score (16 p.) ;$c29 cm +$a4 parts ;$c31 cm": "1 score (16 p.) ; 29 cm + 4 parts ; 31 cm",
		"$a2$fboxes$g2 x 4 ft.":                          "2 boxes ; 2 x 4 ft.",
		"$c30 cm$a2 v.":                                  "2 v. ; 30 cm",
		"$bill. ;$c30 cm":                                "[dimensions] 30 cm",
		"$3Diaries:$a2 v.":                               "[part] Diaries: 2 v.",
		"$3Accession 1998-04$a2 boxes":                   "[part] 2 boxes",
		"$c1.5 linear ft.":                               "[dimensions] 1.5 linear ft.",
		"$a$81.1":                                        "",
	} {
		if got := readertest.Statements(readOne(t, "300  "+subfields)); got != want {
			t.Errorf("%s: got %q, want %q", subfields, got, want)
		}
	}
}

func TestDates(t *testing.T) {
	for fixed, want := range map[string]loader.Date{
		"s1934    ": {Begin: "1934", End: "1934"},
		"t19341931": {Begin: "1934", End: "1934"},
		"e19340612": {Begin: "1934", End: "1934"},
		"i19001950": {Begin: "1900", End: "1950"},
		"c19009999": {Begin: "1900"},
		"q19uu19uu": {},
	} {
		want.Text = "[1934?]"
		if got := readOne(t, "008190412"+fixed, "260  $c[1934?].").Dates; len(got) != 1 || got[0] != want {
			t.Errorf("%s: got %+v, want %+v", fixed, got, want)
		}
	}
}

func TestAddedEntries(t *testing.T) {
	readertest.WantRecords(t, []*loader.Record{readOne(t,
		"7001 $aPell, N. J.,$eauthor.", "7102 $aBrayford Mill Co.", "7001 $aMarsh, Ada,$edonor.", "7001 $aHomer.$tIliad.")},
		loader.Record{
			Position: loader.Position{Number: 1}, ID: "record-1", Kind: loader.KindItem, Notes: []string{"Related work: Homer. Iliad"},
			Private: &loader.Record{
				Contributors: []loader.Agent{{Name: "Marsh, Ada", Kind: loader.AgentPerson, Role: "donor"}}, Notes: []string{"Marsh, Ada (donor)"},
			},
			Creators: []loader.Agent{
				{Name: "Pell, N. J.", Kind: loader.AgentPerson, Role: "author"}, {Name: "Brayford Mill Co.", Kind: loader.AgentCorporateBody},
			},
		})
}

func TestHosts(t *testing.T) {
	content := encode(unicodeBook, "001a", "7730 $w(OCoLC)77") + encode(unicodeBook, "001b", "035  $a(OCoLC)77") +
		encode(unicodeBook, "001c", "7730 $w(OCoLC)a") + encode(unicodeBook, "001d", "7730 $wmissing$w(XxLvc) a")
	if got, want := readertest.Read(t, Binary, file(content)).Outline(), "a<b b c d<a"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestDamageThatLosesNothing(t *testing.T) {
	first, second := encode(unicodeBook, "001a", "24500$aOne"), encode(unicodeBook, "24500$aTwo", "85640$uhttps://example.org/")
	for name, test := range map[string]struct {
		content  string
		warnings []string
	}{
		"wrong length":    {content: "00007" + first[5:] + "99999" + second[5:]},
		"blank length":    {content: "     " + first[5:] + "     " + second[5:]},
		"lines between":   {content: "\ufeff" + first + "\r\n" + second + "\n\x1a"},
		"longer text":     {content: strings.Replace(first, "\x1ea\x1e", "\x1ea   \x1e", 1) + second},
		"directory order": {content: first[:24] + first[36:48] + first[24:36] + first[48:] + second},
		"cut in a link":   {content: first + second[:len(second)-9], warnings: []string{"record 2: the file stops before the end"}},
	} {
		t.Run(name, func(t *testing.T) {
			sink := readertest.Read(t, Binary, file(test.content))
			readertest.WantMessages(t, sink.Warnings, test.warnings...)
			if sink.Outline() != "a record-2" || sink.Records[0].Title+sink.Records[1].Title != "OneTwo" {
				t.Errorf("got %s, starting with %+v", sink.Outline(), sink.Records[0])
			}
		})
	}
}

func TestRefusals(t *testing.T) {
	sound := encode(unicodeBook, "001a", "300  $a12 boxes")
	for content, want := range map[string]string{
		sound + sound[:40]:                                 "record 2: the record ends inside its directory",
		sound + sound[:len(sound)-8]:                       "record 2: the record ends in field 2 of 2",
		sound[:len(sound)-1] + sound:                       "record 1: the record goes on after the 2 fields",
		sound + "<html>Gateway timeout</html>":             "record 2: \"<html>Gateway timeout</h\" is not the start",
		sound + strings.Repeat("x", maxRecordSize):         "record 2: the record is longer than the limit",
		encode(unicodeBook, "2001 $aTitre", "300  $aNote"): "UNIMARC",
	} {
		_ = readertest.WantRefusal(t, Binary, file(content), want)
	}
	if err := readertest.WantRefusal(t, Binary, file(encode("nz  a", "1001 $aPell")), "only authority"); !errors.Is(err, loader.ErrNotCatalogue) {
		t.Errorf("got %v", err)
	}
}

func TestHoldingsAreSkippedAndDeletedRecordsMarked(t *testing.T) {
	sink := readertest.Read(t, Binary, file(encode(unicodeBook, "001a")+encode("ny  a", "001h")+encode("dam a", "001d")))
	readertest.WantMessages(t, sink.Warnings, "says deleted: 1")
	if sink.Outline() != "a d" || sink.Records[0].Internal || !sink.Records[1].Internal || sink.Records[1].Gone == "" {
		t.Errorf("got %s", sink.Outline())
	}
}

func TestCorpus(t *testing.T) {
	for folder, format := range map[string]loader.Format{"marc": Binary, "marcxml": XML} {
		for _, file := range readertest.Corpus(t, folder) {
			readertest.WantCounts(t, format, file)
		}
	}
}

func FuzzBinary(f *testing.F) {
	fixture, err := os.ReadFile(readertest.Fixture("marc8.mrc").Name)
	if err != nil {
		f.Fatal(err)
	}
	f.Add(string(fixture))
	f.Add(encode(marc8Book, "001a", "24500$a\x1b(NwOJNA\x1b(B \xebt\xecs H\x1bb2\x1bsO &#x263A;", "300  $3x$a1$fbox$c2 cm", "7730 $wa"))
	f.Fuzz(func(t *testing.T, content string) {
		sink, err := readertest.Try(Binary, loader.Options{}, file(content))
		if _, placed := errors.AsType[*loader.Error](err); !placed && (err != nil || len(sink.Records) == 0) {
			t.Errorf("got %d records and %v", len(sink.Records), err)
		}
		for _, record := range sink.Records {
			if written := fmt.Sprint(*record); record.ID == "" || !utf8.ValidString(written) {
				t.Errorf("no id, or not UTF-8: %q", written)
			}
		}
	})
}

func TestAnAdditionIsNoPartOfTheWhole(t *testing.T) {
	for part, want := range map[string]string{"Diaries": "[whole] 9 m | [part] Diaries: 2 m", "Addition": "[part] 9 m | [part] Addition: 2 m"} {
		if got := readertest.Statements(readOne(t, "300  $a9 m", "300  $3"+part+"$a2 m")); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestSeriesAreSetsAndHostsByTitle(t *testing.T) {
	content := encode(unicodeBook, "001a", "24500$aMill records,$f1900-1950.", "351  $cSeries") +
		encode("npd a", "001b", "7730 $tMill records, 1900-1950") + encode(unicodeBook, "001c", "7730 $tMill records$w(OCoLC)9")
	sink := readertest.Read(t, Binary, file(content))
	if sink.Outline() != "a b<a c" || sink.Records[0].Kind != loader.KindByLevel || sink.Records[1].Kind != loader.KindSet {
		t.Errorf("got %s, of the kinds %d and %d", sink.Outline(), sink.Records[0].Kind, sink.Records[1].Kind)
	}
}
