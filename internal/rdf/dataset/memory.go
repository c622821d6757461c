package dataset

import (
	"iter"
	"slices"
	"sort"

	"github.com/ricograph/ricograph/internal/rdf"
)

// Dictionary is the part of a Dataset that numbers terms.
type Dictionary interface {
	Lookup(term rdf.Term) (ID, bool)
	Term(id ID) rdf.Term
	LastID() ID
}

// Memory is a Dataset held in arrays.
type Memory struct {
	Dictionary
	keys  [OrderCount][]Key
	stats map[ID]PredicateStats
}

// NewMemory indexes quads, of which repeats count once.
func NewMemory(quads []rdf.Quad) *Memory {
	return CollectMemory(slices.Values(quads))
}

// CollectMemory is NewMemory for quads that are not held as a slice.
func CollectMemory(quads iter.Seq[rdf.Quad]) *Memory {
	d := &termMap{ids: map[rdf.Term]ID{}, terms: []rdf.Term{{}}}
	var sorted [OrderCount][]Key
	for quad := range quads {
		spog := Key{d.intern(quad.Subject), d.intern(quad.Predicate), d.intern(quad.Object), d.intern(quad.Graph)}
		for order := range OrderCount {
			sorted[order] = append(sorted[order], order.Arrange(spog))
		}
	}
	for order, keys := range sorted {
		slices.SortFunc(keys, func(a, b Key) int { return slices.Compare(a[:], b[:]) })
		sorted[order] = slices.Compact(keys)
	}
	return FromSorted(d, sorted)
}

// FromSorted takes the same distinct quads in each order.
func FromSorted(terms Dictionary, sorted [OrderCount][]Key) *Memory {
	m := &Memory{Dictionary: terms, keys: sorted, stats: map[ID]PredicateStats{}}
	m.countPredicates()
	return m
}

type termMap struct {
	ids   map[rdf.Term]ID
	terms []rdf.Term // by id; the first is the zero Term
}

func (d *termMap) intern(term rdf.Term) ID {
	id, known := d.ids[term]
	if !known && !term.IsZero() {
		id = ID(len(d.terms))
		d.ids[term] = id
		d.terms = append(d.terms, term)
	}
	return id
}

func (d *termMap) Lookup(term rdf.Term) (ID, bool) {
	id, known := d.ids[term]
	return id, known
}

func (d *termMap) Term(id ID) rdf.Term { return d.terms[id] }
func (d *termMap) LastID() ID          { return ID(len(d.terms) - 1) }

func (m *Memory) countPredicates() {
	startsPair := func(keys []Key, i int) bool {
		return i == 0 || keys[i][0] != keys[i-1][0] || keys[i][1] != keys[i-1][1]
	}
	// Both orders lead with the predicate, so the same place in each has the same one.
	for i, key := range m.keys[PSOG] {
		stats := m.stats[key[0]]
		stats.Quads++
		if startsPair(m.keys[PSOG], i) {
			stats.Subjects++
		}
		if startsPair(m.keys[POSG], i) {
			stats.Objects++
		}
		m.stats[key[0]] = stats
	}
}

// Number implements Dataset.
func (m *Memory) Number(id ID) (Number, bool) { return ParseNumber(m.Term(id)) }

// Cursor implements Dataset.
func (m *Memory) Cursor(order Order) Cursor { return &memoryCursor{keys: m.keys[order]} }

// Estimate implements Dataset, exactly.
func (m *Memory) Estimate(order Order, prefix Key, length int) int {
	return len(keysUnder(m.keys[order], prefix[:length]))
}

// PredicateStats implements Dataset, exactly.
func (m *Memory) PredicateStats(predicate ID) PredicateStats { return m.stats[predicate] }

// Err implements Dataset. Memory is never damaged.
func (m *Memory) Err() error { return nil }

type memoryCursor struct{ keys, run []Key }

func (c *memoryCursor) Seek(prefix Key, length int) { c.run = keysUnder(c.keys, prefix[:length]) }

func (c *memoryCursor) Next() []Key {
	run := c.run
	c.run = nil
	return run
}

func keysUnder(keys []Key, prefix []ID) []Key {
	compare := func(i int) int { return slices.Compare(keys[i][:len(prefix)], prefix) }
	start := sort.Search(len(keys), func(i int) bool { return compare(i) >= 0 })
	length := sort.Search(len(keys)-start, func(i int) bool { return compare(start+i) > 0 })
	return keys[start : start+length]
}
