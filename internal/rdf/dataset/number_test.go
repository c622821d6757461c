package dataset

import (
	"testing"

	"github.com/ricograph/ricograph/internal/rdf"
)

func TestParseNumber(t *testing.T) {
	for term, want := range map[rdf.Term]Number{
		rdf.Typed("42", rdf.XSDInteger):                 {Unscaled: 42, Integer: true},
		rdf.Typed("+007", rdf.XSDInteger):               {Unscaled: 7, Integer: true},
		rdf.Typed("999999999999999999", rdf.XSDInteger): {Unscaled: 999999999999999999, Integer: true},
		rdf.Typed("-2147483648", rdf.XSDInt):            {Unscaled: -2147483648, Integer: true},
		rdf.Typed("-1.50", rdf.XSDDecimal):              {Unscaled: -150, Scale: 2},
		rdf.Typed(".5", rdf.XSDDecimal):                 {Unscaled: 5, Scale: 1},
		rdf.Typed("3.", rdf.XSDDecimal):                 {Unscaled: 3},
	} {
		if got, ok := ParseNumber(term); !ok || got != want {
			t.Errorf("ParseNumber(%q) = %+v, %t; want %+v", term.Value, got, ok, want)
		}
	}
}

func TestParseNumberLeavesTheRest(t *testing.T) {
	for _, term := range []rdf.Term{
		rdf.Typed("", rdf.XSDInteger), rdf.Typed("-", rdf.XSDInteger), rdf.Typed("1.0", rdf.XSDInteger),
		rdf.Typed("1000000000000000000", rdf.XSDInteger), rdf.Typed("2147483648", rdf.XSDInt),
		rdf.Typed(".", rdf.XSDDecimal), rdf.Typed("1.2.3", rdf.XSDDecimal), rdf.Typed("1e3", rdf.XSDDecimal),
		rdf.Typed("1", rdf.XSDDouble), rdf.String("1"), rdf.IRI("1"),
	} {
		if got, ok := ParseNumber(term); ok {
			t.Errorf("ParseNumber(%+v) = %+v, want no number", term, got)
		}
	}
}
