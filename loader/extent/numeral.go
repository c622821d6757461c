package extent

import (
	"slices"
	"strconv"
	"strings"

	"github.com/cockroachdb/apd/v3"
)

// number is the value of a numeral, of number words, or of a running time in seconds.
type number struct {
	// value is nil for a numeral that is no number, such as a date, and for one that could be two.
	value *apd.Decimal
	// asThousands is set for a numeral such as "1.250", to its value as a count of whole things.
	asThousands *apd.Decimal
	// asDecimal and grouped are the two values that such a numeral could have, and use is the one its language suggests.
	asDecimal, grouped *apd.Decimal
	use                markUse
	// mark is the comma or point before any decimals.
	mark byte
	// recurring marks a value such as 1/3, which has been cut short.
	recurring   bool
	approximate bool
	// bracketed, spelled and article are "(3)", "three" and "a".
	bracketed, spelled, article bool
	// year marks four digits that could be one.
	year bool
}

func (n number) isOne() bool   { return n.value != nil && n.value.Cmp(one) == 0 }
func (n number) several() bool { return n.value == nil || n.value.Cmp(one) > 0 }

const earliestYear, latestYear = 1400, 2099

func readNumeral(text string, style notation) number {
	if len(text) > mostDigits {
		return number{}
	}
	last := strings.LastIndexFunc(text, func(r rune) bool { return !isDigit(r) })
	if last < 0 {
		year, _ := strconv.Atoi(text)
		return number{value: decimalOf(firstOf(text, "0")), year: earliestYear <= year && year <= latestYear}
	}
	whole, mark, decimals := text[:last], text[last], text[last+1:]
	grouped, canGroup := ungrouped(text)
	if mark != '.' && mark != ',' || strings.IndexByte(whole, mark) >= 0 {
		return number{value: grouped}
	}
	if !allDigits(whole) {
		if whole, ok := ungrouped(whole); ok {
			return number{value: decimalOf(whole.Text('f') + "." + decimals)}
		}
		return number{}
	}
	asDecimal := decimalOf("0" + whole + "." + decimals)
	use := style.comma
	if mark == '.' {
		use = style.point
	}
	if !canGroup || style.machine && mark == '.' {
		return number{value: asDecimal, mark: mark}
	}
	n := number{asThousands: grouped, asDecimal: asDecimal, grouped: grouped, use: use, mark: mark}
	switch use {
	case thousandsUse:
		n.value, n.asThousands = grouped, nil
	case decimalUse:
		n.value = asDecimal
	case eitherUse:
	}
	return n
}

func allDigits(text string) bool { return strings.Trim(text, "0123456789") == "" }

// ungrouped reads a whole number whose thousands are all parted by the same mark.
func ungrouped(text string) (*apd.Decimal, bool) {
	first := strings.IndexFunc(text, func(r rune) bool { return !isDigit(r) })
	if first < 1 || first > 3 || text[0] == '0' || !strings.ContainsAny(text[first:first+1], ".,' ") {
		return nil, false
	}
	groups := strings.Split(text, text[first:first+1])
	for _, group := range groups[1:] {
		if len(group) != 3 || !allDigits(group) {
			return nil, false
		}
	}
	return decimalOf(strings.Join(groups, "")), true
}

// readClock reads "01:20:35", "07:03" or ":49" as seconds. A fourth field counts frames, and is left out.
func readClock(text string) (number, bool) {
	clock, decimals, _ := strings.Cut(strings.Replace(text, ",", ".", 1), ".")
	fields := strings.Split(clock, ":")
	isScale := len(fields) == 2 && len(decimals) == 3
	if len(text) > mostDigits || len(fields) < 2 || len(fields) > 4 || len(fields[0]) > 3 || !allDigits(fields[0]+decimals) || isScale {
		return number{}, false
	}
	seconds, _ := strconv.Atoi(fields[0])
	for _, field := range fields[1:min(len(fields), 3)] {
		value, err := strconv.Atoi(field)
		if err != nil || len(field) != 2 || value >= 60 {
			return number{}, false
		}
		seconds = seconds*60 + value
	}
	return number{value: decimalOf(strings.TrimSuffix(strconv.Itoa(seconds)+"."+decimals, "."))}, true
}

// denominators keeps scales, dates, and sizes such as 13/18, from being fractions.
var denominators = []int64{2, 3, 4, 5, 6, 8, 10, 16, 32}

func readFraction(numerator, denominator string) (number, bool) {
	above, aboveErr := strconv.ParseInt(numerator, 10, 64)
	below, belowErr := strconv.ParseInt(denominator, 10, 64)
	if aboveErr != nil || belowErr != nil || above < 1 || above >= below || !slices.Contains(denominators, below) {
		return number{}, false
	}
	value := quotient(apd.New(above, 0), apd.New(below, 0))
	return number{value: value, recurring: value.Exponent < -keptPlaces}, true
}

// isRoman accepts the numerals of preliminary pages, which stay below four hundred.
func isRoman(word string) bool {
	rest := strings.TrimLeft(word, "c")
	for _, digits := range [][]string{{"xc", "xl", "lxxx", "lxx", "lx", "l", "xxx", "xx", "x"}, {"ix", "iv", "viii", "vii", "vi", "v", "iii", "ii", "i"}} {
		for _, digit := range digits {
			if after, found := strings.CutPrefix(rest, digit); found {
				rest = after
				break
			}
		}
	}
	return rest == "" && word != ""
}
