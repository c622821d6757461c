package spill

import (
	"cmp"
	"iter"
	"slices"

	"github.com/ricograph/ricograph/internal/rdf/dataset"
)

// Stretches yields keys a stretch at a time. A stretch is read-only, and valid until the next.
type Stretches = iter.Seq[[]dataset.Key]

// Keys collects any number of keys in bounded memory. Once it has been read,
// it takes no more, and is safe for concurrent use. A nil Keys is empty.
type Keys struct {
	area *Area
	// columns is how many columns to sort by, or zero for a list.
	columns        int
	runs           [][]dataset.Key
	filling, spare []dataset.Key
	count          int
}

// NewList returns Keys that keep their order.
func NewList(area *Area) *Keys { return &Keys{area: area} }

// NewSet returns Keys that are read in ascending order, each once. It sorts by
// the first columns alone, so keys that share those must be added in order.
func NewSet(area *Area, columns int) *Keys { return &Keys{area: area, columns: columns} }

// Add takes a key.
func (k *Keys) Add(key dataset.Key) {
	if len(k.filling) == cap(k.filling) {
		k.makeRoom()
	}
	k.filling = append(k.filling, key)
	k.count++
}

// AddAll takes keys, and returns k.
func (k *Keys) AddAll(keys Stretches) *Keys {
	for key := range Each(keys) {
		k.Add(key)
	}
	return k
}

func (k *Keys) makeRoom() {
	if len(k.filling) < limits.Run {
		k.filling = append(make([]dataset.Key, 0, min(4*len(k.filling)+32, limits.Run)), k.filling...)
		return
	}
	k.sort()
	k.runs, k.filling = append(k.runs, grown(k.area, k.filling, len(k.filling))), k.filling[:0]
}

func (k *Keys) sort() {
	if k.columns > 0 {
		k.filling, k.spare = sortKeys(k.filling, k.spare, k.columns)
		k.filling = slices.Compact(k.filling)
	}
}

// Len counts the keys that were added, with their repeats.
func (k *Keys) Len() int {
	if k == nil {
		return 0
	}
	return k.count
}

// All reads the keys, as often as it is ranged over.
func (k *Keys) All() Stretches {
	if k == nil {
		return func(func([]dataset.Key) bool) {}
	}
	if len(k.filling) > 0 {
		k.sort()
		k.runs = append(k.runs, k.filling)
	}
	if k.filling != nil {
		k.filling, k.spare = nil, nil
	}
	if k.columns == 0 || len(k.runs) < 2 {
		return slices.Values(k.runs)
	}
	return merged(k.runs)
}

// Each yields keys one by one.
func Each(keys Stretches) iter.Seq[dataset.Key] {
	return func(yield func(dataset.Key) bool) {
		for stretch := range keys {
			for _, key := range stretch {
				if !yield(key) {
					return
				}
			}
		}
	}
}

// Differences yields, in order, the keys that only one of two sorted sets has, with true for those of the first.
func Differences(first, second Stretches) iter.Seq2[dataset.Key, bool] {
	return func(yield func(key dataset.Key, ofFirst bool) bool) {
		next, stop := iter.Pull(second)
		defer stop()
		others, _ := next()
		skip := func() {
			if others = others[1:]; len(others) == 0 {
				others, _ = next()
			}
		}
		for key := range Each(first) {
			for ; len(others) > 0 && less(&others[0], &key); skip() {
				if !yield(others[0], false) {
					return
				}
			}
			if len(others) > 0 && others[0] == key {
				skip()
			} else if !yield(key, true) {
				return
			}
		}
		for len(others) > 0 && yield(others[0], false) {
			skip()
		}
	}
}

func halves(key *dataset.Key) (high, low uint64) {
	return uint64(key[0])<<32 | uint64(key[1]), uint64(key[2])<<32 | uint64(key[3])
}

func less(a, b *dataset.Key) bool {
	aHigh, aLow := halves(a)
	bHigh, bLow := halves(b)
	return aHigh < bHigh || aHigh == bHigh && aLow < bLow
}

// Compare orders keys column by column.
func Compare(a, b dataset.Key) int {
	aHigh, aLow := halves(&a)
	bHigh, bLow := halves(&b)
	if aHigh != bHigh {
		return cmp.Compare(aHigh, bHigh)
	}
	return cmp.Compare(aLow, bLow)
}
