package dataset

import (
	"slices"
	"testing"

	"github.com/ricograph/ricograph/internal/rdf"
)

func quad(subject, predicate, object string, graph rdf.Term) rdf.Quad {
	return rdf.Quad{Triple: rdf.Triple{Subject: rdf.IRI(subject), Predicate: rdf.IRI(predicate), Object: rdf.IRI(object)}, Graph: graph}
}

func TestMemoryReadsEveryOrder(t *testing.T) {
	quads := []rdf.Quad{
		quad("a", "p", "b", rdf.Term{}), quad("a", "p", "b", rdf.IRI("g")),
		quad("a", "p", "c", rdf.IRI("g")), quad("c", "q", "a", rdf.IRI("g")),
	}
	memory := NewMemory(append(slices.Clone(quads), quads[0]))
	for order := range OrderCount {
		cursor := memory.Cursor(order)
		cursor.Seek(Key{}, 0)
		keys := cursor.Next()
		if len(keys) != len(quads) || len(cursor.Next()) != 0 {
			t.Fatalf("order %d has %d keys, want %d in one run", order, len(keys), len(quads))
		}
		for _, key := range keys {
			spog := order.Restore(key)
			got := quad(memory.Term(spog[0]).Value, memory.Term(spog[1]).Value, memory.Term(spog[2]).Value, memory.Term(spog[3]))
			if !slices.Contains(quads, got) {
				t.Errorf("order %d holds %v", order, got)
			}
		}
	}
	p, _ := memory.Lookup(rdf.IRI("p"))
	if got := memory.Estimate(PSOG, Key{p}, 1); got != 3 {
		t.Errorf("Estimate = %d, want 3", got)
	}
	if got, want := memory.PredicateStats(p), (PredicateStats{Quads: 3, Subjects: 1, Objects: 2}); got != want {
		t.Errorf("PredicateStats = %+v, want %+v", got, want)
	}
	if _, found := memory.Lookup(rdf.IRI("absent")); found {
		t.Error("found a term that no quad has")
	}
}
