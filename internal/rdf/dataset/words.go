package dataset

import (
	"iter"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/ricograph/ricograph/internal/rdf"
)

// WordIndex is a Dataset that knows which literals have a word, as Words gives them.
type WordIndex interface {
	// LastIndexed is the id up to which the index has read the terms.
	LastIndexed() ID
	// FindWord returns the literals with a word, or with one that starts with it,
	// in ascending order. Unless exact is true, there may be others among them.
	FindWord(word string, prefix bool) (literals []ID, exact bool)
	// TextLength is the length of a literal's value, without reading it.
	TextLength(literal ID) int
}

// plainLetters spells the letters that have no accent to take off, but that people type without.
// Stored indexes depend on it, as on all of Words: a change needs a new version of the index.
func plainLetters(letter rune) string {
	switch letter {
	case 'ß':
		return "ss"
	case 'æ':
		return "ae"
	case 'œ':
		return "oe"
	case 'þ':
		return "th"
	case 'ø':
		return "o"
	case 'ł':
		return "l"
	case 'đ', 'ð':
		return "d"
	case 'ħ':
		return "h"
	case 'ı':
		return "i"
	case 'ς':
		return "σ"
	}
	return string(letter)
}

// isIgnored is true of accents, of the optional vowels of Hebrew and Arabic, and of the soft hyphen. Other marks spell.
func isIgnored(r rune) bool {
	return r == 0xad || r < 0x700 && unicode.Is(unicode.Mn, r) || 0xfe20 <= r && r <= 0xfe2f
}

// StandsAlone is true of the characters of scripts that put no space between words. Each counts as a word.
func StandsAlone(r rune) bool {
	return r >= 0xe00 && unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Thai, unicode.Lao, unicode.Khmer, unicode.Myanmar)
}

// Words yields the runs of letters and digits in a string or in markup, in lower
// case and without accents. Other terms have none. A word is valid until the next.
func Words(term rdf.Term) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		markup := term.Datatype == rdf.RDF+"XMLLiteral" || term.Datatype == rdf.RDF+"HTML"
		if term.Kind != rdf.KindLiteral || term.Datatype != "" && !markup {
			return
		}
		text := term.Value
		if !isASCII(text) {
			text = norm.NFKD.String(text)
		}
		word := make([]byte, 0, 32)
		for len(text) > 0 {
			if word, text = nextWord(word[:0], text, markup); len(word) > 0 && !yield(word) {
				return
			}
		}
	}
}

func isASCII(text string) bool {
	for i := range len(text) {
		if text[i] >= utf8.RuneSelf {
			return false
		}
	}
	return true
}

// nextWord folds the start of decomposed text, up to the first break, and returns what follows.
func nextWord(word []byte, text string, markup bool) ([]byte, string) {
	for i, r := range text {
		switch {
		case 'a' <= r && r <= 'z' || '0' <= r && r <= '9':
			word = append(word, byte(r))
		case 'A' <= r && r <= 'Z':
			word = append(word, byte(r-'A'+'a'))
		case r == '<' && markup:
			_, rest, _ := strings.Cut(text[i:], ">")
			return word, rest
		case r < utf8.RuneSelf:
			return word, text[i+1:]
		case isIgnored(r):
		case StandsAlone(r) && len(word) > 0:
			return word, text[i:]
		case StandsAlone(r):
			return utf8.AppendRune(word, r), text[i+utf8.RuneLen(r):]
		case unicode.In(r, unicode.L, unicode.N, unicode.M):
			word = append(word, plainLetters(unicode.ToLower(r))...)
		default:
			_, width := utf8.DecodeRuneInString(text[i:])
			return word, text[i+width:]
		}
	}
	return word, ""
}
