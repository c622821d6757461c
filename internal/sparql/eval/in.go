package eval

import (
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/sparql/plan"
	"github.com/ricograph/ricograph/internal/sparql/value"
)

// IN looks for its value in a set of the constants in its list, and compares it with the other members in turn.

// bytesPerMember is about what a constant takes in a set.
const bytesPerMember = 256

func (m *machine) compileIn(operand plan.Expression, list []plan.Expression) func() truth {
	var sought value.Value
	var constants value.Set
	ids, onlyIRIs := m.newTupleSet(1), len(list) > 0
	tests := []func() truth{func() truth {
		found, compared := constants.Has(sought)
		m.spend(functionTicks + compared + sought.Size()/bytesPerTick)
		return effectiveTruth(found)
	}}
	for _, member := range list {
		constant, _ := member.(plan.Operand)
		if onlyIRIs = onlyIRIs && m.terms.Term(constant.ID).Kind == rdf.KindIRI; constant.ID != 0 && !m.options.Unoptimised {
			if _, added := ids.add([]id{constant.ID}); added {
				m.memory.use(bytesPerMember)
				constants.Add(m.terms.value(constant.ID))
			}
			continue
		}
		candidate := m.compileComparable(member)
		tests = append(tests, func() truth {
			m.spend(sought.Size() / bytesPerTick)
			return effectiveTruth(value.Equal(sought, candidate()))
		})
	}
	evaluate, anyEqual := m.compileComparable(operand), m.firstThatIs(isTrue, tests)
	variable, _ := operand.(plan.Operand)
	byID, key := onlyIRIs && len(tests) == 1, make([]id, 1)
	return func() truth {
		if key[0] = m.read(variable); byID && key[0] != 0 && !isScratch(key[0]) {
			return truthOf(ids.find(key) >= 0)
		}
		sought = evaluate()
		held := m.hold(&sought)
		result := anyEqual()
		sought = value.Value{}
		m.release(held)
		return result
	}
}
