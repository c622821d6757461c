package rdf

import "strings"

// IsBareLiteral reports whether Turtle and SPARQL read a literal's lexical
// form, without quotes or datatype, as that same literal.
func IsBareLiteral(literal Term) bool {
	switch literal.Datatype {
	case XSDBoolean:
		return literal.Value == "true" || literal.Value == "false"
	case XSDInteger:
		return isDigits(unsigned(literal.Value))
	case XSDDecimal:
		return isDecimal(unsigned(literal.Value))
	case XSDDouble:
		at := strings.IndexAny(literal.Value, "eE")
		if at < 0 {
			return false
		}
		mantissa, exponent := unsigned(literal.Value[:at]), unsigned(literal.Value[at+1:])
		return (isDigits(mantissa) || isDecimal(mantissa)) && isDigits(exponent)
	}
	return false
}

func unsigned(number string) string {
	if rest, found := strings.CutPrefix(number, "+"); found {
		return rest
	}
	return strings.TrimPrefix(number, "-")
}

func isDigits(text string) bool { return text != "" && strings.TrimLeft(text, "0123456789") == "" }

func isDecimal(text string) bool {
	whole, fraction, _ := strings.Cut(text, ".")
	return (whole == "" || isDigits(whole)) && isDigits(fraction)
}
