package plan

import (
	"cmp"
	"slices"
)

// A filter such as LCASE(?a) = LCASE(?b) would compare every pair of rows. So
// the group also gets a look-up from each side to the other: given ?a, it binds
// ?b to just the values that may be equal, from a table that is made once. The
// patterns on ?b then run from the index, as in any join. The filter stays, since
// a look-up only rules values out, and one that the order does not need is dropped.

type lookup struct {
	// Each probe is evaluated for each row, and each key for each solution of a domain.
	ways [][]Equality
	// reads are the variables of the probes, and columns those of the keys.
	reads, columns slotSet
	// domains are patterns that each give at least the values that the group does for columns.
	domains []*group
	// exact is for sameTerm, and direct for a single key that is a variable of a triple pattern.
	exact, direct bool
	// apart has all that the group ties to columns, unless that takes in a probe.
	apart slotSet
}

// lookups returns those into a group that some conditions allow. They may also see some outer variables.
func (t *translator) lookups(g *group, conditions []Expression, outer slotSet) (found []*lookup) {
	if len(g.elements) > maxReordered {
		return nil
	}
	claims := t.claims(g, conditions, outer)
	for _, test := range claims[0][0] {
		if keyed := t.withCertainKey(g, test, outer); keyed != nil {
			claims[0][0] = append(claims[0][0], keyed)
		}
	}
	for _, c := range claims {
		for _, test := range c[0] {
			for side := range test.Arguments {
				if l := t.widestLookup(g, c, test, side, outer, found); l != nil {
					t.admit()
					t.matched, found = t.matched.union(l.columns), append(found, l)
				}
			}
		}
	}
	return found
}

// widestLookup takes along all of a claim that it can, since a key such as LANG(?b)
// rules out little. A look-up in the index needs no such help.
func (t *translator) widestLookup(g *group, c claim, test *Call, side int, outer slotSet, found []*lookup) *lookup {
	t.work(len(g.elements) * len(g.elements))
	if len(c) > 1 {
		return t.lookup(g, c, test, side, outer)
	}
	single := t.lookup(g, claim{{test}}, test, side, outer)
	switch {
	case single == nil || single.direct || len(c[0]) == 1:
		return single
	case slices.ContainsFunc(found, single.outdone):
		return nil
	}
	return cmp.Or(t.lookup(g, c, test, side, outer), single)
}

// outdone tells that another look-up already has this one's equality, or as many as it can take.
func (l *lookup) outdone(other *lookup) bool {
	return len(other.ways) == 1 && len(other.ways[0]) > 1 && l.reads.within(other.reads) && l.columns.within(other.columns)
}

// lookup is nil, or has the equalities of a claim that run the same way as one test does from a side.
func (t *translator) lookup(g *group, c claim, model *Call, side int, outer slotSet) *lookup {
	slotsOf := func(e Expression) slotSet { return variablesOf(t.inlined(g, e, outer)).mentioned }
	probed, keyed := slotsOf(model.Arguments[side]), slotsOf(model.Arguments[1-side])
	if !keyed.within(g.certain) || keyed.within(probed) {
		return nil
	}
	l, probeSide, keySide := &lookup{exact: model.Name == SameTerm}, connected(g.elements, probed), connected(g.elements, keyed)
	if keySide.overlaps(probed) {
		probeSide = g.star(probed)
		keySide = g.star(keyed).without(probeSide).union(keyed)
	} else {
		l.apart = keySide
	}
	for _, tests := range c {
		var way []Equality
		for _, test := range tests {
			for i := 0; i < 2 && (test == model || len(way) < maxEqualities); i++ {
				probe := test.Arguments[i]
				from, to := slotsOf(probe), slotsOf(test.Arguments[1-i])
				if test == model && i == side ||
					test != model && from.intersect(g.possible).within(probeSide) && to.within(keySide.intersect(g.certain)) {
					way = append(way, Equality{probe, t.inlined(g, test.Arguments[1-i], outer)})
					l.reads, l.columns = l.reads.union(variablesOf(probe).mentioned), l.columns.union(to)
				}
			}
		}
		if l.ways = append(l.ways, way); way == nil {
			return nil
		}
	}
	if l.domains = t.domains(g, l.columns); l.domains == nil {
		return nil
	}
	variable, _ := l.ways[0][0].Key.(Operand)
	l.direct = len(l.ways) == 1 && len(l.ways[0]) == 1 &&
		slices.ContainsFunc(g.elements, func(e *element) bool { return is[*triple](e) && e.certain.has(variable.Slot) })
	return l
}

// star adds the variables of the triple patterns that have the same subject as one with any of these.
func (g *group) star(slots slotSet) slotSet {
	var subjects slotSet
	for _, e := range g.elements {
		if pattern, ok := e.content.(*triple); ok && e.mentioned.overlaps(slots) {
			subjects = subjects.union(setOf(pattern.terms[0].Slot))
		}
	}
	for _, e := range g.elements {
		if pattern, ok := e.content.(*triple); ok && subjects.has(pattern.terms[0].Slot) {
			slots = slots.union(e.mentioned)
		}
	}
	return slots
}

// withCertainKey serves an equality of which neither side can be looked up, since both may be
// unbound. It nests the part of the group that gives one side, less the rows in which
// that has no value, and returns the equality with a variable for that value.
func (t *translator) withCertainKey(g *group, test *Call, outer slotSet) *Call {
	var sides [2]slotSet
	for i, side := range test.Arguments {
		if sides[i] = variablesOf(side).mentioned; g.pinned() || variablesOf(t.inlined(g, side, outer)).mentioned.within(g.certain) {
			return nil
		}
	}
	for i, side := range slices.Backward(test.Arguments) {
		tied := connected(g.elements, sides[i])
		if !sides[i].within(g.possible) || tied.overlaps(sides[1-i].union(outer)) || tied.list()[0] < t.firstLocal {
			continue
		}
		part, rest := &group{}, &group{}
		for _, e := range g.elements {
			switch {
			case e.mentioned.overlaps(tied) && e.mentioned.within(tied):
				part.add(e.content, e.variables, e.needs.union(e.loose))
			case e.mentioned.overlaps(tied):
				return nil
			default:
				rest.add(e.content, e.variables, e.needs.union(e.loose))
			}
		}
		key := t.temporary("key")
		part.addBind(key, side)
		part.add(&filter{call(Bound, Operand{Slot: key})}, variables{mentioned: setOf(key)}, setOf(key))
		part.certain, t.matched, t.assigned = part.certain.union(setOf(key)), t.matched.union(setOf(key)), t.assigned.union(setOf(key))
		rest.nest(part)
		rest.variables = rest.joined(g.variables)
		*g = *rest
		return call(test.Name, test.Arguments[1-i], Operand{Slot: key})
	}
	return nil
}

func is[T content](e *element) bool {
	_, ok := e.content.(T)
	return ok
}

func (l *lookup) variables() variables {
	return variables{certain: l.columns, possible: l.columns, mentioned: l.columns.union(l.reads)}
}

// domains returns the few patterns that bind some variables, and also all that are tied to those.
func (t *translator) domains(g *group, columns slotSet) (domains []*group) {
	var usable, binders []*element
	for _, e := range g.elements {
		// A domain ignores what EXISTS substitutes, which can only add to the matches of a triple.
		fixed := is[*triple](e) || is[*filter](e) || !slices.ContainsFunc(e.mentioned.list(), func(slot Slot) bool { return slot < t.firstLocal })
		if fixed && e.loose.empty() && !e.pinned() && !is[*lookup](e) && !is[*same](e) && !is[*bind](e) {
			usable = append(usable, e)
		}
	}
	for _, column := range columns.list() {
		at := slices.IndexFunc(usable, func(e *element) bool { return e.certain.has(column) && e.needs.empty() })
		if at < 0 {
			return nil
		}
		binders = append(binders, usable[at])
	}
	// A domain is one connected part of the group, with any VALUES of one row, which is how parameters are given.
	var start, first slotSet
	for i, column := range columns.list() {
		if values, ok := binders[i].content.(*table); ok && len(values.Rows) == 1 {
			start = start.union(setOf(column))
		} else if first.empty() {
			first = setOf(column)
		}
	}
	start = start.union(first)
	for _, reach := range []slotSet{connected(binders, start), connected(usable, start)} {
		domain := &group{}
		for _, e := range usable {
			if e.mentioned.overlaps(reach) && e.mentioned.within(reach) && e.needs.within(domain.certain) {
				domain.add(e.content, e.variables, e.needs)
			}
		}
		if columns.within(domain.certain) && (domains == nil || len(domain.elements) > len(domains[0].elements)) {
			domains = append(domains, domain)
		}
	}
	return domains
}

// connected adds all the variables that some elements tie to these. A filter or a look-up ties none.
func connected(elements []*element, slots slotSet) slotSet {
	for before := (slotSet{}); before != slots; {
		before = slots
		for _, e := range elements {
			if !is[*filter](e) && !is[*lookup](e) && e.mentioned.overlaps(slots) {
				slots = slots.union(e.mentioned)
			}
		}
	}
	return slots
}

// needed tells that the alternative is a cross product, which no estimate should be trusted to make small.
func (l *lookup) needed(at situation) bool { return !l.apart.empty() && !l.apart.overlaps(at.possible) }

func (l *lookup) plan(p *planner, at situation) Node {
	if l.columns.within(at.certain) {
		return sequence()
	}
	node := &Lookup{Estimate: Estimate{rows: 1, cost: probeCost, setup: hugeEstimate}, Columns: l.columns.list(), Exact: l.exact, Direct: l.direct}
	perRow := Estimate{rows: 1, cost: storeCost}
	for _, way := range l.ways {
		planned := make([]Equality, len(way))
		for i, pair := range way {
			planned[i] = Equality{p.subexpression(pair.Probe, at, &node.Estimate), p.subexpression(pair.Key, situation{}, &perRow)}
		}
		node.Ways = append(node.Ways, planned)
	}
	for _, domain := range l.domains {
		body := domain.plan(p, situation{calls: 1, once: true}.wanting(l.columns))
		if setup := body.estimate().then(perRow).total(1); setup < node.setup || node.Body == nil {
			node.Body, node.setup = body, setup
		}
	}
	if l.direct { // Only a number or a date needs the table.
		node.setup *= filterSelectivity
	}
	return node
}
