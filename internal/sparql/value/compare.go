package value

import (
	"cmp"
	"math"
	"strings"
)

// relation is how two values compare under "<".
type relation uint8

const (
	less relation = 1 << iota
	same
	greater
	// unordered is the relation of NaN to any number: every comparison is false.
	unordered
	// incomparable is a type error.
	incomparable
)

func relationOf(order int) relation { return 1 << (order + 1) }

// Equal is the operator "=".
func Equal(a, b Value) Value {
	switch {
	case a.IsZero() || b.IsZero():
		return Value{}
	case a.IsNumeric() && b.IsNumeric():
		return Boolean(relate(&a, &b) == same)
	case a.kind == kindOpaque || b.kind == kindOpaque:
		return equalOpaque(a, b)
	case a.kind != b.kind:
		return Boolean(false)
	case a.isCalendar():
		return equalCalendar(a, b)
	case a.kind == kindBoolean || a.kind == kindDuration:
		return Boolean(relate(&a, &b) == same)
	}
	return Boolean(a.text == b.text && a.tag == b.tag)
}

// equalOpaque cannot tell that two typed literals differ when it does not know the value of one.
func equalOpaque(a, b Value) Value {
	switch {
	case a.kind == b.kind && a.text == b.text && a.tag == b.tag:
		return Boolean(true)
	case !a.isLiteral() || !b.isLiteral() || a.kind == kindText || b.kind == kindText:
		return Boolean(false)
	}
	return Value{}
}

// NotEqual is the operator "!=".
func NotEqual(a, b Value) Value { return Not(Equal(a, b)) }

// Less is the operator "<". Years, months and dates compare with each other by their first instant.
func Less(a, b Value) Value { return holds(relate(&a, &b), less) }

// LessOrEqual is the operator "<=".
func LessOrEqual(a, b Value) Value { return holds(relate(&a, &b), less|same) }

// Greater is the operator ">".
func Greater(a, b Value) Value { return holds(relate(&a, &b), greater) }

// GreaterOrEqual is the operator ">=".
func GreaterOrEqual(a, b Value) Value { return holds(relate(&a, &b), greater|same) }

func holds(found, wanted relation) Value {
	if found == incomparable {
		return Value{}
	}
	return Boolean(found&wanted != 0)
}

func relate(a, b *Value) relation {
	switch to := promoted(a, b); {
	case to >= kindFloat:
		left, right := a.promote(to), b.promote(to)
		if math.IsNaN(left) || math.IsNaN(right) {
			return unordered
		}
		return relationOf(cmp.Compare(left, right))
	case to != kindNone:
		return relationOf(compareExact(*a, *b))
	case a.isCalendar() && b.isCalendar():
		// The W3C tests require that an xsd:date and an xsd:dateTime do not compare.
		if a.kind != b.kind && min(a.kind, b.kind) == kindDate {
			return incomparable
		}
		return relationOf(compareInstants(a, b))
	case a.kind != b.kind:
		return incomparable
	case a.kind == kindDuration:
		return relateDurations(a, b)
	case a.kind == kindBoolean:
		return relationOf(cmp.Compare(a.number, b.number))
	case a.isString() && a.tag == b.tag:
		return relationOf(strings.Compare(a.text, b.text))
	}
	return incomparable
}

// Order is the total order of ORDER BY, MIN and MAX: unbound, blank nodes,
// IRIs, numbers, dates of any precision, durations, booleans, strings, other literals.
// Equal values, such as 1 and 1.0, tie, so that the next sort key decides.
func Order(a, b Value) int {
	if order := cmp.Compare(rank(a.kind), rank(b.kind)); order != 0 {
		return order
	}
	switch {
	case a.IsNumeric():
		return orderNumbers(a, b)
	case a.isCalendar():
		return cmp.Or(compareInstants(&a, &b), cmp.Compare(a.kind, b.kind))
	case a.kind == kindDuration:
		return orderDurations(a, b)
	case a.kind == kindBoolean:
		return cmp.Compare(a.number, b.number)
	}
	if order := strings.Compare(a.text, b.text); order != 0 {
		return order
	}
	return strings.Compare(a.tag, b.tag)
}

func rank(of kind) kind {
	switch of {
	case kindDecimal, kindFloat, kindDouble:
		return kindInteger
	case kindYearMonth, kindDate, kindDateTime:
		return kindYear
	case kindText:
		return kindString
	}
	return of
}

// orderNumbers breaks the ties that rounding makes, which would otherwise not be transitive.
func orderNumbers(a, b Value) int {
	if a.isExact() && b.isExact() {
		return compareExact(a, b)
	}
	left, right := a.promote(kindDouble), b.promote(kindDouble)
	switch {
	case left != right || !a.isExact() && !b.isExact():
		return cmp.Compare(left, right)
	case b.isExact():
		return -orderNumbers(b, a)
	case math.IsInf(right, 0):
		return cmp.Compare(0, right)
	}
	return compareExact(a, floatNumber(kindDouble, right).exact())
}
