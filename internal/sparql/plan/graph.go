package plan

// GRAPH ?g is not a loop over graphs. The graph becomes a fourth variable of
// every pattern within, so the index supplies it with each match. Each group
// within starts with an element that lists the graphs, which is dropped when a
// triple pattern has bound the variable first.

import (
	"slices"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
	"github.com/ricograph/ricograph/internal/sparql/algebra"
)

func (t *translator) chooseGraphs(options Options) {
	t.graphs, t.named = &GraphSet{}, &GraphSet{lowest: 1}
	switch {
	case options.Dataset != nil:
		t.graphs, t.named = t.listed(options.Dataset.Default...), t.listed(options.Dataset.Named...)
	case !options.With.IsZero() || options.UnnamedDefaultGraph:
		t.graphs = t.listed(options.With)
	}
}

func (t *translator) listed(names ...rdf.Term) *GraphSet {
	ids := make([]dataset.ID, len(names))
	for i, name := range names {
		ids[i] = t.terms.Intern(name)
	}
	slices.Sort(ids)
	return &GraphSet{Listed: true, IDs: slices.Compact(ids)}
}

func (t *translator) newGroup() *group {
	g := &group{}
	if slot := t.graphs.Slot; slot != NoSlot {
		g.add(&graphList{name: Operand{Slot: slot}, graphs: t.named}, binding(slot), slotSet{})
	}
	return g
}

func (t *translator) graph(p *algebra.Graph) *group {
	outer := t.graphs
	name := t.operand(p.Name)
	switch {
	case p.Name.IsVariable():
		// The variable itself is out of scope within, so the patterns bind a stand-in.
		inner := *t.named
		inner.Slot = t.temporary("graph")
		t.graphs = &inner
	case t.named.Has(name.ID):
		t.graphs = t.listed(p.Name.Term)
	default:
		t.graphs = t.listed()
	}
	g, inner := t.pattern(p.Input), t.graphs
	t.graphs = outer
	if !g.scans(inner, NoSlot) {
		g.add(&graphList{name: Operand{inner.Slot, name.ID}, graphs: t.named, checks: true}, binding(inner.Slot), slotSet{})
	}
	if p.Name.IsVariable() {
		g.addSame(inner.Slot, name.Slot)
		g.resources = g.resources.union(setOf(name.Slot))
	}
	return t.join(t.newGroup(), g)
}

// scans reports whether a triple pattern of the group itself reads these
// graphs and, unless node is NoSlot, has that as its subject or object.
func (g *group) scans(graphs *GraphSet, node Slot) bool {
	return slices.ContainsFunc(g.elements, func(e *element) bool {
		pattern, ok := e.content.(*triple)
		return ok && pattern.graphs == graphs && (node == NoSlot || pattern.terms[0].Slot == node || pattern.terms[2].Slot == node)
	})
}

// graphList binds a graph variable. If it checks, it also refuses a known name that is no graph's.
type graphList struct {
	name   Operand
	graphs *GraphSet
	checks bool
}

func (l *graphList) plan(p *planner, at situation) Node {
	node := &GraphNames{Estimate: Estimate{rows: 1, cost: seekCost}, Name: l.name, Graphs: l.graphs}
	switch {
	case at.certain.has(l.name.Slot) && !l.checks:
		return sequence()
	case !at.knows(l.name):
		node.rows = p.graphCount(l.graphs)
		node.cost, node.setup = node.rows*rowCost, p.quads*copyCost
	}
	return node
}
