package extent

import (
	"flag"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/ricograph/ricograph/internal/testrig/suites"
	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/ontology"
)

var sampleSize = flag.Int("sample", 0, "print the readings of this many held-out corpus statements, for judging")

// heldOutEvery sets aside each fourth line of the corpus. Tune the rules on the other lines,
// so that a sample of these measures errors fairly.
const heldOutEvery = 4

func corpusRows(tb testing.TB) []tableRow {
	return readTable(tb, suites.Path(tb, "extents", "statements-in-corpus.tsv"), 4)
}

func outcomeOf(readings []Reading) string {
	measures := measuresIn(readings)
	switch {
	case slices.ContainsFunc(measures, func(m Measure) bool { return omissionNames[m.Omission] != "" }):
		return "flagged"
	case slices.ContainsFunc(measures, func(m Measure) bool { return m.Omission == NotOmitted }):
		return "measured"
	case slices.ContainsFunc(measures, func(m Measure) bool { return m.Omission == Dimension }):
		return "dimension"
	}
	return "description"
}

// TestCorpus reports, with -v, the shares that docs/extents.md publishes.
func TestCorpus(t *testing.T) {
	distinct, used := map[string]int{}, map[string]int{}
	for _, row := range corpusRows(t) {
		uses, err := strconv.Atoi(row.cells[0])
		if err != nil {
			t.Fatalf("%s: %v", row.place, err)
		}
		statements := []loader.Statement{{Text: row.cells[3]}}
		readings := defaultParser.Read(statements, Context{})
		checkInvariants(t, statements, readings)
		for _, outcome := range []string{outcomeOf(readings), "all"} {
			distinct[outcome]++
			used[outcome] += uses
		}
	}
	share := func(counts map[string]int, outcome string) float64 {
		return 100 * float64(counts[outcome]) / float64(counts["all"])
	}
	for _, outcome := range []string{"measured", "dimension", "description", "flagged", "all"} {
		t.Logf("%-12s %6d lines %5.1f%% %6d uses %5.1f%%", outcome, distinct[outcome], share(distinct, outcome), used[outcome], share(used, outcome))
	}
	const mostFlagged = 3
	if flagged := share(distinct, "flagged"); flagged > mostFlagged {
		t.Errorf("%.1f%% of lines are flagged, want at most %d%%", flagged, mostFlagged)
	}
	printSample(t)
}

// printSample draws half from the Library of Congress's finding aids, which are most of the corpus, and half from the rest.
func printSample(t *testing.T) {
	strata := map[bool][]string{}
	for i, row := range corpusRows(t) {
		if text := row.cells[3]; i%heldOutEvery == 0 && strings.ContainsFunc(text, isDigit) {
			isCongress := row.cells[2] == "loc-findingaids"
			strata[isCongress] = append(strata[isCongress], text)
		}
	}
	random := rand.New(rand.NewPCG(2, 2))
	for _, texts := range [][]string{strata[true], strata[false]} {
		for _, i := range random.Perm(len(texts))[:min(*sampleSize/2, len(texts))] {
			t.Logf("%s => %s", texts[i], summarise(readOne(texts[i], Context{}), false))
		}
	}
}

// TestSampledStatements reads statements from catalogues that are not in the corpus.
func TestSampledStatements(t *testing.T) {
	rows, wrong := readTable(t, suites.Path(t, "extents", "sampled.tsv"), 9), 0
	for _, row := range rows {
		readings := readOne(row.cells[0], Context{Item: row.cells[1] == "item", Language: row.cells[7]})
		if got := totalOf(readings, inFamily(ontology.ShelfLength)); got != "" && row.cells[2] == "" {
			t.Errorf("%s: %q has no shelf length, and got %s m", row.place, row.cells[0], got)
		}
		if fault := misreading(row, readings); fault != "" {
			wrong++
			t.Logf("%s: %q: %s", row.place, row.cells[0], fault)
		}
	}
	if t.Logf("%d of %d are read exactly", len(rows)-wrong, len(rows)); 100*wrong > len(rows) {
		t.Error("want at least 99%")
	}
}

func BenchmarkCorpus(b *testing.B) {
	rows := corpusRows(b)
	for i := 0; b.Loop(); i++ {
		readOne(rows[i%len(rows)].cells[3], Context{})
	}
}
