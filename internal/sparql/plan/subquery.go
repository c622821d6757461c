package plan

// Sub-queries and solution modifiers. A binding may be passed into one only if
// that removes whole groups or rows and changes no others: so into a GROUP BY
// only its keys, and past a LIMIT nothing.

import (
	"math"
	"slices"

	"github.com/ricograph/ricograph/internal/sparql/algebra"
)

// selection is ORDER BY, DISTINCT, OFFSET and LIMIT over some columns.
type selection struct {
	input    *group
	columns  slotSet
	keys     []OrderKey
	distinct bool
	// distinctFirst tells that the keys depend on the columns alone, so that fewer rows need sorting.
	distinctFirst bool
	offset, limit int64
	// private are the variables that may not be passed in.
	private slotSet
	// late are the binds that wait until the rows have been chosen.
	late []*element
}

func (t *translator) selection(pattern algebra.Pattern) *group {
	s := &selection{limit: Unlimited, distinctFirst: t.optimise}
	if slice, ok := pattern.(*algebra.Slice); ok {
		s.offset, s.limit, pattern = slice.Offset, slice.Limit, slice.Input
	}
	switch p := pattern.(type) {
	case *algebra.Distinct:
		s.distinct, pattern = true, p.Input
	case *algebra.Reduced:
		s.distinct, pattern = true, p.Input
	}
	s.columns = setOf(append(t.slots(algebra.InScope(pattern)), t.graphs.Slot)...)
	if project, ok := pattern.(*algebra.Project); ok {
		defer t.enterScope(project.Variables)()
		pattern = project.Input
	}
	var keys []algebra.OrderKey
	if order, ok := pattern.(*algebra.OrderBy); ok {
		keys, pattern = order.Keys, order.Input
	}
	s.input = t.patternOrEmptyPart(pattern)
	for _, key := range keys {
		t.addOrderKey(s, key)
	}
	switch {
	case s.sliced():
		s.private = s.input.mentioned
		if t.optimise && !s.distinct {
			s.putOffBinds()
		}
	case s.distinct || len(keys) > 0:
		s.private = s.input.mentioned.without(s.input.certain)
	default:
		return s.input
	}
	s.private = s.private.without(setOf(t.graphs.Slot))
	v := s.input.showing(s.columns)
	v.mentioned = s.input.mentioned
	return t.perGraph(s, v)
}

func (s *selection) sliced() bool { return s.offset > 0 || s.limit != Unlimited }

// putOffBinds takes from the end of the input the binds that nothing else in it, and no key, depends on.
func (s *selection) putOffBinds() {
	for count := len(s.input.elements); count > 0 && len(s.late) < maxReordered; count-- {
		last, others := s.input.elements[count-1], s.input.elements[:count-1]
		b, isBind := last.content.(*bind)
		if !isBind || s.input.pinned() ||
			slices.ContainsFunc(others, func(e *element) bool { return e.mentioned.has(b.slot) }) ||
			slices.ContainsFunc(s.keys, func(key OrderKey) bool { return variablesOf(key.Expression).mentioned.has(b.slot) }) {
			return
		}
		s.input.elements, s.late = others, slices.Insert(s.late, 0, last)
	}
}

func (t *translator) addOrderKey(s *selection, key algebra.OrderKey) {
	expression := t.expression(key.Expression)
	v := variablesOf(expression)
	if v.volatile || !v.mentioned.within(s.columns) {
		s.distinctFirst = false
	}
	if _, simple := expression.(Operand); simple || t.optimise && !v.pinned() && !testsPatterns(expression) {
		s.input.mentioned = s.input.mentioned.union(v.mentioned)
	} else {
		slot := t.temporary("key")
		s.input.addBind(slot, expression)
		expression = Operand{Slot: slot}
	}
	s.keys = append(s.keys, OrderKey{expression, key.Descending})
}

func testsPatterns(expression Expression) bool {
	if call, ok := expression.(*Call); ok {
		return slices.ContainsFunc(call.Arguments, testsPatterns)
	}
	_, ok := expression.(*patternTest)
	return ok
}

// perGraph makes a group of a sub-query. Within GRAPH ?g, that runs for each graph in turn.
func (t *translator) perGraph(c content, v variables) *group {
	g := t.newGroup()
	g.add(c, v, setOf(t.graphs.Slot))
	if t.graphs.Slot == NoSlot {
		return g
	}
	outer := t.newGroup()
	outer.nest(g)
	return outer
}

func (s *selection) plan(p *planner, at situation) Node {
	return isolated(at, s.private, func(at situation) Node {
		node := s.planInput(p, at)
		if s.distinct && s.distinctFirst {
			node = s.withoutRepeats(node)
		}
		if len(s.keys) > 0 {
			node = s.sorted(node, p.optimise && (!s.distinct || s.distinctFirst))
		}
		if s.distinct && !s.distinctFirst {
			node = s.withoutRepeats(node)
		}
		if !s.sliced() {
			return node
		}
		slice := &Slice{Estimate: *node.estimate(), Offset: s.offset, Limit: s.limit, Body: node}
		slice.rows = max(slice.rows-float64(s.offset), 0)
		if s.limit != Unlimited {
			slice.rows = min(slice.rows, float64(s.limit))
		}
		steps := []Node{slice}
		for _, e := range s.late {
			steps = append(steps, e.plan(p, at.after(s.input.variables, slice.rows)))
		}
		return sequence(steps...)
	})
}

func (s *selection) planInput(p *planner, at situation) Node {
	switch {
	case at.distinct && !s.sliced():
	case s.distinct:
		at = at.wanting(s.columns)
	default:
		at = at.counting()
	}
	for _, key := range s.keys {
		at.wanted = at.wanted.union(variablesOf(key.Expression).mentioned)
	}
	return p.remembered(s.input, s.input.variables, at)
}

func (s *selection) withoutRepeats(body Node) Node {
	return &Distinct{Estimate: body.estimate().then(Estimate{rows: 1, cost: probeCost}), Columns: s.columns.list(), Body: body}
}

func (s *selection) sorted(body Node, mayDrop bool) Node {
	columns := s.columns
	for _, e := range s.late {
		columns = columns.union(e.mentioned)
	}
	order := &Order{Keys: s.keys, Columns: columns.list(), Keep: Unlimited, Body: body}
	order.Estimate = body.estimate().then(Estimate{rows: 1, cost: sortCost})
	if mayDrop && s.limit != Unlimited && s.limit <= math.MaxInt32 && s.offset <= math.MaxInt32 {
		order.Keep = s.offset + s.limit
		order.rows = min(order.rows, float64(order.Keep))
	}
	return order
}

// grouping is GROUP BY with its aggregates.
type grouping struct {
	input      *group
	keys       []Slot
	aggregates []Aggregate
	private    slotSet
	// graph is the slot of an enclosing GRAPH.
	graph Slot
}

func (t *translator) grouping(p *algebra.Group) *group {
	g := &grouping{keys: t.slots(p.Keys), graph: t.graphs.Slot, aggregates: make([]Aggregate, len(p.Aggregates))}
	var results []Slot
	for _, aggregate := range p.Aggregates {
		results = append(results, t.slot(aggregate.Variable))
	}
	defer t.enterScope(p.Keys)()
	g.input = t.patternOrEmptyPart(p.Input)
	v := g.input.variables
	for i, aggregate := range p.Aggregates {
		g.aggregates[i] = t.aggregate(aggregate, p.Input)
		g.aggregates[i].Slot = results[i]
		v = v.joined(variablesOf(g.aggregates[i].Argument))
	}
	v = v.showing(setOf(g.keys...).union(setOf(t.graphs.Slot)))
	g.private = v.mentioned.without(v.certain)
	return t.perGraph(g, v.joined(variables{possible: setOf(results...), mentioned: setOf(results...)}))
}

func (t *translator) aggregate(from algebra.Aggregate, input algebra.Pattern) Aggregate {
	aggregate := Aggregate{Function: from.Function, Distinct: from.Distinct, Separator: from.Separator}
	if from.Argument != nil {
		aggregate.Argument = t.expression(from.Argument)
	} else if from.Distinct {
		for _, variable := range algebra.InScope(input) {
			if !variable.Hidden() {
				aggregate.Columns = append(aggregate.Columns, t.slot(variable))
			}
		}
	}
	return aggregate
}

func (g *grouping) planInput(p *planner, at situation) Node {
	wanted := setOf(g.keys...).union(setOf(g.graph))
	for _, aggregate := range g.aggregates {
		v := variablesOf(aggregate.Argument)
		if v.volatile || !aggregate.Distinct && !slices.Contains([]string{"MIN", "MAX", "SAMPLE"}, aggregate.Function) {
			return p.remembered(g.input, g.input.variables, at.counting())
		}
		wanted = wanted.union(v.mentioned).union(setOf(aggregate.Columns...))
	}
	return p.remembered(g.input, g.input.variables, at.wanting(wanted))
}

func (g *grouping) plan(p *planner, at situation) Node {
	return isolated(at, g.private, func(at situation) Node {
		node := &Group{Keys: g.keys, Body: g.planInput(p, at)}
		input := *node.Body.estimate()
		perRow := Estimate{rows: 1, cost: probeCost}
		for _, aggregate := range g.aggregates {
			if aggregate.Argument != nil {
				aggregate.Argument = p.expression(aggregate.Argument, at.after(g.input.variables, input.rows), &perRow)
			}
			node.Aggregates = append(node.Aggregates, aggregate)
		}
		node.Estimate = input.then(perRow)
		switch {
		case len(g.keys) == 0:
			node.rows = 1
		case setOf(g.keys...).within(at.possible):
			node.rows = min(input.rows, 1)
		default:
			node.rows = min(input.rows, 1+input.rows/rowsPerGroup)
		}
		return node
	})
}
