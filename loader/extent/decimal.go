package extent

import (
	"strconv"

	"github.com/cockroachdb/apd/v3"
)

const (
	// mostDigits is the length of the longest numeral that is read. It leaves all arithmetic exact.
	mostDigits = 24
	// workingPlaces is how far a fraction such as 1/3 is worked out, and keptPlaces how much of it is kept.
	workingPlaces = 18
	keptPlaces    = 9
)

// arithmetic traps nothing: with numerals bounded, no operation can fail.
var arithmetic = apd.Context{Precision: 200, MaxExponent: apd.MaxExponent, MinExponent: apd.MinExponent, Rounding: apd.RoundHalfUp}

var (
	zero = apd.New(0, 0)
	half = apd.New(5, -1)
	one  = apd.New(1, 0)
)

func calculate(operation func(result, x, y *apd.Decimal) (apd.Condition, error), x, y *apd.Decimal) *apd.Decimal {
	result := new(apd.Decimal)
	_, _ = operation(result, x, y) // no traps, so no errors
	return result
}

func sum(x, y *apd.Decimal) *apd.Decimal        { return calculate(arithmetic.Add, x, y) }
func difference(x, y *apd.Decimal) *apd.Decimal { return calculate(arithmetic.Sub, x, y) }
func product(x, y *apd.Decimal) *apd.Decimal    { return calculate(arithmetic.Mul, x, y) }

func quotient(x, y *apd.Decimal) *apd.Decimal {
	return rounded(calculate(arithmetic.Quo, x, y), workingPlaces)
}

func rounded(x *apd.Decimal, places int32) *apd.Decimal {
	result := new(apd.Decimal)
	_, _ = arithmetic.Quantize(result, x, -places) // no traps, so no errors
	return trimmed(result)
}

// trimmed returns x without zeros at the end of its decimals.
func trimmed(x *apd.Decimal) *apd.Decimal {
	if x.Exponent == 0 {
		return x
	}
	result, _ := new(apd.Decimal).Reduce(x)
	if result.Exponent > 0 {
		_, _ = arithmetic.Quantize(result, result, 0) // no traps, so no errors
	}
	return result
}

// decimalOf reads digits with at most one point, which the caller has checked.
func decimalOf(digits string) *apd.Decimal {
	if whole, err := strconv.ParseInt(digits, 10, 64); err == nil {
		return apd.New(whole, 0)
	}
	value, _, err := apd.NewFromString(digits)
	if err != nil {
		return zero
	}
	return value
}

func isWhole(x *apd.Decimal) bool { return trimmed(x).Exponent >= 0 }

func firstDecimal(x, fallback *apd.Decimal) *apd.Decimal {
	if x == nil {
		return fallback
	}
	return x
}
