package plan

import "slices"

// A group is a run of elements, each applied to the solutions of those before
// it. Joins may go in any order. OPTIONAL, MINUS, BIND and FILTER also depend
// on what is not yet bound, so each records how it sees the variables it reads:
//
//   - needs: certainly bound where it is written. It may go anywhere they are bound.
//   - loose: the rest. It must stay on the same side of all that may bind them,
//     and bindings from outside the group must be kept from it.

// variables is what translation knows of the variables of a pattern.
type variables struct {
	// certain are bound in every solution, and possible in some.
	certain, possible slotSet
	// mentioned are all that make a difference when bound beforehand.
	mentioned slotSet
	// resources are certainly IRIs or blank nodes.
	resources slotSet
	// volatile is for RAND, BNODE and UUID, whose every evaluation counts.
	volatile bool
	// correlated is for SERVICE ?endpoint, which cannot be evaluated by itself.
	correlated bool
}

// binding describes a pattern that always binds these slots.
func binding(slots ...Slot) variables {
	set := setOf(slots...)
	return variables{certain: set, possible: set, mentioned: set}
}

func (v variables) joined(other variables) variables {
	return variables{
		certain:    v.certain.union(other.certain),
		possible:   v.possible.union(other.possible),
		mentioned:  v.mentioned.union(other.mentioned),
		resources:  v.resources.union(other.resources),
		volatile:   v.volatile || other.volatile,
		correlated: v.correlated || other.correlated,
	}
}

// bindingNothing describes a pattern that is only tested.
func (v variables) bindingNothing() variables {
	return variables{mentioned: v.mentioned, volatile: v.volatile, correlated: v.correlated}
}

// showing describes a pattern of which only these slots are seen outside.
func (v variables) showing(visible slotSet) variables {
	v.certain, v.possible = v.certain.intersect(visible), v.possible.intersect(visible)
	v.mentioned, v.resources = v.mentioned.intersect(visible), v.resources.intersect(visible)
	return v
}

// pinned elements keep their written place.
func (v variables) pinned() bool { return v.volatile || v.correlated }

// content is the part of an element that depends on its kind.
type content interface {
	plan(p *planner, at situation) Node
}

type element struct {
	content
	variables
	needs, loose slotSet
}

// mustPrecede reports whether e, which is written first, must also run first.
func (e *element) mustPrecede(later *element) bool {
	return e.pinned() || later.pinned() || e.loose.overlaps(later.possible) || later.loose.overlaps(e.possible)
}

// onlyTests tells an element that drops rows by these variables alone, and so may pass a BIND of RAND or UUID.
func (e *element) onlyTests(slots slotSet) bool {
	return (is[*filter](e) || is[*lookup](e) || is[*same](e)) && !e.pinned() && e.loose.empty() && e.mentioned.within(slots)
}

type group struct {
	variables
	elements []*element
	loose    slotSet
}

// add appends an element that depends on whether, and how, the slots in reads are bound.
func (g *group) add(c content, v variables, reads slotSet) {
	e := &element{content: c, variables: v, needs: reads.intersect(g.certain), loose: reads.without(g.certain)}
	e.possible = e.possible.without(e.needs)
	g.elements = append(g.elements, e)
	g.variables, g.loose = g.joined(v), g.loose.union(e.loose)
}

// nest joins another group as one element.
func (g *group) nest(inner *group) { g.add(inner, inner.variables, slotSet{}) }

// absorb joins another group, taking in its elements if they mean the same here.
func (g *group) absorb(inner *group) {
	// Two BINDs of one variable meet only as a join of their groups, which can be by hash.
	rebinds := slices.ContainsFunc(inner.elements, func(e *element) bool {
		return is[*bind](e) && e.possible.overlaps(g.possible) && !e.needs.within(g.possible)
	})
	if inner.loose.overlaps(g.possible) || inner.volatile && len(g.elements) > 0 || rebinds {
		g.nest(inner)
		return
	}
	g.elements = append(g.elements, inner.elements...)
	g.variables, g.loose = g.joined(inner.variables), g.loose.union(inner.loose)
}

func (g *group) plan(p *planner, at situation) Node {
	return isolated(at, g.loose, func(at situation) Node {
		if !at.distinct || !p.prunes(g) {
			return sequenceOf(p.order(g, at.counting()))
		}
		return p.pruned(p.order(g, at.wanting(at.wanted.union(g.shared()))), at.wanted, false)
	})
}

// isolated plans a body that must not see how the row binds some variables.
func isolated(at situation, private slotSet, plan func(situation) Node) Node {
	hidden := private.intersect(at.possible).without(at.constant)
	body := plan(at.hiding(hidden))
	if hidden.empty() {
		return body
	}
	return &Isolate{Estimate: *body.estimate(), Hidden: hidden.list(), Body: body}
}

func sequenceOf(steps []placement) Node {
	nodes := make([]Node, len(steps))
	for i, step := range steps {
		nodes[i] = step.node
	}
	return sequence(nodes...)
}

func sequence(nodes ...Node) Node {
	whole := &Sequence{Estimate: Estimate{rows: 1}}
	for _, node := range nodes {
		whole.Estimate = whole.then(*node.estimate())
		if inner, ok := node.(*Sequence); ok {
			whole.Steps = append(whole.Steps, inner.Steps...)
		} else {
			whole.Steps = append(whole.Steps, node)
		}
	}
	if len(whole.Steps) == 1 {
		return whole.Steps[0]
	}
	return whole
}
