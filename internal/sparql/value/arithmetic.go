package value

import "math"

// promoted returns the kind in which two numbers meet, or kindNone.
func promoted(a, b *Value) kind {
	if !a.IsNumeric() || !b.IsNumeric() {
		return kindNone
	}
	return max(a.kind, b.kind)
}

// Add is the operator "+".
func Add(a, b Value) Value {
	switch to := promoted(&a, &b); to {
	case kindInteger, kindDecimal:
		return addExact(a, b)
	case kindFloat, kindDouble:
		return floatNumber(to, a.promote(to)+b.promote(to))
	}
	switch kindDuration {
	case b.kind:
		return addDuration(a, b)
	case a.kind:
		return addDuration(b, a)
	}
	return Value{}
}

// Subtract is the operator "-".
func Subtract(a, b Value) Value {
	if a.isCalendar() && b.isCalendar() {
		return dayTimeDuration(a.number-b.number, int64(a.nanoseconds-b.nanoseconds))
	}
	return Add(a, Negate(b))
}

// Multiply is the operator "*".
func Multiply(a, b Value) Value {
	switch to := promoted(&a, &b); to {
	case kindInteger, kindDecimal:
		return multiplyExact(a, b)
	case kindFloat, kindDouble:
		return floatNumber(to, a.promote(to)*b.promote(to))
	}
	return Value{}
}

// Divide is the operator "/". The quotient of two integers is a decimal.
func Divide(a, b Value) Value {
	switch to := promoted(&a, &b); to {
	case kindInteger, kindDecimal:
		return divideExact(a, b)
	case kindFloat, kindDouble:
		return floatNumber(to, a.promote(to)/b.promote(to))
	}
	return Value{}
}

// Negate is the unary operator "-".
func Negate(v Value) Value {
	if v.kind == kindDuration {
		return negateDuration(v)
	}
	return mapNumber(v, negateExact, func(number float64) float64 { return -number })
}

// Plus is the unary operator "+".
func Plus(v Value) Value {
	if !v.IsNumeric() {
		return Value{}
	}
	return v.computed()
}

func mapNumber(v Value, exact func(Value) Value, float func(float64) float64) Value {
	switch {
	case v.isExact():
		return exact(v)
	case v.IsNumeric():
		return floatNumber(v.kind, float(v.float()))
	}
	return Value{}
}

func absolute(v Value) Value {
	if v.isExact() && isNegative(v) {
		return negateExact(v)
	}
	return mapNumber(v, Value.computed, math.Abs)
}

func floor(v Value) Value { return mapNumber(v, floorExact, math.Floor) }

func ceiling(v Value) Value { return Negate(floor(Negate(v))) }

// round takes halves towards positive infinity, as XPath does.
func round(v Value) Value {
	switch v.kind {
	case kindInteger:
		return v.computed()
	case kindDecimal:
		return floor(addExact(v, smallNumber(kindDecimal, 5, 1)))
	case kindFloat, kindDouble:
		whole := math.Floor(v.float())
		if v.float()-whole >= 0.5 {
			whole++
		}
		return floatNumber(v.kind, math.Copysign(whole, v.float()))
	}
	return Value{}
}
