package plan

import (
	"cmp"
	"slices"

	"github.com/ricograph/ricograph/internal/sparql/algebra"
)

// OPTIONAL, and what a later filter makes of it. One that is followed by !BOUND
// of its variable only has to fail, and stops at its first match. One whose
// variable the filter cannot do without is a plain join, and can be reordered.

type optional struct {
	body *group
	// conditions see the left side's variables as well as the body's.
	conditions []Expression
	// lookups may start the body from the left side's values.
	lookups []*lookup
	// absent keeps only the rows that have no match.
	absent bool
}

func (t *translator) leftJoin(p *algebra.LeftJoin) *group {
	g := t.pattern(p.Left)
	if t.matchesNothing(p.Right) {
		return g
	}
	o := &optional{body: t.pattern(p.Right)}
	var reads variables
	var inner []Expression
	for _, condition := range t.conditions(p.Condition) {
		v := variablesOf(condition)
		if t.optimise && !v.volatile && v.mentioned.intersect(g.possible).within(o.body.certain) {
			inner = append(inner, condition)
			continue
		}
		if t.admit(); t.optimise {
			condition = t.compareByIdentity(condition, g.resources.union(o.body.resources))
		}
		o.conditions, reads = append(o.conditions, condition), reads.joined(v)
	}
	t.addFilters(o.body, inner...)
	if t.optimise {
		o.lookups = slices.DeleteFunc(t.lookups(o.body, o.conditions, g.possible), func(l *lookup) bool {
			return !l.reads.intersect(o.body.possible).within(g.certain)
		})
	}
	v := reads.joined(o.body.variables).bindingNothing()
	v.possible = o.body.possible
	g.add(o, v, v.mentioned)
	return g
}

func (o *optional) plan(p *planner, at situation) Node {
	if o.absent {
		at = at.wanting(slotSet{})
	}
	for _, condition := range o.conditions {
		v := variablesOf(condition)
		at.distinct, at.wanted = at.distinct && !v.volatile, at.wanted.union(v.mentioned)
	}
	body := o.match(p, at, nil)
	if len(o.lookups) > 0 && !o.body.pinned() {
		started := o.match(p, at, o.lookups)
		if slices.ContainsFunc(o.lookups, func(l *lookup) bool { return l.needed(at) }) || started.estimate().total(at.calls) < body.estimate().total(at.calls) {
			body = started
		}
	}
	if o.absent {
		return without(body)
	}
	node := &Optional{Estimate: *body.estimate(), Body: body}
	node.rows = max(node.rows, 1)
	return node
}

func (o *optional) match(p *planner, at situation, lookups []*lookup) Node {
	var steps []Node
	for _, l := range lookups {
		steps, at = append(steps, p.remembered(l, l.variables(), at)), at.after(l.variables(), 1)
	}
	body := p.join(o.body, o.body.variables, at)
	steps = append(steps, body)
	for _, condition := range o.conditions {
		steps = append(steps, (&filter{condition}).plan(p, at.after(o.body.variables, body.estimate().rows)))
	}
	return sequence(steps...)
}

// witnessed returns the place of the OPTIONAL that has matched just when a variable is bound, or -1.
func (t *translator) witnessed(g *group, slot Slot) (int, *optional) {
	if at := t.soleBinder(g, slot); at >= 0 && !g.pinned() {
		if o, ok := g.elements[at].content.(*optional); ok && o.body.certain.has(slot) && !o.absent {
			return at, o
		}
	}
	return -1, nil
}

// addAsAbsence takes a condition that is !BOUND of an OPTIONAL's variable.
func (t *translator) addAsAbsence(g *group, condition Expression) bool {
	variable, _ := argumentOf(argumentOf(condition, Not), Bound).(Operand)
	_, o := t.witnessed(g, variable.Slot)
	if o != nil {
		o.absent = true
	}
	return o != nil
}

// argumentOf is nil unless the expression is a call of this function of one argument.
func argumentOf(expression Expression, name string) Expression {
	if c, ok := expression.(*Call); ok && c.Name == name && len(c.Arguments) == 1 {
		return c.Arguments[0]
	}
	return nil
}

// requirePatterns makes certain the variables without which a condition cannot be true.
func (t *translator) requirePatterns(g *group, condition Expression) {
	if len(g.elements) > maxReordered {
		return
	}
	required := strictIn(cmp.Or(argumentOf(condition, Bound), condition))
	for _, slot := range required.without(g.certain).list() {
		if at, o := t.witnessed(g, slot); o != nil {
			g.replace(at, func(g *group) {
				g.absorb(o.body)
				t.addFilters(g, o.conditions...)
			})
		}
	}
}

// strictIn returns the variables that make an expression fail if they are unbound.
func strictIn(expression Expression) (slots slotSet) {
	switch e := expression.(type) {
	case Operand:
		return setOf(e.Slot)
	case *Call:
		if slices.Contains([]string{Or, And, If, Coalesce, Bound, In}, e.Name) {
			return slots
		}
		for _, argument := range e.Arguments {
			slots = slots.union(strictIn(argument))
		}
	}
	return slots
}

// replace has add put others in the place of an element. Those that follow may find more to be certain.
func (g *group) replace(at int, add func(*group)) {
	old := *g
	*g = group{}
	for i, e := range old.elements {
		if i == at {
			add(g)
		} else {
			g.add(e.content, e.variables, e.needs.union(e.loose))
		}
	}
	g.variables = g.joined(old.variables)
}
