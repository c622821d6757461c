package dataset

import "github.com/ricograph/ricograph/internal/rdf"

// maxDigits is how many decimal digits always fit an int64.
const maxDigits = 18

// Number is a small exact number: Unscaled / 10^Scale.
type Number struct {
	Unscaled int64
	Scale    uint8
	// Integer tells xsd:integer and xsd:int from xsd:decimal.
	Integer bool
}

// ParseNumber reads a valid xsd:integer, xsd:int or xsd:decimal of up to 18
// digits. Any other term, numeric or not, is left to the general path.
func ParseNumber(term rdf.Term) (Number, bool) {
	number := Number{Integer: term.Datatype == rdf.XSDInteger || term.Datatype == rdf.XSDInt}
	if !number.Integer && term.Datatype != rdf.XSDDecimal {
		return Number{}, false
	}
	text, negative := term.Value, false
	if text != "" && (text[0] == '-' || text[0] == '+') {
		text, negative = text[1:], text[0] == '-'
	}
	digits, afterPoint := 0, false
	for i := range len(text) {
		switch c := text[i]; {
		case c == '.' && !afterPoint && !number.Integer:
			afterPoint = true
		case c >= '0' && c <= '9' && digits < maxDigits:
			digits++
			number.Unscaled = number.Unscaled*10 + int64(c-'0')
			if afterPoint {
				number.Scale++
			}
		default:
			return Number{}, false
		}
	}
	if negative {
		number.Unscaled = -number.Unscaled
	}
	if digits == 0 || term.Datatype == rdf.XSDInt && number.Unscaled != int64(int32(number.Unscaled)) {
		return Number{}, false
	}
	return number, true
}
