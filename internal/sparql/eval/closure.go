package eval

// A closure matches path*, path+ or path?. It searches from the end that the
// row binds, at a cost in proportion to what it reaches; with both ends bound
// it stops on meeting the other. With neither, it searches from every node
// that the path can start at.

import (
	"github.com/ricograph/ricograph/internal/rdf/dataset"
	"github.com/ricograph/ricograph/internal/sparql/plan"
)

type closure struct {
	machine           *machine
	node              *plan.Closure
	next              step
	forward, backward *search
	// bySubject and byObject tell whether a term is a node of the graph.
	bySubject, byObject dataset.Cursor
	starts              nodeSet
}

func (m *machine) compileClosure(node *plan.Closure, next step) step {
	c := &closure{machine: m, node: node, next: next, starts: nodeSet{memory: &m.memory}}
	c.forward, c.backward = m.newSearch(node.Path, node.Graphs), m.newSearch(node.Path.Reversed(), node.Graphs)
	return func() bool {
		if start := max(m.read(node.Subject), m.read(node.Object)); start != 0 {
			return c.isForeign(start) || c.fromKnownEnd()
		}
		return c.fromEveryStart()
	}
}

// isForeign tells a term that other patterns have bound but the graph lacks.
// Between two variables, even a path of length zero matches only the graph's nodes.
func (c *closure) isForeign(term id) bool {
	m, node := c.machine, c.node
	constant := node.Subject.ID | node.Object.ID | m.base[node.Subject.Slot] | m.base[node.Object.Slot]
	if !node.Path.Zero || node.InGraph || constant != 0 {
		return false
	}
	if c.bySubject == nil {
		c.bySubject, c.byObject = m.data.Cursor(dataset.SPOG), m.data.Cursor(dataset.OSPG)
	}
	return !m.leadsKey(c.bySubject, term, node.Graphs, 3) && !m.leadsKey(c.byObject, term, node.Graphs, 3)
}

func (c *closure) fromKnownEnd() bool {
	m := c.machine
	search, from, to := c.forward, c.node.Subject, c.node.Object
	if m.read(from) == 0 || m.read(to) != 0 && c.node.Backward {
		search, from, to = c.backward, to, from
	}
	if goal := m.read(to); goal != 0 {
		missed := search.run(m.read(from), func(node id) bool { return node != goal })
		return missed || c.next()
	}
	cell := &m.row[to.Slot]
	more := search.run(m.read(from), func(node id) bool {
		*cell = node
		return c.next()
	})
	*cell = 0
	return more
}

func (c *closure) fromEveryStart() bool {
	cell, more := &c.machine.row[c.node.Subject.Slot], true
	c.findStarts()
	for i := 0; more && i < len(c.starts.nodes); i++ {
		*cell = c.starts.nodes[i]
		more = c.fromKnownEnd()
	}
	*cell = 0
	return more
}

func (c *closure) findStarts() {
	m, graphs := c.machine, c.node.Graphs
	c.starts.reset()
	name := m.row[graphs.Slot]
	links, ok := c.node.Path.FirstLinks()
	switch {
	case name > m.terms.lastStored:
	case name != 0:
		c.addStarts(keyRange{dataset.GSPO, dataset.Key{name}, 1, graphs}, 1, 3)
	case !ok:
		c.addStarts(keyRange{dataset.SPOG, dataset.Key{}, 0, graphs}, subject, object)
	default:
		for _, link := range links {
			if !m.leadsNowhere(link) {
				c.addStarts(keyRange{linkOrder(link), dataset.Key{link.Predicates[0]}, 1, graphs}, 1)
			}
		}
	}
}

// addStarts takes the terms in some columns of a range.
func (c *closure) addStarts(keys keyRange, columns ...int) {
	for run := range c.machine.runs(c.machine.data.Cursor(keys.order), keys.prefix, keys.length) {
		for i := range run {
			if keys.order != dataset.GSPO && !keys.graphs.Has(run[i][3]) {
				continue
			}
			for _, column := range columns {
				c.starts.add(run[i][column])
			}
		}
	}
}
