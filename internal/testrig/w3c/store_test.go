package w3c_test

import (
	"fmt"
	"testing"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/backend/embedded/store"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
	"github.com/ricograph/ricograph/internal/sparql"
	"github.com/ricograph/ricograph/internal/testrig/w3c"
)

// testStore is a store on disk that lasts as long as one test.
type testStore struct{ *store.Writer }

func newStore(t *testing.T, quads []rdf.Quad) testStore {
	t.Helper()
	writer, err := store.OpenWriter(t.Context(), t.TempDir(), store.WriterOptions{})
	check(t, err)
	t.Cleanup(func() { check(t, writer.Close()) })
	check(t, writer.Apply(t.Context(), nil, quads))
	return testStore{writer}
}

func (s testStore) dataset(t *testing.T) dataset.Dataset {
	t.Helper()
	snapshot, err := s.Snapshot(t.Context())
	check(t, err)
	t.Cleanup(func() { check(t, snapshot.Close()) })
	return snapshot
}

func (s testStore) quads(t *testing.T) []rdf.Quad {
	t.Helper()
	data := s.dataset(t)
	var quads []rdf.Quad
	cursor := data.Cursor(dataset.SPOG)
	cursor.Seek(dataset.Key{}, 0)
	for run := cursor.Next(); len(run) > 0; run = cursor.Next() {
		for _, key := range run {
			quad := quadOf(data.Term(key[0]), data.Term(key[1]), data.Term(key[2]))
			if key[3] != 0 {
				quad.Graph = data.Term(key[3])
			}
			quads = append(quads, quad)
		}
	}
	check(t, data.Err())
	return quads
}

func quadOf(subject, predicate, object rdf.Term) rdf.Quad {
	return rdf.Quad{Triple: rdf.Triple{Subject: subject, Predicate: predicate, Object: object}}
}

// appendGraph adds a file's triples to a graph, with blank nodes of their own.
func appendGraph(t *testing.T, quads []rdf.Quad, file string, graph rdf.Term) []rdf.Quad {
	t.Helper()
	for _, quad := range w3c.ReadQuads(t, file, fmt.Sprintf("f%d_", len(quads))) {
		quad.Graph = graph
		quads = append(quads, quad)
	}
	return quads
}

func runUpdate(t *testing.T, test w3c.Test) {
	action := test.Get(w3c.Manifest + "action")
	iri := action.Get(w3c.UpdateTest + "request").Value
	stored := newStore(t, updateState(t, action))
	engine, err := sparql.New(sparql.Options{Base: iri})
	check(t, err)
	changes, err := engine.Update(t.Context(), stored.dataset(t), backend.Request{Text: string(w3c.ReadFile(t, iri))})
	check(t, err)
	check(t, stored.Apply(t.Context(), changes.Remove, changes.Add))
	checkQuads(t, stored.quads(t), updateState(t, test.Get(w3c.Manifest+"result")))
}

// updateState reads the content of the store before or after an update.
func updateState(t *testing.T, state w3c.Node) []rdf.Quad {
	var quads []rdf.Quad
	for _, file := range state.All(w3c.UpdateTest + "data") {
		quads = appendGraph(t, quads, file.Value, rdf.Term{})
	}
	for _, graph := range state.All(w3c.UpdateTest + "graphData") {
		quads = appendGraph(t, quads, graph.Get(w3c.UpdateTest+"graph").Value, rdf.IRI(graph.Get(rdf.RDFS+"label").Value))
	}
	return quads
}
