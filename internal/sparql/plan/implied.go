package plan

// What a condition needs in order to be true, however it is worded. Only
// look-ups use this, and the condition is still tested after them.

import (
	"slices"

	"github.com/ricograph/ricograph/internal/sparql/algebra"
	"github.com/ricograph/ricograph/internal/sparql/value"
)

const (
	// maxInlined bounds the parts of an expression once its BINDs are written out.
	maxInlined = 200
	// maxEqualities bounds the equalities in one way of a claim, and the ways.
	maxEqualities = 8
)

// A claim holds if all the equalities in one of its ways do.
type claim [][]*Call

// claims returns what some conditions need. The first has one way, which may be empty.
func (t *translator) claims(g *group, conditions []Expression, outer slotSet) []claim {
	claims := []claim{{nil}}
	for _, condition := range conditions {
		for _, part := range t.implied(g, condition, outer) {
			if test := equality(part); test != nil && len(claims[0][0]) < maxReordered {
				claims[0][0] = append(claims[0][0], test)
			} else if either := t.alternatives(g, part, outer); either != nil && len(claims) < maxEqualities {
				claims = append(claims, either)
			}
		}
	}
	return claims
}

// equality returns a condition if it is "=" or sameTerm between two repeatable expressions of variables.
func equality(condition Expression) *Call {
	test, ok := condition.(*Call)
	if !ok || test.Name != string(algebra.Equal) && test.Name != SameTerm || testsPatterns(test) {
		return nil
	}
	for _, side := range test.Arguments {
		if v := variablesOf(side); v.volatile || v.mentioned.empty() {
			return nil
		}
	}
	return test
}

// alternatives takes an || or an IN, each of whose branches needs an equality.
func (t *translator) alternatives(g *group, condition Expression, outer slotSet) (ways claim) {
	test, ok := condition.(*Call)
	if !ok || test.Name != Or && test.Name != In || len(test.Arguments) > maxEqualities {
		return nil
	}
	for i, branch := range test.Arguments {
		if test.Name == In && i == 0 {
			continue
		} else if test.Name == In {
			branch = call(string(algebra.Equal), test.Arguments[0], branch)
		}
		var way []*Call
		for _, part := range t.implied(g, branch, outer) {
			if test := equality(part); test != nil && len(way) < maxEqualities {
				way = append(way, test)
			}
		}
		if ways = append(ways, way); way == nil {
			return nil
		}
	}
	return ways
}

// implied returns conditions that are true whenever the given one is.
func (t *translator) implied(g *group, condition Expression, outer slotSet) (parts []Expression) {
	for _, part := range conjuncts(condition) {
		t.work(bytesPerPart)
		if len(variablesOf(part).mentioned.list()) == 1 { // It may be the outcome of a test in a BIND.
			part = t.inlined(g, part, outer)
		}
		if inner := t.unwrapped(part); inner != nil {
			parts = append(parts, t.implied(&group{}, inner, outer)...)
		} else {
			parts = append(parts, conjuncts(part)...)
		}
	}
	return parts
}

// unwrapped returns the test within IF(test, …, false), COALESCE(test, false), test = true or IF(test, 1, 0) = 1.
func (t *translator) unwrapped(condition Expression) Expression {
	constant := func(expression Expression) value.Value {
		operand, _ := expression.(Operand)
		return value.FromTerm(t.terms.Term(operand.ID))
	}
	isFalse := func(v value.Value) bool { return value.Not(v) == value.Boolean(true) }
	outer, ok := condition.(*Call)
	switch {
	case !ok:
	case outer.Name == If && isFalse(constant(outer.Arguments[2])), outer.Name == Coalesce && len(outer.Arguments) == 2 && isFalse(constant(outer.Arguments[1])):
		return outer.Arguments[0]
	case outer.Name == string(algebra.Equal):
		for side, argument := range outer.Arguments {
			inner, ok := argument.(*Call)
			switch wanted := constant(outer.Arguments[1-side]); {
			case ok && inner.Name == If && isFalse(value.Equal(constant(inner.Arguments[2]), wanted)):
				return inner.Arguments[0]
			case ok && value.Equal(wanted, value.Boolean(true)) == value.Boolean(true):
				return inner
			}
		}
	}
	return nil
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
