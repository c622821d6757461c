package value

import "github.com/ricograph/ricograph/internal/rdf/dataset"

// Sum accumulates SUM and AVG. Its zero value is an empty sum. Integers and
// decimals are added apart from floats, so their order never changes the total.
type Sum struct {
	// recent stays small, so that adding to it allocates nothing; what would overflow it moves to earlier.
	recent  dataset.Number
	earlier *Value
	floats  float64
	count   int64
	// kind is the widest kind added so far.
	kind   kind
	failed bool
}

// Add adds a value. Anything but a number, the zero Value included, makes the sum an error.
func (s *Sum) Add(v Value) {
	if v.isExact() && v.big == nil {
		s.AddNumber(dataset.Number{Unscaled: v.number, Scale: v.scale, Integer: v.kind == kindInteger})
		return
	}
	s.count++
	s.kind = max(s.kind, v.kind)
	switch {
	case v.isExact():
		s.carry(v)
	case v.IsNumeric():
		s.floats += v.float()
	default:
		s.failed = true
	}
}

// AddNumber is Add(FromNumber(number)), only quicker.
func (s *Sum) AddNumber(number dataset.Number) {
	s.count++
	if number.Integer {
		s.kind = max(s.kind, kindInteger)
	} else {
		s.kind = max(s.kind, kindDecimal)
	}
	left, right, ok := s.recent.Unscaled, number.Unscaled, number.Scale <= maxScale && s.recent.Scale <= maxScale
	switch {
	case ok && number.Scale < s.recent.Scale:
		right, ok = multiplySmall(right, powersOfTen[s.recent.Scale-number.Scale])
	case ok && number.Scale > s.recent.Scale:
		left, ok = multiplySmall(left, powersOfTen[number.Scale-s.recent.Scale])
	}
	if sum := left + right; ok && (sum > left) == (right > 0) {
		s.recent.Unscaled, s.recent.Scale = sum, max(s.recent.Scale, number.Scale)
		return
	}
	s.carry(FromNumber(s.recent))
	s.recent.Unscaled, s.recent.Scale = number.Unscaled, number.Scale
}

func (s *Sum) carry(v Value) {
	if s.earlier != nil {
		v = addExact(*s.earlier, v)
	}
	if s.failed = s.failed || v.IsZero(); !s.failed {
		s.earlier = new(v)
	}
}

// Size is about how many bytes the sum holds outside itself.
func (s *Sum) Size() int {
	if s.earlier == nil {
		return 0
	}
	return s.earlier.Size()
}

// Total returns the sum: 0 when nothing was added.
func (s *Sum) Total() Value {
	total := FromNumber(s.recent)
	if s.earlier != nil {
		total = addExact(*s.earlier, total)
	}
	switch {
	case s.failed || total.IsZero():
		return Value{}
	case s.kind >= kindFloat:
		return floatNumber(s.kind, total.promote(s.kind)+s.floats)
	}
	total.kind = max(s.kind, kindInteger)
	return total
}

// Average returns the mean: 0 when nothing was added.
func (s *Sum) Average() Value {
	if s.count == 0 {
		return Integer(0)
	}
	return Divide(s.Total(), Integer(s.count))
}
