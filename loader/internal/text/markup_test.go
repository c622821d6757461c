package text_test

import (
	"strings"
	"testing"

	"github.com/ricograph/ricograph/loader/internal/text"
)

func TestInternalElementsAreDropped(t *testing.T) {
	for value, want := range map[string]string{
		`a <p audience="internal">x <p>y</p> z</p> b`:          "a b",
		`a <emph render="bold" AUDIENCE='Internal'>x</EMPH> b`: "a b",
		`a <emph audience="external">x</emph> b`:               "a x b",
		`a <extptr audience="internal" href="x"/> b`:           "a b",
		`a <note audience=staff>x, and the element stays open`: "a",
	} {
		if got := text.PlainLine(value); got != want {
			t.Errorf("%s: got %q, want %q", value, got, want)
		}
	}
}

func TestAddresses(t *testing.T) {
	for value, want := range map[string]string{
		"See https://a.example/x_(1). Or (http://b.example/y), not httpd or http://": "https://a.example/x_(1) http://b.example/y",
		`<a href="https://a.example/?x=1&amp;y=2">here</a>`:                          "https://a.example/?x=1&y=2",
		"[https://a.example](https://a.example)":                                     "https://a.example",
		"http://a.example/u?/p,0;http://b.example|http://c.example":                  "http://a.example/u?/p,0 http://b.example http://c.example",
	} {
		if got := strings.Join(text.Addresses(value), " "); got != want {
			t.Errorf("%s: got %q, want %q", value, got, want)
		}
	}
}
