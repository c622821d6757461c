package spill

import (
	"iter"
	"math/bits"
	"slices"
	"sort"

	"github.com/ricograph/ricograph/internal/rdf/dataset"
)

const (
	// digitBits keeps the counts of a radix sort's pass in the processor's first cache.
	digitBits = 11
	// fewKeys are sorted faster by comparing them.
	fewKeys = 200
)

// sortKeys sorts keys stably by their first columns. It returns them in one of the two arrays, and the other.
func sortKeys(keys, spare []dataset.Key, columns int) (sorted, other []dataset.Key) {
	if len(keys) < fewKeys {
		slices.SortFunc(keys, Compare)
		return keys, spare
	}
	spare = slices.Grow(spare[:0], len(keys))[:len(keys)]
	for column := columns - 1; column >= 0; column-- {
		least, most, ordered := keys[0][column], keys[0][column], true
		for i := range keys {
			id := keys[i][column]
			least, most, ordered = min(least, id), max(most, id), ordered && id >= most
		}
		if ordered {
			continue
		}
		width := bits.Len32(uint32(most - least))
		passes := (width + digitBits - 1) / digitBits
		for shift, step := 0, (width+passes-1)/passes; shift < width; shift += step {
			sortByDigit(spare, keys, column, least, uint(shift), 1<<step-1)
			keys, spare = spare, keys
		}
	}
	return keys, spare
}

func sortByDigit(sorted, keys []dataset.Key, column int, least dataset.ID, shift uint, mask dataset.ID) {
	var starts [1 << digitBits]uint32
	column, shift, mask = column&3, shift&31, mask&(1<<digitBits-1) // These spare the loops their bounds checks.
	for i := range keys {
		starts[(keys[i][column]-least)>>shift&mask]++
	}
	var start uint32
	for digit, count := range starts[:mask+1] {
		starts[digit], start = start, start+count
	}
	for i := range keys {
		next := &starts[(keys[i][column]-least)>>shift&mask]
		sorted[*next] = keys[i]
		*next++
	}
}

// merged yields the union of sorted sets, none of them empty.
func merged(runs [][]dataset.Key) Stretches {
	return func(yield func([]dataset.Key) bool) {
		heap := runHeap(slices.Clone(runs))
		for place := len(heap) / 2; place >= 0; place-- {
			heap.sink(place)
		}
		for len(heap) > 1 {
			// A key that the next run has too is left for that one to give.
			run, next := heap[0], &heap[heap.lesserChild(0)][0]
			length := countBelow(run, next)
			if length > 0 && !yield(run[:length]) {
				return
			}
			if heap[0] = run[max(length, 1):]; len(heap[0]) == 0 {
				heap[0], heap = heap[len(heap)-1], heap[:len(heap)-1]
			}
			heap.sink(0)
		}
		yield(heap[0])
	}
}

// countBelow counts the keys less than bound, in time that grows with the logarithm of the count.
func countBelow(sorted []dataset.Key, bound *dataset.Key) int {
	start, end := 0, 1
	for end <= len(sorted) && less(&sorted[end-1], bound) {
		start, end = end, 2*end
	}
	return start + sort.Search(min(end-1, len(sorted))-start, func(i int) bool { return !less(&sorted[start+i], bound) })
}

// runHeap has on top the run that starts with the least key.
type runHeap [][]dataset.Key

func (h runHeap) lesserChild(place int) int {
	child := 2*place + 1
	if child+1 < len(h) && less(&h[child+1][0], &h[child][0]) {
		child++
	}
	return child
}

func (h runHeap) sink(place int) {
	for child := h.lesserChild(place); child < len(h) && less(&h[child][0], &h[place][0]); child = h.lesserChild(place) {
		h[place], h[child], place = h[child], h[place], child
	}
}

// ahead is how many columns each order puts before those that are in order in SPOG.
var ahead = [dataset.OrderCount]int{dataset.PSOG: 1, dataset.POSG: 2, dataset.OSPG: 1, dataset.GSPO: 1}

// InEachOrder yields SPOG keys arranged and sorted in each order in turn.
func InEachOrder(area *Area, quads *Keys) iter.Seq2[dataset.Order, Stretches] {
	return func(yield func(dataset.Order, Stretches) bool) {
		whole, each := area.Within(), area.Within()
		defer whole.Close()
		defer each.Close()
		spog := NewSet(whole, len(dataset.Key{})).AddAll(quads.All())
		for order := range dataset.OrderCount {
			keys := spog
			if order != dataset.SPOG {
				keys = NewSet(each, ahead[order])
				for key := range Each(spog.All()) {
					keys.Add(order.Arrange(key))
				}
			}
			if !yield(order, keys.All()) {
				return
			}
			each.Close()
		}
	}
}
