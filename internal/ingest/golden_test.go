package ingest_test

import (
	"bytes"
	"flag"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/diff"

	"github.com/ricograph/ricograph/internal/ingest"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/syntax"
	"github.com/ricograph/ricograph/internal/rdf/terms"
	"github.com/ricograph/ricograph/internal/spill"
)

var update = flag.Bool("update", false, "rewrite the golden Turtle")

const goldenFolder = "../../testdata/golden"

// With every array in a scratch file and the collector always at work, a pointer that it cannot see soon shows.
func TestSpillingChangesNoGraph(t *testing.T) {
	defer spill.SetLimits(spill.Limits{Small: 1, Run: 1000})()
	defer debug.SetGCPercent(debug.SetGCPercent(5))
	TestEachFormatGivesItsGoldenTurtle(t)
}

func TestEachFormatGivesItsGoldenTurtle(t *testing.T) {
	fixtures, err := os.ReadDir(formatsFolder)
	check(t, err)
	untested := slices.DeleteFunc(ingest.FormatNames(), func(name string) bool {
		// The other syntaxes differ only in their parsers, and a page of deletions has no graph.
		format, isRDF := syntax.FormatByName(name)
		return isRDF && format != syntax.Turtle || name == "oai-deletions"
	})
	for _, fixture := range fixtures {
		store := newStore(t)
		outcome := store.load(filepath.Join(formatsFolder, fixture.Name()))
		untested = slices.DeleteFunc(untested, func(name string) bool { return name == outcome.Loaded[0].Format })
		got, path := goldenTurtle(t, store.triples()), filepath.Join(goldenFolder, fixture.Name()+".ttl")
		if *update {
			check(t, os.WriteFile(path, got, 0o644))
		}
		want, err := os.ReadFile(path)
		check(t, err)
		if !bytes.Equal(got, want) {
			t.Errorf("%s", diff.Diff(path, want, "now", got))
		}
	}
	if len(untested) > 0 {
		t.Errorf("no fixture is in the formats %v", untested)
	}
}

// goldenTurtle leaves out the types' translations, which would bury the mapping.
func goldenTurtle(t *testing.T, triples []rdf.Quad) []byte {
	t.Helper()
	triples = slices.DeleteFunc(triples, func(quad rdf.Quad) bool {
		return quad.Predicate == terms.PrefLabel && strings.HasPrefix(quad.Subject.Value, rdf.ExtentTypes)
	})
	slices.SortFunc(triples, func(a, b rdf.Quad) int { return strings.Compare(tripleText(a), tripleText(b)) })
	var out bytes.Buffer
	writer := syntax.NewWriter(&out, syntax.Turtle, rdf.WellKnownPrefixes())
	for _, quad := range triples {
		check(t, writer.Write(quad))
	}
	check(t, writer.Close())
	return out.Bytes()
}
