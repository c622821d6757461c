package update_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
	"github.com/ricograph/ricograph/internal/rdf/isomorphism"
	rdfsyntax "github.com/ricograph/ricograph/internal/rdf/syntax"
	"github.com/ricograph/ricograph/internal/sparql/eval"
	"github.com/ricograph/ricograph/internal/sparql/syntax"
	"github.com/ricograph/ricograph/internal/sparql/update"
)

const stored = `:s :p 0 . :a { :s :p 1, 2 } :b { :s :p 1 . _:b1 :q 3 }`

// documents are what LOAD can read.
var documents = map[string]string{
	"x:whole":  `_:n :r 1 . :c { _:n :r 2 }`,
	"x:broken": `:s :r 1 . :s :r`,
}

func readTriG(text string, handle func(rdf.Quad) error) error {
	return rdfsyntax.Parse(strings.NewReader("PREFIX : <x:> "+text), rdfsyntax.TriG, rdfsyntax.Options{},
		func(quad rdf.Quad, _ int) error { return handle(quad) })
}

func quadsOf(tb testing.TB, text string) (quads []rdf.Quad) {
	tb.Helper()
	err := readTriG(text, func(quad rdf.Quad) error {
		quads = append(quads, quad)
		return nil
	})
	if err != nil {
		tb.Fatal(err)
	}
	return quads
}

func evaluate(ctx context.Context, tb testing.TB, text string, options eval.Options) (update.Changes, error) {
	tb.Helper()
	request, err := syntax.ParseUpdate("PREFIX : <x:> "+text, syntax.Options{})
	if err != nil {
		tb.Fatal(err)
	}
	load := func(_ context.Context, iri string, handle func(rdf.Quad) error) error {
		return readTriG(documents[iri], handle)
	}
	return update.Evaluate(ctx, dataset.NewMemory(quadsOf(tb, stored)), request, update.Options{Options: options, Load: load})
}

func TestChangesWithTheUnionDefaultGraph(t *testing.T) {
	for _, test := range []struct{ request, remove, add string }{
		{`DELETE DATA { :s :p 1 }`, `:a { :s :p 1 } :b { :s :p 1 }`, ``},
		{`DELETE DATA { GRAPH :a { :s :p 1 } }`, `:a { :s :p 1 }`, ``},
		{`DELETE WHERE { :s :p ?o }`, `:s :p 0 . :a { :s :p 1, 2 } :b { :s :p 1 }`, ``},
		{`WITH :b DELETE { :s :p ?o } INSERT { :s :r ?o } WHERE { :s :p ?o }`, `:b { :s :p 1 }`, `:b { :s :r 1 }`},
		{`WITH :new INSERT { :s :r ?o } WHERE { GRAPH :b { :s :p ?o } }`, ``, `:new { :s :r 1 }`},
		{`INSERT DATA { :s :p 0, 1 }`, ``, `:s :p 1 .`},
		{`CLEAR DEFAULT`, `:s :p 0 .`, ``},
		{`MOVE DEFAULT TO :c`, `:s :p 0 .`, `:c { :s :p 0 }`},
		{`COPY :a TO :b`, `:b { _:x :q 3 }`, `:b { :s :p 2 }`},
		{`DROP ALL; INSERT DATA { :s :p 0 }`, `:a { :s :p 1, 2 } :b { :s :p 1 . _:x :q 3 }`, ``},

		// A new value goes where the old one was.
		{`DELETE { :s :p 2 } INSERT { :s :p 5 ; :r 6 } WHERE {}`, `:a { :s :p 2 }`, `:s :r 6 . :a { :s :p 5 }`},
		{`DELETE DATA { :s :p 1 }; INSERT DATA { :s :p 5 }`, `:a { :s :p 1 } :b { :s :p 1 }`, `:a { :s :p 5 } :b { :s :p 5 }`},
		{`DELETE DATA { :s :p 2 }; INSERT DATA { GRAPH :c { :s :p 5 } }`, `:a { :s :p 2 }`, `:c { :s :p 5 }`},
		{`DELETE DATA { :s :p 0 }; INSERT DATA { :s :p 5 }`, `:s :p 0 .`, `:s :p 5 .`},

		// Operations see those before them, and only the net change is left.
		{`INSERT DATA { :t :r 1 }; INSERT { :t :r ?n } WHERE { :t :r ?o BIND(?o + 4 AS ?n) }; DELETE DATA { :t :r 1 }`, ``, `:t :r 5 .`},
		{`DROP GRAPH :a; INSERT { :s :r ?g } WHERE { GRAPH ?g {} }`, `:a { :s :p 1, 2 }`, `:s :r :b .`},
		{`DELETE { GRAPH ?g { ?s ?p ?o } } INSERT { GRAPH ?g { ?s ?p ?o } } WHERE { GRAPH ?g { ?s ?p ?o } }`, ``, ``},
		{`CREATE GRAPH :c; CLEAR GRAPH :c; DROP GRAPH :c; COPY SILENT :c TO :a`, ``, ``},

		// What cannot be a quad is left out. An unbound graph is not the default graph.
		{`INSERT { ?o :r 1 . :s ?o 1 . :s :r ?no . GRAPH ?no { :s :r 1 } GRAPH ?o { :s :r 1 } } WHERE { :s :p ?o }`, ``, ``},
		{`DELETE { GRAPH ?no { :s :p 1 } } WHERE {}`, ``, ``},

		{`INSERT { _:n :r ?o, :s } WHERE { GRAPH :a { :s :p ?o } }`, ``, `[] :r 1, :s . [] :r 2, :s .`},
		{`LOAD :whole; LOAD :whole INTO GRAPH :d`, ``, `_:x :r 1 . :c { _:x :r 2 } :d { _:y :r 1, 2 }`},
		{`LOAD SILENT :broken`, ``, ``},
	} {
		changes, err := evaluate(t.Context(), t, test.request, eval.Options{})
		if err != nil || !isomorphism.Equal(changes.Remove, quadsOf(t, test.remove)) || !isomorphism.Equal(changes.Add, quadsOf(t, test.add)) {
			t.Errorf("%s\ngot %v, %v", test.request, changes, err)
		}
	}
}

func TestNewBlankNodesAreNew(t *testing.T) {
	var subjects []rdf.Term
	for _, quad := range quadsOf(t, stored) {
		subjects = append(subjects, quad.Subject)
	}
	const computed = `INSERT { ?n :r 1 } WHERE { BIND(BNODE("b1") AS ?n) }`
	for range 2 {
		changes, err := evaluate(t.Context(), t, `INSERT DATA { _:b1 :r 1 };`+computed+";"+computed, eval.Options{})
		if err != nil || len(changes.Add) != 3 {
			t.Fatalf("got %v, %v", changes, err)
		}
		for _, quad := range changes.Add {
			if slices.Contains(subjects, quad.Subject) {
				t.Errorf("%v was used before", quad.Subject)
			}
			subjects = append(subjects, quad.Subject)
		}
	}
}

func TestFailureChangesNothing(t *testing.T) {
	for operation, want := range map[string]string{
		`COPY :absent TO :a`: "operation 2: there is no graph <x:absent>",
		`CREATE GRAPH :a`:    "operation 2: the graph <x:a> already exists",
		`LOAD :broken`:       "operation 2: line 1",
	} {
		changes, err := evaluate(t.Context(), t, `DROP GRAPH :b; `+operation, eval.Options{})
		if !strings.HasPrefix(fmt.Sprint(err), want) || len(changes.Remove)+len(changes.Add) > 0 {
			t.Errorf("%s: got %v, %v", operation, changes, err)
		}
	}
}

func TestMemoryLimit(t *testing.T) {
	for request, limit := range map[string]int64{
		`INSERT { [] :r 1 } WHERE {` + strings.Repeat(` [] :p [] .`, 12) + `}`: 1 << 20,
		`LOAD SILENT :whole`: 100,
	} {
		_, err := evaluate(t.Context(), t, request, eval.Options{MemoryLimit: limit})
		if _, ok := errors.AsType[*update.TooLargeError](err); !ok {
			t.Errorf("%s: got %v", request, err)
		}
	}
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := evaluate(ctx, t, `DROP ALL`, eval.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkManyOperations(b *testing.B) {
	var text strings.Builder
	for i := range 5000 {
		fmt.Fprintf(&text, "INSERT DATA { :s%d :p 1 }; DELETE { :s%[1]d :p ?o } INSERT { :s%[1]d :q ?o } WHERE { :s%[1]d :p ?o };", i)
	}
	for b.Loop() {
		if _, err := evaluate(b.Context(), b, text.String(), eval.Options{}); err != nil {
			b.Fatal(err)
		}
	}
}
