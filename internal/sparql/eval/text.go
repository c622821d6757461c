package eval

// A search compares a variable's text, perhaps through STR and LCASE, with a
// constant, and is often asked of every title in the store. Where the term is a
// string, that is done here on its bytes, with no value made and nothing
// allocated. Any other term takes the general path.

import (
	"bytes"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/sparql/algebra"
	"github.com/ricograph/ricograph/internal/sparql/plan"
	"github.com/ricograph/ricograph/internal/sparql/value"
)

// longestSearched bounds the buffer that searches share, which is outside the memory limit.
const longestSearched = 16 << 10

var textTests = map[string]func(text, sought []byte) bool{
	"CONTAINS": bytes.Contains, "STRSTARTS": bytes.HasPrefix, "STRENDS": bytes.HasSuffix, string(algebra.Equal): bytes.Equal,
}

// textSource is a variable within any calls of STR and LCASE.
type textSource struct {
	slot       plan.Slot
	str, lower bool
}

// textSourceOf leaves the slot unset for any other expression.
func textSourceOf(expression plan.Expression) (source textSource) {
	switch e := expression.(type) {
	case plan.Operand:
		source.slot = e.Slot
	case *plan.Call:
		if e.Name == "STR" || e.Name == "LCASE" {
			source = textSourceOf(e.Arguments[0])
			source.str, source.lower = source.str || e.Name == "STR", source.lower || e.Name == "LCASE"
		}
	}
	return source
}

// withTextSearch returns a quicker form of a call's test, if it has one.
func (m *machine) withTextSearch(call *plan.Call, general func() truth) func() truth {
	test := textTests[call.Name]
	if test == nil {
		return general
	}
	source := textSourceOf(call.Arguments[0])
	constant, _ := call.Arguments[1].(plan.Operand)
	wanted := m.terms.Term(constant.ID)
	if source.slot == plan.NoSlot || wanted != rdf.String(wanted.Value) || len(wanted.Value) > largeValue {
		return general
	}
	// To "=", a string with a language is no plain string.
	anyLanguage := source.str || call.Name != string(algebra.Equal)
	sought := []byte(wanted.Value)
	return func() truth {
		term := m.terms.Term(m.row[source.slot])
		plain := term.Kind == rdf.KindLiteral && term.Datatype == "" && (anyLanguage || term.Language == "") && len(term.Value) <= longestSearched
		if plain && source.lower {
			m.text, plain = value.LowerASCII(m.text, term.Value)
		} else if plain {
			m.text = append(m.text[:0], term.Value...)
		}
		if !plain {
			return general()
		}
		m.spend(1 + len(m.text)/bytesPerTick)
		return truthOf(test(m.text, sought))
	}
}
