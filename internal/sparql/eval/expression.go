package eval

// An expression is compiled for what its user wants: a truth (condition.go), an
// id, or a value. Terms are decoded, and results given ids, only at the edges
// between these, so that BOUND, sameTerm, IF and COALESCE touch no text.

import (
	"fmt"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/sparql/algebra"
	"github.com/ricograph/ricograph/internal/sparql/plan"
	"github.com/ricograph/ricograph/internal/sparql/value"
)

const (
	// functionTicks is the work of a function call, and bytesPerTick what a long argument adds.
	functionTicks = 16
	bytesPerTick  = 16
)

var binaryOperators = map[algebra.Operator]func(a, b value.Value) value.Value{
	algebra.Equal: value.Equal, algebra.NotEqual: value.NotEqual,
	algebra.Less: value.Less, algebra.LessOrEqual: value.LessOrEqual,
	algebra.Greater: value.Greater, algebra.GreaterOrEqual: value.GreaterOrEqual,
	algebra.Add: value.Add, algebra.Subtract: value.Subtract,
	algebra.Multiply: value.Multiply, algebra.Divide: value.Divide,
}

var unaryOperators = map[algebra.Operator]func(value.Value) value.Value{
	algebra.Add: value.Plus, algebra.Subtract: value.Negate,
}

// compileID gives zero for a failure.
func (m *machine) compileID(expression plan.Expression) func() id {
	switch e := expression.(type) {
	case plan.Operand:
		m.memory.use(bytesPerOperand)
		return func() id { return m.settled(m.read(e)) }
	case *plan.Memo:
		return memoised(m, e.Key, m.compileID(e.Expression), nil)
	case *plan.Call:
		if e.Name == plan.If || e.Name == plan.Coalesce {
			return compileChoice(m, e, m.compileID, func(term id) bool { return term == 0 })
		}
	}
	evaluate := m.compileValue(expression)
	return func() id { return m.intern(evaluate()) }
}

// compileChoice compiles IF or COALESCE, whose result is one of its arguments.
func compileChoice[T any](m *machine, call *plan.Call, compile func(plan.Expression) func() T, failed func(T) bool) func() T {
	var failure T
	if call.Name == plan.If {
		condition := m.compileTest(call.Arguments[0])
		branches := [...]func() T{isTrue: compile(call.Arguments[1]), isFalse: compile(call.Arguments[2]), isError: func() T { return failure }}
		return func() T { return branches[condition()]() }
	}
	choices := compileEach(call.Arguments, compile)
	return func() T {
		m.spend(len(choices))
		for _, choice := range choices {
			if result := choice(); !failed(result) {
				return result
			}
		}
		return failure
	}
}

func compileEach[T any](expressions []plan.Expression, compile func(plan.Expression) T) []T {
	compiled := make([]T, len(expressions))
	for i, expression := range expressions {
		compiled[i] = compile(expression)
	}
	return compiled
}

// compileComparable is compileValue for a user that needs no number's lexical form.
func (m *machine) compileComparable(expression plan.Expression) func() value.Value {
	switch e := expression.(type) {
	case plan.Operand:
		if e.Slot != plan.NoSlot {
			return func() value.Value { return m.terms.comparable(m.row[e.Slot]) }
		}
	case *plan.Memo:
		return memoised(m, e.Key, m.compileComparable(e.Expression), func(v value.Value) bool { return v.IsNumeric() && v.Size() < largeValue })
	case *plan.Call:
		if e.Name == plan.If || e.Name == plan.Coalesce {
			return compileChoice(m, e, m.compileComparable, value.Value.IsZero)
		}
	}
	return m.compileValue(expression)
}

// compileValue gives the zero Value for a failure.
func (m *machine) compileValue(expression plan.Expression) func() value.Value {
	m.memory.use(bytesPerOperand)
	if isLogical(expression) {
		test := m.compileTest(expression)
		values := [...]value.Value{isFalse: value.Boolean(false), isTrue: value.Boolean(true), isError: {}}
		return func() value.Value { return values[test()] }
	}
	switch e := expression.(type) {
	case plan.Operand:
		if e.Slot != plan.NoSlot {
			return func() value.Value { return m.terms.value(m.row[e.Slot]) }
		}
		constant := m.terms.value(e.ID)
		return func() value.Value { return constant }
	case *plan.Memo:
		// Text in a memo would escape the memory limit, so only ids and numbers are kept.
		return m.compileValue(e.Expression)
	case *plan.Call:
		return m.compileCall(e)
	}
	panic(fmt.Sprintf("unknown expression %T", expression))
}

func (m *machine) compileCall(call *plan.Call) func() value.Value {
	if call.Name == plan.If || call.Name == plan.Coalesce {
		return compileChoice(m, call, m.compileValue, value.Value.IsZero)
	}
	if apply := binaryOperators[algebra.Operator(call.Name)]; apply != nil && len(call.Arguments) == 2 {
		left, right := m.compileComparable(call.Arguments[0]), m.compileComparable(call.Arguments[1])
		return func() value.Value {
			m.spend(functionTicks)
			a := left()
			held := m.hold(&a)
			b := right()
			m.release(held + m.hold(&b))
			return apply(a, b)
		}
	}
	if apply := unaryOperators[algebra.Operator(call.Name)]; apply != nil {
		operand := m.compileComparable(call.Arguments[0])
		return func() value.Value { return apply(operand()) }
	}
	if call.Name == "STR" {
		if variable, _ := call.Arguments[0].(plan.Operand); variable.Slot != plan.NoSlot {
			return func() value.Value { return m.str(m.row[variable.Slot]) }
		}
	}
	function, known := value.Builtin(call.Name)
	if !known {
		function, known = value.Cast(call.Name)
	}
	if !known {
		// The standard makes an unknown function an error in the expression, not in the query.
		return func() value.Value { return value.Value{} }
	}
	m.namesBlanks = m.namesBlanks || call.Name == "BNODE"
	return m.compileFunction(function, compileEach(call.Arguments, m.compileValue))
}

// str is STR of a term, which need not be parsed for that.
func (m *machine) str(id id) value.Value {
	term := m.terms.Term(id)
	if m.spend(functionTicks); term.Kind != rdf.KindIRI && term.Kind != rdf.KindLiteral {
		return value.Value{}
	}
	return value.String(term.Value)
}

func (m *machine) compileFunction(function value.Function, arguments []func() value.Value) func() value.Value {
	values := make([]value.Value, len(arguments))
	return func() value.Value {
		length, held := 0, 0
		for i, argument := range arguments {
			values[i] = argument()
			length, held = length+values[i].Size(), held+m.hold(&values[i])
		}
		m.spend(functionTicks + length/bytesPerTick)
		result, err := function.Call(m.environment, values)
		abortIf(err)
		m.release(held)
		clear(values)
		return result
	}
}
