package plan

import (
	"slices"

	"github.com/ricograph/ricograph/internal/sparql/algebra"
)

// A filter such as LCASE(?a) = LCASE(?b) would compare every pair of rows. So
// the group also gets a look-up from each side to the other: given ?a, it binds
// ?b to just the values that may be equal, from a table that is made once. The
// patterns on ?b then run from the index, as in any join. The filter stays, since
// a look-up only rules values out, and one that the order does not need is dropped.

// maxInlined bounds the parts of an expression once its BINDs are written out.
const maxInlined = 200

type lookup struct {
	// probe is evaluated for each row, and key for each solution of a domain.
	probe, key Expression
	// columns are the variables of key.
	columns slotSet
	// domains are patterns that each give at least the values that the group does for columns.
	domains []*group
	// exact is for sameTerm, and direct for a key that is a variable of a triple pattern.
	exact, direct bool
	// apart has all that the group ties to columns, unless that takes in the probe.
	apart slotSet
}

// equalities returns the tests of equality that a condition needs to be true.
func (t *translator) equalities(g *group, condition Expression, outer slotSet) (tests []*Call) {
	if _, isVariable := condition.(Operand); isVariable {
		condition = t.inlined(g, condition, outer)
	}
	for _, part := range conjuncts(condition) {
		test, ok := part.(*Call)
		if !ok || test.Name != string(algebra.Equal) && test.Name != SameTerm || testsPatterns(test) {
			continue
		}
		if left, right := variablesOf(test.Arguments[0]), variablesOf(test.Arguments[1]); !left.volatile && !right.volatile &&
			!left.mentioned.empty() && !right.mentioned.empty() {
			tests = append(tests, test)
		}
	}
	return tests
}

// lookups returns those into a group that a condition allows. The condition may also see some outer variables.
func (t *translator) lookups(g *group, condition Expression, outer slotSet) (found []*lookup) {
	if len(g.elements) > maxReordered {
		return nil
	}
	for _, test := range t.equalities(g, condition, outer) {
		for side, probe := range test.Arguments {
			t.work(len(g.elements) * len(g.elements))
			l := &lookup{probe: probe, key: t.inlined(g, test.Arguments[1-side], outer), exact: test.Name == SameTerm}
			probed := variablesOf(t.inlined(g, probe, outer)).mentioned
			if l.columns = variablesOf(l.key).mentioned; !l.columns.within(g.certain) || l.columns.within(probed) {
				continue
			}
			if l.domains = t.domains(g, l.columns); l.domains == nil {
				continue
			}
			if tied := connected(g.elements, l.columns); !tied.overlaps(probed) {
				l.apart = tied
			}
			variable, _ := l.key.(Operand)
			l.direct = slices.ContainsFunc(g.elements, func(e *element) bool { return is[*triple](e) && e.certain.has(variable.Slot) })
			t.matched = t.matched.union(l.columns)
			found = append(found, l)
		}
	}
	return found
}

func is[T content](e *element) bool {
	_, ok := e.content.(T)
	return ok
}

func (l *lookup) variables() variables {
	return variablesOf(l.probe).joined(variables{certain: l.columns, possible: l.columns, mentioned: l.columns})
}

// inlined puts the expression of each BIND in place of its variable, where the two are sure to agree.
func (t *translator) inlined(g *group, expression Expression, outer slotSet) Expression {
	parts := 0
	var inline func(expression Expression, before int, unsure slotSet) Expression
	inline = func(expression Expression, before int, unsure slotSet) Expression {
		switch x := expression.(type) {
		case Operand:
			at := t.soleBinder(g, x.Slot)
			if at >= 0 && at < before && is[*bind](g.elements[at]) && !outer.has(x.Slot) && !g.elements[at].pinned() {
				return inline(g.elements[at].content.(*bind).expression, at, g.elements[at].loose)
			}
			if !unsure.has(x.Slot) {
				return x
			}
		case *Call:
			copied := call(x.Name)
			for _, argument := range x.Arguments {
				if parts++; parts <= maxInlined {
					copied.Arguments = append(copied.Arguments, inline(argument, before, unsure))
				}
			}
			return copied
		}
		parts += maxInlined + 1
		return nil
	}
	if result := inline(expression, len(g.elements), slotSet{}); parts <= maxInlined {
		return result
	}
	return expression
}

// soleBinder is the place of the only element that may bind a variable, or -1.
func (t *translator) soleBinder(g *group, slot Slot) int {
	t.work(len(g.elements))
	binds := func(e *element) bool { return e.possible.has(slot) }
	at := slices.IndexFunc(g.elements, binds)
	if slot < t.firstLocal || at < 0 || slices.ContainsFunc(g.elements[at+1:], binds) {
		return -1
	}
	return at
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
	start := setOf(columns.list()[0])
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
	node.Probe = p.subexpression(l.probe, at, &node.Estimate)
	perRow := Estimate{rows: 1, cost: storeCost}
	node.Key = p.subexpression(l.key, situation{}, &perRow)
	for _, domain := range l.domains {
		body := p.distinctly(domain, situation{calls: 1, once: true}, l.columns)
		if setup := body.estimate().then(perRow).total(1); setup < node.setup || node.Body == nil {
			node.Body, node.setup = body, setup
		}
	}
	if l.direct { // Only a number or a date needs the table.
		node.setup *= filterSelectivity
	}
	return node
}
