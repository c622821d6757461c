package eval

// A table holds solutions for a hash join, VALUES or SERVICE. Either side of
// such a join may leave variables unbound, so the table is indexed on demand,
// once for each combination of columns that the probing rows bind. A probe
// costs a hash look-up, plus the rows that leave the indexed columns unbound.

import (
	"slices"

	"github.com/ricograph/ricograph/internal/sparql/plan"
)

const (
	// smallTable rows are quicker to compare than to look up.
	smallTable = 4
	// maxIndexed is how many columns a columnSet can tell apart. Any others are only compared.
	maxIndexed = 64
)

// columnSet has a bit for each of a table's first columns.
type columnSet uint64

// rowStore is rows of ids, end to end.
type rowStore struct {
	machine *machine
	columns []plan.Slot
	cells   []id
	count   int
}

func (s *rowStore) at(number int) []id {
	return s.cells[number*len(s.columns) : (number+1)*len(s.columns)]
}

func (s *rowStore) add(values []id) {
	// A row of no columns still takes room in an index or a sort.
	s.machine.memory.require(s.count)
	s.cells = append(reserve(&s.machine.memory, s.cells, len(values)), values...)
	s.count++
}

// keep stores the machine's row. It is a step.
func (s *rowStore) keep() bool {
	s.machine.memory.require(s.count)
	s.cells = reserve(&s.machine.memory, s.cells, len(s.columns))
	for _, slot := range s.columns {
		s.cells = append(s.cells, s.machine.settled(s.machine.row[slot]))
	}
	s.count++
	return true
}

func (s *rowStore) reset() { s.cells, s.count = s.cells[:0], 0 }

type table struct {
	rowStore
	indexes []*tableIndex
}

// tableIndex serves the probes that bind exactly some columns.
type tableIndex struct {
	probed columnSet
	stale  bool
	// keyColumns are the probed columns that it hashes.
	keyColumns []int
	key        []id
	keys       *tupleSet
	// The rows of each key are a chain: first is by key, following by row. Both hold a row's number plus one.
	first, following []uint32
	// firstPartial starts the chain of rows that leave a key column unbound.
	firstPartial uint32
}

func (m *machine) newTable(columns []plan.Slot) *table {
	return &table{rowStore: rowStore{machine: m, columns: columns}}
}

func (t *table) reset() {
	t.rowStore.reset()
	for _, index := range t.indexes {
		index.stale = true
	}
}

// probe visits at least the rows that agree with the machine's row.
func (t *table) probe(visit func(values []id) bool) bool {
	row := t.machine.row
	var probed columnSet
	for column, slot := range t.columns[:min(len(t.columns), maxIndexed)] {
		probed |= columnSet(min(row[slot], 1)) << column
	}
	if probed == 0 || t.count <= smallTable {
		for number := range t.count {
			if !visit(t.at(number)) {
				return false
			}
		}
		return true
	}
	index := t.index(probed)
	for i, column := range index.keyColumns {
		index.key[i] = t.machine.known(row[t.columns[column]])
	}
	chains := [2]uint32{1: index.firstPartial}
	if key := index.keys.find(index.key); key >= 0 {
		chains[0] = index.first[key]
	}
	for _, link := range chains {
		for ; link != 0; link = index.following[link-1] {
			if !visit(t.at(int(link - 1))) {
				return false
			}
		}
	}
	return true
}

func (t *table) index(probed columnSet) *tableIndex {
	place := slices.IndexFunc(t.indexes, func(index *tableIndex) bool { return index.probed == probed })
	if place < 0 {
		place, t.indexes = len(t.indexes), append(t.indexes, &tableIndex{probed: probed, stale: true, keys: t.machine.newTupleSet(0)})
	}
	if t.indexes[place].stale {
		t.build(t.indexes[place])
	}
	return t.indexes[place]
}

// keyColumns prefers the probed columns that every row binds, and else takes the one that most rows do.
func (t *table) keyColumns(probed columnSet) []int {
	var complete []int
	best, bestCount := 0, -1
	for column := range min(len(t.columns), maxIndexed) {
		if probed&(1<<column) == 0 {
			continue
		}
		count := 0
		for number := range t.count {
			count += int(min(t.at(number)[column], 1))
		}
		if t.machine.spend(t.count); count == t.count {
			complete = append(complete, column)
		} else if count > bestCount {
			best, bestCount = column, count
		}
	}
	if complete == nil {
		return []int{best}
	}
	return complete
}

func (t *table) build(index *tableIndex) {
	memory := &t.machine.memory
	index.stale, index.keyColumns = false, t.keyColumns(index.probed)
	index.key = make([]id, len(index.keyColumns))
	index.keys.reshape(len(index.key))
	index.first, index.following, index.firstPartial = index.first[:0], zeroed(memory, index.following, t.count), 0
	// Going backwards leaves each chain in the table's order.
	for number := t.count - 1; number >= 0; number-- {
		t.machine.tick()
		for i, column := range index.keyColumns {
			index.key[i] = t.at(number)[column]
		}
		chain := &index.firstPartial
		if index.key[0] != 0 {
			key, _ := index.keys.add(index.key)
			index.first = extended(memory, index.first, key+1)
			chain = &index.first[key]
		}
		index.following[number], *chain = *chain, uint32(number+1)
	}
}
