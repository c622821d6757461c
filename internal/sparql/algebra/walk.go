package algebra

// Children returns the patterns directly within a pattern, less those of its expressions.
func Children(pattern Pattern) []Pattern {
	switch p := pattern.(type) {
	case *Join:
		return []Pattern{p.Left, p.Right}
	case *LeftJoin:
		return []Pattern{p.Left, p.Right}
	case *Minus:
		return []Pattern{p.Left, p.Right}
	case *Union:
		return p.Branches
	case *Filter:
		return []Pattern{p.Input}
	case *Graph:
		return []Pattern{p.Input}
	case *Extend:
		return []Pattern{p.Input}
	case *OrderBy:
		return []Pattern{p.Input}
	case *Project:
		return []Pattern{p.Input}
	case *Distinct:
		return []Pattern{p.Input}
	case *Reduced:
		return []Pattern{p.Input}
	case *Slice:
		return []Pattern{p.Input}
	case *Group:
		return []Pattern{p.Input}
	case *Service:
		return []Pattern{p.Input}
	}
	return nil
}

// Expressions returns the expressions that a pattern itself evaluates.
func Expressions(pattern Pattern) []Expression {
	var expressions []Expression
	add := func(expression Expression) {
		if expression != nil {
			expressions = append(expressions, expression)
		}
	}
	switch p := pattern.(type) {
	case *LeftJoin:
		add(p.Condition)
	case *Filter:
		add(p.Condition)
	case *Extend:
		add(p.Expression)
	case *OrderBy:
		for _, key := range p.Keys {
			add(key.Expression)
		}
	case *Group:
		for _, aggregate := range p.Aggregates {
			add(aggregate.Argument)
		}
	}
	return expressions
}

// Operands returns the expressions directly within an expression.
func Operands(expression Expression) []Expression {
	switch e := expression.(type) {
	case *Or:
		return e.Operands
	case *And:
		return e.Operands
	case *Unary:
		return []Expression{e.Operand}
	case *Binary:
		return []Expression{e.Left, e.Right}
	case *In:
		return append([]Expression{e.Operand}, e.List...)
	case *Call:
		return e.Arguments
	case *IRICall:
		return e.Arguments
	}
	return nil
}

// Walk visits a pattern and then, if visit returns true, the patterns within
// it, those of EXISTS included.
func Walk(pattern Pattern, visit func(Pattern) bool) {
	if !visit(pattern) {
		return
	}
	for _, child := range Children(pattern) {
		Walk(child, visit)
	}
	for _, expression := range Expressions(pattern) {
		WalkExpression(expression, func(e Expression) {
			if exists, ok := e.(*Exists); ok {
				Walk(exists.Pattern, visit)
			}
		})
	}
}

// WalkExpression visits an expression and all within it. It does not enter the pattern of an EXISTS.
func WalkExpression(expression Expression, visit func(Expression)) {
	visit(expression)
	for _, operand := range Operands(expression) {
		WalkExpression(operand, visit)
	}
}

// InScope returns the variables that a pattern's solutions may bind (section
// 18.2.1), hidden ones included, in order of first appearance.
func InScope(pattern Pattern) []Variable {
	found := scope{seen: map[Variable]bool{}}
	found.addPattern(pattern)
	return found.variables
}

type scope struct {
	variables []Variable
	seen      map[Variable]bool
}

func (s *scope) add(variables ...Variable) {
	for _, variable := range variables {
		if variable != "" && !s.seen[variable] {
			s.seen[variable] = true
			s.variables = append(s.variables, variable)
		}
	}
}

func (s *scope) addPattern(pattern Pattern) {
	switch p := pattern.(type) {
	case *BGP:
		for _, triple := range p.Triples {
			s.add(triple.Subject.Variable, triple.Predicate.Variable, triple.Object.Variable)
		}
	case *PathPattern:
		s.add(p.Subject.Variable, p.Object.Variable)
	case *Minus:
		s.addPattern(p.Left)
	case *Graph:
		s.add(p.Name.Variable)
		s.addPattern(p.Input)
	case *Extend:
		s.addPattern(p.Input)
		s.add(p.Variable)
	case *Values:
		s.add(p.Variables...)
	case *Project:
		s.add(p.Variables...)
	case *Group:
		s.add(p.Keys...)
		for _, aggregate := range p.Aggregates {
			s.add(aggregate.Variable)
		}
	default:
		for _, child := range Children(pattern) {
			s.addPattern(child)
		}
	}
}
