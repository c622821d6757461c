package index

import (
	"math"

	"github.com/ricograph/ricograph/internal/rdf/dataset"
)

// A search that starts near its goal probes at distances that grow by
// gallopFactor. Beyond gallopReach keys it is not near, and bisects the rest.
const (
	gallopFactor = 4
	gallopReach  = 1 << 10
)

// runLayout is a run's entry in the footer.
type runLayout struct {
	Keys, Directory section
	Least, Shift    uint32
}

// run is quads sorted in one order. Its directory leads straight to the keys
// that start with an id: they lie from entry (id-least)>>shift up to the next.
type run struct {
	keys      array[dataset.Key]
	directory array[uint32]
	least     dataset.ID
	shift     uint32
}

func runAt(m *mapping, layout runLayout) run {
	return run{
		keys:      arrayAt[dataset.Key](m, layout.Keys),
		directory: arrayAt[uint32](m, layout.Directory),
		least:     dataset.ID(layout.Least),
		shift:     layout.Shift,
	}
}

// bound is a key as two words, which compare faster than four ids.
type bound struct {
	high, low uint64
}

func boundOf(key *dataset.Key) bound {
	return bound{uint64(key[0])<<32 | uint64(key[1]), uint64(key[2])<<32 | uint64(key[3])}
}

func (b bound) less(other bound) bool {
	return b.high < other.high || b.high == other.high && b.low < other.low
}

// prefixMasks keep the ids of a prefix of each length.
var prefixMasks = [...]bound{
	{0, 0}, {math.MaxUint32 << 32, 0}, {math.MaxUint64, 0}, {math.MaxUint64, math.MaxUint32 << 32}, {math.MaxUint64, math.MaxUint64},
}

// span is the keys from one bound up to another, which share their first length ids.
type span struct {
	from, to bound
	length   int
}

func spanOf(prefix *dataset.Key, length int) span {
	key, mask := boundOf(prefix), prefixMasks[length]
	to := bound{key.high | ^mask.high, (key.low | ^mask.low) + 1}
	if to.low == 0 {
		to.high++
	}
	return span{from: bound{key.high & mask.high, key.low & mask.low}, to: to, length: length}
}

// find returns where a span starts and ends in the run, searching from near if
// that lies just before it. It reports false if the run is damaged there.
//
// The search itself reads keys unverified. Since the true keys are sorted, its
// result is right if the keys on both sides of each end prove to be true.
func (r *run) find(s *span, near int) (start, end int, ok bool) {
	keys := r.keys.items
	if s.length == 0 {
		return 0, len(keys), true
	}
	first := dataset.ID(s.from.high >> 32)
	entry := int((first - r.least) >> (r.shift & 31))
	if first < r.least || uint(entry) >= uint(len(r.directory.items)-1) {
		return 0, 0, true
	}
	if !r.directory.intact(entry, entry+2) {
		return 0, 0, false
	}
	start, end = int(r.directory.items[entry]), int(r.directory.items[entry+1])
	if start == end || s.length == 1 && r.shift == 0 {
		return start, end, true
	}
	keys = keys[:end]
	if start < near && near <= end && boundOf(&keys[near-1]).less(s.from) {
		start = gallop(keys, near, s.from)
	} else {
		start = bisect(keys, start, end, s.from)
	}
	end = gallop(keys, start, s.to)
	before, after := max(start-1, 0), min(end+1, len(keys))
	if after-before <= gallopReach {
		return start, end, r.keys.intact(before, after)
	}
	return start, end, r.keys.intact(before, start+1) && r.keys.intact(end-1, after)
}

// gallop returns the place of the first key from start on that is not less than goal.
func gallop(keys []dataset.Key, start int, goal bound) int {
	for step := 1; step <= gallopReach && start+step <= len(keys); step *= gallopFactor {
		probe := start + step - 1
		if !boundOf(&keys[probe]).less(goal) {
			return bisect(keys, start, probe, goal)
		}
		start = probe + 1
	}
	return bisect(keys, start, len(keys), goal)
}

// bisect returns the place of the first key from start up to end that is not less than goal, or else end.
func bisect(keys []dataset.Key, start, end int, goal bound) int {
	for start < end {
		middle := int(uint(start+end) >> 1)
		if boundOf(&keys[middle]).less(goal) {
			start = middle + 1
		} else {
			end = middle
		}
	}
	return start
}
