package atom

import (
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

var ligatures = strings.NewReplacer("ß", "ss", "æ", "ae", "œ", "oe", "ø", "o", "ł", "l", "đ", "d", "'", "", "’", "")

// slugify makes the slug that AtoM would of a title or reference code, but for the number it adds to a repeat.
func slugify(title string) string {
	return strings.Join(strings.Fields(strings.Map(func(character rune) rune {
		switch {
		case unicode.Is(unicode.Mn, character):
			return -1
		case unicode.IsLetter(character), unicode.IsDigit(character):
			return character
		}
		return ' '
	}, norm.NFKD.String(ligatures.Replace(strings.ToLower(title))))), "-")
}
