package eval

import (
	"slices"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/sparql/plan"
	"github.com/ricograph/ricograph/internal/sparql/value"
)

// A look-up binds some variables to the values for which an expression may
// equal one of the row's. It hashes values, not ids, so it gives no id to what
// either expression computes. Its table is made for the first row that needs it.

type lookup struct {
	machine *machine
	node    *plan.Lookup
	merger  *merger
	// candidates are the distinct values of the columns, or nil before they are needed.
	candidates *tupleSet
	keys       []uint32
	// first starts a chain of candidates for each bucket, and then one for those with no key. Links are numbers plus one.
	first, following []uint32
}

func (m *machine) compileLookup(node *plan.Lookup, next step) step {
	l := &lookup{machine: m, node: node, merger: m.newMerger(node.Columns, next)}
	probe, only := m.compileComparable(node.Probe), make([]id, 1)
	if !node.Direct {
		return func() bool { return l.probe(probe()) }
	}
	// Any term but a typed literal equals only itself.
	variable, isVariable := node.Probe.(plan.Operand)
	probe = m.compileValue(node.Probe)
	return func() bool {
		var term rdf.Term
		if only[0] = m.read(variable); isVariable {
			term = m.terms.Term(only[0])
		} else {
			term = probe().Term()
		}
		if term.Datatype != "" && !node.Exact {
			return l.probe(value.FromTerm(term))
		}
		if !term.IsZero() && (!isVariable || isScratch(only[0])) {
			m.spend(functionTicks + len(term.Value)/bytesPerTick)
			only[0], _ = m.data.Lookup(term)
		}
		return only[0] == 0 || l.merger.merge(only)
	}
}

func (l *lookup) probe(sought value.Value) bool {
	if sought.IsZero() {
		return true
	}
	l.machine.spend(functionTicks + sought.Size()/bytesPerTick)
	key, hasKey := sought.EqualityKey()
	if l.candidates == nil {
		l.build()
	}
	if !hasKey {
		for number := range l.candidates.count {
			if !l.merger.merge(l.candidates.tuple(number)) {
				return false
			}
		}
		return true
	}
	key32 := uint32(key) | 1
	for _, link := range [...]uint32{l.first[l.bucket(key32)], l.first[l.bucket(0)]} {
		for ; link != 0; link = l.following[link-1] {
			if found := l.keys[link-1]; (found == key32 || found == 0) && !l.merger.merge(l.candidates.tuple(int(link-1))) {
				return false
			}
		}
	}
	return true
}

// bucket is the last one for no key.
func (l *lookup) bucket(key uint32) int {
	if key == 0 {
		return len(l.first) - 1
	}
	return int(uint64(key) * uint64(len(l.first)-1) >> 32)
}

func (l *lookup) build() {
	m, columns := l.machine, l.node.Columns
	l.candidates = m.newTupleSet(len(columns))
	evaluate, values := m.compileComparable(l.node.Key), make([]id, len(columns))
	body := m.compile(l.node.Body, func() bool {
		if l.candidates.find(m.gather(values, columns)) >= 0 {
			return true
		}
		if v := evaluate(); !v.IsZero() {
			m.spend(functionTicks + v.Size()/bytesPerTick)
			key, hasKey := v.EqualityKey()
			if hasKey {
				key |= 1
			}
			l.candidates.add(values)
			l.keys = push(&m.memory, l.keys, uint32(key))
		}
		return true
	})
	// The table serves every row, whatever an enclosing EXISTS has substituted.
	row, base := slices.Clone(m.row), slices.Clone(m.base)
	clear(m.row)
	clear(m.base)
	body()
	copy(m.row, row)
	copy(m.base, base)
	l.first, l.following = zeroed(&m.memory, l.first, 2*len(l.keys)+2), zeroed(&m.memory, l.following, len(l.keys))
	for number, key := range slices.Backward(l.keys) {
		chain := &l.first[l.bucket(key)]
		l.following[number], *chain = *chain, uint32(number+1)
	}
}
