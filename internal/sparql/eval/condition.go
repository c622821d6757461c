package eval

// Conditions, in SPARQL's logic of true, false and error.

import (
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/sparql/algebra"
	"github.com/ricograph/ricograph/internal/sparql/plan"
	"github.com/ricograph/ricograph/internal/sparql/value"
)

type truth uint8

const (
	isFalse truth = iota
	isTrue
	isError
)

func truthOf(condition bool) truth {
	if condition {
		return isTrue
	}
	return isFalse
}

func effectiveTruth(v value.Value) truth {
	if condition, ok := v.EffectiveBoolean(); ok {
		return truthOf(condition)
	}
	return isError
}

// isLogical tells the expressions that compileTest evaluates itself.
func isLogical(expression plan.Expression) bool {
	switch e := expression.(type) {
	case *plan.Exists:
		return true
	case *plan.Call:
		switch e.Name {
		case plan.Or, plan.And, plan.Not, plan.Bound, plan.SameTerm, plan.In:
			return true
		}
	}
	return false
}

func (m *machine) compileTest(expression plan.Expression) func() truth {
	switch e := expression.(type) {
	case *plan.Memo:
		return memoised(m, e.Key, m.compileTest(e.Expression), nil)
	case *plan.Exists:
		return m.compileExists(e)
	case *plan.Call:
		if isLogical(e) {
			return m.compileLogic(e)
		}
		return m.withIdentity(e, m.withTextSearch(e, m.compileTruth(e)))
	}
	return m.compileTruth(expression)
}

// withIdentity decides "=" and "!=" by ids where the right side turns out to be an IRI.
func (m *machine) withIdentity(call *plan.Call, general func() truth) func() truth {
	equal := call.Name == string(algebra.Equal)
	if !equal && call.Name != string(algebra.NotEqual) {
		return general
	}
	left, _ := call.Arguments[0].(plan.Operand)
	right, _ := call.Arguments[1].(plan.Operand)
	if left.Slot == plan.NoSlot || right.Slot == plan.NoSlot {
		return general
	}
	var last id
	var isIRI bool
	return func() truth {
		a, b := m.row[left.Slot], m.row[right.Slot]
		if isScratch(a) || isScratch(b) {
			return general()
		}
		if b != last {
			_, isNumber := m.terms.number(b)
			last, isIRI = b, !isNumber && m.terms.Term(b).Kind == rdf.KindIRI
		}
		if !isIRI || a == 0 {
			return general()
		}
		return truthOf(a == b == equal)
	}
}

func (m *machine) compileTruth(expression plan.Expression) func() truth {
	evaluate := m.compileComparable(expression)
	return func() truth { return effectiveTruth(evaluate()) }
}

func (m *machine) compileLogic(call *plan.Call) func() truth {
	switch call.Name {
	case plan.Or:
		return m.firstThatIs(isTrue, compileEach(call.Arguments, m.compileTest))
	case plan.And:
		return m.firstThatIs(isFalse, compileEach(call.Arguments, m.compileTest))
	case plan.Not:
		operand := m.compileTest(call.Arguments[0])
		return func() truth { return opposite[operand()] }
	case plan.Bound:
		variable := m.compilePresence(call.Arguments[0])
		return func() truth { return truthOf(variable() != 0) }
	case plan.SameTerm:
		return m.compileSameTerm(call.Arguments[0], call.Arguments[1])
	}
	return m.compileIn(call.Arguments[0], call.Arguments[1:])
}

var opposite = [...]truth{isFalse: isTrue, isTrue: isFalse, isError: isError}

// firstThatIs is || or &&: one decisive operand outweighs any errors.
func (m *machine) firstThatIs(decisive truth, operands []func() truth) func() truth {
	return func() truth {
		m.spend(len(operands))
		result := opposite[decisive]
		for _, operand := range operands {
			switch operand() {
			case decisive:
				return decisive
			case isError:
				result = isError
			}
		}
		return result
	}
}

func (m *machine) compileSameTerm(left, right plan.Expression) func() truth {
	a, leftIsOperand := left.(plan.Operand)
	b, rightIsOperand := right.(plan.Operand)
	if leftIsOperand && rightIsOperand {
		return func() truth {
			if a, b := m.read(a), m.read(b); a != 0 && b != 0 {
				return truthOf(m.sameTerm(a, b))
			}
			return isError
		}
	}
	function, _ := value.Builtin(plan.SameTerm)
	evaluate := m.compileFunction(function, compileEach([]plan.Expression{left, right}, m.compileValue))
	return func() truth { return effectiveTruth(evaluate()) }
}

func (m *machine) compileExists(exists *plan.Exists) func() truth {
	findsNothing, saved := m.compile(exists.Body, stop), make([]id, len(exists.Substituted))
	if _, isScan := exists.Body.(*plan.Scan); isScan { // It hides no variables.
		return func() truth { return truthOf(!findsNothing()) }
	}
	return func() truth {
		for i, slot := range exists.Substituted {
			saved[i], m.base[slot] = m.base[slot], m.row[slot]
		}
		found := !findsNothing()
		for i, slot := range exists.Substituted {
			m.base[slot] = saved[i]
		}
		return truthOf(found)
	}
}
