package report_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/ricograph/ricograph/internal/report"
	"github.com/ricograph/ricograph/loader"
)

func expectRows(t *testing.T, got [][]string, want ...[]string) {
	t.Helper()
	if fmt.Sprintf("%q", got) != fmt.Sprintf("%q", want) {
		t.Errorf("got  %q\nwant %q", got, want)
	}
}

func TestUnreadIsGroupedCommonestFirstWithItsFirstPlace(t *testing.T) {
	store := storeOf(t,
		described("a", "1", "", "12"), described("a", "2", "", "7"), described("b", "1", "", "7"), described("a", "3", "", "7"),
		described("a", "4", "", "3 boxes"), described("a", "5", "", "20 x 25 cm"), described("a", "6", "", "Typescript"), described("a", "7", "", "photographs"))
	expectRows(t, columns(t, run(t, store, "unread", report.Options{}), "statement", "reason", "count", "file", "position"),
		[]string{"7", "number without a unit", "3", "a", "row 3"},
		[]string{"12", "number without a unit", "1", "a", "row 2"})
	expectRows(t, columns(t, run(t, store, "unread-places", report.Options{Sources: []string{"b"}}), "statement", "position"),
		[]string{"7", "row 4"})
	notes := run(t, store, "linear-metres", report.Options{}).Notes()
	if want := "Not read: 4 statements (report unread)."; !slices.Contains(notes, want) {
		t.Errorf("the notes are %q, want %q among them", notes, want)
	}
}

func TestMissingPutsTheWorstFirst(t *testing.T) {
	store := storeOf(t,
		described("a", "fonds", "", "2 m"), described("a", "series", "fonds"), described("a", "bare", ""), described("a", "number", "", "7"))
	expectRows(t, columns(t, run(t, store, "missing", report.Options{}), "problem", "title", "statement", "position"),
		[]string{"a number without a unit", "number", "7", "row 5"},
		[]string{"no extent", "bare", "", "row 4"},
		[]string{"no extent of its own", "series", "", "row 3"})
}

func TestDiscrepanciesCompareTheNearestStatementsBeneath(t *testing.T) {
	store := storeOf(t,
		described("a", "fonds", "", "2 m", "10 boxes"),
		described("a", "silent", "fonds"),
		described("a", "deep", "silent", "5 linear feet", "4 boxes"),
		described("a", "series", "fonds", "1 m", "6 boxes"),
		described("a", "file", "series", "1 m"),
		described("a", "odd", "", "10 linear feet (5 linear metres)"))
	expectRows(t, columns(t, run(t, store, "discrepancies", report.Options{}), "problem", "title", "measure", "stated", "children"),
		[]string{"children add up to more", "fonds", "Linear metres", "2", "2.524"},
		[]string{"restatement disagrees", "odd", "Linear metres", "", ""})
}

func TestDuplicatesAreFoundAcrossSourcesOnly(t *testing.T) {
	titled := func(source, id, title string) loader.Record {
		record := described(source, id, "", "1 m")
		record.Title = title
		return record
	}
	store := storeOf(t,
		titled("a", "1", "Harbour Trust fonds"), titled("b", "9", "Harbour trust fonds, 1887-1974"),
		titled("a", "2", "Photographs"), titled("b", "8", "Photographs"),
		titled("a", "3", "Parish registers"), titled("a", "4", "Parish registers"))
	expectRows(t, columns(t, run(t, store, "duplicates", report.Options{}), "source", "position", "otherSource", "otherPosition"),
		[]string{"a", "row 2", "b", "row 3"})
	expectRows(t, columns(t, run(t, store, "duplicates", report.Options{Sources: []string{"b"}}), "source", "otherSource"),
		[]string{"b", "a"})
	if got := run(t, store, "linear-metres", report.Options{}).Coverage.SeeminglyDuplicated; got != 2 {
		t.Errorf("the headline notes %d duplicated records, want 2", got)
	}
}

func TestExplainGivesEachStatementItsReason(t *testing.T) {
	store := storeOf(t,
		described("a", "fonds", "", "1 m (3.3 ft)"), described("a", "series", "fonds", "50 cm"),
		described("a", "file", "series", "10 cm", "20 x 25 cm", "3 boxes"))
	expectRows(t, columns(t, run(t, store, "explain", report.Options{Within: "fonds"}), "title", "status", "coveredBy", "linearMetres"),
		[]string{"fonds", "counted", "", "1"},
		[]string{"fonds", "restated", "", ""},
		[]string{"series", "covered by an ancestor", "fonds", ""},
		[]string{"file", "covered by an ancestor", "fonds", ""},
		[]string{"file", "dimension", "", ""},
		[]string{"file", "counted", "", ""})
	notes := run(t, store, "explain", report.Options{Within: "series"}).Notes()
	if want := `In a wider total, the shelf length of "fonds" stands for this record.`; notes[len(notes)-1] != want {
		t.Errorf("the notes are %q", notes)
	}
}
