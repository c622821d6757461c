package eval

// ORDER BY stores its rows, sorts only the distinct terms of each key, and then
// arranges the rows by counting. Rows that tie keep their order. With a LIMIT
// it keeps just the best rows so far, and most others are dropped after one
// comparison with the worst of those.

import (
	"slices"

	"github.com/ricograph/ricograph/internal/sparql/plan"
	"github.com/ricograph/ricograph/internal/sparql/value"
)

// pruneSlack is how many rows beyond twice the limit gather before the worst are dropped.
const pruneSlack = 64

type sorter struct {
	machine *machine
	node    *plan.Order
	// rows has the keys, then the columns.
	rows rowStore
	// cutoff is the keys of the worst row that can still be in the answer, once that is known.
	cutoff []sortTerm

	distinct                      *tupleSet
	terms                         []sortTerm
	order, spare, numbers, starts []uint32
	ranks, byValue                []uint32
	survivors                     []id
}

type sortTerm struct {
	id    id
	value value.Value
}

func (m *machine) compileOrder(node *plan.Order, next step) step {
	s := &sorter{machine: m, node: node, rows: rowStore{machine: m}, distinct: m.newTupleSet(1)}
	for _, key := range node.Keys {
		s.rows.columns = append(s.rows.columns, key.Slot)
	}
	s.rows.columns = append(s.rows.columns, node.Columns...)
	body, merger := m.compile(node.Body, s.offer), m.newMerger(node.Columns, next)
	return func() bool {
		s.rows.reset()
		s.cutoff = s.cutoff[:0]
		body()
		for _, number := range s.best() {
			if !merger.merge(s.rows.at(int(number))[len(node.Keys):]) {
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
	s.rows.keep()
	if s.node.Keep > 0 && int64(s.rows.count) >= 2*s.node.Keep+pruneSlack {
		s.prune()
	}
	return true
}

func (s *sorter) beatsCutoff() bool {
	for i, key := range s.node.Keys {
		if term := s.machine.row[key.Slot]; term != s.cutoff[i].id {
			if order := value.Order(s.machine.terms.comparable(term), s.cutoff[i].value); order != 0 {
				return order > 0 == key.Descending
			}
		}
	}
	return false
}

func (s *sorter) prune() {
	best := s.best()
	s.survivors = reserve(&s.machine.memory, s.survivors[:0], len(best)*len(s.rows.columns))
	for _, number := range best {
		s.survivors = append(s.survivors, s.rows.at(int(number))...)
	}
	s.rows.cells, s.survivors, s.rows.count = s.survivors, s.rows.cells, len(best)
	s.cutoff = s.cutoff[:0]
	for _, term := range s.rows.at(len(best) - 1)[:len(s.node.Keys)] {
		s.cutoff = append(s.cutoff, sortTerm{term, s.machine.terms.comparable(term)})
	}
}

// best returns the numbers of the rows to keep, in order.
func (s *sorter) best() []uint32 {
	s.order = countUp(zeroed(&s.machine.memory, s.order, s.rows.count))
	// Each pass is stable, so the first key, which goes last, counts most.
	for column := len(s.node.Keys) - 1; column >= 0; column-- {
		s.sortBy(column)
	}
	if s.node.Keep == plan.Unlimited {
		return s.order
	}
	return s.order[:min(int64(len(s.order)), s.node.Keep)]
}

func countUp(numbers []uint32) []uint32 {
	for i := range numbers {
		numbers[i] = uint32(i)
	}
	return numbers
}

func (s *sorter) sortBy(column int) {
	m := s.machine
	s.distinct.reset()
	s.numbers = zeroed(&m.memory, s.numbers, s.rows.count)
	for row := range s.numbers {
		m.tick()
		number, _ := s.distinct.add(s.rows.at(row)[column : column+1])
		s.numbers[row] = uint32(number)
	}
	s.rankTerms(s.node.Keys[column].Descending)
	s.starts = zeroed(&m.memory, s.starts, s.distinct.count+1)
	for _, number := range s.numbers {
		s.starts[s.ranks[number]+1]++
	}
	for rank := range s.distinct.count {
		s.starts[rank+1] += s.starts[rank]
	}
	s.spare = zeroed(&m.memory, s.spare, s.rows.count)
	for _, row := range s.order {
		m.tick()
		start := &s.starts[s.ranks[s.numbers[row]]]
		s.spare[*start] = row
		*start++
	}
	s.order, s.spare = s.spare, s.order
}

// rankTerms gives each distinct term its place in the order. Terms of equal value share one.
func (s *sorter) rankTerms(descending bool) {
	m, count := s.machine, s.distinct.count
	s.terms = zeroed(&m.memory, s.terms, count)
	text := 0
	for number, term := range s.distinct.tuples {
		m.spend(functionTicks)
		s.terms[number] = sortTerm{term, m.terms.comparable(term)}
		text += textLength(s.terms[number].value)
		m.memory.require(text)
	}
	compare := func(a, b uint32) int {
		if m.tick(); descending {
			a, b = b, a
		}
		return value.Order(s.terms[a].value, s.terms[b].value)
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
	clear(s.terms)
}

func textLength(v value.Value) int {
	if v.IsNumeric() {
		return 0
	}
	text, _ := v.Str()
	return len(text)
}
