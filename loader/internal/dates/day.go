// Package dates finds the beginning and end of catalogue dates. It gives no
// more precision than the text is sure of.
package dates

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// Years outside these bounds are placeholders ("0000", "9999") or not years.
const (
	firstYear = 1
	lastYear  = 2200
)

// Day is a date of any precision: Day, or Month and Day, may be zero. A zero Year is no date.
type Day struct {
	Year, Month, Day int
}

// String writes the date as XML Schema does.
func (d Day) String() string {
	switch {
	case d.Month == 0:
		return fmt.Sprintf("%04d", d.Year)
	case d.Day == 0:
		return fmt.Sprintf("%04d-%02d", d.Year, d.Month)
	}
	return fmt.Sprintf("%04d-%02d-%02d", d.Year, d.Month, d.Day)
}

// valid keeps as much of a date as exists in the calendar: AtoM writes 2016-00-00 for a year.
func valid(year, month, day int) Day {
	switch {
	case year < firstYear || year > lastYear:
		return Day{}
	case month < 1 || month > 12:
		return Day{Year: year}
	case time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC).Day() != day:
		return Day{Year: year, Month: month}
	}
	return Day{year, month, day}
}

// Order is how a date such as 01/02/1950 is to be read.
type Order uint8

// The orders.
const (
	UnknownOrder Order = iota
	DayFirst
	MonthFirst
)

// OrderFor returns the habit of a language tag. English has both, so it needs a region, and Canada's won't do.
func OrderFor(tag string) Order {
	switch strings.ToLower(strings.ReplaceAll(tag, "_", "-")) {
	case "", "en", "en-ca":
		return UnknownOrder
	case "en-us":
		return MonthFirst
	}
	return DayFirst
}

var (
	yearFirst  = regexp.MustCompile(`^(\d{4})(?:[-/.](\d\d?)(?:[-/.](\d\d?)(?:[T ]\d\d?:\d\d.*)?)?)?$`)
	compact    = regexp.MustCompile(`^(\d{4})(\d\d)(\d\d)$`)
	yearLast   = regexp.MustCompile(`^(\d\d?)([-/.])(\d\d?)[-/.](\d{4})(?: \d\d?:\d\d.*)?$`)
	namedMonth = regexp.MustCompile(`^(?:(\d\d?)(?:st|nd|rd|th|er|\.)?[ -](?:de )?)?(\pL{3,})\.?[ -](?:(\d\d?)(?:st|nd|rd|th)?,? )?(?:de )?(\d{4})$`)
	yearThen   = regexp.MustCompile(`^(\d{4}),? (\pL{3,})\.?(?: (\d\d?))?$`)
)

// monthNames has the names of each month in the languages that extents are read in.
var monthNames = [12]string{
	"january janvier enero janeiro januar januari gennaio", "february février febrero fevereiro februar februari febbraio",
	"march mars marzo março märz maart", "april avril abril aprile", "may mai mayo maio mei maggio maj",
	"june juin junio junho juni giugno", "july juillet julio julho juli luglio", "august août agosto augustus augusti",
	"september septembre septiembre setembro settembre", "october octobre octubre outubro oktober ottobre",
	"november novembre noviembre novembro", "december décembre diciembre dezembro dezember dicembre",
}

// monthNamed returns the month that a name or abbreviation stands for, or zero.
func monthNamed(word string) int {
	word = " " + strings.ToLower(word)
	for i, names := range monthNames {
		if strings.Contains(" "+names, word) {
			return i + 1
		}
	}
	return 0
}

func number(digits string) int {
	value, _ := strconv.Atoi(digits) // An absent part is zero.
	return value
}

// parseDay reads text that is one date and nothing else. If day and month could
// be swapped and order doesn't say, it keeps the year and reports the doubt.
func parseDay(text string, order Order) (day Day, ambiguous bool) {
	for _, pattern := range []*regexp.Regexp{yearFirst, compact} {
		if part := pattern.FindStringSubmatch(text); part != nil {
			return valid(number(part[1]), number(part[2]), number(part[3])), false
		}
	}
	if part := namedMonth.FindStringSubmatch(text); part != nil && monthNamed(part[2]) != 0 {
		return valid(number(part[4]), monthNamed(part[2]), max(number(part[1]), number(part[3]))), false
	}
	if part := yearThen.FindStringSubmatch(text); part != nil && monthNamed(part[2]) != 0 {
		return valid(number(part[1]), monthNamed(part[2]), number(part[3])), false
	}
	part := yearLast.FindStringSubmatch(text)
	if part == nil {
		return Day{}, false
	}
	first, second, year := number(part[1]), number(part[3]), number(part[4])
	switch {
	case second > 12:
		return valid(year, first, second), false
	case first > 12 || first == second || part[2] == "." || order == DayFirst:
		return valid(year, second, first), false
	case order == MonthFirst:
		return valid(year, first, second), false
	}
	return valid(year, 0, 0), true
}
