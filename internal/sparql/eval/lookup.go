package eval

import (
	"slices"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/sparql/plan"
	"github.com/ricograph/ricograph/internal/sparql/value"
)

// A look-up binds some variables to the values for which expressions of them may
// equal those of the row. It hashes values, not ids, so it gives no id to what
// the expressions compute. Its table is made for the first row that needs it.

type lookup struct {
	machine *machine
	node    *plan.Lookup
	merger  *merger
	// candidates are the distinct values of the columns, or nil before they are needed.
	candidates *tupleSet
	ways       []lookupWay
	// rough is set by the first xsd:float on either side, after which all numbers are hashed as floats.
	rough, stale bool
	found        []uint32
}

// lookupWay indexes the candidates by some keys together.
type lookupWay struct {
	probes, keys []func() value.Value
	hashes       []uint32
	// first starts a chain of candidates for each bucket. Links are numbers plus one.
	first, following []uint32
}

func (m *machine) compileLookup(node *plan.Lookup, next step) step {
	l := &lookup{machine: m, node: node, merger: m.newMerger(node.Columns, next), ways: make([]lookupWay, len(node.Ways))}
	for i, way := range node.Ways {
		for _, pair := range way {
			l.ways[i].probes = append(l.ways[i].probes, m.compileComparable(pair.Probe))
			l.ways[i].keys = append(l.ways[i].keys, m.compileComparable(pair.Key))
		}
	}
	if !node.Direct {
		return l.probe
	}
	// Any term but a typed literal equals only itself.
	variable, isVariable := node.Ways[0][0].Probe.(plan.Operand)
	probe, only := m.compileValue(node.Ways[0][0].Probe), make([]id, 1)
	return func() bool {
		var term rdf.Term
		if only[0] = m.read(variable); isVariable {
			term = m.terms.Term(only[0])
		} else {
			term = probe().Term()
		}
		if term.Datatype != "" && !node.Exact {
			return l.probe()
		}
		if !term.IsZero() && (!isVariable || isScratch(only[0])) {
			m.spend(functionTicks + len(term.Value)/bytesPerTick)
			only[0], _ = m.data.Lookup(term)
		}
		return only[0] == 0 || l.merger.merge(only)
	}
}

// hash is zero if an expression fails.
func (l *lookup) hash(expressions []func() value.Value) uint32 {
	var hash uint64
	for _, evaluate := range expressions {
		v := evaluate()
		if v.IsZero() {
			return 0
		}
		l.machine.spend(functionTicks + v.Size()/bytesPerTick)
		key, hasKey := v.EqualityKey()
		if !hasKey && !l.rough {
			l.rough, l.stale = true, true
		}
		if l.rough {
			key = v.RoughKey()
		}
		hash = 31*hash + key
	}
	return uint32(hash) | 1
}

func (l *lookup) probe() bool {
	if l.candidates == nil {
		l.gather()
	}
	for l.search(); l.stale; l.search() {
		l.index()
	}
	if len(l.ways) > 1 {
		slices.Sort(l.found)
		l.found = slices.Compact(l.found)
	}
	for _, link := range l.found {
		if !l.merger.merge(l.candidates.tuple(int(link - 1))) {
			return false
		}
	}
	return true
}

func (l *lookup) search() {
	l.found = l.found[:0]
	for i := range l.ways {
		way := &l.ways[i]
		hash := l.hash(way.probes)
		if hash == 0 || l.stale {
			continue
		}
		for link := way.first[way.bucket(hash)]; link != 0; link = way.following[link-1] {
			if l.machine.tick(); way.hashes[link-1] == hash {
				l.found = push(&l.machine.memory, l.found, link)
			}
		}
	}
}

func (w *lookupWay) bucket(hash uint32) int { return int(uint64(hash) * uint64(len(w.first)) >> 32) }

// gather finds the candidates. They serve every row, whatever an enclosing EXISTS has substituted.
func (l *lookup) gather() {
	m, values := l.machine, make([]id, len(l.node.Columns))
	l.candidates, l.stale = m.newTupleSet(len(values)), true
	body := m.compile(l.node.Body, func() bool {
		l.candidates.add(m.gather(values, l.node.Columns))
		return true
	})
	row, base := slices.Clone(m.row), slices.Clone(m.base)
	clear(m.row)
	clear(m.base)
	body()
	copy(m.row, row)
	copy(m.base, base)
}

func (l *lookup) index() {
	m, count, row := l.machine, l.candidates.count, slices.Clone(l.machine.row)
	l.stale = false
	for i := range l.ways {
		way := &l.ways[i]
		way.first, way.following, way.hashes = zeroed(&m.memory, way.first, 2*count+1), zeroed(&m.memory, way.following, count), zeroed(&m.memory, way.hashes, count)
		for number := count - 1; number >= 0 && !l.stale; number-- {
			for column, term := range l.candidates.tuple(number) {
				m.row[l.node.Columns[column]] = term
			}
			if way.hashes[number] = l.hash(way.keys); way.hashes[number] != 0 {
				chain := &way.first[way.bucket(way.hashes[number])]
				way.following[number], *chain = *chain, uint32(number+1)
			}
		}
	}
	copy(m.row, row)
}
