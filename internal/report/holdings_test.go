package report_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/cockroachdb/apd/v3"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/report"
	"github.com/ricograph/ricograph/internal/sparql/results"
	"github.com/ricograph/ricograph/loader"
)

// rowsIn gives a report's rows as "first=second; …".
func rowsIn(t *testing.T, table *report.Table, names ...string) string {
	t.Helper()
	var rows []string
	for _, row := range columns(t, table, names...) {
		rows = append(rows, strings.Join(row, "="))
	}
	return strings.Join(rows, "; ")
}

func expectText(t *testing.T, got, want string) {
	t.Helper()
	if got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestByMaterial(t *testing.T) {
	fonds := func(statements ...string) loader.Record { return described("a", "F", "", statements...) }
	below := func(id, parent, statement string) loader.Record { return described("a", id, parent, statement) }
	withGenres := func(record loader.Record, genres ...string) loader.Record { record.Genres = genres; return record }
	withNote := func(record loader.Record, note string) loader.Record {
		record.ScopeAndContent = []string{note}
		return record
	}
	for name, c := range map[string]struct {
		records []loader.Record
		want    string
	}{
		"a series divides":        {[]loader.Record{fonds("11 m"), below("S", "F", "3 m of photographs")}, "(not known)=8; Graphic/visual=3"},
		"a silent series doesn't": {[]loader.Record{fonds("11 m of maps"), below("S", "F", "3 m")}, "Cartographic=11"},
		"parts of parts": {
			[]loader.Record{fonds("11 m"), below("S", "F", "5 m of textual records"), below("T", "S", "1 m of maps")},
			"(not known)=6; Archival and manuscript=4; Cartographic=1",
		},
		"a statement divides":  {[]loader.Record{fonds("11 m (8 m of textual records, 3 m of photographs)")}, "Archival and manuscript=8; Graphic/visual=3"},
		"but not twice":        {[]loader.Record{fonds("8 m of letters, 3 m of photographs"), below("S", "F", "3 m of negatives")}, "Archival and manuscript=8; Graphic/visual=3"},
		"parts exceed a whole": {[]loader.Record{fonds("10 m"), below("S", "F", "15 m of maps"), below("T", "F", "5 m of books")}, "Cartographic=7.5; Published=2.5"},
		"statement over genre": {[]loader.Record{withGenres(fonds("2 linear metres of sheet music"), "Maps")}, "Notated music=2"},
		"inherited genre":      {[]loader.Record{withGenres(fonds(), "Film negatives--1890-1940"), below("S", "F", "2 m")}, "Graphic/visual=2"},
		"several genres":       {[]loader.Record{withGenres(fonds("2 m"), "Maps", "Sound recordings")}, "Mixed media=2"},
		"a body of papers":     {[]loader.Record{withGenres(fonds("2 m"), "Clippings", "Correspondence")}, "Archival and manuscript=2"},
		"papers and more":      {[]loader.Record{fonds("2 m of textual records and photographs")}, "Archival, with other media=2"},
		"another language":     {[]loader.Record{withGenres(fonds("2 m"), "Document cartographique")}, "Cartographic=2"},
		"a count in brackets":  {[]loader.Record{fonds("2 linear metres (900 photographs)")}, "Graphic/visual=2"},
		"a count beside":       {[]loader.Record{fonds("2 linear metres (including 9 photographs)")}, "(not known)=2"},
		"a scope note":         {[]loader.Record{withNote(fonds("2 m"), "Letters, diaries and speeches.")}, "Archival and manuscript=2"},
		"a word in passing":    {[]loader.Record{withNote(fonds("2 m"), "It documents the flood.")}, "(not known)=2"},
	} {
		t.Run(name, func(t *testing.T) {
			expectText(t, rowsIn(t, run(t, storeOf(t, c.records...), "by-material", report.Options{}), "material", "linearMetres"), c.want)
		})
	}
}

func boxed(record loader.Record, location, kind, label string) loader.Record {
	record.Copies = append(record.Copies, loader.Copy{Location: location, Containers: []loader.Container{{Type: kind, Label: label}}})
	return record
}

func TestByLocation(t *testing.T) {
	store := storeOf(t,
		described("a", "F", "", "10 m"),
		boxed(described("a", "S", "F", "6 m"), "Vault", "box", "1-3"),
		boxed(described("a", "file", "S"), "", "box-folder", "2/7"),
		boxed(described("a", "T", "F", "3 m"), "Attic", "box", "4"),
		boxed(described("a", "G", "", "0.5 m"), "", "box", "1"),
	)
	expectText(t, rowsIn(t, run(t, store, "by-location", report.Options{}), "location", "linearMetres", "containers"),
		"Vault=6=3; Attic=3=1; (several locations)=1=0; (not known)=0.5=1")
}

func TestListedContainersAreEstimatedOnlyWhereNothingElseIs(t *testing.T) {
	store := storeOf(t,
		described("a", "listed", ""), boxed(described("a", "1", "listed"), "", "box", "1-9"), boxed(described("a", "2", "listed"), "", "box", "9, 10"),
		described("a", "counted", "", "2 boxes"), boxed(described("a", "3", "counted"), "", "box", "1"),
		described("a", "measured", ""), boxed(described("a", "4", "measured", "1 m"), "", "box", "1"),
	)
	expectText(t, rowsIn(t, run(t, store, "collections", report.Options{Estimate: true}), "title", "linearMetres", "estimatedMetres"),
		"counted=0=0.254; listed=0=1.27; measured=1=0")
}

func TestCubicCountsOnceAndTheHeadlineNamesIt(t *testing.T) {
	store := storeOf(t,
		described("a", "F", "", "100 cubic feet"), described("a", "S", "F", "60 cubic feet"),
		described("a", "G", "", "12 linear feet (10 cubic feet)"),
	)
	expectText(t, rowsIn(t, run(t, store, "cubic", report.Options{}), "title", "cubicMetres"), "F=2.8316846592; G=0.28316846592")
	expectText(t, rowsIn(t, run(t, store, "cubic", report.Options{Feet: true}), "title", "cubicFeet"), "F=100; G=10")
	notes := run(t, store, "linear-metres", report.Options{}).Notes()
	for _, want := range []string{"2.83 cubic metres, or 100.00 cubic feet (report cubic)", "(report by-material)"} {
		if !slices.ContainsFunc(notes, func(note string) bool { return strings.Contains(note, want) }) {
			t.Errorf("no note has %q: %q", want, notes)
		}
	}
}

func TestByStatusHasARowForEachWithALength(t *testing.T) {
	draft := described("a", "D", "")
	draft.Internal = true
	published := described("a", "F", "", "2 m")
	expectText(t, rowsIn(t, run(t, storeOf(t, published, draft), "by-status", report.Options{}), "status", "linearMetres"), "Published=2")
	store := storeOf(t, published, draft, described("a", "S", "D", "3 m"))
	expectText(t, rowsIn(t, run(t, store, "by-status", report.Options{}), "status", "linearMetres"), "Published=2; Unpublished=3")
}

// The printed query has no skeleton to run on, and must say the same.
func TestADivisionIsTheSameAsItsPrintedQuery(t *testing.T) {
	held := func(record loader.Record, holder string) loader.Record { record.Holder = holder; return record }
	store := storeOf(t,
		held(described("a", "F", "", "10 m (1 m of books)"), "Town"),
		held(boxed(described("a", "S", "F", "8 m of maps"), "Vault", "box", "1-3"), "Museum"),
		held(described("a", "T", "S", "6 m of letters"), "Town"),
		boxed(described("a", "U", "T", "2 m of photographs"), "Attic", "box", "4"),
		described("a", "V", "F", "7 m of films"),
		boxed(described("b", "G", "", "3 boxes of maps"), "Vault", "box", "1"),
	)
	for _, options := range []report.Options{{}, {Estimate: true}, {Holder: "Town"}, {Within: "S"}, {Sources: []string{"a"}}} {
		for _, name := range []string{"by-material", "by-location"} {
			table := run(t, store, name, options)
			printed := must(results.Collect(must(store.Query(t.Context(), backend.Request{Text: table.Query}))(t)))(t)
			if len(printed) != len(table.Rows) || len(printed) == 0 {
				t.Fatalf("%s with %+v: %v is not %v", name, options, printed, table.Rows)
			}
			for i, row := range printed {
				metres, _, _ := apd.NewFromString(row[1].Value)
				if row[0].Value != table.Rows[i][0].Text || metres.Cmp(table.Rows[i][1].Number) != 0 {
					t.Errorf("%s with %+v: %v is not %v", name, options, row, table.Rows[i])
				}
			}
		}
	}
}
