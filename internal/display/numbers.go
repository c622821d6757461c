// Package display lays out numbers and tables for people to read.
package display

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/cockroachdb/apd/v3"
)

// Integer writes a whole number with thousands separators.
func Integer(number int) string { return grouped(strconv.Itoa(number)) }

// Count writes a number with a noun that takes -s in the plural.
func Count(number int, noun string) string {
	if number != 1 {
		noun += "s"
	}
	return Integer(number) + " " + noun
}

// Fixed rounds half up to a number of places. It never shows something as nothing.
func Fixed(number *apd.Decimal, places int32) string {
	rounded := round(number, places)
	if rounded.IsZero() && number.Sign() > 0 {
		return "<" + apd.New(1, -places).Text('f')
	}
	return grouped(rounded.Text('f'))
}

// Decimal is Fixed without trailing zeros.
func Decimal(number *apd.Decimal, places int32) string {
	text := Fixed(number, places)
	if strings.Contains(text, ".") {
		text = strings.TrimSuffix(strings.TrimRight(text, "0"), ".")
	}
	return text
}

func round(number *apd.Decimal, places int32) *apd.Decimal {
	digits := number.NumDigits() + int64(max(number.Exponent, 0)+places) + 1
	rounded := new(apd.Decimal)
	if _, err := apd.BaseContext.WithPrecision(uint32(digits)).Quantize(rounded, number, -places); err != nil {
		return number
	}
	return rounded
}

// Bytes writes a size in the largest decimal unit that it fills.
func Bytes(number *apd.Decimal) string {
	units := []string{"B", "kB", "MB", "GB", "TB", "PB"}
	scaled, thousand := new(apd.Decimal).Set(number), apd.New(1, 3)
	for len(units) > 1 && scaled.Cmp(thousand) >= 0 {
		scaled.Exponent -= 3
		units = units[1:]
	}
	return Decimal(scaled, 1) + " " + units[0]
}

// Duration writes seconds as hours:minutes:seconds.
func Duration(number *apd.Decimal) string {
	seconds, err := round(number, 0).Int64()
	if err != nil || seconds < 0 {
		return Decimal(number, 0) + " s"
	}
	return fmt.Sprintf("%s:%02d:%02d", grouped(strconv.FormatInt(seconds/3600, 10)), seconds/60%60, seconds%60)
}

func grouped(number string) string {
	whole, _, _ := strings.Cut(number, ".")
	first := len(whole) - len(strings.TrimPrefix(whole, "-"))
	for at := len(whole) - 3; at > first; at -= 3 {
		number = number[:at] + "," + number[at:]
	}
	return number
}
