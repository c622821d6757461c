package plan

// A query often allows for properties that a store does not use at all. An
// OPTIONAL, MINUS, EXISTS or branch of a UNION that needs one is left out before
// it is translated, so it costs neither planning nor a test for each row.

import (
	"cmp"
	"slices"

	"github.com/ricograph/ricograph/internal/rdf/dataset"
	"github.com/ricograph/ricograph/internal/sparql/algebra"
	"github.com/ricograph/ricograph/internal/sparql/value"
)

// matchesNothing is true only if a pattern has no solution, whatever the row binds.
func (t *translator) matchesNothing(pattern algebra.Pattern) bool { return t.emptyPart(pattern) != nil }

// patternOrEmptyPart translates no more of a pattern than it takes to show that it has no solution.
func (t *translator) patternOrEmptyPart(pattern algebra.Pattern) *group {
	return t.pattern(cmp.Or(t.emptyPart(pattern), pattern))
}

// emptyPart is nil, or a triple pattern or a path that has no match and that the pattern needs.
func (t *translator) emptyPart(pattern algebra.Pattern) algebra.Pattern {
	if !t.optimise {
		return nil
	}
	t.work(16)
	switch p := pattern.(type) {
	case *algebra.BGP:
		for i, triple := range p.Triples {
			if t.work(16); t.count(dataset.Key{1: t.terms.Intern(triple.Predicate.Term), 2: t.terms.Intern(triple.Object.Term)}) == 0 {
				return &algebra.BGP{Triples: p.Triples[i : i+1]}
			}
		}
	case *algebra.PathPattern:
		if t.leadsNowhere(t.path(p.Path)) {
			return p
		}
	case *algebra.Join:
		if part := t.emptyPart(p.Left); part != nil {
			return part
		}
		return t.emptyPart(p.Right)
	case *algebra.Union:
		var part algebra.Pattern
		for _, branch := range p.Branches {
			if part = t.emptyPart(branch); part == nil {
				break
			}
		}
		return part
	case *algebra.LeftJoin:
		return t.emptyPart(p.Left)
	case *algebra.Minus:
		return t.emptyPart(p.Left)
	case *algebra.Filter:
		return t.emptyPart(p.Input)
	case *algebra.Extend:
		return t.emptyPart(p.Input)
	case *algebra.Graph:
		return t.emptyPart(p.Input)
	case *algebra.Project:
		return t.emptyPart(p.Input)
	case *algebra.Distinct:
		return t.emptyPart(p.Input)
	case *algebra.Group:
		if len(p.Keys) > 0 {
			return t.emptyPart(p.Input)
		}
	}
	return nil
}

func (t *translator) leadsNowhere(path *Path) bool {
	switch path.Kind {
	case Link:
		return t.count(dataset.Key{1: path.Predicates[0]}) == 0
	case Choice:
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
