package eval

// The reference evaluator's expressions and property paths.

import (
	"slices"
	"strconv"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/sparql/algebra"
	"github.com/ricograph/ricograph/internal/sparql/value"
)

func (r reference) evaluate(expression algebra.Expression, s solution) value.Value {
	var operands []value.Value
	for _, operand := range algebra.Operands(expression) {
		operands = append(operands, r.evaluate(operand, s))
	}
	switch e := expression.(type) {
	case algebra.Variable:
		return value.FromTerm(s[e])
	case *algebra.Constant:
		return value.FromTerm(e.Term)
	case *algebra.Exists:
		r.constants = s
		return value.Boolean(!r.gaveUp() && len(r.solve(e.Pattern)) > 0)
	case *algebra.Unary:
		return value.Not(operands[0])
	case *algebra.Binary:
		return binaryOperators[e.Operator](operands[0], operands[1])
	case *algebra.Or:
		return anyOf(operands, func(v value.Value) value.Value { return v })
	case *algebra.And:
		return value.Not(anyOf(operands, value.Not))
	case *algebra.In:
		return anyOf(operands[1:], func(v value.Value) value.Value { return value.Equal(operands[0], v) })
	}
	return apply(expression.(*algebra.Call).Name, operands)
}

func anyOf(operands []value.Value, test func(value.Value) value.Value) value.Value {
	result := value.Boolean(false)
	for _, operand := range operands {
		if holds, ok := test(operand).EffectiveBoolean(); !ok {
			result = value.Value{}
		} else if holds {
			return value.Boolean(true)
		}
	}
	return result
}

func apply(name string, operands []value.Value) (result value.Value) {
	switch name {
	case "BOUND":
		return value.Boolean(!operands[0].IsZero())
	case "IF":
		return map[truth]value.Value{isTrue: operands[1], isFalse: operands[2]}[effectiveTruth(operands[0])]
	case "COALESCE":
		return append(slices.DeleteFunc(operands, value.Value.IsZero), result)[0]
	}
	function, _ := value.Builtin(name)
	result, _ = function.Call(nil, operands)
	return result
}

func (r reference) path(from algebra.Node, path algebra.Path, to algebra.Node) (all []solution) {
	switch p := path.(type) {
	case *algebra.Inverse:
		return r.path(to, p.Path, from)
	case *algebra.Alternative:
		for _, choice := range p.Choices {
			all = append(all, r.path(from, choice, to)...)
		}
		return all
	case *algebra.Sequence:
		all = []solution{{}}
		for i, step := range p.Steps {
			*r.work++
			next := algebra.Node{Variable: algebra.HiddenVariable("middle" + strconv.Itoa(*r.work))}
			if i == len(p.Steps)-1 {
				next = to
			}
			all, from = r.join(all, r.path(from, step, next)), next
		}
		return all
	}
	starts := map[rdf.Term]bool{from.Term: true, to.Term: true, r.constants[from.Variable]: true, r.constants[to.Variable]: true}
	delete(starts, rdf.Term{})
	for _, t := range r.active {
		starts[t.Subject], starts[t.Object] = true, true
	}
	for start := range starts {
		if r.gaveUp() {
			return nil
		}
		for _, end := range r.walk(start, path, false) {
			*r.work++
			all = append(all, match([]algebra.Node{from, to}, start, end)...)
		}
	}
	return all
}

func (r reference) walk(from rdf.Term, path algebra.Path, backward bool) (ends []rdf.Term) {
	switch p := path.(type) {
	case *algebra.Link:
		return r.follow(from, backward, func(predicate rdf.Term) bool { return predicate == p.Predicate })
	case *algebra.NegatedSet:
		return r.follow(from, backward, func(predicate rdf.Term) bool { return !slices.Contains(p.Predicates, predicate) })
	case *algebra.Inverse:
		return r.walk(from, p.Path, !backward)
	case *algebra.Alternative:
		for _, choice := range p.Choices {
			ends = append(ends, r.walk(from, choice, backward)...)
		}
	case *algebra.Sequence:
		steps := slices.Clone(p.Steps)
		if ends = []rdf.Term{from}; backward {
			slices.Reverse(steps)
		}
		for _, step := range steps {
			ends = r.walkAll(nil, ends, step, backward)
		}
	case *algebra.ZeroOrOne:
		return r.walkAll([]rdf.Term{from}, []rdf.Term{from}, p.Path, backward)
	case *algebra.ZeroOrMore:
		return r.close([]rdf.Term{from}, p.Path, backward)
	case *algebra.OneOrMore:
		return r.close(r.walkAll(nil, []rdf.Term{from}, p.Path, backward), p.Path, backward)
	}
	return ends
}

func (r reference) follow(from rdf.Term, backward bool, allowed func(rdf.Term) bool) (ends []rdf.Term) {
	*r.work++
	for _, t := range r.active {
		if backward {
			t.Subject, t.Object = t.Object, t.Subject
		}
		if t.Subject == from && allowed(t.Predicate) {
			ends = append(ends, t.Object)
		}
	}
	return ends
}

// walkAll adds to a set the nodes that are a path away from any start.
func (r reference) walkAll(set, starts []rdf.Term, path algebra.Path, backward bool) []rdf.Term {
	for _, start := range starts {
		for _, end := range r.walk(start, path, backward) {
			if !slices.Contains(set, end) {
				set = append(set, end)
			}
		}
	}
	return set
}

func (r reference) close(set []rdf.Term, path algebra.Path, backward bool) []rdf.Term {
	for i := 0; i < len(set); i++ {
		set = r.walkAll(set, set[i:i+1], path, backward)
	}
	return set
}
