package dataset

import (
	"iter"
	"slices"
	"sort"

	"github.com/ricograph/ricograph/internal/rdf"
)

// Memory is a Dataset held in memory, for small sets of quads.
type Memory struct {
	ids   map[rdf.Term]ID
	terms []rdf.Term // by id; the first is the zero Term
	keys  [OrderCount][]Key
	stats map[ID]PredicateStats
}

// NewMemory indexes quads, of which repeats count once.
func NewMemory(quads []rdf.Quad) *Memory {
	return CollectMemory(slices.Values(quads))
}

// CollectMemory is NewMemory for quads that are not held as a slice.
func CollectMemory(quads iter.Seq[rdf.Quad]) *Memory {
	m := &Memory{ids: map[rdf.Term]ID{}, terms: []rdf.Term{{}}, stats: map[ID]PredicateStats{}}
	for quad := range quads {
		spog := Key{m.intern(quad.Subject), m.intern(quad.Predicate), m.intern(quad.Object), m.intern(quad.Graph)}
		for order := range OrderCount {
			m.keys[order] = append(m.keys[order], order.Arrange(spog))
		}
	}
	for order, keys := range m.keys {
		slices.SortFunc(keys, func(a, b Key) int { return slices.Compare(a[:], b[:]) })
		m.keys[order] = slices.Compact(keys)
	}
	m.countPredicates()
	return m
}

func (m *Memory) intern(term rdf.Term) ID {
	id, known := m.ids[term]
	if !known && !term.IsZero() {
		id = ID(len(m.terms))
		m.ids[term] = id
		m.terms = append(m.terms, term)
	}
	return id
}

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

// Lookup implements Dataset.
func (m *Memory) Lookup(term rdf.Term) (ID, bool) {
	id, known := m.ids[term]
	return id, known
}

// Term implements Dataset.
func (m *Memory) Term(id ID) rdf.Term { return m.terms[id] }

// LastID implements Dataset.
func (m *Memory) LastID() ID { return ID(len(m.terms) - 1) }

// Number implements Dataset.
func (m *Memory) Number(id ID) (Number, bool) { return ParseNumber(m.terms[id]) }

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
