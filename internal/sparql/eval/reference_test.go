package eval

// The algebra of section 18.5 of the specification, evaluated as it is written
// there. It shares nothing with the planner or the operators.

import (
	"fmt"
	"maps"
	"slices"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/sparql/algebra"
	"github.com/ricograph/ricograph/internal/sparql/value"
)

type solution map[algebra.Variable]rdf.Term

func (s solution) with(variable algebra.Variable, term rdf.Term) solution {
	extended := maps.Clone(s)
	if !term.IsZero() {
		extended[variable] = term
	}
	return extended
}

func (s solution) only(variables []algebra.Variable) solution {
	kept := maps.Clone(s)
	maps.DeleteFunc(kept, func(variable algebra.Variable, _ rdf.Term) bool { return !slices.Contains(variables, variable) })
	return kept
}

func (s solution) compatible(other solution) bool {
	for variable, term := range s {
		if theirs, bound := other[variable]; bound && theirs != term {
			return false
		}
	}
	return true
}

type reference struct {
	active []rdf.Triple
	named  map[rdf.Term][]rdf.Triple
	// constants are what EXISTS has substituted. They are joined in at each leaf.
	constants solution
	work      *int
}

// maxReferenceWork passes over the queries that would take this evaluator too long.
const maxReferenceWork = 60_000

func newReference(quads []rdf.Quad, from *algebra.Dataset, options Options) reference {
	r := reference{named: map[rdf.Term][]rdf.Triple{}, constants: solution{}, work: new(int)}
	for _, q := range quads {
		isDefault, isNamed := q.Graph.IsZero() || !options.UnnamedDefaultGraph, !q.Graph.IsZero()
		if from != nil {
			isDefault, isNamed = slices.Contains(from.Default, q.Graph), slices.Contains(from.Named, q.Graph)
		}
		if isDefault && !slices.Contains(r.active, q.Triple) {
			r.active = append(r.active, q.Triple)
		}
		if isNamed && !slices.Contains(r.named[q.Graph], q.Triple) {
			r.named[q.Graph] = append(r.named[q.Graph], q.Triple)
		}
	}
	if from != nil {
		for _, name := range from.Named {
			r.named[name] = slices.Clip(r.named[name])
		}
	}
	return r
}

func (r reference) gaveUp() bool { return *r.work > maxReferenceWork }

func (r reference) join(left, right []solution) (joined []solution) {
	if *r.work += len(left) * len(right); r.gaveUp() {
		return nil
	}
	for _, a := range left {
		for _, b := range right {
			if a.compatible(b) {
				merged := maps.Clone(a)
				maps.Copy(merged, b)
				joined = append(joined, merged)
			}
		}
	}
	return joined
}

// match gives the one solution, if any, in which the nodes are these terms.
func match(nodes []algebra.Node, terms ...rdf.Term) []solution {
	s := solution{}
	for i, node := range nodes {
		if node.IsVariable() && s[node.Variable].IsZero() {
			s[node.Variable] = terms[i]
		} else if node.Term != terms[i] && s[node.Variable] != terms[i] {
			return nil
		}
	}
	return []solution{s}
}

func (r reference) leaf(solutions []solution) []solution {
	return r.join([]solution{r.constants}, solutions)
}

func (r reference) solve(pattern algebra.Pattern) (all []solution) {
	if *r.work += len(r.active); r.gaveUp() {
		return nil
	}
	switch p := pattern.(type) {
	case *algebra.BGP:
		return r.bgp(p)
	case *algebra.PathPattern:
		return r.leaf(r.path(p.Subject, p.Path, p.Object))
	case *algebra.Values:
		for _, row := range p.Rows {
			s := solution{}
			for i, term := range row {
				s = s.with(p.Variables[i], term)
			}
			all = append(all, s)
		}
		return r.leaf(all)
	case *algebra.Join:
		return r.join(r.solve(p.Left), r.solve(p.Right))
	case *algebra.Union:
		for _, branch := range p.Branches {
			all = append(all, r.solve(branch)...)
		}
		return all
	case *algebra.Filter:
		return r.filter(r.solve(p.Input), p.Condition)
	case *algebra.LeftJoin:
		return r.leftJoin(p)
	case *algebra.Minus:
		return r.minus(p)
	case *algebra.Extend:
		for _, s := range r.solve(p.Input) {
			all = append(all, r.join([]solution{s}, []solution{solution{}.with(p.Variable, r.evaluate(p.Expression, s).Term())})...)
		}
		return all
	case *algebra.Graph:
		for name, triples := range r.named {
			r.active = triples
			all = append(all, r.join(r.solve(p.Input), match([]algebra.Node{p.Name}, name))...)
		}
		return all
	}
	return r.modify(pattern)
}

func (r reference) bgp(p *algebra.BGP) []solution {
	all := []solution{r.constants}
	for _, pattern := range p.Triples {
		var matches []solution
		for _, t := range r.active {
			matches = append(matches, match([]algebra.Node{pattern.Subject, pattern.Predicate, pattern.Object}, t.Subject, t.Predicate, t.Object)...)
		}
		all = r.join(all, matches)
	}
	return all
}

func (r reference) filter(solutions []solution, condition algebra.Expression) []solution {
	return slices.DeleteFunc(solutions, func(s solution) bool {
		return condition != nil && effectiveTruth(r.evaluate(condition, s)) != isTrue
	})
}

func (r reference) leftJoin(p *algebra.LeftJoin) (all []solution) {
	right := r.solve(p.Right)
	for _, left := range r.solve(p.Left) {
		matches := r.filter(r.join([]solution{left}, right), p.Condition)
		if len(matches) == 0 {
			matches = []solution{left}
		}
		all = append(all, matches...)
	}
	return all
}

func (r reference) minus(p *algebra.Minus) []solution {
	right, leftScope, rightScope := r.solve(p.Right), algebra.InScope(p.Left), algebra.InScope(p.Right)
	return slices.DeleteFunc(r.solve(p.Left), func(left solution) bool {
		*r.work += len(right)
		return !r.gaveUp() && slices.ContainsFunc(right, func(other solution) bool {
			return left.compatible(other) && slices.ContainsFunc(leftScope, func(v algebra.Variable) bool {
				return slices.Contains(rightScope, v) && !left[v].IsZero() && !other[v].IsZero()
			})
		})
	})
}

func (r reference) modify(pattern algebra.Pattern) (all []solution) {
	switch p := pattern.(type) {
	case *algebra.Project:
		inner := r
		inner.constants = r.constants.only(p.Variables)
		for _, s := range inner.solve(p.Input) {
			all = append(all, s.only(p.Variables))
		}
		return r.leaf(all)
	case *algebra.Distinct:
		return distinct(r.solve(p.Input))
	case *algebra.Slice:
		all = r.solve(p.Input)
		all = all[min(len(all), int(p.Offset)):]
		return all[:min(len(all), int(p.Limit))]
	case *algebra.OrderBy:
		all = r.solve(p.Input)
		for _, key := range slices.Backward(p.Keys) {
			slices.SortStableFunc(all, func(a, b solution) int {
				if key.Descending {
					a, b = b, a
				}
				return value.Order(r.evaluate(key.Expression, a), r.evaluate(key.Expression, b))
			})
		}
		return all
	case *algebra.Group:
		return r.leaf(r.group(p))
	}
	panic(fmt.Sprintf("unexpected %T", pattern))
}

func distinct(solutions []solution) []solution {
	seen := map[string]bool{}
	return slices.DeleteFunc(solutions, func(s solution) bool {
		repeat := seen[fmt.Sprint(s)]
		seen[fmt.Sprint(s)] = true
		return repeat
	})
}

func (r reference) group(p *algebra.Group) (all []solution) {
	r.constants = r.constants.only(p.Keys)
	groups := map[string][]solution{}
	if len(p.Keys) == 0 {
		groups[fmt.Sprint(solution{})] = nil
	}
	for _, s := range r.solve(p.Input) {
		key := fmt.Sprint(s.only(p.Keys))
		groups[key] = append(groups[key], s)
	}
	for _, members := range groups {
		result := solution{}
		if len(members) > 0 {
			result = members[0].only(p.Keys)
		}
		for _, aggregate := range p.Aggregates {
			result = result.with(aggregate.Variable, r.aggregate(aggregate, members).Term())
		}
		all = append(all, result)
	}
	return all
}

func (r reference) aggregate(aggregate algebra.Aggregate, members []solution) value.Value {
	var arguments []solution
	for _, member := range members {
		argument := maps.Clone(member)
		maps.DeleteFunc(argument, func(v algebra.Variable, _ rdf.Term) bool { return v.Hidden() })
		if aggregate.Argument != nil {
			argument = solution{}.with("x", r.evaluate(aggregate.Argument, member).Term())
		}
		arguments = append(arguments, argument)
	}
	if aggregate.Distinct {
		arguments = distinct(arguments)
	}
	values, total := []value.Value{}, value.Integer(0)
	for _, argument := range arguments {
		values = append(values, value.FromTerm(argument["x"]))
		total = value.Add(total, value.FromTerm(argument["x"]))
	}
	switch {
	case aggregate.Argument == nil:
		return value.Integer(int64(len(values)))
	case aggregate.Function == "COUNT":
		return value.Integer(int64(len(slices.DeleteFunc(values, value.Value.IsZero))))
	case aggregate.Function == "SUM":
		return total
	case len(values) == 0:
		return value.Value{}
	case aggregate.Function == "MIN":
		return slices.MinFunc(values, value.Order)
	}
	return slices.MaxFunc(values, value.Order)
}
