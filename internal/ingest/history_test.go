package ingest_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/ingest"
	"github.com/ricograph/ricograph/internal/report"
	"github.com/ricograph/ricograph/internal/report/correct"
	"github.com/ricograph/ricograph/internal/report/history"
)

const listHeading = "identifier,title,level,extent,publicationStatus\n"

// loadList loads a source of collections, each given as "identifier,title,extent" and public unless it says ",Draft".
func (s *testStore) loadList(source string, options ingest.Options, collections ...string) {
	s.t.Helper()
	text := listHeading
	options.Source = source
	for _, collection := range collections {
		cells := append(strings.Split(collection, ","), "Published")
		text += strings.Join([]string{cells[0], cells[1], "Fonds", cells[2], cells[3]}, ",") + "\n"
	}
	if outcome := s.try(options, writeFile(s.t, source+".csv", []byte(text))); outcome.Refused > 0 {
		s.t.Fatalf("refused: %v", s.notices)
	}
}

func on(day string) ingest.Options { return ingest.Options{AsOf: day} }

// changes gives the rows, and then the opening and closing totals, which the rows must account for.
func (s *testStore) changes(options report.Options) []string {
	s.t.Helper()
	table := s.table("changes", options)
	lines := linesOf(table, "title", "change", "cause", "linearMetres")
	if slices.ContainsFunc(table.Notes(), func(note string) bool { return strings.Contains(note, "history ends at") }) {
		s.t.Errorf("history is not at the headline total: %q", table.Notes())
	}
	return append(lines, string(table.Period.OpeningMetres+" to "+table.Period.ClosingMetres))
}

func (s *testStore) history() []string {
	return s.query("SELECT ?s ?o { GRAPH <" + backend.DefaultBase + "history> { ?s ?p ?o } } ORDER BY ?s ?o")
}

func TestChangesBetweenTwoExports(t *testing.T) {
	s := newStore(t)
	s.loadList("a", on("2023-03-31"), "F1,Mill,2 m", "F2,Guild,3 m", "F3,Ferry,4 m", "F4,Quay,5 m", ",School,6 m", "F7,Same,1 m")
	s.loadList("a", on("2024-03-31"), "F6,Salt,0.5 m", ",School,6 m", "F1,Mill,2.25 m", "F3,Ferry Company,4 m", "F7,Same,1 m", "F8,Unmeasured,")
	s.loadList("b", on("2024-03-31"), "F4,Quay,5 m")
	want := []string{"Salt|added|catalogue|0.5", "Mill|changed|catalogue|0.25", "Unmeasured|added|catalogue|0", "Guild|removed|catalogue|-3", "21 to 18.75"}
	wantLines(t, s.changes(report.Options{Since: "2023-03-31"}), want...)
	wantLines(t, s.changes(report.Options{Since: "2023-04", Until: "2024-03-30"}), "21 to 21")
	wantLines(t, s.changes(report.Options{Since: "2023-04", Sources: []string{"b"}}), "Quay|added|catalogue|5", "0 to 5")
	wantLines(t, s.changes(report.Options{Since: "2023-04", Within: "F1"}), "Mill|changed|catalogue|0.25", "2 to 2.25")

	before := s.history()
	s.loadList("b", ingest.Options{Force: true, AsOf: "2024-09-01"}, "F4,Quay,5 m")
	wantLines(t, s.history(), before...)
}

func TestChangesTellACorrectionFromTheCatalogue(t *testing.T) {
	s := newStore(t)
	s.loadList("a", on("2023-03-31"), "F1,Mill,20 m", "F2,Guild,3 m")
	_, err := correct.Apply(t.Context(), s.Backend, []correct.Row{{Record: "F1", Action: "replace", Extent: "2 m of maps"}, {Record: "F2", Action: "exclude"}}, nil)
	check(t, err)
	s.loadList("a", on("2024-03-31"), "F1,Mill,20 m", "F2,Guild,3 m", "F3,Ferry,1 m")
	wantLines(t, s.changes(report.Options{Since: "2023-04", Until: "2024"}), "Ferry|added|catalogue|1", "23 to 24")
	wantLines(t, s.changes(report.Options{Since: "2024-04"}), "Guild|removed|correction|-3", "Mill|changed|correction|-18", "24 to 3")
	wantLines(t, s.report("by-material", "material", "linearMetres"), "Cartographic|2", "(not known)|1")
}

func TestAnExportUnderANewNameReplacesTheOldOnceThatIsDropped(t *testing.T) {
	s := newStore(t)
	s.loadList("old", on("2023-03-31"), "F1,Mill,2 m", "F2,Guild,3 m", "F3,Ferry,1 m")
	s.loadList("new", on("2024-03-31"), "F1,Mill,2 m", "F2,Guild,4 m")
	_, _, err := ingest.Drop(t.Context(), s.Backend, "old", "")
	check(t, err)
	wantLines(t, s.changes(report.Options{Since: "2023-04"}), "Guild|changed|catalogue|1", "Ferry|removed|catalogue|-1", "6 to 6")
}

func TestASourceWithTooManyCollectionsIsFollowedAsOne(t *testing.T) {
	defer func(most int) { history.MostFollowed = most }(history.MostFollowed)
	history.MostFollowed = 2
	s := newStore(t)
	s.loadList("long", on("2023-03-31"), "F1,Mill,2 m", "F2,Guild,3 m", "F3,Ferry,1 m")
	s.loadList("longer", on("2023-03-31"), "G1,Quay,1 m", "G2,Dock,1 m", "G3,Pier,1 m", "G4,Slip,")
	s.loadList("short", on("2023-03-31"), "S1,Salt,4 m", "S2,School,1 m")
	s.loadList("long", on("2024-03-31"), "F1,Mill,2.5 m", "F2,Guild,3 m", "F3,Ferry,1 m", "F4,Fair,10 m")
	s.loadList("short", on("2024-03-31"), "S1,Salt,5 m", "S2,School,1 m")
	_, err := correct.Apply(t.Context(), s.Backend, []correct.Row{{Record: "G1", Action: "exclude"}}, nil)
	check(t, err)
	wantLines(t, s.changes(report.Options{Since: "2023-04"}),
		"All of source long|changed|catalogue|10.5", "Salt|changed|catalogue|1", "All of source longer|changed|correction|-1", "14 to 24.5")
	wantLines(t, s.changes(report.Options{Since: "2023-04", Sources: []string{"long"}}), "All of source long|changed|catalogue|10.5", "6 to 16.5")
}

func TestExportsOutOfOrderGiveTheSameHistory(t *testing.T) {
	s := newStore(t)
	newer := []string{"F1,Mill,5 m", "F3,Ferry,1 m"}
	s.loadList("a", on("2024-03-31"), newer...)
	s.loadList("a", on("2023-03-31"), "F1,Mill,2 m", "F2,Guild,3 m")
	if !s.said(ingest.Warning, "load the newer one again") {
		t.Errorf("no warning of the older catalogue: %v", s.notices)
	}
	want := []string{"Mill|changed|catalogue|3", "Ferry|added|catalogue|1", "Guild|removed|catalogue|-3", "5 to 6"}
	wantLines(t, s.changes(report.Options{Since: "2023-04", Until: "2024-03"}), want...)
	s.loadList("a", on("2024-03-31"), newer...)
	wantLines(t, s.changes(report.Options{Since: "2023-04"}), want...)
	wantLines(t, s.changes(report.Options{Since: "2024-04"}), "6 to 6")
	if s.said(ingest.Warning, "older catalogue") {
		t.Errorf("the newer is taken for an older: %v", s.notices)
	}
}

func TestHistoryNamesNothingThatIsWithheld(t *testing.T) {
	s := newStore(t)
	shows := func(word string) bool {
		return strings.Contains(strings.ToLower(strings.Join(s.query("SELECT * { ?s ?p ?o }"), " ")), word)
	}
	s.loadList("a", on("2022-03-31"), "F1,Mill,2 m", "secret1,Secret asylum,3 m", "secret2,Secret lodge,1 m", "F4,Hidden draft,1 m,Draft")
	s.loadList("a", on("2023-03-31"), "F1,Mill,2 m", "secret1,Secret asylum,3 m")
	if shows("hidden") || !shows("secret lodge") {
		t.Errorf("only a public record keeps its title once it has gone: %q", s.history())
	}
	s.loadList("a", ingest.Options{PublicOnly: true}, "F1,Mill,2 m", "secret1,Secret asylum,3 m,Draft", "secret2,Secret lodge,1 m,Draft")
	if shows("secret") {
		t.Errorf("a withheld record is named: %q", s.history())
	}
	wantLines(t, s.changes(report.Options{Since: "2023-04"}), "(title not kept)|removed|catalogue|-3", "5 to 2")
}

func TestASourceLoadedAndDroppedOnOneDayLeavesNoHistory(t *testing.T) {
	s := newStore(t)
	s.loadList("a", ingest.Options{}, "F1,Mill,2 m")
	_, _, err := ingest.Drop(t.Context(), s.Backend, "a", "")
	check(t, err)
	wantLines(t, s.history())
}

func TestAStoreOfFormat1StartsItsHistoryAtItsNextLoad(t *testing.T) {
	s := newStore(t)
	check(t, os.CopyFS(s.Folder, os.DirFS("../../testdata/store-format-1/store")))
	wantLines(t, s.table("changes", report.Options{Since: "2020"}).Notes(), "The store has no history yet. Its next load starts one.")
	s.loadList("later", on("2023-03-31"), "F1,Mill,2 m")
	s.loadList("later", on("2024-03-31"), "F1,Mill,3 m")
	wantLines(t, s.changes(report.Options{Since: "2023-04"})[:1], "Mill|changed|catalogue|1")
}

func TestAccessionsCountOnce(t *testing.T) {
	s, folder := newStore(t), t.TempDir()
	for name, text := range map[string]string{
		"accessions.csv": "accessionNumber,acquisitionDate,title,receivedExtentUnits,donorName,culture\n" +
			"2022-1,2022-05-01,Too early,9 m,,en\n2023-1,2023-04-01,Mill gift,2 m (6.5 ft),Ida Quill,en\n2023-2,2023-06-01,Guild gift,3 boxes,,en\n2023-3,,Undated,1 m,,en\n",
		"removals.csv":  "accessionNumber,deaccessionNumber,date,scope,extent,reason\n2022-1,D1,2023-07-01,Part,0.5 m,Duplicates\n",
		"catalogue.csv": "legacyId,title,levelOfDescription,extentAndMedium,accessionNumber\n1,Mill,Fonds,1.5 m,2023-1\n",
	} {
		check(t, os.WriteFile(filepath.Join(folder, name), []byte(text), 0o644))
	}
	s.try(on("2023-08-01"), filepath.Join(folder, "accessions.csv"))
	s.load(folder)
	wantLines(t, s.changes(report.Options{Since: "2023-09"}), "Mill|added|catalogue|1.5", "Mill gift|removed|catalogue|-2", "12 to 11.5")
	table := s.table("accessions", report.Options{Since: "2023-04"})
	wantLines(t, linesOf(table, "event", "title", "identifier", "described", "linearMetres"),
		"accession|Mill gift|2023-1|yes|2", "accession|Guild gift|2023-2||", "deaccession|Too early|D1||-0.5")
	wantLines(t, table.Notes(), "In: 2.00 linear metres. Out: 0.50 linear metres.", "With no shelf length: 1 row.", "Undated, and so in no period: 1 more.")
}
