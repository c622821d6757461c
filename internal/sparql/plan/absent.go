package plan

// A query often allows for properties that a store does not use at all. An
// OPTIONAL, MINUS, EXISTS or branch of a UNION that needs one is left out before
// it is translated, so it costs neither planning nor a test for each row.

import (
	"slices"

	"github.com/ricograph/ricograph/internal/rdf/dataset"
	"github.com/ricograph/ricograph/internal/sparql/algebra"
	"github.com/ricograph/ricograph/internal/sparql/value"
)

// matchesNothing is true only if a pattern has no solution, whatever the row binds.
func (t *translator) matchesNothing(pattern algebra.Pattern) bool {
	if !t.optimise {
		return false
	}
	t.work(16)
	switch p := pattern.(type) {
	case *algebra.BGP:
		return slices.ContainsFunc(p.Triples, func(triple algebra.TriplePattern) bool {
			t.work(16)
			return t.count(dataset.Key{1: t.terms.Intern(triple.Predicate.Term), 2: t.terms.Intern(triple.Object.Term)}) == 0
		})
	case *algebra.PathPattern:
		return t.leadsNowhere(t.path(p.Path))
	case *algebra.Join:
		return t.matchesNothing(p.Left) || t.matchesNothing(p.Right)
	case *algebra.Union:
		return !slices.ContainsFunc(p.Branches, func(branch algebra.Pattern) bool { return !t.matchesNothing(branch) })
	case *algebra.LeftJoin:
		return t.matchesNothing(p.Left)
	case *algebra.Minus:
		return t.matchesNothing(p.Left)
	case *algebra.Filter:
		return t.matchesNothing(p.Input)
	case *algebra.Extend:
		return t.matchesNothing(p.Input)
	case *algebra.Graph:
		return t.matchesNothing(p.Input)
	case *algebra.Project:
		return t.matchesNothing(p.Input)
	case *algebra.Distinct:
		return t.matchesNothing(p.Input)
	case *algebra.Group:
		return len(p.Keys) > 0 && t.matchesNothing(p.Input)
	}
	return false
}

func (t *translator) leadsNowhere(path *Path) bool {
	switch {
	case path.Kind == Link:
		return t.count(dataset.Key{1: path.Predicates[0]}) == 0
	case path.Kind == Choice:
		return !slices.ContainsFunc(path.Parts, func(part *Path) bool { return !t.leadsNowhere(part) })
	}
	return !path.Zero && slices.ContainsFunc(path.Parts, t.leadsNowhere)
}

func (t *translator) boolean(truth bool) Operand {
	return Operand{ID: t.terms.Intern(value.Boolean(truth).Term())}
}

// truthOf is a constant's effective boolean value, if it has one.
func (t *translator) truthOf(expression Expression) (truth, known bool) {
	constant, _ := expression.(Operand)
	return value.FromTerm(t.terms.Term(constant.ID)).EffectiveBoolean()
}

// decided replaces !, && or || with its result, if a constant settles that.
func (t *translator) decided(test *Call) Expression {
	for _, argument := range test.Arguments {
		switch truth, known := t.truthOf(argument); {
		case known && test.Name == Not:
			return t.boolean(!truth)
		case known && truth == (test.Name == Or):
			return t.boolean(truth)
		}
	}
	return test
}
