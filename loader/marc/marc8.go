package marc

import (
	"html"
	"regexp"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

const escape = 0x1B

// A character set goes by the last byte of the escape sequence that selects it.
const (
	basicLatin    = 'B'
	extendedLatin = 'E'
	basicCyrillic = 'N'
	eastAsian     = '1'
	subscripts    = 'b'
	superscripts  = 'p'
	greekSymbols  = 'g'
)

// characterSets are the sets in force for bytes below and above 0x80.
type characterSets [2]byte

var defaultSets = characterSets{basicLatin, extendedLatin}

// extendedLatinCharacters is ANSEL, by each byte's low seven bits. Its diacritics come before their letter.
var extendedLatinCharacters = map[byte]rune{
	0x21: 'Ł', 0x22: 'Ø', 0x23: 'Đ', 0x24: 'Þ', 0x25: 'Æ', 0x26: 'Œ', 0x27: 'ʹ', 0x28: '·', 0x29: '♭', 0x2A: '®',
	0x2B: '±', 0x2C: 'Ơ', 0x2D: 'Ư', 0x2E: 'ʼ', 0x30: 'ʻ', 0x31: 'ł', 0x32: 'ø', 0x33: 'đ', 0x34: 'þ', 0x35: 'æ',
	0x36: 'œ', 0x37: 'ʺ', 0x38: 'ı', 0x39: '£', 0x3A: 'ð', 0x3C: 'ơ', 0x3D: 'ư', 0x40: '°', 0x41: 'ℓ', 0x42: '℗',
	0x43: '©', 0x44: '♯', 0x45: '¿', 0x46: '¡', 0x47: 'ß', 0x48: '€',
	0x60: '\u0309', 0x61: '\u0300', 0x62: '\u0301', 0x63: '\u0302', 0x64: '\u0303', 0x65: '\u0304', 0x66: '\u0306',
	0x67: '\u0307', 0x68: '\u0308', 0x69: '\u030C', 0x6A: '\u030A', 0x6B: '\u0361', 0x6C: unwritten, 0x6D: '\u0315',
	0x6E: '\u030B', 0x6F: '\u0310', 0x70: '\u0327', 0x71: '\u0328', 0x72: '\u0323', 0x73: '\u0324', 0x74: '\u0325',
	0x75: '\u0333', 0x76: '\u0332', 0x77: '\u0326', 0x78: '\u031C', 0x79: '\u032E', 0x7A: '\u0360', 0x7B: unwritten,
	0x7E: '\u0313',
}

// unwritten stands for a control, or the second half of a double diacritic, which Unicode writes once.
const unwritten = -1

// smallSets gives, for each of the sets of a few signs, its bytes and their characters.
var smallSets = map[byte]struct {
	bytes      string
	characters []rune
}{
	subscripts:   {"0123456789()+-", []rune("₀₁₂₃₄₅₆₇₈₉₍₎₊₋")},
	superscripts: {"0123456789()+-", []rune("⁰¹²³⁴⁵⁶⁷⁸⁹⁽⁾⁺⁻")},
	greekSymbols: {"abc", []rune("αβγ")},
}

// unicodeReference is how MARC-8 writes a character that it lacks.
var unicodeReference = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`&#x[0-9A-Fa-f]{4,6};`) })

const (
	otherScript = "is partly in a script that is not read from MARC-8, shown as \ufffd; export the records as UTF-8"
	notMARC8    = "is not sound MARC-8, so letters may be wrong; --encoding names another encoding, such as windows-1252"
)

// decode returns a subfield's text, not yet normalised, and what is wrong with it if anything.
func (s *characterSets) decode(raw []byte) (decoded, problem string) {
	text := make([]byte, 0, len(raw))
	var marks []byte
	for len(raw) > 0 {
		if raw[0] == escape {
			raw = s.shift(raw[1:])
			continue
		}
		set, character := s[raw[0]>>7], s.character(raw[0])
		raw = raw[1:]
		switch {
		case character == unwritten:
			continue
		case character == utf8.RuneError:
			if problem = otherScript; set == basicLatin || set == extendedLatin {
				problem = notMARC8
			}
			if set == eastAsian {
				raw = raw[min(len(raw), 2):]
			}
		case character >= utf8.RuneSelf && unicode.Is(unicode.Mn, character):
			marks = utf8.AppendRune(marks, character)
			continue
		case len(marks) > 0 && !unicode.IsLetter(character):
			problem = notMARC8
		}
		text, marks = append(utf8.AppendRune(text, character), marks...), marks[:0]
	}
	if len(marks) > 0 {
		problem = notMARC8
	}
	if decoded = string(text); strings.Contains(decoded, "&#x") {
		decoded = unicodeReference().ReplaceAllStringFunc(decoded, html.UnescapeString)
	}
	return decoded, problem
}

// shift acts on an escape sequence, and returns what follows it.
func (s *characterSets) shift(raw []byte) []byte {
	half := 0
	for ; len(raw) > 0 && strings.IndexByte("$(,)-!", raw[0]) >= 0; raw = raw[1:] {
		if raw[0] == ')' || raw[0] == '-' {
			half = 1
		}
	}
	if len(raw) == 0 {
		return nil
	}
	if s[half] = raw[0]; raw[0] == 's' {
		s[half] = basicLatin
	}
	return raw[1:]
}

// character returns utf8.RuneError for a byte that it cannot read.
func (s *characterSets) character(value byte) rune {
	const nonSortingBegin, nonSortingEnd, joiner, nonJoiner = 0x88, 0x89, 0x8D, 0x8E
	set, low := s[value>>7], value&0x7F
	switch {
	case value <= ' ':
		return ' '
	case value == nonSortingBegin || value == nonSortingEnd || value == joiner || value == nonJoiner:
		return unwritten
	case low <= ' ':
	case set == basicLatin, set == basicCyrillic && low < '@':
		return rune(low)
	case set == basicCyrillic:
		// Its letters are those of KOI8-R without the high bit.
		return charmap.KOI8R.DecodeByte(low | 0x80)
	case set == extendedLatin && extendedLatinCharacters[low] != 0:
		return extendedLatinCharacters[low]
	default:
		if index := strings.IndexByte(smallSets[set].bytes, low); index >= 0 {
			return smallSets[set].characters[index]
		}
	}
	return utf8.RuneError
}
