package value

import (
	"cmp"
	"math"
	"math/bits"
	"strconv"
	"strings"

	"github.com/cockroachdb/apd/v3"
)

// An integer or decimal is "small", an int64 and a scale, whenever it fits.
// Each operation tries that form first, and falls back on apd when it overflows.

const (
	// maxScale is the greatest power of ten in an int64.
	maxScale = 18
	// maxDigits bounds an exact number, so that repeated squaring cannot
	// exhaust memory. As in XPath, an overflow is an error in the expression.
	maxDigits = 20_000
	// quotientPlaces is where a quotient that does not end is cut off.
	quotientPlaces = 18
)

var powersOfTen = func() (powers [maxScale + 1]int64) {
	powers[0] = 1
	for i := 1; i < len(powers); i++ {
		powers[i] = powers[i-1] * 10
	}
	return powers
}()

// unrounded is apd's context for exact addition and multiplication.
var unrounded = &apd.BaseContext

func smallNumber(of kind, unscaled int64, scale uint8) Value {
	if unscaled == math.MinInt64 || scale > maxScale {
		return bigNumber(of, apd.New(unscaled, -int32(scale)))
	}
	return Value{kind: of, number: unscaled, scale: scale}
}

// bigNumber takes ownership of number. The result is small if it can be, as zero always is.
func bigNumber(of kind, number *apd.Decimal) Value {
	if number.Exponent < 0 || number.IsZero() {
		number.Reduce(number)
	}
	if max(number.NumDigits(), -int64(number.Exponent)) > maxDigits {
		return Value{}
	}
	if number.Exponent > 0 {
		number.Coeff.Mul(&number.Coeff, bigPowerOfTen(int64(number.Exponent)))
		number.Exponent = 0
	}
	if !number.Coeff.IsInt64() || number.Exponent < -maxScale {
		return Value{kind: of, big: number}
	}
	return Value{kind: of, number: number.Coeff.Int64() * int64(number.Sign()), scale: uint8(-number.Exponent)}
}

func bigPowerOfTen(exponent int64) *apd.BigInt {
	if exponent <= maxScale {
		return apd.NewBigInt(powersOfTen[exponent])
	}
	return new(apd.BigInt).Exp(apd.NewBigInt(10), apd.NewBigInt(exponent), nil)
}

// decimal returns an exact number in apd's form, which the caller must not change.
func (v Value) decimal() *apd.Decimal {
	if v.big != nil {
		return v.big
	}
	return apd.New(v.number, -int32(v.scale))
}

func parseExact(lexical string, of kind) Value {
	unsigned := trimSign(lexical)
	whole, fraction, hasPoint := strings.Cut(unsigned, ".")
	digits := len(whole) + len(fraction)
	if digits == 0 || digits > maxDigits || hasPoint && of == kindInteger || !allDigits(whole) || !allDigits(fraction) {
		return Value{}
	}
	if digits > maxScale {
		number, _, err := apd.NewFromString(lexical)
		if err != nil {
			return Value{}
		}
		return bigNumber(of, number)
	}
	unscaled := digitsValue(whole)*powersOfTen[len(fraction)] + digitsValue(fraction)
	if lexical[0] == '-' {
		unscaled = -unscaled
	}
	return smallNumber(of, unscaled, uint8(len(fraction)))
}

func trimSign(number string) string {
	if number != "" && (number[0] == '-' || number[0] == '+') {
		return number[1:]
	}
	return number
}

func leadingDigits(content string) int {
	count := 0
	for count < len(content) && content[count] >= '0' && content[count] <= '9' {
		count++
	}
	return count
}

func allDigits(content string) bool { return leadingDigits(content) == len(content) }

func digitsValue(digits string) (number int64) {
	for i := range len(digits) {
		number = number*10 + int64(digits[i]-'0')
	}
	return number
}

// formatExact writes the canonical form of XSD 1.1: no trailing zeros, and no point in a whole number.
func formatExact(v Value) string {
	if v.big != nil {
		return v.big.Text('f')
	}
	for v.scale > 0 && v.number%10 == 0 {
		v.number, v.scale = v.number/10, v.scale-1
	}
	if v.scale == 0 {
		return strconv.FormatInt(v.number, 10)
	}
	return v.decimal().Text('f')
}

func multiplySmall(a, b int64) (product int64, ok bool) {
	high, low := bits.Mul64(uint64(max(a, -a)), uint64(max(b, -b)))
	return a * b, high == 0 && low <= math.MaxInt64
}

// aligned gives two small numbers the same scale.
func aligned(a, b *Value) (left, right int64, ok bool) {
	left, right, ok = a.number, b.number, true
	switch {
	case a.big != nil || b.big != nil:
		ok = false
	case a.scale < b.scale:
		left, ok = multiplySmall(left, powersOfTen[b.scale-a.scale])
	case a.scale > b.scale:
		right, ok = multiplySmall(right, powersOfTen[a.scale-b.scale])
	}
	return left, right, ok
}

func compareExact(a, b Value) int {
	if left, right, ok := aligned(&a, &b); ok {
		return cmp.Compare(left, right)
	}
	return a.decimal().Cmp(b.decimal())
}

func addExact(a, b Value) Value {
	if left, right, ok := aligned(&a, &b); ok {
		if sum := left + right; (sum > left) == (right > 0) {
			return smallNumber(max(a.kind, b.kind), sum, max(a.scale, b.scale))
		}
	}
	return applyBig(unrounded.Add, a, b)
}

func multiplyExact(a, b Value) Value {
	if product, ok := multiplySmall(a.number, b.number); ok && a.big == nil && b.big == nil {
		return smallNumber(max(a.kind, b.kind), product, a.scale+b.scale)
	}
	return applyBig(unrounded.Mul, a, b)
}

func applyBig(operation func(result, a, b *apd.Decimal) (apd.Condition, error), a, b Value) Value {
	result := new(apd.Decimal)
	if _, err := operation(result, a.decimal(), b.decimal()); err != nil {
		return Value{}
	}
	return bigNumber(max(a.kind, b.kind), result)
}

// divideExact keeps quotientPlaces, or more where the dividend has more or where nothing else would be left.
func divideExact(a, b Value) Value {
	if b.big == nil && b.number == 0 {
		return Value{}
	}
	if left, right, ok := aligned(&a, &b); ok && left%right == 0 {
		return smallNumber(kindDecimal, left/right, 0)
	}
	dividend, divisor := a.decimal(), b.decimal()
	places := max(quotientPlaces, -int64(dividend.Exponent))
	quotient := truncatedQuotient(dividend, divisor, places)
	if quotient.IsZero() {
		quotient = truncatedQuotient(dividend, divisor, places+quotientPlaces+divisor.NumDigits())
	}
	return bigNumber(kindDecimal, quotient)
}

func truncatedQuotient(dividend, divisor *apd.Decimal, places int64) *apd.Decimal {
	quotient := &apd.Decimal{Exponent: int32(-places), Negative: dividend.Negative != divisor.Negative}
	quotient.Coeff.Mul(&dividend.Coeff, bigPowerOfTen(places+int64(dividend.Exponent-divisor.Exponent)))
	quotient.Coeff.Quo(&quotient.Coeff, &divisor.Coeff)
	return quotient
}

func negateExact(v Value) Value {
	if v.big != nil {
		return bigNumber(v.kind, new(apd.Decimal).Neg(v.big))
	}
	return smallNumber(v.kind, -v.number, v.scale)
}

func isNegative(v Value) bool { return v.number < 0 || v.big != nil && v.big.Negative }

// truncateExact drops the fraction.
func truncateExact(v Value) Value {
	if v.big == nil {
		return smallNumber(v.kind, v.number/powersOfTen[v.scale], 0)
	}
	whole := &apd.Decimal{Negative: v.big.Negative}
	whole.Coeff.Quo(&v.big.Coeff, bigPowerOfTen(-int64(v.big.Exponent)))
	return bigNumber(v.kind, whole)
}

func floorExact(v Value) Value {
	whole := truncateExact(v)
	if compareExact(whole, v) > 0 {
		return addExact(whole, Integer(-1))
	}
	return whole
}
