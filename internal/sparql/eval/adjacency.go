package eval

// An adjacency table is the hash-join side of a triple pattern or a path step:
// one range of the index, copied into arrays that answer "what follows this
// id?" with a bit test and a population count. It costs one pass over the range.
//
// The planner does not choose it. A pattern starts with index seeks, and builds
// the table once those have cost about as much as the table would, so a wrong
// estimate wastes a constant factor at worst. All of a query's operators share it.

import (
	"math"
	"math/bits"

	"github.com/ricograph/ricograph/internal/rdf/dataset"
	"github.com/ricograph/ricograph/internal/sparql/plan"
)

const (
	// keysPerSeek is how many keys can be copied in the time of one seek.
	keysPerSeek = 24
	// freeSeeks come before a table is even considered, which keeps small queries small.
	freeSeeks = 64
	// haste is how many times sooner a table comes if the planner foresees that it will pay.
	haste = 8
	// idsPerKey is how many ids the table's bitmap covers in the time of copying one key.
	idsPerKey = 256
)

// keyRange is the keys under a prefix, within some graphs.
type keyRange struct {
	order  dataset.Order
	prefix dataset.Key
	length int
	graphs *plan.GraphSet
}

// adjacency maps the column after a range's prefix to the column after that. With a prefix of two, it has only sources.
type adjacency struct {
	machine *machine
	keyRange
	// patience is how many more seeks to allow before the next decision.
	patience int
	// expected is how many look-ups the planner foresees.
	expected      float64
	priced, built bool

	words   []rankedWord
	sources uint32
	// starts is nil when each source has exactly one target.
	starts  []uint32
	targets []id
}

// rankedWord marks which of 32 ids are sources, and counts the sources before them.
type rankedWord struct{ present, before uint32 }

func (m *machine) adjacency(keys keyRange) *adjacency {
	if m.adjacencies[keys] == nil {
		m.adjacencies[keys] = &adjacency{machine: m, keyRange: keys, patience: freeSeeks}
	}
	return m.adjacencies[keys]
}

// ready reports whether the table can be used. If not, it counts the caller's seek.
func (a *adjacency) ready() bool { return a.built || a.countSeek() }

func (a *adjacency) countSeek() bool {
	if a.patience--; a.patience > 0 {
		return false
	}
	m := a.machine
	keys, ids := m.data.Estimate(a.order, a.prefix, a.length), int(m.terms.lastStored)
	switch {
	case !a.priced:
		if a.priced, a.patience = true, (keys+ids/idsPerKey)/keysPerSeek; a.expected > float64(2*a.patience) {
			a.patience /= haste
		}
	case m.memory.canSpare(8*keys + ids/4):
		a.build(keys)
	default:
		a.patience = math.MaxInt
	}
	return a.built
}

func (a *adjacency) build(estimate int) {
	m := a.machine
	a.words = zeroed(&m.memory, a.words, int(m.terms.lastStored>>5)+1)
	if a.length == 1 {
		a.targets = reserve(&m.memory, a.targets, estimate)
	}
	var last edge
	for run := range m.runs(m.data.Cursor(a.order), a.prefix, a.length) {
		last = a.take(run, last)
	}
	if a.starts != nil {
		a.starts = push(&m.memory, a.starts, uint32(len(a.targets)))
	}
	a.built = true
}

type edge struct{ source, target id }

// take adds the keys that follow an edge, and returns the last edge of those.
func (a *adjacency) take(run []dataset.Key, last edge) edge {
	words, targets, sources := a.words, a.targets, a.sources
	sourceColumn, targetColumn := a.length&3, (a.length+1)&3
	// After a prefix of two the target is a graph, and only the source matters.
	sourcesOnly, everyGraph := a.length == 2, !a.graphs.Listed && a.graphs.Has(0)
	for i := range run {
		next := edge{run[i][sourceColumn], run[i][targetColumn]}
		switch {
		case !everyGraph && !a.graphs.Has(run[i][3]):
			continue
		case next.source != last.source:
			word := &words[next.source>>5]
			if word.present == 0 {
				word.before = sources
			}
			word.present |= 1 << (next.source & 31)
			sources++
			if a.starts != nil {
				a.starts = push(&a.machine.memory, a.starts, uint32(len(targets)))
			}
		case next.target == last.target || sourcesOnly:
			continue
		case a.starts == nil:
			a.starts = countUp(reserve(&a.machine.memory, a.starts, cap(targets)+1)[:sources])
		}
		if last = next; !sourcesOnly {
			targets = push(&a.machine.memory, targets, next.target)
		}
	}
	a.targets, a.sources = targets, sources
	return last
}

func (a *adjacency) has(source id) bool {
	return int(source>>5) < len(a.words) && a.words[source>>5].present&(1<<(source&31)) != 0
}

// from returns a source's distinct targets, in ascending order.
func (a *adjacency) from(source id) []id {
	if int(source>>5) >= len(a.words) {
		return nil
	}
	word, bit := a.words[source>>5], uint32(1)<<(source&31)
	if word.present&bit == 0 {
		return nil
	}
	rank := int(word.before) + bits.OnesCount32(word.present&(bit-1))
	if a.starts == nil {
		return a.targets[rank : rank+1]
	}
	return a.targets[a.starts[rank]:a.starts[rank+1]]
}
