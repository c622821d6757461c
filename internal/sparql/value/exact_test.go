package value

import (
	"math"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
)

// exactNumbers lie on both sides of what fits an int64.
var exactNumbers = rapid.Custom(func(t *rapid.T) Value {
	switch rapid.IntRange(0, 2).Draw(t, "form") {
	case 0:
		return Integer(rapid.Int64().Draw(t, "integer"))
	case 1:
		return FromNumber(dataset.Number{Unscaled: rapid.Int64().Draw(t, "unscaled"), Scale: rapid.Uint8Max(maxScale).Draw(t, "scale")})
	}
	return FromTerm(rdf.Typed(rapid.StringMatching(`[+-]?[0-9]{1,22}\.[0-9]{0,22}`).Draw(t, "decimal"), rdf.XSDDecimal))
})

func rational(t *rapid.T, v Value) *big.Rat {
	number, ok := new(big.Rat).SetString(v.Term().Value)
	if !ok {
		t.Fatalf("%q is not a number", v.Term())
	}
	return number
}

func TestArithmeticAgreesWithRationals(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a, b := exactNumbers.Draw(t, "a"), exactNumbers.Draw(t, "b")
		left, right := rational(t, a), rational(t, b)
		for name, want := range map[string]*big.Rat{
			"+": new(big.Rat).Add(left, right), "-": new(big.Rat).Sub(left, right), "*": new(big.Rat).Mul(left, right),
		} {
			if got := rational(t, operators[name](a, b)); got.Cmp(want) != 0 {
				t.Fatalf("%s gives %s, want %s", name, got, want)
			}
		}
		if got, want := Order(a, b), left.Cmp(right); got != want {
			t.Fatalf("Order gives %d, want %d", got, want)
		}
		if got, want := rational(t, floor(a)), new(big.Int).Div(left.Num(), left.Denom()); got.Cmp(new(big.Rat).SetInt(want)) != 0 {
			t.Fatalf("FLOOR gives %s, want %s", got, want)
		}
		if right.Sign() != 0 {
			gap := new(big.Rat).Sub(rational(t, Divide(a, b)), new(big.Rat).Quo(left, right))
			if gap.Abs(gap).Cmp(big.NewRat(1, 1e18)) >= 0 {
				t.Fatalf("/ is off by %s", gap)
			}
		}
	})
}

func TestSumIsExact(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var sum Sum
		want, datatype := new(big.Rat), rdf.XSDInteger
		for _, v := range rapid.SliceOf(exactNumbers).Draw(t, "values") {
			sum.Add(v)
			if want.Add(want, rational(t, v)); v.kind == kindDecimal {
				datatype = rdf.XSDDecimal
			}
		}
		if got := sum.Total(); rational(t, got).Cmp(want) != 0 || got.Term().Datatype != datatype {
			t.Fatalf("got %s, want %s", got.Term(), want)
		}
	})
}

func TestSumAndAverage(t *testing.T) {
	for _, test := range []struct {
		values         []string
		total, average string
	}{
		{nil, "0", "0"},
		{[]string{"1", `"2"^^int`}, "3", "1.5"},
		{[]string{"0.1", "0.2"}, "0.3", "0.15"},
		{[]string{"1.5", "5e-1"}, "2.0E0", "1.0E0"},
		{[]string{"-4611686018427387904", "-4611686018427387904", "-0.5", "0.5"}, `"-9223372036854775808"^^decimal`, `"-2305843009213693952"^^decimal`},
		{[]string{"1", `"2"`}, "error", "error"},
		{[]string{"error", "1"}, "error", "error"},
	} {
		var sum Sum
		for _, source := range test.values {
			sum.Add(parse(t, source))
		}
		if total, average := sum.Total().Term(), sum.Average().Term(); total != parse(t, test.total).Term() || average != parse(t, test.average).Term() {
			t.Errorf("%v: total %s, average %s", test.values, total, average)
		}
	}
}

func TestSumAtTheEdgeOfInt64(t *testing.T) {
	var sum Sum
	sum.AddNumber(dataset.Number{Unscaled: math.MinInt64 / 2})
	sum.AddNumber(dataset.Number{Unscaled: math.MinInt64 / 2})
	sum.AddNumber(dataset.Number{Unscaled: 5, Scale: 1})
	if got := sum.Total().Term().Value; got != "-9223372036854775807.5" {
		t.Errorf("got %s", got)
	}
}

func TestRepeatedSquaringEndsInAnError(t *testing.T) {
	for _, start := range []string{"7", "0.7", "0.1"} {
		v := parse(t, start)
		for range 20 {
			v = Multiply(v, v)
		}
		if !v.IsZero() {
			t.Errorf("%s squared 20 times is still a number", start)
		}
	}
}

func TestSmallNumbersDoNotAllocate(t *testing.T) {
	var sum Sum
	allocations := testing.AllocsPerRun(100, func() {
		v := Multiply(FromTerm(rdf.Typed("2.50", rdf.XSDDecimal)), Add(Integer(3), Integer(4)))
		if truth, _ := Less(v, Integer(100)).EffectiveBoolean(); truth {
			sum.Add(v)
		}
	})
	if allocations > 0 {
		t.Errorf("%v allocations", allocations)
	}
}

func BenchmarkSum(b *testing.B) {
	var sum Sum
	for i := range b.N {
		sum.AddNumber(dataset.Number{Unscaled: int64(i % 1000), Scale: uint8(i % 4)})
	}
}
