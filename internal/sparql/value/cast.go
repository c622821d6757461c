package value

import (
	"math"
	"strconv"
	"strings"
)

// XPath writes a float within these bounds without an exponent.
const (
	leastPlainFloat    = 1e-6
	greatestPlainFloat = 1e6
)

// Cast returns the constructor function of an XSD datatype, given its IRI.
func Cast(iri string) (Function, bool) {
	target, found := datatypes[iri]
	if !found {
		return Function{}, false
	}
	return unary(func(v Value) Value {
		result := target.restrict(convert(v, target.kind))
		if target.allows != nil {
			return result.typed(iri)
		}
		return result
	}), true
}

func convert(v Value, to kind) Value {
	target := Value{kind: to}
	switch {
	case to == kindString:
		return castToString(v)
	case v.kind == kindString:
		return datatype{kind: to}.parse(strings.Trim(v.text, " \t\r\n"))
	case v.isCalendar() && target.isCalendar():
		return withPrecision(v, to)
	case v.kind == kindDuration && to == kindDuration:
		return v.computed()
	case v.kind == kindBoolean:
		return convert(Integer(v.number), to)
	case v.IsNumeric():
		return convertNumber(v, to)
	}
	return Value{}
}

func convertNumber(v Value, to kind) Value {
	switch to {
	case kindBoolean:
		truth, _ := v.EffectiveBoolean()
		return Boolean(truth)
	case kindFloat, kindDouble:
		return floatNumber(to, v.promote(to))
	case kindInteger, kindDecimal:
		number := v.exact().computed()
		if number.IsZero() {
			return number
		}
		number.kind = to
		if to == kindInteger {
			return truncateExact(number)
		}
		return number
	}
	return Value{}
}

func castToString(v Value) Value {
	switch v.kind {
	case kindNone, kindBlank:
		return Value{}
	case kindFloat, kindDouble:
		size := math.Abs(v.float())
		if size == 0 || size >= floatNumber(v.kind, leastPlainFloat).float() && size < greatestPlainFloat {
			return String(strconv.FormatFloat(v.float(), 'f', -1, v.kind.floatBits()))
		}
	}
	return String(v.canonical())
}
