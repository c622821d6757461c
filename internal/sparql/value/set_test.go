package value

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/ricograph/ricograph/internal/rdf"
)

func TestSetAgreesWithEqual(t *testing.T) {
	var values []Value
	for _, source := range strings.Fields(`<a:a> <a:b> "a:a" "a" "a"@en "a"@fr 0 -0e0 1 1.0 1e0 "1"^^float "01"^^int 0.1 0.1e0 "0.1"^^float 2 "NaN"^^double
		true "1"^^boolean "x"^^integer "a"^^<a:t> "b"^^<a:t> "1950"^^gYear "1950Z"^^gYear "1951Z"^^gYear "1950-01-01"^^date "P1D"^^duration "PT24H"^^duration
		"1950-01-01T01:00:00+01:00"^^dateTime "1950-01-01T00:00:00"^^dateTime error`) {
		values = append(values, parse(t, source))
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range 20_000 {
		var set Set
		var members []rdf.Term
		sought, want := values[random.IntN(len(values))], Boolean(false)
		for range random.IntN(6) {
			member := values[random.IntN(len(values)-1)]
			set.Add(member)
			if Equal(sought, member) == Boolean(true) && sought.RoughKey() != member.RoughKey() {
				t.Fatalf("%v and %v are equal, but their keys differ", sought.Term(), member.Term())
			}
			if members = append(members, member.Term()); want != Boolean(true) && Equal(sought, member) != Boolean(false) {
				want = Equal(sought, member)
			}
		}
		if got, _ := set.Has(sought); got != want {
			t.Fatalf("%v IN %v: got %v, want %v", sought.Term(), members, got.Term(), want.Term())
		}
	}
}
