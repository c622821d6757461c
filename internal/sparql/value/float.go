package value

import (
	"math"
	"strconv"
	"strings"

	"github.com/cockroachdb/apd/v3"
)

// maxExactInFloat is the greatest magnitude below which a float64 holds every integer.
const maxExactInFloat = 1 << 53

func floatNumber(of kind, number float64) Value {
	if of == kindFloat {
		number = float64(float32(number))
	}
	return Value{kind: of, number: int64(math.Float64bits(number))}
}

func (k kind) floatBits() int {
	if k == kindFloat {
		return 32
	}
	return 64
}

func (v Value) float() float64 { return math.Float64frombits(uint64(v.number)) }

// promote returns the double nearest to any number or, for kindFloat, the float nearest to that.
func (v Value) promote(to kind) float64 {
	switch {
	case !v.isExact():
		return v.float()
	case to == kindFloat:
		return float64(float32(v.promote(kindDouble)))
	case v.big == nil && max(v.number, -v.number) < maxExactInFloat:
		return float64(v.number) / float64(powersOfTen[v.scale])
	}
	// Out of range, ParseFloat gives the infinity that XSD asks for.
	number, _ := strconv.ParseFloat(formatExact(v), 64)
	return number
}

// exact returns the shortest decimal that names a float, or the zero Value for NaN and the infinities.
func (v Value) exact() Value {
	if v.isExact() {
		return v
	}
	number, _, err := apd.NewFromString(strconv.FormatFloat(v.float(), 'E', -1, v.kind.floatBits()))
	if err != nil || number.Form != apd.Finite {
		return Value{}
	}
	return bigNumber(kindDecimal, number)
}

func parseFloat(lexical string, of kind) Value {
	switch lexical {
	case "INF", "+INF":
		return floatNumber(of, math.Inf(1))
	case "-INF":
		return floatNumber(of, math.Inf(-1))
	case "NaN":
		return floatNumber(of, math.NaN())
	}
	// Go also reads hexadecimal, underscores and words, which XSD does not.
	if strings.Trim(lexical, "0123456789+-.eE") != "" {
		return Value{}
	}
	number, err := strconv.ParseFloat(lexical, of.floatBits())
	if err != nil && !math.IsInf(number, 0) {
		return Value{}
	}
	return floatNumber(of, number)
}

// formatFloat writes XSD's canonical form, such as 1.5E3.
func formatFloat(v Value) string {
	number := v.float()
	switch {
	case math.IsNaN(number):
		return "NaN"
	case math.IsInf(number, 1):
		return "INF"
	case math.IsInf(number, -1):
		return "-INF"
	}
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(number, 'E', -1, v.kind.floatBits()), "E")
	if !strings.Contains(mantissa, ".") {
		mantissa += ".0"
	}
	power, _ := strconv.Atoi(exponent)
	return mantissa + "E" + strconv.Itoa(power)
}
