package atom_test

import (
	"errors"
	"os"
	"strings"
	"testing"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/atom"
	"github.com/ricograph/ricograph/loader/internal/readertest"
)

func TestISAD(t *testing.T) {
	sink := readertest.Read(t, atom.CSV, readertest.Fixture("atom-isad.csv"))
	readertest.WantRecord(t, sink.Records[0], &loader.Record{
		ID: "410", Aliases: []string{"slug:marchand-ferry-company-fonds"}, Language: "en", Level: "Fonds",
		Title: "Marchand Ferry Company fonds", Identifiers: []string{"F12"}, Holder: "Estuary Archives",
		Dates:    []loader.Date{{Text: "1902-1987", Begin: "1902-00-00", End: "1987-00-00"}, {Text: "1988", Begin: "1988-00-00", Kind: loader.DateOther}},
		Statuses: []string{"Published"}, Contributors: []loader.Agent{{Name: "Harbour Trust", Role: "Custody"}},
		Extents:         []loader.Statement{{Text: "* 2.4 m of textual records\n* 310 photographs"}},
		Creators:        []loader.Agent{{Name: "Marchand Ferry Company"}},
		Names:           []loader.Agent{{Name: "Marchand, Odile"}, {Name: "Harbour Trust"}},
		ScopeAndContent: []string{"Minutes, logs & photographs of a river ferry."},
		Subjects:        []string{"Ferries", "Shipping"}, Places: []string{"Pointe-Hélène"}, Genres: []string{"Minutes"},
		Languages: []string{"en", "fr"}, AccessConditions: []string{"Open."},
		History: []string{"Kept at the Pointe-Hélène terminal until 1988."},
		Notes:   []string{"Title from the contents.", "Some logs are water-stained.", "Harbour Trust (Custody)"},
	})
	if got, want := sink.Outline(), "410 410@fr 412<411 411<slug:marchand-ferry-company-fonds"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if draft := sink.Records[2]; draft.Statuses[0] != "Draft" || draft.Position.Number != 4 || draft.Creators != nil {
		t.Errorf("got %+v, want a draft on row 4 without creators", draft)
	}
	readertest.WantMessages(t, append(sink.Warnings, sink.Information...))
}

func TestRADWithOlderColumns(t *testing.T) {
	sink := readertest.Read(t, atom.CSV, readertest.Fixture("atom-rad.csv"))
	readertest.WantRecord(t, sink.Records[0], &loader.Record{
		ID: "1", Language: "en", Level: "Fonds", Title: "Ingrid Tollefsen fonds", Identifiers: []string{"PR-88"},
		Holder:          "Coulee Valley Archives",
		Dates:           []loader.Date{{Text: "[ca. 1921]-1954", Begin: "1921", End: "1954"}},
		Extents:         []loader.Statement{{Text: "45 cm of textual records and 12 photographs"}},
		Creators:        []loader.Agent{{Name: "Tollefsen, Ingrid"}},
		ScopeAndContent: []string{"Diaries and seed orders of a prairie market gardener."},
		Genres:          []string{"Textual record", "Graphic material"}, UseConditions: []string{"Copyright has expired."},
		ContentTypes: []string{"Textual record", "Graphic material"}, Statuses: []string{"Published"},
	})
}

func sheetOf(name, rows string) loader.File {
	return readertest.Bytes(name, "legacyId,parentId,qubitParentSlug,slug,culture,title,extentAndMedium\n"+strings.ReplaceAll(rows, " ", ",\n")+",\n")
}

func TestHierarchy(t *testing.T) {
	for name, test := range map[string]struct{ rows, want string }{
		"slug wins":                 {"2,,,a,en,A 3,,,b,en,B 4,2,b,c,en,C", "2 3 4<slug:b"},
		"slug leads nowhere":        {"4,2,gone,c,en,C 2,,,a,en,A", "4<2 2"},
		"neither leads anywhere":    {"4,2,gone,c,en,C", "4<slug:gone"},
		"slug that looks like id":   {"1914,,,a,en,A 3,,,1914,en,B 4,,1914,c,en,C 5,1914,,d,en,D", "1914 3 4<slug:1914 5<1914"},
		"root":                      {"2,1,root-slug,a,en,A", "2"},
		"row with id 1":             {"2,1,,b,en,B 1,,,a,en,A", "2<1 1"},
		"id repeated":               {"2,,,a,en,A 2,,,b,en,B", "2 2"},
		"translation first":         {"3,,,,fr,Bé 2,,,,en,A 3,2,,,en,B", "3@fr 2 3<2"},
		"blank culture is English":  {"2,,,,,A 2,,,,en,B 2,,,,pt_BR,C", "2 2 2@pt-BR"},
		"no ids":                    {",,,,en,A ,,,,fr,B", "record-1 record-2"},
		"ids saved as real numbers": {"2,,,,en,A 3,2.0,,,en,B", "2 3<2"},
	} {
		if got := readertest.Read(t, atom.CSV, sheetOf("f.csv", test.rows)).Outline(); got != test.want {
			t.Errorf("%s: got %s, want %s", name, got, test.want)
		}
	}
}

func TestSlugStillToBeMade(t *testing.T) {
	sink := readertest.Read(t, atom.CSV, sheetOf("f.csv", "2,,,,en,L'Île-Verte 3,,lile-verte,,en,B"))
	readertest.WantMessages(t, sink.Records[0].Aliases, sink.Records[1].Parent)
}

func TestSplitExport(t *testing.T) {
	const firstRows, secondRows = "2,1,,a,en,A 4,3,,c,en,C", "2,1,,a,fr,Á 3,2,a,b,en,B"
	first, second := sheetOf("x/isad_0000000001.csv", firstRows), sheetOf("x/isad_0000000002.csv", secondRows)
	if atom.CSV.Series(first) != "isad" || atom.CSV.Series(second) != "isad" || atom.CSV.Series(sheetOf("x/isad_2024.csv", "")) != "" {
		t.Error("only the parts of a split export share a series")
	}
	sink := readertest.Read(t, atom.CSV, first, second)
	if got := sink.Outline(); got != "2 4<3 2@fr 3<slug:a" || sink.Records[0].Scope == "" || sink.Records[0].Scope != sink.Records[3].Scope {
		t.Errorf("got %s in scopes %q and %q", got, sink.Records[0].Scope, sink.Records[3].Scope)
	}
	for _, names := range [][2]string{{"a.csv", "b.csv"}, {"x/isad_0000000001.csv", "y/isad_0000000001.csv"}} {
		sink := readertest.Read(t, atom.CSV, sheetOf(names[0], firstRows), sheetOf(names[1], secondRows))
		if scope := sink.Records[0].Scope; len(sink.Originals()) != 4 || scope != "" && scope == sink.Records[3].Scope {
			t.Errorf("%v: unrelated files were joined: %s", names, sink.Outline())
		}
	}
}

func TestOtherTables(t *testing.T) {
	for header, want := range map[string]string{
		"legacyId,identifier,authorizedFormOfName,contactPerson,culture": "repositories",
		"legacyId,name,type,location,culture":                            "storage locations",
	} {
		_, err := atom.CSV.Detect(readertest.Bytes("f.csv", header+"\na,b,c,d,en\n"), loader.Options{})
		if !errors.Is(err, loader.ErrNotCatalogue) || !strings.Contains(err.Error(), "table of "+want) {
			t.Errorf("%s: got %v", want, err)
		}
	}
}

func TestMappedColumn(t *testing.T) {
	file := readertest.Bytes("f.csv", "Legacy ID;Title;Level of description;Shelves\n7;A;Fonds;2 m\n")
	readertest.WantMessages(t, readertest.Read(t, atom.CSV, file).Warnings, "no extent column")
	sink, err := readertest.Try(atom.CSV, loader.Options{Columns: []loader.ColumnMapping{{Field: "extent", Column: "shelves"}}}, file)
	if err != nil {
		t.Fatal(err)
	}
	readertest.WantRecord(t, sink.Records[0], &loader.Record{ID: "7", Title: "A", Level: "Fonds", Extents: []loader.Statement{{Text: "2 m"}}})
}

func TestCorpus(t *testing.T) {
	for _, file := range readertest.Corpus(t, "atom-csv") {
		readertest.WantCounts(t, atom.CSV, file)
	}
	for _, file := range readertest.Corpus(t, "atom-json") {
		readertest.WantCounts(t, atom.JSON, file)
	}
}

type discard struct{ readertest.Sink }

func (*discard) Record(*loader.Record) error { return nil }

func BenchmarkCSV(b *testing.B) {
	sample, err := os.ReadFile("../../testdata/formats/atom-isad.csv")
	if err != nil {
		b.Fatal(err)
	}
	header, rows, _ := strings.Cut(string(sample), "\n")
	content := header + "\n" + strings.Repeat(rows, 5000)
	files := []loader.File{readertest.Bytes("f.csv", content)}
	b.SetBytes(int64(len(content)))
	for b.Loop() {
		if err := atom.CSV.Read(files, loader.Options{}, &discard{}); err != nil {
			b.Fatal(err)
		}
	}
}

func TestSlugStandsInForAHiddenLegacyID(t *testing.T) {
	sink := readertest.Read(t, atom.CSV, readertest.Bytes("f.csv",
		"title,levelOfDescription,extentAndMedium,culture,slug\nA,Series,3 m,en,a\nÁ,Reeks,3 m,nl,a\n"))
	if got := sink.Outline(); got != "a a@nl" {
		t.Errorf("got %s", got)
	}
	readertest.WantMessages(t, sink.Warnings)
}

func TestLevelsWithNoParentsAreWarnedOf(t *testing.T) {
	sink := readertest.Read(t, atom.CSV, readertest.Bytes("f.csv",
		"legacyId,parentId,qubitParentSlug,title,levelOfDescription,extentAndMedium\n,,,A,Fonds,3 m\n,,,B,Series,2 m\n"))
	readertest.WantMessages(t, sink.Warnings, `--map depth="levelOfDescription"`)
}
