package remote

import (
	"fmt"
	"slices"
	"testing"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
	"github.com/ricograph/ricograph/internal/sparql"
	"github.com/ricograph/ricograph/internal/sparql/results"
)

// testInference compares a store's answers with the engine's, on a hierarchy that is stated in both directions.
func testInference(t *testing.T, store *Backend) {
	const update = `INSERT DATA { GRAPH <x:inference> {
		<x:fonds> a rico:RecordSet ; rico:identifier "inferred" ; rico:title "Mill" ; rico:directlyIncludes <x:series> ; rico:hasCreator <x:hale> .
		<x:series> a rico:RecordSet ; rico:isDirectlyIncludedIn <x:fonds> ; rico:directlyIncludes <x:item> .
		<x:item> a rico:Record ; rico:isDirectlyIncludedIn <x:series> ; rico:title "Ledger" .
		<x:hale> a rico:Person ; rico:name "Hale" } }`
	engine := must(sparql.New(sparql.Options{UnionDefaultGraph: true}))(t)
	data := dataset.NewMemory(must(engine.Update(t.Context(), dataset.NewMemory(nil), backend.Request{Text: update}))(t).Add)
	check(t, store.Update(t.Context(), backend.Request{Text: update}))
	lines := func(result *results.Result) (lines []string) {
		for _, row := range must(results.Collect(result))(t) {
			lines = append(lines, fmt.Sprint(row))
		}
		return slices.Sorted(slices.Values(lines))
	}
	for _, pattern := range []string{
		`?a a rico:RecordResource`,
		`?a rico:hasProvenance [ a rico:Agent ; rdfs:label ?b ]`,
		`<x:fonds> rico:includesOrIncluded ?b`,
		`?a rico:hasOrHadPart ?b`,
		`?a rico:identifier "inferred" ; rico:includesOrIncluded* ?b`,
		`?a a rico:RecordSet OPTIONAL { ?a rico:isOrWasIncludedIn ?b }`,
		`?a rico:title ?b FILTER NOT EXISTS { ?a rico:isOrWasPartOf ?above }`,
		`<x:item> ?a ?b`,
	} {
		request := backend.Request{Text: "SELECT ?a ?b FROM <x:inference> { " + pattern + " }", Infer: true}
		got, want := lines(must(store.Query(t.Context(), request))(t)), lines(must(engine.Query(t.Context(), data, request))(t))
		if !slices.Equal(got, want) || len(want) == 0 {
			t.Errorf("%s:\ngot  %q\nwant %q", pattern, got, want)
		}
	}
	check(t, store.Update(t.Context(), backend.Request{Text: "DROP SILENT GRAPH <x:inference>"}))
}
