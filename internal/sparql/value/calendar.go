package value

import (
	"cmp"
	"fmt"
	"math"
	"strings"
	"time"
)

const (
	// noZone marks a date without a time zone. It is then placed in UTC.
	noZone = math.MinInt16
	// maxZone is how many minutes a time zone may be from UTC.
	maxZone = 14 * 60
	// maxYearDigits keeps every instant within the range of package time.
	maxYearDigits    = 9
	nanosecondDigits = 9
)

// dateScanner reads the fields of a date from left to right, and remembers any fault.
type dateScanner struct {
	rest   string
	failed bool
}

func (s *dateScanner) accept(prefix string) (found bool) {
	s.rest, found = strings.CutPrefix(s.rest, prefix)
	return found
}

func (s *dateScanner) digits() string {
	digits := s.rest[:leadingDigits(s.rest)]
	s.rest = s.rest[len(digits):]
	return digits
}

// field reads a separator and two digits.
func (s *dateScanner) field(separator string, least, greatest int) int {
	separated := s.accept(separator)
	digits := s.digits()
	number := int(digitsValue(digits))
	s.failed = s.failed || !separated || len(digits) != 2 || number < least || number > greatest
	return number
}

func (s *dateScanner) year() int {
	negative := s.accept("-")
	digits := s.digits()
	s.failed = len(digits) < 4 || len(digits) > maxYearDigits || len(digits) > 4 && digits[0] == '0'
	if negative {
		return -int(digitsValue(digits))
	}
	return int(digitsValue(digits))
}

func (s *dateScanner) timeOfDay() time.Duration {
	clock := time.Duration(s.field("T", 0, 24)) * time.Hour
	clock += time.Duration(s.field(":", 0, 59)) * time.Minute
	clock += time.Duration(s.field(":", 0, 59)) * time.Second
	if s.accept(".") {
		digits := s.digits()
		s.failed = s.failed || digits == ""
		clock += time.Duration(fractionInNanoseconds(digits))
	}
	s.failed = s.failed || clock > 24*time.Hour
	return clock
}

func fractionInNanoseconds(digits string) int64 {
	digits = digits[:min(len(digits), nanosecondDigits)]
	return digitsValue(digits) * powersOfTen[nanosecondDigits-len(digits)]
}

func (s *dateScanner) zone() int16 {
	if s.rest == "" {
		return noZone
	}
	if s.accept("Z") {
		return 0
	}
	sign, separator := 1, "+"
	if s.rest[0] == '-' {
		sign, separator = -1, "-"
	}
	minutes := s.field(separator, 0, 14)*60 + s.field(":", 0, 59)
	s.failed = s.failed || minutes > maxZone
	return int16(sign * minutes)
}

func parseCalendar(lexical string, of kind) Value {
	scanner := dateScanner{rest: lexical}
	year, month, day, clock := scanner.year(), 1, 1, time.Duration(0)
	if of >= kindYearMonth {
		month = scanner.field("-", 1, 12)
	}
	if of >= kindDate {
		day = scanner.field("-", 1, 31)
	}
	if of == kindDateTime {
		clock = scanner.timeOfDay()
	}
	zone := scanner.zone()
	midnight := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	if scanner.failed || scanner.rest != "" || midnight.Day() != day {
		return Value{}
	}
	return calendar(of, midnight.Add(clock), zone)
}

// calendar takes the local date and time as if they were in UTC.
func calendar(of kind, local time.Time, zone int16) Value {
	v := Value{kind: of, nanoseconds: int32(local.Nanosecond()), zone: zone}
	v.number = local.Unix() - v.zoneSeconds()
	return v
}

func (v Value) zoneSeconds() int64 {
	if v.zone == noZone {
		return 0
	}
	return int64(v.zone) * 60
}

func (v Value) local() time.Time {
	return time.Unix(v.number+v.zoneSeconds(), int64(v.nanoseconds)).UTC()
}

func formatCalendar(v Value) string {
	layouts := [...]string{kindYear: "2006", kindYearMonth: "2006-01", kindDate: time.DateOnly, kindDateTime: "2006-01-02T15:04:05.999999999"}
	return v.local().Format(layouts[v.kind]) + formatZone(v.zone)
}

func formatZone(zone int16) string {
	switch {
	case zone == noZone:
		return ""
	case zone == 0:
		return "Z"
	case zone < 0:
		return fmt.Sprintf("-%02d:%02d", -zone/60, -zone%60)
	}
	return fmt.Sprintf("+%02d:%02d", zone/60, zone%60)
}

func compareInstants(a, b *Value) int {
	return cmp.Or(cmp.Compare(a.number, b.number), cmp.Compare(a.nanoseconds, b.nanoseconds))
}

// equalCalendar follows XPath for xsd:dateTime. For the other types the W3C
// tests follow XSD, where a missing time zone can leave the answer unknown.
func equalCalendar(a, b Value) Value {
	apart := max(a.number-b.number, b.number-a.number)
	if a.kind != kindDateTime && (a.zone == noZone) != (b.zone == noZone) && apart <= maxZone*60 {
		return Value{}
	}
	return Boolean(compareInstants(&a, &b) == 0)
}

// withPrecision cuts a date down to a coarser kind, or takes the first instant of a finer one.
func withPrecision(v Value, to kind) Value {
	if to == kindDateTime {
		return calendar(to, v.local(), v.zone)
	}
	year, month, day := v.local().Date()
	if to < kindDate {
		day = 1
	}
	if to < kindYearMonth {
		month = time.January
	}
	return calendar(to, time.Date(year, month, day, 0, 0, 0, 0, time.UTC), v.zone)
}

// calendarField reads a field of the dates that are precise enough to have it.
func calendarField(needs kind, field func(time.Time) int) func(Value) Value {
	return func(v Value) Value {
		if !v.isCalendar() || v.kind < needs {
			return Value{}
		}
		return Integer(int64(field(v.local())))
	}
}

func monthNumber(local time.Time) int { return int(local.Month()) }

func seconds(v Value) Value {
	if v.kind != kindDateTime {
		return Value{}
	}
	return smallNumber(kindDecimal, int64(v.local().Second())*int64(time.Second)+int64(v.nanoseconds), nanosecondDigits)
}

func zoneText(v Value) Value {
	if !v.isCalendar() {
		return Value{}
	}
	return String(formatZone(v.zone))
}
