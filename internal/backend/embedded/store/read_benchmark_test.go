package store

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ricograph/ricograph/internal/backend/embedded/store/index"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
)

// cycle runs a benchmark over items, again and again. Find must succeed for each.
func cycle[T any](b *testing.B, name string, items []T, find func(T) bool) {
	b.Run(name, func(b *testing.B) {
		for i := 0; b.Loop(); i++ {
			if i == len(items) {
				i = 0
			}
			if !find(items[i]) {
				b.Fatalf("%v was not found", items[i])
			}
		}
	})
}

func quadsWith(snapshot *Snapshot, predicate string) (sorted, shuffled []dataset.Key) {
	id, _ := snapshot.Lookup(rdf.IRI(rico + predicate))
	for keys := range index.Runs(snapshot.Cursor(dataset.PSOG), dataset.Key{id}, 1) {
		for _, key := range keys {
			sorted = append(sorted, dataset.PSOG.Restore(key))
		}
	}
	shuffled = slices.Clone(sorted)
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(shuffled), func(i, j int) { shuffled[i], shuffled[j] = shuffled[j], shuffled[i] })
	return sorted, shuffled
}

func benchmarkReads(b *testing.B, dir string) {
	snapshot := takeSnapshot(b, openStore(b, dir))
	must(b, snapshot.VerifyChecksums())
	sorted, shuffled := quadsWith(snapshot, "title")
	for name, order := range map[string]dataset.Order{"SPOG": dataset.SPOG, "PSOG": dataset.PSOG, "POSG": dataset.POSG, "OSPG": dataset.OSPG} {
		cursor := snapshot.Cursor(order)
		seek := func(prefix dataset.Key) bool {
			cursor.Seek(prefix, 2)
			return len(cursor.Next()) == 1
		}
		near, random := slices.Clone(sorted), slices.Clone(shuffled)
		for i := range near {
			near[i], random[i] = order.Arrange(near[i]), order.Arrange(random[i])
		}
		cycle(b, "seek near "+name, near, seek)
		cycle(b, "seek at random "+name, random, seek)
		cycle(b, "count at random "+name, random, func(prefix dataset.Key) bool { return snapshot.Estimate(order, prefix, 2) == 1 })
	}
	cursor := snapshot.Cursor(dataset.PSOG)
	cycle(b, "scan all titles", sorted[:1], func(quad dataset.Key) bool {
		count := 0
		for keys := range index.Runs(cursor, dataset.Key{quad[1]}, 1) {
			for i := range keys {
				if keys[i][2] != 0 {
					count++
				}
			}
		}
		return count == len(sorted)
	})
	decode := func(quad dataset.Key) bool { return !snapshot.Term(quad[2]).IsZero() }
	cycle(b, "decode near", sorted, decode)
	cycle(b, "decode at random", shuffled, decode)
	terms := make([]rdf.Term, len(shuffled))
	for i, quad := range shuffled {
		terms[i] = snapshot.Term(quad[2])
	}
	cycle(b, "look up at random", terms, func(term rdf.Term) bool {
		_, found := snapshot.Lookup(term)
		return found
	})
	quantities, _ := quadsWith(snapshot, "quantity")
	cycle(b, "number", quantities, func(quad dataset.Key) bool {
		_, found := snapshot.Number(quad[2])
		return found
	})
}
