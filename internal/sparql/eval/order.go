package eval

// ORDER BY stores its rows, and sorts them by one key after another, looking
// only at the rows that still tie. For each key it ranks the distinct terms, so
// that rows are compared as integers. Rows that tie throughout keep their order.
//
// With a LIMIT it keeps just the best rows so far. Most others are dropped after
// one comparison with the worst of those, before their later keys are computed.

import (
	"cmp"
	"slices"

	"github.com/ricograph/ricograph/internal/sparql/plan"
	"github.com/ricograph/ricograph/internal/sparql/value"
)

// pruneSlack is how many rows beyond twice the limit gather before the worst are dropped.
const pruneSlack = 64

type sorter struct {
	machine *machine
	node    *plan.Order
	keys    []sortKey
	// rows has the keys, then the columns; so has next, which is the row on its way there.
	rows rowStore
	next []id
	// cutoff is the keys of the worst row that can still be in the answer, once that is known.
	cutoff    []sortTerm
	survivors []id
	// beaten has some terms that fall short of the cutoff as the first key, since those repeat.
	beaten [64]id

	// order has an entry for each row: its rank by the key in hand, above its number.
	order           []uint64
	ties, spareTies []span
	distinct        *tupleSet
	values          []value.Value
	ranks, byValue  []uint32
}

type sortKey struct {
	// slot is set if the key is a variable.
	slot  plan.Slot
	id    func() id
	value func() value.Value
}

type sortTerm struct {
	id    id
	value value.Value
}

// span is a stretch of a sorter's order.
type span struct{ start, end uint32 }

func rowOf(entry uint64) int { return int(uint32(entry)) }

func (m *machine) compileOrder(node *plan.Order, next step) step {
	width := len(node.Keys) + len(node.Columns)
	s := &sorter{machine: m, node: node, rows: rowStore{machine: m, columns: make([]plan.Slot, width)}, next: make([]id, width), distinct: m.newTupleSet(1)}
	for _, key := range node.Keys {
		variable, _ := key.Expression.(plan.Operand)
		s.keys = append(s.keys, sortKey{variable.Slot, m.compileID(key.Expression), m.compileComparable(key.Expression)})
	}
	body, merger := m.compile(node.Body, s.offer), m.newMerger(node.Columns, next)
	return func() bool {
		s.rows.reset()
		s.cutoff = s.cutoff[:0]
		clear(s.beaten[:])
		body()
		for _, entry := range s.best() {
			if !merger.merge(s.rows.at(rowOf(entry))[len(node.Keys):]) {
				return false
			}
		}
		return true
	}
}

func (s *sorter) offer() bool {
	if len(s.cutoff) > 0 && !s.beatsCutoff() {
		return true
	}
	for i, key := range s.keys {
		s.next[i] = key.id()
	}
	s.machine.gather(s.next[len(s.keys):], s.node.Columns)
	s.rows.add(s.next)
	if s.node.Keep > 0 && int64(s.rows.count) >= 2*s.node.Keep+pruneSlack {
		s.prune()
	}
	return true
}

func (s *sorter) beatsCutoff() bool {
	first := s.machine.row[s.keys[0].slot]
	beaten := &s.beaten[first%id(len(s.beaten))]
	if first != 0 && *beaten == first {
		return false
	}
	for i, key := range s.keys {
		if key.slot != plan.NoSlot && s.machine.row[key.slot] == s.cutoff[i].id {
			continue
		}
		if order := s.machine.order(new(key.value()), &s.cutoff[i].value); order != 0 {
			beats := order > 0 == s.node.Keys[i].Descending
			if !beats && i == 0 && !isScratch(first) {
				*beaten = first
			}
			return beats
		}
	}
	return false
}

func (s *sorter) prune() {
	best := s.best()
	s.survivors = reserve(&s.machine.memory, s.survivors[:0], len(best)*len(s.next))
	for _, entry := range best {
		s.survivors = append(s.survivors, s.rows.at(rowOf(entry))...)
	}
	s.rows.cells, s.survivors, s.rows.count = s.survivors, s.rows.cells, len(best)
	s.cutoff = s.cutoff[:0]
	for _, term := range s.rows.at(len(best) - 1)[:len(s.keys)] {
		s.cutoff = append(s.cutoff, sortTerm{term, s.machine.terms.comparable(term)})
	}
}

// best returns the entries of the rows to keep, in order.
func (s *sorter) best() []uint64 {
	kept := s.rows.count
	if s.node.Keep != plan.Unlimited {
		kept = int(min(int64(kept), s.node.Keep))
	}
	s.order = countUp(zeroed(&s.machine.memory, s.order, s.rows.count))
	s.ties = append(s.ties[:0], span{0, uint32(s.rows.count)})
	for column := 0; column < len(s.keys) && len(s.ties) > 0; column++ {
		s.rankTiedRows(column)
		s.breakTies(kept)
	}
	return s.order[:kept]
}

func countUp[T uint32 | uint64](numbers []T) []T {
	for i := range numbers {
		numbers[i] = T(i)
	}
	return numbers
}

func (s *sorter) rankTiedRows(column int) {
	s.distinct.reset()
	s.relabelTiedRows(func(entry uint64) uint32 {
		number, _ := s.distinct.add(s.rows.at(rowOf(entry))[column : column+1])
		return uint32(number)
	})
	s.rankTerms(s.node.Keys[column].Descending)
	s.relabelTiedRows(func(entry uint64) uint32 { return s.ranks[entry>>32] })
}

// relabelTiedRows replaces the upper half of their entries.
func (s *sorter) relabelTiedRows(label func(entry uint64) uint32) {
	for _, tie := range s.ties {
		for place := tie.start; place < tie.end; place++ {
			s.machine.tick()
			s.order[place] = uint64(label(s.order[place]))<<32 | uint64(rowOf(s.order[place]))
		}
	}
}

// breakTies sorts each tie by rank, and notes the ties that are left among the rows to keep.
func (s *sorter) breakTies(kept int) {
	m, left := s.machine, s.spareTies[:0]
	for _, tie := range s.ties {
		if entries := s.order[tie.start:tie.end]; len(entries) <= ticksPerCheck {
			m.spend(len(entries))
			slices.Sort(entries)
		} else {
			slices.SortFunc(entries, func(a, b uint64) int { m.tick(); return cmp.Compare(a, b) })
		}
		for start, end := tie.start, tie.start; start < tie.end && int(start) < kept; start = end {
			for end < tie.end && s.order[end]>>32 == s.order[start]>>32 {
				end++
			}
			if end-start > 1 {
				left = push(&m.memory, left, span{start, end})
			}
		}
	}
	s.ties, s.spareTies = left, s.ties
}

// rankTerms gives each distinct term its place in the order. Terms of equal value share one.
func (s *sorter) rankTerms(descending bool) {
	m, count := s.machine, s.distinct.count
	s.values = zeroed(&m.memory, s.values, count)
	for number, term := range s.distinct.tuples {
		m.spend(functionTicks)
		s.values[number] = m.terms.comparable(term)
	}
	compare := func(a, b uint32) int {
		if descending {
			a, b = b, a
		}
		return m.order(&s.values[a], &s.values[b])
	}
	s.byValue = countUp(zeroed(&m.memory, s.byValue, count))
	slices.SortFunc(s.byValue, compare)
	s.ranks = zeroed(&m.memory, s.ranks, count)
	for place := 1; place < count; place++ {
		previous, number := s.byValue[place-1], s.byValue[place]
		if s.ranks[number] = s.ranks[previous]; compare(previous, number) != 0 {
			s.ranks[number]++
		}
	}
}
