package plan

import (
	"slices"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/sparql/algebra"
	"github.com/ricograph/ricograph/internal/sparql/value"
)

// A chain such as ?x = 1 || ?x = 2 || … is an IN, and one of != and && a NOT
// IN, which the evaluator answers from a set.

// leastListed is the shortest chain that is worth a set.
const leastListed = 3

// withLists returns the operands of || or, if negated, of &&, with each such chain as one.
func (t *translator) withLists(operands []algebra.Expression, negated bool) []algebra.Expression {
	if len(operands) < leastListed {
		return operands
	}
	var kept []algebra.Expression
	lists := map[string]*algebra.In{}
	for _, operand := range operands {
		member, constants := membership(operand, negated)
		if member == nil {
			kept = append(kept, operand)
			continue
		}
		text := member.String()
		if t.work(len(text)); lists[text] == nil {
			lists[text] = &algebra.In{Operand: member}
			if kept = append(kept, lists[text]); negated {
				kept[len(kept)-1] = &algebra.Unary{Operator: algebra.Not, Operand: lists[text]}
			}
		}
		lists[text].List = append(lists[text].List, constants...)
	}
	return kept
}

// membership recognises a test that a repeatable expression is, or is not, one of some constants.
func membership(test algebra.Expression, negated bool) (member algebra.Expression, constants []algebra.Expression) {
	var pair []algebra.Expression
	switch e := test.(type) {
	case *algebra.Unary:
		if e.Operator == algebra.Not && negated {
			return membership(e.Operand, false)
		}
	case *algebra.In:
		if !negated && repeatable(e.Operand) && !slices.ContainsFunc(e.List, func(item algebra.Expression) bool { return !isConstant(item) }) {
			return e.Operand, e.List
		}
	case *algebra.Binary:
		if e.Operator == algebra.Equal && !negated || e.Operator == algebra.NotEqual && negated {
			pair = []algebra.Expression{e.Left, e.Right}
		}
	case *algebra.Call:
		if e.Name == SameTerm && !negated && slices.ContainsFunc(e.Arguments, isIRI) {
			pair = e.Arguments
		}
	}
	for side, operand := range pair {
		if other := pair[1-side]; isConstant(operand) && !isConstant(other) && repeatable(other) {
			return other, []algebra.Expression{operand}
		}
	}
	return nil, nil
}

func isConstant(expression algebra.Expression) bool {
	_, ok := expression.(*algebra.Constant)
	return ok
}

func isIRI(expression algebra.Expression) bool {
	constant, ok := expression.(*algebra.Constant)
	return ok && constant.Term.Kind == rdf.KindIRI
}

// repeatable tells an expression whose text is all that its value depends on, given the row.
func repeatable(expression algebra.Expression) bool {
	switch e := expression.(type) {
	case *algebra.Exists:
		return false
	case *algebra.Call:
		if function, builtin := value.Builtin(e.Name); builtin && !function.Deterministic {
			return false
		}
	}
	return !slices.ContainsFunc(algebra.Operands(expression), func(operand algebra.Expression) bool { return !repeatable(operand) })
}
