package value

import (
	"hash/maphash"
	"math"
	"slices"
)

var keySeed = maphash.MakeSeed()

// EqualityKey is the same for any two values that are "=" or the same term.
// An xsd:float has none, since it equals all the numbers that round to it.
func (v *Value) EqualityKey() (key uint64, ok bool) {
	switch {
	case v.kind == kindFloat:
		return 0, false
	case v.kind == kindDouble && math.IsNaN(v.float()):
		return 0, true // Its hash would be random.
	case v.IsNumeric():
		return maphash.Comparable(keySeed, v.promote(kindDouble)), true
	case v.isCalendar() || v.kind == kindDuration || v.kind == kindBoolean:
		return maphash.Comparable(keySeed, v.number), true
	}
	return maphash.String(keySeed, v.text), true
}

// RoughKey is an EqualityKey that every value has. Numbers that round to one xsd:float share it.
func (v *Value) RoughKey() uint64 {
	rough := *v
	if v.IsNumeric() {
		rough = floatNumber(kindDouble, float64(float32(v.promote(kindDouble))))
	}
	key, _ := rough.EqualityKey()
	return key
}

// Set answers IN for a list of constants, in a time that seldom depends on its length.
type Set struct {
	byKey map[uint64][]Value
	// sorts are the members by their kind, and whether they have a time zone.
	sorts [][]Value
}

// Add takes a value that is not the zero one.
func (s *Set) Add(v Value) {
	if key, ok := v.EqualityKey(); ok {
		if s.byKey == nil {
			s.byKey = map[uint64][]Value{}
		}
		s.byKey[key] = append(s.byKey[key], v)
	}
	at := slices.IndexFunc(s.sorts, func(sort []Value) bool { return sort[0].kind == v.kind && sort[0].hasZone() == v.hasZone() })
	if at < 0 {
		at, s.sorts = len(s.sorts), append(s.sorts, nil)
	}
	s.sorts[at] = append(s.sorts[at], v)
}

func (v *Value) hasZone() bool { return v.zone != noZone }

// Has is true if a member is "=", and otherwise fails if a comparison does. It also tells how many it made.
func (s *Set) Has(v Value) (result Value, compared int) {
	result = Boolean(false)
	anyEqual := func(members []Value) bool {
		compared += len(members)
		for i := range members {
			switch equal := Equal(v, members[i]); {
			case equal.IsZero():
				result = equal
			case equal.number != 0:
				return true
			}
		}
		return false
	}
	if key, ok := v.EqualityKey(); ok && anyEqual(s.byKey[key]) {
		return Boolean(true), compared
	}
	for _, sort := range s.sorts {
		// Where the key has settled equality, one member shows whether the rest fail.
		if first := &sort[0]; !comparedOneByOne(&v, first) {
			sort = sort[:1]
		}
		if anyEqual(sort) {
			return Boolean(true), compared
		}
	}
	return result, compared
}

// comparedOneByOne tells sorts of value for which neither a key nor one example decides.
func comparedOneByOne(a, b *Value) bool {
	if a.IsNumeric() && b.IsNumeric() {
		return a.kind == kindFloat || b.kind == kindFloat
	}
	return a.isCalendar() && a.kind == b.kind && a.hasZone() != b.hasZone()
}
