package eval

// Walking a property path from one node. A link is a seek, or a look-up in an
// adjacency table once that pays. A repetition is a breadth-first search, which
// visits each node once, so it ends on cycles.

import (
	"slices"

	"github.com/ricograph/ricograph/internal/rdf/dataset"
	"github.com/ricograph/ricograph/internal/sparql/plan"
)

// fewNodes can be searched more quickly than a bitset of all ids can be made.
const fewNodes = 32

// A walker appends the nodes that a path leads to from a node, perhaps with repeats.
type walker func(from id, found []id) []id

func (m *machine) compileWalker(path *plan.Path, graphs *plan.GraphSet) walker {
	switch path.Kind {
	case plan.Link:
		return m.linkWalker(path, graphs)
	case plan.Negated:
		return m.negatedWalker(path, graphs)
	case plan.Repeat:
		search := m.newSearch(path, graphs)
		return func(from id, found []id) []id {
			search.run(from, func(id) bool { return true })
			return append(reserve(&m.memory, found, len(search.seen.nodes)), search.seen.nodes...)
		}
	}
	var parts []walker
	for _, part := range path.Parts {
		if !m.leadsNowhere(part) || path.Kind == plan.Chain {
			parts = append(parts, m.compileWalker(part, graphs))
		}
	}
	switch {
	case len(parts) == 1:
		return parts[0]
	case path.Kind == plan.Chain:
		return m.chainWalker(parts)
	}
	return func(from id, found []id) []id {
		for _, part := range parts {
			found = part(from, found)
		}
		return found
	}
}

func (m *machine) leadsNowhere(path *plan.Path) bool {
	return path.Kind == plan.Link &&
		(path.Predicates[0] > m.terms.lastStored || m.data.Estimate(dataset.PSOG, dataset.Key{path.Predicates[0]}, 1) == 0)
}

func linkOrder(link *plan.Path) dataset.Order {
	if link.Inverse {
		return dataset.POSG
	}
	return dataset.PSOG
}

func (m *machine) linkWalker(link *plan.Path, graphs *plan.GraphSet) walker {
	if m.leadsNowhere(link) {
		return func(_ id, found []id) []id { return found }
	}
	order, fromColumn := dataset.SPOG, 0
	if link.Inverse {
		order, fromColumn = dataset.POSG, 1
	}
	cursor, prefix := m.data.Cursor(order), order.Arrange(dataset.Key{predicate: link.Predicates[0]})
	table := m.adjacency(keyRange{linkOrder(link), dataset.Key{link.Predicates[0]}, 1, graphs})
	return func(from id, found []id) []id {
		if graphs.Slot == plan.NoSlot && table.ready() {
			for _, target := range table.from(from) {
				found = push(&m.memory, found, target)
			}
			return found
		}
		if from > m.terms.lastStored {
			return found
		}
		prefix[fromColumn] = from
		cursor.Seek(prefix, 2)
		for run := cursor.Next(); len(run) > 0; run = cursor.Next() {
			for i := range run {
				if m.tick(); m.inGraphs(graphs, run[i][3]) {
					found = push(&m.memory, found, run[i][2])
				}
			}
		}
		return found
	}
}

func (m *machine) negatedWalker(set *plan.Path, graphs *plan.GraphSet) walker {
	order, target := dataset.SPOG, object
	if set.Inverse {
		order, target = dataset.OSPG, subject
	}
	cursor := m.data.Cursor(order)
	return func(from id, found []id) []id {
		if from > m.terms.lastStored {
			return found
		}
		for run := range m.runs(cursor, dataset.Key{from}, 1) {
			for _, key := range run {
				if spog := order.Restore(key); m.inGraphs(graphs, spog[graph]) && !slices.Contains(set.Predicates, spog[predicate]) {
					found = push(&m.memory, found, spog[target])
				}
			}
		}
		return found
	}
}

// chainWalker drops repeats between steps, since they would multiply.
func (m *machine) chainWalker(parts []walker) walker {
	var frontier, reached []id
	return func(from id, found []id) []id {
		frontier = append(frontier[:0], from)
		for _, part := range parts {
			reached = reached[:0]
			for _, node := range frontier {
				m.tick()
				reached = part(node, reached)
			}
			slices.Sort(reached)
			frontier, reached = slices.Compact(reached), frontier
		}
		return append(reserve(&m.memory, found, len(frontier)), frontier...)
	}
}

// nodeSet lists distinct nodes in order of arrival.
type nodeSet struct {
	memory *allowance
	nodes  []id
	// marks repeats nodes, once there have been more than a few.
	marks bitset
}

func (s *nodeSet) add(node id) (added bool) {
	if s.marks == nil && len(s.nodes) == fewNodes {
		for _, earlier := range s.nodes {
			s.marks.add(s.memory, earlier)
		}
	}
	switch {
	case s.marks.has(node), s.marks == nil && slices.Contains(s.nodes, node):
		return false
	case s.marks != nil:
		s.marks.add(s.memory, node)
	}
	s.nodes = push(s.memory, s.nodes, node)
	return true
}

func (s *nodeSet) reset() {
	if s.marks != nil {
		for _, node := range s.nodes {
			s.marks.remove(node)
		}
	}
	s.nodes = s.nodes[:0]
}

// search follows a repeated path.
type search struct {
	machine *machine
	path    *plan.Path
	step    walker
	seen    nodeSet
	found   []id
}

func (m *machine) newSearch(path *plan.Path, graphs *plan.GraphSet) *search {
	return &search{machine: m, path: path, step: m.compileWalker(path.Parts[0], graphs), seen: nodeSet{memory: &m.memory}}
}

// run visits each node that the path reaches, nearest first, until visit returns false.
func (s *search) run(from id, visit func(node id) bool) bool {
	s.seen.reset()
	if s.path.Zero && s.seen.add(from) && !visit(from) {
		return false
	}
	for expanded := len(s.seen.nodes); ; expanded++ {
		s.machine.tick()
		s.found = s.step(from, s.found[:0])
		for _, node := range s.found {
			if s.machine.tick(); s.seen.add(node) && !visit(node) {
				return false
			}
		}
		if !s.path.Many || expanded == len(s.seen.nodes) {
			return true
		}
		from = s.seen.nodes[expanded]
	}
}
