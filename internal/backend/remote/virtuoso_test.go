package remote

import (
	"errors"
	"fmt"
	"path/filepath"
	"reflect"
	"slices"
	"testing"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/backend/embedded"
	"github.com/ricograph/ricograph/internal/ingest"
	"github.com/ricograph/ricograph/internal/report"
	"github.com/ricograph/ricograph/internal/report/correct"
	"github.com/ricograph/ricograph/internal/testrig/suites"
	"github.com/ricograph/ricograph/internal/testrig/virtuoso"
)

const rowCap = 2000

func startVirtuoso(t *testing.T) (*virtuoso.Server, *Backend) {
	suites.Program(t, virtuoso.ServerProgram)
	server := must(virtuoso.Start(t.Context(), t.TempDir(), virtuoso.Options{RowCap: rowCap}))(t)
	t.Cleanup(func() { server.Stop() })
	store := connect(t, Options{QueryURL: server.AuthEndpoint, Credentials: Credentials{User: virtuoso.User, Password: virtuoso.Password}})
	store.retryDelay = defaultRetryDelay
	return server, store
}

// TestVirtuoso shares one server between its parts, since a start takes seconds.
func TestVirtuoso(t *testing.T) {
	server, store := startVirtuoso(t)
	t.Run("contract", func(t *testing.T) { testContract(t, store) })
	store.sizes = defaultSizes
	t.Run("anonymous update", func(t *testing.T) {
		expectError(t, load(t.Context(), connect(t, Options{QueryURL: server.Endpoint}), "a", boxes("a", 1)), "/sparql-auth")
	})
	t.Run("upload", func(t *testing.T) { testUploads(t, server, store) })
	t.Run("stranger", func(t *testing.T) { testVirtuosoForStranger(t, store) })
	t.Run("inference", func(t *testing.T) { testInference(t, store) })
	t.Run("reports", func(t *testing.T) { testVirtuosoReports(t, store) })
}

func testVirtuosoForStranger(t *testing.T, store *Backend) {
	check(t, load(t.Context(), store, "a", boxes("old", 2)))
	const length = `SELECT (<bif:length>("abc") AS ?n) {}`
	expectAnswer(t, store, length, "3")
	stranger := backend.ForStranger(t.Context())
	_, err := ask(stranger, store, length)
	expectError(t, err, "bif:length", "--allow-function")
	for query, want := range standardQueries {
		if got, err := ask(stranger, store, query); got != want {
			t.Errorf("%s: got %q, %v; want %q", query, got, err, want)
		}
	}
	testDatasetsOfAStranger(t, store)
	check(t, must(store.OpenWriter(t.Context(), ""))(t).Drop(t.Context(), "a"))
}

// TestVirtuosoLimits has a server to itself, since Virtuoso can be unsound after it has rolled back a transaction.
func TestVirtuosoLimits(t *testing.T) {
	server, store := startVirtuoso(t)
	store.sizes = defaultSizes
	// This goes before the limit: once a connection has committed row by row, it goes on doing so.
	check(t, load(t.Context(), store, "large", boxes("first", 2500)))
	must(server.SQL(t.Context(), "SELECT __dbf_set('txn_after_image_limit', 10000);"))(t)
	err := store.Update(t.Context(), backend.Request{Text: "INSERT { GRAPH <a:copy> { ?s rico:quantity ?o } } WHERE { SELECT * { ?s rico:quantity ?o } LIMIT 1000 }"})
	if !exceedsTransactionLog(err) {
		t.Fatalf("the limit on a transaction does not stop 1,000 triples: %v", err)
	}
	check(t, load(t.Context(), store, "large", boxes("second", 2499)))
	expectAnswer(t, store, totalByLabel, "Boxes 2499")
	for _, query := range []string{"SELECT * WHERE { ?s rico:quantity ?o }", "CONSTRUCT WHERE { ?s rico:quantity ?o }"} {
		_, err := ask(t.Context(), store, query)
		expectError(t, err, "at 2000 rows", "ResultSetMaxRows")
		must(ask(t.Context(), store, query+" LIMIT 1999"))(t)
	}
	writer := must(store.OpenWriter(t.Context(), ""))(t)
	check(t, errors.Join(writer.Drop(t.Context(), "large"), writer.Close()))
	expectAnswer(t, store, "SELECT DISTINCT ?g { GRAPH ?g { ?s ?p ?o } FILTER (!STRSTARTS(STR(?g), 'http://www.') && !CONTAINS(STR(?g), 'localuriqaserver')) }",
		ownNamespace+"catalogue")
}

// adHocQueries would each be multiplied by the triples that several graphs hold.
var adHocQueries = []string{
	`SELECT (STR(?label) AS ?name) (COUNT(*) AS ?extents) { ?record rico:hasExtent/rico:hasExtentType/rdfs:label ?label } GROUP BY ?label ORDER BY ?name`,
	`SELECT (COUNT(?title) AS ?n) { ?record a rico:RecordSet OPTIONAL { ?record rico:title ?title } FILTER NOT EXISTS { ?record rico:identifier ?id } }`,
	`SELECT (COUNT(*) AS ?n) { ?record rico:hasExtent/rg:seconds ?time . ?record rico:isDirectlyIncludedIn+ ?above FILTER (!CONTAINS(STR(?record), "diamond")) }`,
	`SELECT ?type { ?type a rico:ExtentType } ORDER BY STR(?type) LIMIT 5 OFFSET 3`,
}

func testVirtuosoReports(t *testing.T, store *Backend) {
	local := &embedded.Backend{Folder: filepath.Join(t.TempDir(), "store"), Engine: newEngine(t, true)}
	defer local.Close()
	loadBoth := func(t *testing.T, options ingest.Options, paths ...string) {
		options.Base = testBase
		want, got := ingestFiles(t, local, options, paths...).Total, ingestFiles(t, store, options, paths...).Total
		if !slices.Equal(linesOf(got), linesOf(want)) || !reflect.DeepEqual(got.Coverage, want.Coverage) {
			t.Errorf("the load's total is %v, %+v; want %v, %+v", linesOf(got), got.Coverage, linesOf(want), want.Coverage)
		}
	}
	loadBoth(t, ingest.Options{}, sample, "testdata/diamond.ttl", writeForest(t, "oak", 1, 150), writeForest(t, "Pine", 2, 60))
	// Virtuoso takes seconds to compile the other reports with both an estimate and a scope.
	few := []string{"linear-metres", "largest", "by-holder", "by-level"}
	for name, c := range map[string]struct {
		options report.Options
		only    []string
	}{
		"plain":           {},
		"estimate":        {options: report.Options{Estimate: true}},
		"source":          {options: report.Options{Sources: []string{"oak", "kestrel-bay"}}},
		"holder":          {options: report.Options{Holder: "Musée"}},
		"within":          {options: report.Options{Within: "oak-1"}},
		"holder estimate": {report.Options{Holder: "Musée", Estimate: true}, few},
		"within estimate": {report.Options{Within: "oak-1", Estimate: true}, few},
	} {
		t.Run(name, func(t *testing.T) { compareReports(t, local, remember(store), c.options, c.only...) })
	}
	t.Run("history", func(t *testing.T) {
		loadBoth(t, ingest.Options{Source: "Émile's", AsOf: "2020-03-31"}, "../../../testdata/guide/last-year.csv")
		loadBoth(t, ingest.Options{Source: "Émile's", AsOf: "2021-03-31"}, "../../../testdata/guide/this-year.csv")
		loadBoth(t, ingest.Options{}, "testdata/accessions.csv", "testdata/deaccessions.csv")
		for _, options := range []report.Options{{}, {Until: "2021"}, {Sources: []string{"Émile's"}}, {Holder: "Kestrel Bay Archives"}} {
			compareReports(t, local, store, options, "changes", "accessions")
		}
	})
	t.Run("corrected", func(t *testing.T) {
		loadBoth(t, ingest.Options{}, "testdata/doubtful.csv", "testdata/doubtful-again.csv")
		rows := []correct.Row{{Record: "D3", Action: "confirm", Reason: "as it stands"}}
		for i, extent := range slices.Repeat([]string{"2.5 m", "3 boxes", "", "4 GB"}, 5) {
			rows = append(rows, correct.Row{Record: fmt.Sprint("oak-", 3+7*i), Action: "replace", Extent: extent, Reason: fmt.Sprint("reason ", i)})
			if extent == "" {
				rows[len(rows)-1].Action = "exclude"
			}
		}
		want, got := must(correct.Apply(t.Context(), local, rows, nil))(t), must(correct.Apply(t.Context(), store, rows, nil))(t)
		if len(want.Covered) == 0 || !slices.Equal(got.Covered, want.Covered) || want.After.Coverage.OpenDoubts < 2 {
			t.Errorf("covered: got %v, want %v; %d open doubts", got.Covered, want.Covered, want.After.Coverage.OpenDoubts)
		}
		compareReports(t, local, remember(store), report.Options{})
		compareReports(t, local, remember(store), report.Options{Within: "oak-1"}, "explain", "doubts", "corrections")
		compareReports(t, local, remember(store), report.Options{Holder: "Musée"}, "doubts", "discrepancies", "missing")
		compareReports(t, local, remember(store), report.Options{Sources: []string{"doubtful", "doubtful-again", "oak"}}, "linear-metres", "doubts")
	})
	t.Run("corpus", func(t *testing.T) {
		foreign := suites.Path(t, "corpus", "rico", "strathclyde")
		loadBoth(t, ingest.Options{}, suites.Path(t, "corpus", "aspace"), suites.Path(t, "corpus", "atom-csv"), foreign)
		compareReports(t, local, remember(store), report.Options{}, "linear-metres", "extent-types", "collections")
		// These records keep their own IRIs, so each of their triples is now in two graphs.
		loadBoth(t, ingest.Options{Source: "again"}, foreign)
		compareReports(t, local, remember(store), report.Options{})
		for _, query := range adHocQueries {
			expectAnswer(t, store, query, must(ask(t.Context(), local, query))(t))
		}
	})
}
