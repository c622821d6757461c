package text

import (
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Key reduces a name to its letters and digits, in lower case and without accents.
func Key(name string) string {
	if !strings.ContainsFunc(name, func(character rune) bool { return character|0x20 < 'a' || character|0x20 > 'z' }) {
		return strings.ToLower(name)
	}
	return strings.Join(Words(name), "")
}

// Words are the runs of letters and digits that make up a Key.
func Words(name string) []string {
	return strings.Fields(strings.Map(func(character rune) rune {
		switch {
		case unicode.Is(unicode.Mn, character):
			return -1
		case unicode.IsLetter(character), unicode.IsDigit(character):
			return unicode.ToLower(character)
		}
		return ' '
	}, norm.NFKD.String(name)))
}
