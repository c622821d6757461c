package plan

// A filter is split at each &&, so that every part can run as early as its own
// variables allow. Where "=" can only mean "the same term", it compares ids;
// and a variable that must be one of some constants, or the same as another
// variable, is bound first and looked up in the index, not scanned and tested.

import (
	"slices"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
	"github.com/ricograph/ricograph/internal/sparql/algebra"
)

type filter struct{ condition Expression }

// conjuncts returns conditions that are all true just when the given one is.
func conjuncts(expression Expression) (parts []Expression) {
	test, _ := expression.(*Call)
	negated, _ := argumentOf(expression, Not).(*Call)
	switch {
	case test == nil:
	case test.Name == And:
		for _, argument := range test.Arguments {
			parts = append(parts, conjuncts(argument)...)
		}
		return parts
	case test.Name == In && len(test.Arguments) == 2:
		expression = call(string(algebra.Equal), test.Arguments...)
	case negated == nil:
	case negated.Name == Or:
		for _, argument := range negated.Arguments {
			parts = append(parts, conjuncts(call(Not, argument))...)
		}
		return parts
	case negated.Name == Not:
		return conjuncts(negated.Arguments[0])
	case negated.Name == string(algebra.NotEqual):
		expression = call(string(algebra.Equal), negated.Arguments...)
	}
	return []Expression{expression}
}

// conditions translates a condition, which may be nil, into parts that can be placed apart.
func (t *translator) conditions(condition algebra.Expression) []Expression {
	switch {
	case condition == nil:
		return nil
	case t.optimise:
		return conjuncts(t.expression(condition))
	}
	return []Expression{t.expression(condition)}
}

func (t *translator) addFilters(g *group, conditions ...Expression) {
	if t.optimise {
		conditions = t.addAsJoins(g, conditions)
	}
	for _, condition := range conditions {
		t.admit()
		v := variablesOf(condition)
		g.add(&filter{condition}, v, v.mentioned)
	}
}

// addAsJoins adds what can do the work of some conditions, and returns those that must still be tested.
func (t *translator) addAsJoins(g *group, conditions []Expression) (left []Expression) {
	for _, condition := range conditions {
		t.requirePatterns(g, condition)
	}
	for _, condition := range conditions {
		condition = t.compareByIdentity(condition, g.resources)
		if truth, _ := t.truthOf(condition); truth || t.addWithin(g, condition) || t.addAsAbsence(g, condition) || t.addAsBinding(g, condition) {
			t.admit()
		} else {
			left = append(left, condition)
		}
	}
	for _, l := range t.lookups(g, left, slotSet{}) {
		g.add(l, l.variables(), l.reads)
	}
	return left
}

// addWithin moves an equality into a nested pattern that binds both its sides, where it can be a join.
func (t *translator) addWithin(g *group, condition Expression) bool {
	if equality(condition) == nil || len(g.elements) > maxReordered {
		return false
	}
	slots := variablesOf(condition).mentioned
	for _, e := range g.elements {
		var parts []*group
		switch c := e.content.(type) {
		case *group:
			parts = []*group{c}
		case *union:
			parts = c.branches
		case *grouping:
			parts = []*group{c.input}
		case *selection:
			if !c.sliced() {
				parts = []*group{c.input}
			}
		}
		if parts != nil && slots.within(e.certain) {
			for _, part := range parts {
				t.addFilters(part, condition)
			}
			return true
		}
	}
	return false
}

// compareByIdentity rewrites "=", "!=" and IN to sameTerm wherever one side is an IRI or a blank node.
func (t *translator) compareByIdentity(expression Expression, resources slotSet) Expression {
	original, ok := expression.(*Call)
	if !ok {
		return expression
	}
	rewritten := call(original.Name)
	for _, argument := range original.Arguments {
		rewritten.Arguments = append(rewritten.Arguments, t.compareByIdentity(argument, resources))
	}
	isResource := func(argument Expression) bool {
		operand, ok := argument.(Operand)
		return ok && (resources.has(operand.Slot) || t.terms.Term(operand.ID).Kind == rdf.KindIRI)
	}
	if slices.ContainsFunc(rewritten.Arguments, isResource) {
		switch algebra.Operator(original.Name) {
		case algebra.Equal:
			return call(SameTerm, rewritten.Arguments...)
		case algebra.NotEqual:
			return call(Not, call(SameTerm, rewritten.Arguments...))
		}
	}
	return rewritten
}

// addAsBinding adds a join that has the effect of a condition, if there is one.
func (t *translator) addAsBinding(g *group, condition Expression) bool {
	if test, ok := condition.(*Call); ok && test.Name == SameTerm {
		left, _ := test.Arguments[0].(Operand)
		right, _ := test.Arguments[1].(Operand)
		if g.certain.has(left.Slot) && g.certain.has(right.Slot) {
			t.matched = t.matched.union(setOf(left.Slot, right.Slot))
			g.addSame(left.Slot, right.Slot)
			return true
		}
	}
	slot, choices := t.choices(condition)
	if !g.certain.has(slot) {
		return false
	}
	slices.Sort(choices)
	var rows [][]dataset.ID
	for _, choice := range slices.Compact(choices) {
		rows = append(rows, []dataset.ID{choice})
	}
	t.matched = t.matched.union(setOf(slot))
	g.addValues([]Slot{slot}, rows)
	return true
}

// choices recognises a condition that holds just when a variable is one of some terms. It returns NoSlot for any other.
func (t *translator) choices(condition Expression) (slot Slot, terms []dataset.ID) {
	test, ok := condition.(*Call)
	if !ok {
		return NoSlot, nil
	}
	switch test.Name {
	case Or:
		for i, argument := range test.Arguments {
			other, more := t.choices(argument)
			if i > 0 && other != slot {
				return NoSlot, nil
			}
			slot, terms = other, append(terms, more...)
		}
	case SameTerm, In, string(algebra.Equal):
		for i, argument := range test.Arguments {
			operand, ok := argument.(Operand)
			switch {
			case operand.Slot != NoSlot && slot == NoSlot && (i == 0 || test.Name != In):
				slot = operand.Slot
			case ok && operand.ID != 0 && (test.Name == SameTerm || t.equalsOnlyItself(operand.ID)):
				terms = append(terms, operand.ID)
			default:
				return NoSlot, nil
			}
		}
	}
	return slot, terms
}

// equalsOnlyItself holds for IRIs and strings. Other literals have several spellings.
func (t *translator) equalsOnlyItself(constant dataset.ID) bool {
	return t.terms.Term(constant).Datatype == ""
}

func (f *filter) plan(p *planner, at situation) Node {
	node := &Filter{}
	node.Condition = p.expression(f.condition, at, &node.Estimate)
	node.rows = selectivity(node.Condition)
	return node
}

func selectivity(condition Expression) float64 {
	switch c := condition.(type) {
	case Operand:
		if c.ID != 0 { // One that is true has been dropped.
			return 0
		}
	case *Memo:
		return selectivity(c.Expression)
	case *Exists:
		return chanceOfAny(*c.Body.estimate())
	case *Call:
		if c.Name == Not {
			return 1 - selectivity(c.Arguments[0])
		}
	}
	return filterSelectivity
}

// same makes two variables agree, by copying whichever is bound first.
type same struct{ left, right Slot }

// addSame needs the group to bind left certainly.
func (g *group) addSame(left, right Slot) {
	g.add(&same{left, right}, binding(left, right), slotSet{})
}

func (s *same) plan(_ *planner, at situation) Node {
	node := &Bind{Estimate: Estimate{rows: 1, cost: rowCost}, Slot: s.right, Expression: Operand{Slot: s.left}}
	if !at.certain.has(s.left) {
		node.Slot, node.Expression = s.left, Operand{Slot: s.right}
	}
	if at.possible.has(node.Slot) {
		node.rows = filterSelectivity
	}
	return node
}
