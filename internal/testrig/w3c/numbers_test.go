package w3c_test

import (
	"math/big"

	"github.com/ricograph/ricograph/internal/rdf"
)

// respelledNumbers are the tests that expect another spelling of the right
// number. SPARQL gives a computed number a value and a datatype but no
// spelling, and the tests contradict each other: add-numbers-cast wants the
// decimal "6", and plus-1-corrected the decimal "3.0".
var respelledNumbers = []string{
	"expr-ops/add-numbers-cast", "expr-ops/subtract-numbers-cast", "expr-ops/multiply-numbers-cast",
	"expr-ops/divide-numbers-cast", "expr-ops/unplus-2", "expr-ops/unminus-2",
	"aggregates/agg-avg-02", "aggregates/agg-err-02", "aggregates/agg-avg-distinct", "aggregates/agg-sum-distinct",
	"cast/cast-float", "cast/cast-double", "functions/plus-1-corrected", "functions/coalesce01",
	// These also respell numbers of their own data, which the store keeps as written.
	"csv-tsv-res/tsv03", "aggregates/agg-min-02", "cast/cast-decimal",
}

// respelled writes a number as a fraction, without help from the engine under test.
func respelled(term rdf.Term) rdf.Term {
	if term.Datatype == rdf.XSDDecimal || term.Datatype == rdf.XSDFloat || term.Datatype == rdf.XSDDouble {
		if number, ok := new(big.Rat).SetString(term.Value); ok {
			term.Value = number.String()
		}
	}
	return term
}
