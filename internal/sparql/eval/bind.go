package eval

import (
	"cmp"
	"math"

	"github.com/ricograph/ricograph/internal/sparql/plan"
	"github.com/ricograph/ricograph/internal/sparql/value"
)

// BIND gives its value an id, which lasts as long as the query. But a value that
// is in no join, or that the store lacks, is often used once and dropped, and there
// may be one for each of millions of rows. So after the first few, it is kept in a
// scratch cell, whose id is good only while the row lasts. Whatever stores ids
// calls settled for a lasting one, and whatever compares them calls sameTerm.

// firstScratch is the lowest id of a scratch cell.
const firstScratch id = math.MaxUint32 - 1<<24

// lastingValues is how many of a BIND's values get ids at once, so that a memo can serve inputs that repeat. Tests lower it.
var lastingValues = 1024

func isScratch(term id) bool { return term >= firstScratch }

func (m *machine) settled(term id) id {
	if isScratch(term) {
		return m.settle(term)
	}
	return term
}

func (m *machine) settle(term id) id {
	cell := m.terms.scratch[term-firstScratch]
	if cell.id == 0 {
		cell.id = m.intern(cell.value)
	}
	return cell.id
}

// known is the lasting id that a scratch cell has been given, if any.
func (m *machine) known(term id) id {
	if isScratch(term) {
		return cmp.Or(m.terms.scratch[term-firstScratch].id, term)
	}
	return term
}

func (m *machine) sameTerm(a, b id) bool {
	return a == b || isScratch(max(a, b)) && m.terms.Term(a) == m.terms.Term(b)
}

func (m *machine) compileBind(node *plan.Bind, next step) step {
	cell, scratch, compile := &m.row[node.Slot], &cachedValue{}, m.compileID
	if node.Unmatched {
		compile = func(expression plan.Expression) func() id { return m.compilePassing(expression, scratch) }
	}
	evaluate := compile(node.Expression)
	return func() bool {
		result := evaluate()
		if *cell != 0 {
			return result != 0 && !m.sameTerm(result, *cell) || next()
		}
		if node.Scanned && isScratch(result) {
			m.spend(functionTicks + scratch.value.Size()/bytesPerTick)
			if stored, found := m.data.Lookup(scratch.value.Term()); found {
				result = stored
			}
		}
		*cell = result
		if !isScratch(result) {
			more := next()
			*cell = 0
			return more
		}
		held := m.hold(&scratch.value)
		more := next()
		*cell, scratch.value = 0, value.Value{}
		m.release(held)
		return more
	}
}

// compilePassing is compileID for a result that may be left in a scratch cell.
func (m *machine) compilePassing(expression plan.Expression, scratch *cachedValue) func() id {
	within := func(part plan.Expression) func() id { return m.compilePassing(part, scratch) }
	switch e := expression.(type) {
	case *plan.Memo:
		return memoised(m, e.Key, within(e.Expression), func(term id) bool { return !isScratch(term) })
	case *plan.Call:
		if e.Name == plan.If || e.Name == plan.Coalesce {
			return compileChoice(m, e, within, func(term id) bool { return term == 0 })
		}
	}
	m.terms.scratch = push(&m.memory, m.terms.scratch, scratch)
	scratchID := firstScratch + id(len(m.terms.scratch)-1)
	if scratchID == math.MaxUint32 {
		abort(errOutOfIDs)
	}
	evaluate, lasting := m.compileValue(expression), 0
	operand, isOperand := expression.(plan.Operand)
	return func() id {
		if term := m.read(operand); isOperand && !isScratch(term) {
			return term
		}
		v := evaluate()
		if v.IsZero() || lasting < lastingValues && v.Size() < largeValue && m.memory.canSpare(0) {
			lasting++
			return m.intern(v)
		}
		*scratch = cachedValue{value: v}
		return scratchID
	}
}

// compilePresence is compileID for a user that only asks whether there is a value.
func (m *machine) compilePresence(expression plan.Expression) func() id {
	if operand, ok := expression.(plan.Operand); ok {
		return func() id { return m.read(operand) }
	}
	scratch := &cachedValue{}
	evaluate := m.compilePassing(expression, scratch)
	return func() id {
		defer func() { scratch.value = value.Value{} }()
		return evaluate()
	}
}
