package value

import (
	"strings"
	"testing"

	"golang.org/x/text/cases"
	languages "golang.org/x/text/language"
	"time"
	"unicode/utf8"
)

func TestLowerASCII(t *testing.T) {
	for c := range 256 {
		for length := range 18 {
			text := strings.Repeat("Z", length) + string([]byte{byte(c)}) + "A@"
			lower, ok := LowerASCII(nil, text)
			if ok != (c < utf8.RuneSelf) || ok && string(lower) != strings.ToLower(text) {
				t.Fatalf("%q gives %q, %v", text, lower, ok)
			}
		}
	}
}

func TestRequiredTextNeverHidesAMatch(t *testing.T) {
	environment := NewEnvironment("", time.Time{}, nil)
	for _, source := range []string{"kiln", "Kiln", "^old.*kiln$", "kilns?", "kiln|mill", "(kiln)*x", "\u212Ailn", "ſ", "k[i]ln", "(?i:K)iln", ""} {
		for _, flags := range []string{"", "i", "q"} {
			compiled, err := compilePattern(patternKey{source, flags}, nil)
			if err != nil {
				t.Fatal(err)
			}
			for _, subject := range []string{"kiln", "OLD KILN", "old \u212Ailn", "Kiln", "mill", "x", "S", "kiln|mill", ""} {
				got, err := environment.matches([]Value{String(subject), String(source), String(flags)})
				if want := Boolean(compiled.expression.MatchString(subject)); got != want || err != nil {
					t.Errorf("REGEX(%q, %q, %q) = %v, %v", subject, source, flags, got.Term(), err)
				}
			}
		}
	}
}

func TestLowerCaseAgreesWithTheFullMapping(t *testing.T) {
	full := cases.Lower(languages.Und)
	for letter := range rune(0x2200) {
		content := "a" + string(letter)
		if got, want := lowerCase(String(content)), String(full.String(content)); got != want {
			t.Errorf("%q: got %q, want %q", content, got.text, want.text)
		}
	}
}
