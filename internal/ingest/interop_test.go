package ingest_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cockroachdb/apd/v3"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/backend/embedded"
	"github.com/ricograph/ricograph/internal/ingest"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/syntax"
	"github.com/ricograph/ricograph/internal/report"
	"github.com/ricograph/ricograph/internal/report/correct"
	"github.com/ricograph/ricograph/internal/report/history"
	"github.com/ricograph/ricograph/internal/sparql/results"
	"github.com/ricograph/ricograph/internal/testrig/suites"
)

// everyFixture loads all the formats, RDF among them, and one collection twice.
func everyFixture(t *testing.T) *testStore {
	t.Helper()
	store := newStore(t)
	store.load(formatsFolder, sampleFolder, "testdata/every-level.csv")
	store.load(writeFile(t, "second-copy.csv", []byte("title,extent\nTern Island Ferry Company records,3 m\n")))
	return store
}

func TestAnExportLoadsBackAsTheSameGraph(t *testing.T) {
	store := everyFixture(t)
	triples := sortedLines(store.triples())
	totals := store.report("extent-types", "extentType", "unit", "quantity")
	for _, format := range syntax.Formats() {
		t.Run(format.String(), func(t *testing.T) {
			// The name has no extension, so the content must give the syntax away.
			exported, other := writeFile(t, "export", store.export(format)), newStore(t)
			other.load(exported)
			wantLines(t, sortedLines(other.triples()), triples...)
			wantLines(t, other.report("extent-types", "extentType", "unit", "quantity"), totals...)
		})
	}
	store.load(writeFile(t, "export.nq", store.export(syntax.NQuads)))
	if !store.said(ingest.Warning, `loaded already as source "tern-island-ferry"; both use the same IRIs`) {
		t.Errorf("an export loaded beside its sources gave the notices %v", store.notices)
	}
	wantLines(t, store.report("extent-types", "extentType", "unit", "quantity"), totals...)
}

func TestRapperReadsTheExports(t *testing.T) {
	rapper, store := suites.Program(t, "rapper"), everyFixture(t)
	for _, format := range []syntax.Format{syntax.Turtle, syntax.NTriples, syntax.RDFXML} {
		read := run(t, rapper, "-q", "-i", format.String(), "-o", "ntriples", writeFile(t, "export", store.export(format)))
		triples, err := syntax.ReadAll(strings.NewReader(read), syntax.NTriples, syntax.Options{})
		check(t, err)
		wantLines(t, sortedLines(triples), sortedLines(store.triples())...)
	}
}

func TestOxigraphGivesTheSameReports(t *testing.T) {
	modules, store := suites.NodeModules(t, "oxigraph"), everyFixture(t)
	corpus := suites.Path(t, "corpus")
	store.try(ingest.Options{}, filepath.Join(corpus, "atom-csv"), filepath.Join(corpus, "rico", "strathclyde"), "../backend/remote/testdata/accessions.csv", "../backend/remote/testdata/deaccessions.csv")
	_, err := correct.Apply(t.Context(), store, []correct.Row{{Record: "Regatta ephemera", Action: "replace", Extent: "0.5 m", Reason: "measured"}}, nil)
	check(t, err)
	bank, err := report.OpenBank()
	check(t, err)
	scopes := map[string]report.Options{
		"all": {}, "estimate": {Estimate: true}, "source": {Sources: []string{"kestrel-bay", "every-level"}},
		"holder": {Holder: "Kestrel Bay Archives"}, "within": {Within: "Kestrel Bay Harbour Trust fonds"},
	}
	var paths []string
	for _, query := range bank.Reports() {
		for scope, options := range scopes {
			if options.Estimate && !query.Accepts().Estimate {
				continue
			}
			if query.NeedsRecord {
				options.Within = "Kestrel Bay Harbour Trust fonds"
			}
			if query.NeedsSince {
				options.Since = "2000"
			}
			text, err := query.Text(t.Context(), store, options)
			check(t, err)
			paths = append(paths, writeFile(t, query.Name+"."+scope+".rq", []byte(text)))
		}
	}
	// The history is read from its own graph.
	data, kept := store.export(syntax.NTriples), rdf.IRI(history.Graph(backend.DefaultBase))
	check(t, store.Export(t.Context(), embedded.ExportOptions{}, func(quad rdf.Quad) error {
		if quad.Graph == kept {
			data = fmt.Appendf(data, "%s .\n%[1]s %s .\n", tripleText(quad), kept)
		}
		return nil
	}))
	run(t, "node", append([]string{"testdata/oxigraph.cjs", modules, writeFile(t, "data.nq", data)}, paths...)...)
	for _, path := range paths {
		text, err := os.ReadFile(path)
		check(t, err)
		ours, err := store.Query(t.Context(), backend.Request{Text: string(text)})
		check(t, err)
		answer, err := os.Open(path + ".json")
		check(t, err)
		theirs, err := results.Read(answer, results.JSON)
		check(t, err)
		got, want := rowLines(t, ours, byValue), rowLines(t, theirs, byValue)
		if !slices.Equal(got, want) || len(got) == 0 && strings.HasSuffix(path, ".all.rq") {
			t.Errorf("%s:\nricograph %q\nOxigraph  %q", filepath.Base(path), got, want)
		}
	}
}

// byValue writes a whole term, and a number by its value, since engines may spell a decimal differently.
func byValue(term rdf.Term) string {
	if number, _, err := apd.NewFromString(term.Value); err == nil && term.IsNumber() {
		number.Reduce(number)
		term = rdf.Typed(number.Text('f'), rdf.XSDDecimal)
	}
	return term.String() + "|"
}
