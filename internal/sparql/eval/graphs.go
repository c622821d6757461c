package eval

// GraphNames serves a GRAPH pattern in which no triple pattern supplies the
// graph. Checking a name is one seek. Listing the names steps through the
// index by graph, once in a query.

import (
	"sort"

	"github.com/ricograph/ricograph/internal/rdf/dataset"
	"github.com/ricograph/ricograph/internal/sparql/plan"
)

func (m *machine) compileGraphNames(node *plan.GraphNames, next step) step {
	cursor, cell := m.data.Cursor(dataset.GSPO), &m.row[node.Name.Slot]
	return func() bool {
		if name := m.read(node.Name); name != 0 {
			exists := node.Graphs.Has(name) && (node.Graphs.Listed || m.leadsKey(cursor, name, node.Graphs, 0))
			return !exists || next()
		}
		names := node.Graphs.IDs
		if !node.Graphs.Listed {
			names = m.storedGraphNames()
		}
		more := true
		for i := 0; more && i < len(names); i++ {
			m.tick()
			*cell = names[i]
			more = next()
		}
		*cell = 0
		return more
	}
}

// leadsKey reports whether a term comes first in any key of these graphs, given where the cursor's keys have their graph.
func (m *machine) leadsKey(cursor dataset.Cursor, term id, graphs *plan.GraphSet, graphColumn int) bool {
	if term > m.terms.lastStored {
		return false
	}
	cursor.Seek(dataset.Key{term}, 1)
	for run := cursor.Next(); len(run) > 0; run = cursor.Next() {
		for i := range run {
			if m.tick(); m.inGraphs(graphs, run[i][graphColumn]) {
				return true
			}
		}
	}
	return false
}

// inGraphs is Has, and also heeds the set's variable if the row binds it.
func (m *machine) inGraphs(graphs *plan.GraphSet, name id) bool {
	return graphs.Has(name) && (m.row[graphs.Slot] == 0 || m.row[graphs.Slot] == name)
}

func (m *machine) storedGraphNames() []id {
	if m.graphNames != nil {
		return m.graphNames
	}
	names, last := []id{}, id(0)
	for run := range m.runs(m.data.Cursor(dataset.GSPO), dataset.Key{}, 0) {
		for run[len(run)-1][0] > last {
			last = run[sort.Search(len(run), func(i int) bool { return run[i][0] > last })][0]
			names = push(&m.memory, names, last)
		}
	}
	m.graphNames = names
	return names
}
