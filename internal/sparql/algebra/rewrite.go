package algebra

import "slices"

// Rewrite returns a copy of a pattern in which change has replaced each part,
// innermost first, those of EXISTS included. It does not enter a SERVICE, whose
// text is sent as written. The parts that change is given are its own to alter,
// but for the slices of a BGP or a Values.
func Rewrite(pattern Pattern, change func(Pattern) Pattern) Pattern {
	r := rewriter{change}
	return r.pattern(pattern)
}

type rewriter struct{ change func(Pattern) Pattern }

func (r rewriter) pattern(pattern Pattern) Pattern {
	switch p := pattern.(type) {
	case *BGP:
		pattern = new(*p)
	case *PathPattern:
		pattern = new(*p)
	case *Values:
		pattern = new(*p)
	case *Service:
		pattern = new(*p)
	case *Join:
		pattern = &Join{r.pattern(p.Left), r.pattern(p.Right)}
	case *LeftJoin:
		pattern = &LeftJoin{r.pattern(p.Left), r.pattern(p.Right), r.expression(p.Condition)}
	case *Minus:
		pattern = &Minus{r.pattern(p.Left), r.pattern(p.Right)}
	case *Union:
		pattern = &Union{each(p.Branches, r.pattern)}
	case *Filter:
		pattern = &Filter{r.pattern(p.Input), r.expression(p.Condition)}
	case *Graph:
		pattern = &Graph{p.Name, r.pattern(p.Input)}
	case *Extend:
		pattern = &Extend{r.pattern(p.Input), p.Variable, r.expression(p.Expression)}
	case *OrderBy:
		pattern = &OrderBy{r.pattern(p.Input), each(p.Keys, func(key OrderKey) OrderKey {
			return OrderKey{r.expression(key.Expression), key.Descending}
		})}
	case *Project:
		pattern = &Project{r.pattern(p.Input), slices.Clone(p.Variables)}
	case *Distinct:
		pattern = &Distinct{r.pattern(p.Input)}
	case *Reduced:
		pattern = &Reduced{r.pattern(p.Input)}
	case *Slice:
		pattern = &Slice{r.pattern(p.Input), p.Offset, p.Limit}
	case *Group:
		pattern = &Group{r.pattern(p.Input), slices.Clone(p.Keys), each(p.Aggregates, func(aggregate Aggregate) Aggregate {
			aggregate.Argument = r.expression(aggregate.Argument)
			return aggregate
		})}
	}
	return r.change(pattern)
}

func (r rewriter) expression(expression Expression) Expression {
	return MapExpression(expression, func(part Expression) Expression {
		if exists, ok := part.(*Exists); ok {
			return &Exists{r.pattern(exists.Pattern)}
		}
		return part
	})
}

// MapExpression returns a copy of an expression in which change has replaced
// each part, innermost first. It does not enter the pattern of an EXISTS. Nil gives nil.
func MapExpression(expression Expression, change func(Expression) Expression) Expression {
	within := func(operand Expression) Expression { return MapExpression(operand, change) }
	switch e := expression.(type) {
	case nil:
		return nil
	case *Or:
		expression = &Or{each(e.Operands, within)}
	case *And:
		expression = &And{each(e.Operands, within)}
	case *Unary:
		expression = &Unary{e.Operator, within(e.Operand)}
	case *Binary:
		expression = &Binary{e.Operator, within(e.Left), within(e.Right)}
	case *In:
		expression = &In{within(e.Operand), each(e.List, within)}
	case *Call:
		expression = &Call{e.Name, each(e.Arguments, within)}
	case *IRICall:
		expression = &IRICall{e.IRI, each(e.Arguments, within)}
	}
	return change(expression)
}

func each[T any](items []T, change func(T) T) []T {
	changed := slices.Clone(items)
	for i, item := range items {
		changed[i] = change(item)
	}
	return changed
}

// Joined joins patterns, less those that are an empty BGP.
func Joined(patterns ...Pattern) Pattern {
	var whole Pattern = &BGP{}
	for _, pattern := range patterns {
		switch {
		case isEmptyBGP(whole):
			whole = pattern
		case !isEmptyBGP(pattern):
			whole = &Join{whole, pattern}
		}
	}
	return whole
}

func isEmptyBGP(pattern Pattern) bool {
	bgp, ok := pattern.(*BGP)
	return ok && len(bgp.Triples) == 0
}

// Once gives each solution of a pattern once, less any variables but these.
func Once(pattern Pattern, variables []Variable) Pattern {
	return &Distinct{&Project{pattern, variables}}
}

// Triple is the pattern of one triple.
func Triple(subject, predicate, object Node) Pattern {
	return &BGP{[]TriplePattern{{subject, predicate, object}}}
}

// Steps spells out a path as joins and unions, as far as its links, negated sets
// and repetitions, each of which step turns into a pattern. fresh gives a new variable.
func Steps(whole *PathPattern, fresh func() Node, step func(*PathPattern) Pattern) Pattern {
	from, to := whole.Subject, whole.Object
	switch p := whole.Path.(type) {
	case *Inverse:
		return Steps(&PathPattern{to, p.Path, from}, fresh, step)
	case *Alternative:
		union := &Union{}
		for _, choice := range p.Choices {
			union.Branches = append(union.Branches, Steps(&PathPattern{from, choice, to}, fresh, step))
		}
		return union
	case *Sequence:
		var steps []Pattern
		for i, part := range p.Steps {
			next := to
			if i < len(p.Steps)-1 {
				next = fresh()
			}
			steps, from = append(steps, Steps(&PathPattern{from, part, next}, fresh, step)), next
		}
		return Joined(steps...)
	}
	return step(whole)
}

// Excluding is the condition that a variable is none of a set's predicates.
func (p *NegatedSet) Excluding(predicate Variable) Expression {
	in := &In{Operand: predicate}
	for _, excluded := range p.Predicates {
		in.List = append(in.List, &Constant{excluded})
	}
	return &Unary{Not, in}
}
