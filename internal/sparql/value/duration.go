package value

import (
	"cmp"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/ricograph/ricograph/internal/rdf"
)

// SPARQL 1.1 asks for durations only from TIMEZONE. Comparing them, and adding
// them to dates, follows XPath, as most engines do.

const (
	xsdDuration          = rdf.XSD + "duration"
	xsdDayTimeDuration   = rdf.XSD + "dayTimeDuration"
	xsdYearMonthDuration = rdf.XSD + "yearMonthDuration"

	secondsPerDay = 24 * 60 * 60
	// maxYear and maxDurationSeconds keep sums of dates and durations far from overflow.
	maxYear            = 999_999_999
	maxDurationSeconds = 2 * maxYear * 366 * secondsPerDay
	// secondsPerMeanMonth places months among days, for sorting only.
	secondsPerMeanMonth = 2_629_746
)

var durationPattern = regexp.MustCompile(
	`^-?P(?:(\d{1,9})Y)?(?:(\d{1,10})M)?(?:(\d{1,12})D)?(?:T(?:(\d{1,13})H)?(?:(\d{1,15})M)?(?:(\d{1,17})(?:\.(\d+))?S)?)?$`)

// duration keeps nanoseconds within [0, 1e9). All its parts must have one sign.
func duration(months, seconds, nanoseconds int64) Value {
	moment := time.Unix(seconds, nanoseconds)
	v := Value{kind: kindDuration, months: int32(months), number: moment.Unix(), nanoseconds: int32(moment.Nanosecond())}
	if max(months, -months) > math.MaxInt32 || max(seconds, -seconds) > maxDurationSeconds ||
		months > 0 && v.number < 0 || months < 0 && v.number >= 0 && v.hasDayTime() {
		return Value{}
	}
	return v
}

func dayTimeDuration(seconds, nanoseconds int64) Value {
	return duration(0, seconds, nanoseconds).typed(xsdDayTimeDuration)
}

func (v Value) hasDayTime() bool { return v.number != 0 || v.nanoseconds != 0 }

func parseDuration(lexical string) Value {
	match := durationPattern.FindStringSubmatch(lexical)
	if match == nil || strings.HasSuffix(lexical, "P") || strings.HasSuffix(lexical, "T") {
		return Value{}
	}
	part := func(index int) int64 { return digitsValue(match[index]) }
	v := duration(part(1)*12+part(2), part(3)*secondsPerDay+part(4)*3600+part(5)*60+part(6), fractionInNanoseconds(match[7]))
	if lexical[0] == '-' && !v.IsZero() {
		return negateDuration(v)
	}
	return v
}

func negateDuration(v Value) Value {
	return duration(-int64(v.months), -v.number, -int64(v.nanoseconds)).typed(v.tag)
}

func formatDuration(v Value) string {
	switch {
	case v.months < 0 || v.number < 0:
		return "-" + formatDuration(negateDuration(v))
	case v.months == 0 && v.tag == xsdYearMonthDuration:
		return "P0M"
	case v.months == 0 && !v.hasDayTime():
		return "PT0S"
	}
	part := func(count int64, unit string) string {
		if count == 0 {
			return ""
		}
		return strconv.FormatInt(count, 10) + unit
	}
	clock := part(v.number/3600%24, "H") + part(v.number/60%60, "M")
	if nanoseconds := v.number%60*int64(time.Second) + int64(v.nanoseconds); nanoseconds != 0 {
		clock += formatExact(smallNumber(kindDecimal, nanoseconds, nanosecondDigits)) + "S"
	}
	days := part(int64(v.months/12), "Y") + part(int64(v.months%12), "M") + part(v.number/secondsPerDay, "D")
	return "P" + days + strings.TrimSuffix("T"+clock, "T")
}

// relateDurations has no answer where one has more months and the other more days.
func relateDurations(a, b *Value) relation {
	months, rest := cmp.Compare(a.months, b.months), compareInstants(a, b)
	if months*rest < 0 {
		return incomparable
	}
	return relationOf(cmp.Or(months, rest))
}

func orderDurations(a, b Value) int {
	length := func(v Value) int64 { return int64(v.months)*secondsPerMeanMonth + v.number }
	return cmp.Or(cmp.Compare(length(a), length(b)), cmp.Compare(a.nanoseconds, b.nanoseconds), cmp.Compare(a.months, b.months))
}

// addDuration adds a duration to another, or to a date.
func addDuration(to, length Value) Value {
	if to.kind == kindDuration {
		sum := duration(int64(to.months)+int64(length.months), to.number+length.number, int64(to.nanoseconds)+int64(length.nanoseconds))
		if to.tag == length.tag {
			return sum.typed(to.tag)
		}
		return sum
	}
	if !to.isCalendar() {
		return Value{}
	}
	// A month from 31 January is the last day of February.
	start := to.local()
	lastDay := time.Date(start.Year(), start.Month()+time.Month(length.months)+1, 0, 0, 0, 0, 0, time.UTC).Day()
	moved := start.AddDate(0, int(length.months), min(0, lastDay-start.Day()))
	moved = time.Unix(moved.Unix()+length.number, int64(moved.Nanosecond())+int64(length.nanoseconds)).UTC()
	if max(moved.Year(), -moved.Year()) > maxYear {
		return Value{}
	}
	return withPrecision(calendar(kindDateTime, moved, to.zone), to.kind)
}

func zoneDuration(v Value) Value {
	if !v.isCalendar() || v.zone == noZone {
		return Value{}
	}
	return dayTimeDuration(v.zoneSeconds(), 0)
}
