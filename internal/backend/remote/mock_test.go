package remote

import (
	"context"
	"fmt"
	"io"
	"maps"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/display/answer"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
	"github.com/ricograph/ricograph/internal/sparql"
	"github.com/ricograph/ricograph/internal/sparql/results"
)

func must[T any](value T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		check(t, err)
		return value
	}
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func expectError(t testing.TB, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Fatalf("got the error %v, want one with %q", err, part)
		}
	}
}

func newEngine(t testing.TB, union bool) *sparql.Engine {
	return must(sparql.New(sparql.Options{UnionDefaultGraph: union}))(t)
}

// memoryStore is a conforming SPARQL store, in which each request is a transaction.
type memoryStore struct {
	engine *sparql.Engine

	mutex sync.Mutex
	quads map[rdf.Quad]bool
	data  *dataset.Memory
}

func newMemoryStore(t testing.TB, union bool) *memoryStore {
	return &memoryStore{engine: newEngine(t, union), quads: map[rdf.Quad]bool{}, data: dataset.NewMemory(nil)}
}

func (s *memoryStore) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	var err error
	if isUpdate(r) {
		text, _ := io.ReadAll(r.Body)
		err = s.update(r.Context(), string(text))
	} else {
		err = s.query(w, r)
	}
	if err != nil {
		http.Error(w, err.Error(), http.StatusBadRequest)
	}
}

func isUpdate(r *http.Request) bool {
	return strings.HasPrefix(r.Header.Get("Content-Type"), "application/sparql-update")
}

func (s *memoryStore) update(ctx context.Context, text string) error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	changes, err := s.engine.Update(ctx, s.data, backend.Request{Text: text})
	if err != nil {
		return err
	}
	for _, quad := range changes.Remove {
		delete(s.quads, quad)
	}
	for _, quad := range changes.Add {
		s.quads[quad] = true
	}
	s.data = dataset.CollectMemory(maps.Keys(s.quads))
	return nil
}

func (s *memoryStore) query(w http.ResponseWriter, r *http.Request) error {
	s.mutex.Lock()
	data := s.data
	s.mutex.Unlock()
	text := r.FormValue("query")
	result, err := s.engine.Query(r.Context(), data, backend.Request{Text: text, DefaultGraphs: r.Form["default-graph-uri"], NamedGraphs: r.Form["named-graph-uri"]})
	if err != nil {
		return err
	}
	defer result.Close()
	if result.Kind == results.Graph {
		w.Header().Set("Content-Type", "application/n-triples")
		return answer.Write(w, result, "ntriples", 0)
	}
	w.Header().Set("Content-Type", results.JSON.MediaType())
	return answer.Write(w, result, "json", 0)
}

func (s *memoryStore) stages() (names []string) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for quad := range s.quads {
		for _, term := range []rdf.Term{quad.Graph, quad.Subject} {
			if isStage(term) && !slices.Contains(names, term.Value) {
				names = append(names, term.Value)
			}
		}
	}
	return names
}

func serve(t testing.TB, handler http.HandlerFunc) string {
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	return server.URL + "/sparql"
}

// smallSizes make a few triples take several batches and parts.
var smallSizes = stageSizes{batchTriples: 6, batchBytes: 1 << 20, partBatches: 2, uploadBatches: 2}

func connect(t testing.TB, options Options) *Backend {
	options.Engine = newEngine(t, true)
	store := must(New(options))(t)
	store.retryDelay, store.sizes = time.Microsecond, smallSizes
	t.Cleanup(func() { store.Close() })
	return store
}

func connectTo(t testing.TB, handler http.HandlerFunc) *Backend {
	return connect(t, Options{QueryURL: serve(t, handler)})
}

const testBase = "http://example.org/"

func sourceNamed(name string) backend.Source {
	return backend.Source{
		Name: name, Graph: testBase + "source/" + name, Format: "test", Settings: "settings", LoadedAt: time.Unix(1e9, 0).UTC(),
		Files: []backend.SourceFile{{Path: `C:\users\"é" <&>.csv`, SHA256: "0"}},
	}
}

// boxes are the triples of a source with this many extents of one box each.
func boxes(name string, count int) []rdf.Triple {
	rico, boxType := func(name string) rdf.Term { return rdf.IRI(rdf.RiCO + name) }, rdf.IRI(testBase+"boxes")
	triples := []rdf.Triple{
		{Subject: boxType, Predicate: rdf.IRI(rdf.RDFType), Object: rico("ExtentType")},
		{Subject: boxType, Predicate: rdf.IRI(rdf.RDFS + "label"), Object: rdf.Text("Boxes", "en")},
	}
	for i := range count {
		extent := rdf.Blank(fmt.Sprint(name, i))
		triples = append(triples,
			rdf.Triple{Subject: rdf.IRI(fmt.Sprint(testBase, name, i)), Predicate: rico("hasExtent"), Object: extent},
			rdf.Triple{Subject: extent, Predicate: rico("hasExtentType"), Object: boxType},
			rdf.Triple{Subject: extent, Predicate: rico("quantity"), Object: rdf.Typed("1", rdf.XSDInteger)})
	}
	return triples
}

func fill(stage backend.Stage, triples []rdf.Triple) error {
	for _, triple := range triples {
		if err := stage.Add(triple); err != nil {
			return err
		}
	}
	return nil
}

func load(ctx context.Context, store backend.Backend, name string, triples []rdf.Triple) error {
	writer, err := store.OpenWriter(ctx, testBase)
	if err != nil {
		return err
	}
	defer writer.Close()
	source := sourceNamed(name)
	stage, err := writer.Stage(ctx, source.Graph)
	if err != nil {
		return err
	}
	defer stage.Discard()
	if err := fill(stage, triples); err != nil {
		return err
	}
	if err := stage.Commit(ctx, source); err != nil {
		return err
	}
	return writer.Flush(ctx)
}

// ask returns an answer's values, with a space between columns and a semicolon between rows.
func ask(ctx context.Context, store backend.Reader, query string) (string, error) {
	result, err := store.Query(ctx, backend.Request{Text: query})
	if err != nil {
		return "", err
	}
	rows, err := results.Collect(result)
	if result.Kind == results.Boolean {
		return fmt.Sprint(result.Boolean), err
	}
	var lines []string
	for _, row := range rows {
		var values []string
		for _, term := range row {
			values = append(values, term.Value)
		}
		lines = append(lines, strings.Join(values, " "))
	}
	return strings.Join(lines, ";"), err
}

// totalByLabel joins what only one source has with what every source has.
const totalByLabel = `SELECT ?label (SUM(?quantity) AS ?total) WHERE {
  ?record rico:hasExtent [ rico:quantity ?quantity ; rico:hasExtentType ?type ] . ?type a rico:ExtentType ; rdfs:label ?label
} GROUP BY ?label`

func expectAnswer(t testing.TB, store backend.Reader, query, want string) {
	t.Helper()
	if got := must(ask(t.Context(), store, query))(t); got != want {
		t.Fatalf("%s\ngot %q, want %q", query, got, want)
	}
}
