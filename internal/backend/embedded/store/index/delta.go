package index

import (
	"cmp"
	"context"
	"iter"
	"slices"

	"github.com/ricograph/ricograph/internal/rdf/dataset"
)

// The columns of an SPOG key.
const (
	subjectColumn = iota
	predicateColumn
	objectColumn
	graphColumn
)

// sparseIDs is how many ids per key make a counting sort slower than comparing keys.
const sparseIDs = 64

// Delta is what a write changes in the index.
type Delta struct {
	// Terms are new to the index, and take the ids from FirstID on.
	FirstID dataset.ID
	Terms   TermList
	// Added are absent from the index and Removed are present. Both are distinct SPOG keys, in any order.
	Added, Removed []dataset.Key
}

// Write writes the delta as a segment that no manifest lists yet. It scrambles Added and Removed.
func (d Delta) Write(ctx context.Context, folder string) (SegmentFile, error) {
	w, err := newSegmentWriter(ctx, folder)
	if err != nil {
		return SegmentFile{}, err
	}
	w.writeTerms(d.FirstID, d.Terms.Len(), d.Terms.Encoded)
	for order, keys := range inEachOrder(d.Added) {
		if w.writeAdded(order, arranged(order, keys)); w.err != nil {
			break
		}
	}
	for order, keys := range inEachOrder(d.Removed) {
		if w.writeRemoved(order, arranged(order, keys)); w.err != nil {
			break
		}
	}
	return w.finish()
}

// inEachOrder yields SPOG keys sorted by each order in turn. Once they are in
// SPOG order, every other order is one stable sort away from an earlier one.
func inEachOrder(keys []dataset.Key) iter.Seq2[dataset.Order, []dataset.Key] {
	return func(yield func(dataset.Order, []dataset.Key) bool) {
		spare := make([]dataset.Key, len(keys))
		for column := graphColumn; column >= subjectColumn; column-- {
			keys, spare = sortByColumn(spare, keys, column), keys
		}
		_ = yield(dataset.SPOG, keys) &&
			yield(dataset.PSOG, sortByColumn(spare, keys, predicateColumn)) &&
			yield(dataset.GSPO, sortByColumn(spare, keys, graphColumn)) &&
			yield(dataset.OSPG, sortByColumn(spare, keys, objectColumn)) &&
			yield(dataset.POSG, sortByColumn(keys, spare, predicateColumn))
	}
}

// sortByColumn sorts keys into sorted, stably, and returns it.
func sortByColumn(sorted, keys []dataset.Key, column int) []dataset.Key {
	least, most := dataset.MaxID, dataset.ID(0)
	for i := range keys {
		least, most = min(least, keys[i][column]), max(most, keys[i][column])
	}
	if len(keys) == 0 || int(most-least)/sparseIDs > len(keys) {
		copy(sorted, keys)
		slices.SortStableFunc(sorted, func(a, b dataset.Key) int { return cmp.Compare(a[column], b[column]) })
		return sorted
	}
	starts := make([]uint32, most-least+2)
	for i := range keys {
		starts[keys[i][column]-least+1]++
	}
	for i := 1; i < len(starts); i++ {
		starts[i] += starts[i-1]
	}
	for i := range keys {
		start := &starts[keys[i][column]-least]
		sorted[*start] = keys[i]
		*start++
	}
	return sorted
}

// arranged yields SPOG keys rearranged into an order, a stretch at a time.
func arranged(order dataset.Order, keys []dataset.Key) iter.Seq[[]dataset.Key] {
	return func(yield func([]dataset.Key) bool) {
		buffer := make([]dataset.Key, min(len(keys), longestRun))
		for stretch := range slices.Chunk(keys, longestRun) {
			for i, key := range stretch {
				buffer[i] = order.Arrange(key)
			}
			if !yield(buffer[:len(stretch)]) {
				return
			}
		}
	}
}

// CompareKeys orders keys column by column.
func CompareKeys(a, b dataset.Key) int {
	first, second := boundOf(&a), boundOf(&b)
	if first.high != second.high {
		return cmp.Compare(first.high, second.high)
	}
	return cmp.Compare(first.low, second.low)
}
