package remote

import (
	"errors"
	"path/filepath"
	"reflect"
	"testing"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/backend/embedded"
	"github.com/ricograph/ricograph/internal/rdf"
)

func TestEmbeddedKeepsTheContract(t *testing.T) {
	store := &embedded.Backend{Folder: filepath.Join(t.TempDir(), "store"), Engine: newEngine(t, true)}
	defer store.Close()
	testContract(t, store)
}

func TestStoreWithAUnionDefaultGraphKeepsTheContract(t *testing.T) {
	testContract(t, connectTo(t, newMemoryStore(t, true).ServeHTTP))
}

func TestStoreWithASeparateDefaultGraphKeepsTheContract(t *testing.T) {
	testContract(t, connectTo(t, newMemoryStore(t, false).ServeHTTP))
}

// testContract takes an empty store through what package backend promises. Each step builds on the last.
func testContract(t *testing.T, store backend.Backend) {
	for _, step := range []struct {
		name string
		run  func(*testing.T, backend.Backend)
	}{
		{"shared triples count once", sharedTriplesCountOnce},
		{"entries and the base are kept", entriesAndBaseAreKept},
		{"a stage changes nothing until it is committed", stageChangesNothing},
		{"a load replaces its source", loadReplacesItsSource},
		{"text comes back as it went", textComesBack},
		{"an update marks its source", updateMarksItsSource},
		{"a drop removes one source", dropRemovesOneSource},
	} {
		if !t.Run(step.name, func(t *testing.T) { step.run(t, store) }) {
			return
		}
	}
}

func expectSources(t *testing.T, store backend.Reader, want ...backend.Source) {
	t.Helper()
	if got := must(store.Sources(t.Context()))(t); len(got)+len(want) > 0 && !reflect.DeepEqual(got, want) {
		t.Fatalf("the sources are %+v, want %+v", got, want)
	}
}

func sharedTriplesCountOnce(t *testing.T, store backend.Backend) {
	check(t, load(t.Context(), store, "b", boxes("b", 3)))
	check(t, load(t.Context(), store, "a", boxes("a", 10)))
	expectAnswer(t, store, totalByLabel, "Boxes 13")
	check(t, store.View(t.Context(), func(view backend.Reader) error {
		expectAnswer(t, view, totalByLabel, "Boxes 13")
		return nil
	}))
	expectAnswer(t, store, `SELECT ?label { <http://example.org/boxes> rdfs:label|rico:name ?label }`, "Boxes")
	expectAnswer(t, store, `SELECT (COUNT(*) AS ?n) { <http://example.org/boxes> ?p ?o }`, "2")
	expectAnswer(t, store, `SELECT ?g { GRAPH ?g { ?type rdfs:label "Boxes"@en } } ORDER BY STR(?g)`, testBase+"source/a;"+testBase+"source/b")
	expectAnswer(t, store, `SELECT (COUNT(*) AS ?n) FROM <http://example.org/source/b> { ?s ?p ?o }`, "11")
	expectAnswer(t, store, `SELECT (COUNT(*) AS ?n) FROM <http://example.org/source/a> FROM <http://example.org/source/b> { ?s ?p ?o }`, "41")
	expectAnswer(t, store, `CONSTRUCT { ?type rico:name ?label } { ?type a rico:ExtentType ; rdfs:label ?label }`, testBase+"boxes "+rdf.RiCO+"name Boxes")
	expectAnswer(t, store, `ASK { ?type rdfs:label "Boxes"@en }`, "true")
}

func entriesAndBaseAreKept(t *testing.T, store backend.Backend) {
	expectSources(t, store, sourceNamed("a"), sourceNamed("b"))
	if base := must(store.Base(t.Context()))(t); base != testBase {
		t.Errorf("the base is %s", base)
	}
	_, err := store.OpenWriter(t.Context(), "http://other.example/")
	expectError(t, err, "cannot change")
	writer := must(store.OpenWriter(t.Context(), ""))(t)
	defer writer.Close()
	moved := sourceNamed("a")
	moved.Files[0].Path = "/moved"
	check(t, errors.Join(writer.Describe(t.Context(), moved), writer.Flush(t.Context())))
	if got := writer.Sources(); writer.Base() != testBase || !reflect.DeepEqual(got, []backend.Source{moved, sourceNamed("b")}) {
		t.Errorf("the writer has the base %s and the sources %+v", writer.Base(), got)
	}
	expectSources(t, store, moved, sourceNamed("b"))
}

func stageChangesNothing(t *testing.T, store backend.Backend) {
	writer := must(store.OpenWriter(t.Context(), ""))(t)
	defer writer.Close()
	stage := must(writer.Stage(t.Context(), sourceNamed("a").Graph))(t)
	check(t, fill(stage, boxes("new", 20)))
	expectAnswer(t, store, totalByLabel, "Boxes 13")
	expectAnswer(t, store, `SELECT (COUNT(*) AS ?n) { GRAPH ?g { ?extent rico:quantity ?quantity } }`, "13")
	stage.Discard()
	check(t, writer.Flush(t.Context()))
	expectAnswer(t, store, `ASK { GRAPH ?g { <http://example.org/new0> ?p ?o } }`, "false")
}

func loadReplacesItsSource(t *testing.T, store backend.Backend) {
	check(t, load(t.Context(), store, "a", boxes("other", 4)))
	expectAnswer(t, store, totalByLabel, "Boxes 7")
	expectSources(t, store, sourceNamed("a"), sourceNamed("b"))
}

func textComesBack(t *testing.T, store backend.Backend) {
	const text = "\"} ; DROP ALL # \\u0022 \\ 100% a+b&c=d\t\r\n\x01 é 𝄞 %s"
	record := rdf.IRI(testBase + "é%20")
	check(t, load(t.Context(), store, "text", []rdf.Triple{
		{Subject: record, Predicate: rdf.IRI(rdf.RiCO + "title"), Object: rdf.Text(text, "fr-ca")},
		{Subject: record, Predicate: rdf.IRI(rdf.RiCO + "beginningDate"), Object: rdf.Typed("0850", rdf.XSDGYear)},
		{Subject: record, Predicate: rdf.IRI(rdf.Ricograph + "linearMetres"), Object: rdf.Typed("0.3048", rdf.XSDDecimal)},
		{Subject: record, Predicate: rdf.IRI(rdf.Ricograph + "restated"), Object: rdf.Typed("true", rdf.XSDBoolean)},
	}))
	expectAnswer(t, store, `SELECT ?s ?title (LANG(?title) AS ?tag) ?year ?metres (DATATYPE(?metres) AS ?type) {
		?s rico:title ?title ; rico:beginningDate ?year ; rg:linearMetres ?metres ; rg:restated true }`,
		record.Value+" "+text+" fr-ca 0850 0.3048 "+rdf.XSDDecimal)
}

func updateMarksItsSource(t *testing.T, store backend.Backend) {
	check(t, store.Update(t.Context(), backend.Request{Text: `DROP SILENT GRAPH <http://example.org/source/text> ;
		INSERT DATA { GRAPH <http://example.org/source/b> { <http://example.org/b0> rico:note "é 100% a+b" } }`}))
	expectAnswer(t, store, `SELECT ?note { ?record rico:note ?note }`, "é 100% a+b")
	edited := sourceNamed("b")
	edited.Edited = true
	expectSources(t, store, sourceNamed("a"), edited)
	check(t, load(t.Context(), store, "b", boxes("b", 3)))
	expectSources(t, store, sourceNamed("a"), sourceNamed("b"))
}

func dropRemovesOneSource(t *testing.T, store backend.Backend) {
	writer := must(store.OpenWriter(t.Context(), ""))(t)
	defer writer.Close()
	if err := writer.Drop(t.Context(), "absent"); !errors.Is(err, backend.ErrNoSource) {
		t.Errorf("dropping an absent source gave %v", err)
	}
	check(t, errors.Join(writer.Drop(t.Context(), "a"), writer.Flush(t.Context())))
	expectAnswer(t, store, totalByLabel, "Boxes 3")
	expectSources(t, store, sourceNamed("b"))
	check(t, errors.Join(writer.Drop(t.Context(), "b"), writer.Flush(t.Context())))
	expectAnswer(t, store, totalByLabel, "")
	expectSources(t, store)
}
