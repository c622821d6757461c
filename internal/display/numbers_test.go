package display

import (
	"testing"

	"github.com/cockroachdb/apd/v3"
)

func TestNumbersForPeople(t *testing.T) {
	number := func(text string) *apd.Decimal {
		parsed, _, err := apd.NewFromString(text)
		if err != nil {
			t.Fatal(err)
		}
		return parsed
	}
	for _, test := range []struct{ got, want string }{
		{Fixed(number("1234567.125"), 2), "1,234,567.13"},
		{Fixed(number("999.995"), 2), "1,000.00"},
		{Fixed(number("-123456"), 2), "-123,456.00"},
		{Fixed(number("1E+3"), 2), "1,000.00"},
		{Fixed(number("0.004"), 2), "<0.01"},
		{Fixed(number("0"), 2), "0.00"},
		{Decimal(number("100.50"), 3), "100.5"},
		{Decimal(number("100"), 0), "100"},
		{Bytes(number("999")), "999 B"},
		{Bytes(number("130700000")), "130.7 MB"},
		{Duration(number("4835.4")), "1:20:35"},
		{Count(1, "record"), "1 record"},
		{Count(201588, "record"), "201,588 records"},
	} {
		if test.got != test.want {
			t.Errorf("got %q, want %q", test.got, test.want)
		}
	}
}
