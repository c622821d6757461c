package dates

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"

	"github.com/ricograph/ricograph/loader"
)

// Range is the earliest and the latest of some dates. Either may be absent.
type Range struct {
	Begin, End Day
}

// Span returns the range that covers all the dates, and a message for each bound it could not read in full.
func Span(dates []loader.Date, order Order) (span Range, doubts []string) {
	bound := func(text string) Range {
		found, ambiguous := parseRange(text, order)
		switch {
		case ambiguous:
			doubts = append(doubts, fmt.Sprintf(
				"the date %q could have the day or the month first, so only its year is typed; "+
					"--lang en-GB or --lang en-US settles it", text))
		case found.Begin.Year != 0:
		case shortYear.MatchString(text):
			doubts = append(doubts, fmt.Sprintf("the date %q has no century, so it is not typed; write the year in full", text))
		case serialDay.MatchString(text):
			doubts = append(doubts, fmt.Sprintf("the date %q looks like a spreadsheet's count of days, so it is not typed; format its column as dates", text))
		}
		return found
	}
	for _, date := range dates {
		found := Range{Begin: bound(date.Begin).Begin, End: bound(date.End).End}
		if found == (Range{}) {
			found = bound(date.Text)
		}
		span.cover(found)
	}
	return span, doubts
}

func (r *Range) cover(other Range) {
	if other.Begin.Year != 0 && (r.Begin.Year == 0 || instant(other.Begin, 0) < instant(r.Begin, 0)) {
		r.Begin = other.Begin
	}
	if other.End.Year != 0 && (r.End.Year == 0 || instant(other.End, 99) > instant(r.End, 99)) {
		r.End = other.End
	}
}

// instant orders days, with absent standing in for the parts that one lacks.
func instant(day Day, absent int) int {
	return day.Year*10000 + cmp.Or(day.Month, absent)*100 + cmp.Or(day.Day, absent)
}

var (
	shortYear = regexp.MustCompile(`^\d\d?[-/.](?:\d\d?|\pL{3})[-/.]\d\d$`)
	serialDay = regexp.MustCompile(`^[1-4]\d{4}$`)
	// yearMention matches 1950, 1950s, 1950-55 and RAD's 195-. The groups are decade, last digit, "s" and short end.
	yearMention = regexp.MustCompile(`\b(1\d\d|20\d)(?:(\d)(?:('?s)|[-–](\d\d)\b(?:[-/]\d\d?\b)?)?\b|[-?u](?:\W|$))`)
	// rangeSeparators are tried in order, the least ambiguous first.
	rangeSeparators = []string{" - ", " – ", " to ", "–", "/", "-"}
)

// maxRangeLength is the longest text worth trying as two full dates.
const maxRangeLength = 64

func parseRange(text string, order Order) (found Range, ambiguous bool) {
	text = strings.Trim(text, " []().,?")
	if text == "" {
		return Range{}, false
	}
	// A second part that is no month, as in 1950-55, ends a range.
	if day, ambiguous := parseDay(text, order); day.Year != 0 && (day.Month != 0 || ambiguous) {
		return Range{day, day}, ambiguous
	}
	if found, ambiguous = twoDays(text, order); found != (Range{}) {
		return found, ambiguous
	}
	if found = yearsIn(text); found == (Range{}) {
		day, _ := parseDay(text, order)
		found = Range{day, day}
	}
	return found, false
}

func twoDays(text string, order Order) (found Range, ambiguous bool) {
	for _, separator := range rangeSeparators {
		for at := 0; at < min(len(text), maxRangeLength); at++ {
			if !strings.HasPrefix(text[at:], separator) {
				continue
			}
			begin, doubtsBegin := parseDay(text[:at], order)
			end, doubtsEnd := parseDay(text[at+len(separator):], order)
			if begin.Year != 0 && end.Year != 0 && instant(begin, 0) <= instant(end, 99) {
				return Range{begin, end}, doubtsBegin || doubtsEnd
			}
		}
	}
	return Range{}, false
}

// yearsIn spans the years that prose mentions.
func yearsIn(text string) Range {
	var span Range
	for _, part := range yearMention.FindAllStringSubmatch(text, -1) {
		first := number(part[1])*10 + number(part[2])
		last := first
		switch {
		case part[3] != "" && first%100 == 0 && first < 2000:
			last = first + 99
		case part[2] == "" || part[3] != "":
			last = first + 9
		case number(part[4]) > 12:
			last = max(first, first/100*100+number(part[4]))
		}
		span.cover(Range{Day{Year: first}, Day{Year: last}})
	}
	return span
}
