package dates

import (
	"strings"
	"testing"

	"github.com/ricograph/ricograph/loader"
)

func (r Range) String() string { return r.Begin.String() + " " + r.End.String() }

func TestSpanOfText(t *testing.T) {
	for text, want := range map[string]string{
		"1950":                         "1950 1950",
		"0987":                         "0987 0987",
		"1950-1962":                    "1950 1962",
		"1950-55":                      "1950 1955",
		"1950-03":                      "1950-03 1950-03",
		"2016-00-00":                   "2016 2016",
		"1950-02-30":                   "1950-02 1950-02",
		"19500302":                     "1950-03-02 1950-03-02",
		"1950-03-02T00:00:00Z":         "1950-03-02 1950-03-02",
		"1986/05-1998/04":              "1986-05 1998-04",
		"1950-03-02/1951-04":           "1950-03-02 1951-04",
		"25/12/1950":                   "1950-12-25 1950-12-25",
		"12/25/1950":                   "1950-12-25 1950-12-25",
		"02.03.1950":                   "1950-03-02 1950-03-02",
		"2 March 1950":                 "1950-03-02 1950-03-02",
		"March 2, 1950":                "1950-03-02 1950-03-02",
		"02-Mar-1950":                  "1950-03-02 1950-03-02",
		"1950 Mar. 2":                  "1950-03-02 1950-03-02",
		"24 de mayo de 1986":           "1986-05-24 1986-05-24",
		"1er août 1914 - 2 mai 1918":   "1914-08-01 1918-05-02",
		"circa 1950":                   "1950 1950",
		"[ca. 1920]-1945, bulk 1930":   "1920 1945",
		"1950s":                        "1950 1959",
		"1800s":                        "1800 1899",
		"[195-?]":                      "1950 1959",
		"[195-]-[197-]":                "1950 1979",
		"undated":                      "0000 0000",
		"9999":                         "0000 0000",
		"box 12345":                    "0000 0000",
		"letters of 1911-03-02 and on": "1911 1911",
	} {
		got, doubts := Span([]loader.Date{{Text: text}}, UnknownOrder)
		if got.String() != want || len(doubts) != 0 {
			t.Errorf("%q gave %s %q, want %s", text, got, doubts, want)
		}
	}
}

func TestBoundsWinOverTextAndAllDatesAreCovered(t *testing.T) {
	got, _ := Span([]loader.Date{
		{Text: "1800-2000", Begin: "1950-06-01", End: "1960-01"},
		{Begin: "1950"},
		{Text: "1960"},
	}, UnknownOrder)
	if want := "1950 1960"; got.String() != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestDayAndMonthThatCouldBeSwapped(t *testing.T) {
	for tag, want := range map[string]string{"en-GB": "1950-02-01", "fr": "1950-02-01", "en-US": "1950-01-02", "en": "1950"} {
		got, doubts := Span([]loader.Date{{Begin: "01/02/1950"}}, OrderFor(tag))
		if got.Begin.String() != want {
			t.Errorf("%s gave %s, want %s", tag, got.Begin, want)
		}
		if warned := strings.Contains(strings.Join(doubts, ""), "--lang"); warned != (tag == "en") {
			t.Errorf("%s gave the doubts %q", tag, doubts)
		}
	}
}

func TestYearWithoutCenturyIsNotGuessed(t *testing.T) {
	got, doubts := Span([]loader.Date{{Begin: "2-Mar-50"}}, DayFirst)
	if got != (Range{}) || len(doubts) != 1 {
		t.Errorf("got %s with doubts %q", got, doubts)
	}
}

func TestSpreadsheetSerialIsNotGuessed(t *testing.T) {
	got, doubts := Span([]loader.Date{{Text: "28591"}}, DayFirst)
	if got != (Range{}) || len(doubts) != 1 {
		t.Errorf("got %s with doubts %q", got, doubts)
	}
}
