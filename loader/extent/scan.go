package extent

import (
	"fmt"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/ricograph/ricograph/ontology"
)

// Scanning cuts text into words, numerals and marks. It knows no vocabulary.

type tokenKind uint8

const (
	endToken tokenKind = iota
	wordToken
	// numeralToken is digits with any separators between them, not yet given a value.
	numeralToken
	numberToken
	clockToken
	markToken
	// breakToken is what parts one sentence from the next: ". - ", a new line, a bullet, a tag.
	breakToken
)

type token struct {
	kind       tokenKind
	start, end int
	// text is a folded word, a numeral as written, a mark in its plain form, or a break's tag.
	text string
	// accented is a word in lower case, if that differs from text.
	accented string
	// glued is true when no space comes before the token, and dotted when a full stop ends a word.
	glued, dotted bool
	// capital is true when a word begins with a capital letter.
	capital bool
	// aside marks the words in a pair of brackets that holds no number.
	aside bool
	// usualUnit is the other meaning of a unit whose language nothing shows.
	usualUnit *ontology.Unit
	meaning
	number number
}

func (t *token) is(mark string) bool { return t.kind == markToken && t.text == mark }
func (t *token) opens() bool         { return t.is("(") || t.is("[") }
func (t *token) closes() bool        { return t.is(")") || t.is("]") }

func (t *token) isAnyOf(marks string) bool {
	return t.kind == markToken && strings.Contains(marks, t.text)
}

// tokens is a statement at any stage before parsing.
type tokens []token

var noToken token

// at returns the token at an index, or an end token beyond either end.
func (ts tokens) at(i int) *token {
	if i < 0 || i >= len(ts) {
		return &noToken
	}
	return &ts[i]
}

// longestTag bounds the search for the ">" of a literal tag, which keeps scanning linear.
const longestTag = 200

var inlineTags = map[string]bool{
	"a": true, "b": true, "i": true, "u": true, "em": true, "emph": true, "strong": true, "span": true, "sup": true, "num": true,
}

var plainMarks = map[rune]string{
	'{': "(", '（': "(", '}': ")", '）': ")", '‐': "-", '‑': "-", '‒': "-", '–': "-", '—': "-", '−': "-",
	'’': "'", '‘': "'", '′': "'", '´': "'", '“': `"`, '”': `"`, '″': `"`, '⁄': "/", '±': "~", '≈': "~", '∼': "~",
}

// spelledMarks are marks written with several characters. The empty mark is a space.
var spelledMarks = [][2]string{
	{"+/-", "~"}, {"+-", "~"}, {"''", `"`}, {"&nbsp;", ""}, {"&amp;", "&"}, {"&quot;", `"`}, {"&lt;", "<"}, {"&gt;", ">"},
}

type scanner struct {
	text   string
	offset int
	spaced bool
	tokens tokens
}

// scan overwrites the buffer, which may be nil.
func scan(text string, buffer tokens) tokens {
	s := scanner{text: text, spaced: true, tokens: buffer[:0]}
	for s.offset < len(text) {
		s.next()
	}
	return s.tokens
}

func (s *scanner) runeAt(offset int) rune {
	r, _ := utf8.DecodeRuneInString(s.text[min(offset, len(s.text)):])
	return r
}

func (s *scanner) last() *token { return s.tokens.at(len(s.tokens) - 1) }

func (s *scanner) emit(kind tokenKind, length int, text string) {
	s.tokens = append(s.tokens, token{kind: kind, start: s.offset, end: s.offset + length, text: text, glued: !s.spaced})
	s.offset += length
	s.spaced = kind == breakToken
}

func (s *scanner) skip(length int) {
	s.offset += length
	s.spaced = true
}

func (s *scanner) next() {
	r, size := utf8.DecodeRuneInString(s.text[s.offset:])
	switch {
	case isDigit(r) || s.startsBareDecimal(r):
		s.numeral()
	case r == '×' || r == '*' && s.last().kind == numeralToken && !s.spaced:
		s.emit(wordToken, size, "x")
	case r == 'P' && s.isoDuration():
	case isLetter(r):
		s.word()
	case r == '\n' || r == '\r':
		s.lineEnd()
	case unicode.IsSpace(r) || r == '_' || unicode.In(r, unicode.Cc, unicode.Cf):
		s.skip(size)
	case strings.ContainsRune("|*•·▪◦", r):
		s.emit(breakToken, size, "")
	case unicode.Is(unicode.No, r):
		s.emit(numeralToken, size, fold(string(r)))
	case r == '<' && s.tag():
	default:
		s.mark(r, size)
	}
}

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

func isLetter(r rune) bool {
	return unicode.IsLetter(r) || r >= utf8.RuneSelf && (unicode.IsMark(r) || strings.ContainsRune("¹²³°⌀", r))
}

// startsBareDecimal finds ".5", and at the very start ",5" and the running time ":49".
func (s *scanner) startsBareDecimal(r rune) bool {
	if r != '.' && r != ',' && r != ':' || !isDigit(s.runeAt(s.offset+1)) {
		return false
	}
	last := s.last()
	if last.kind == endToken || last.kind == breakToken || last.opens() {
		return true
	}
	return r == '.' && (s.spaced || last.dotted || last.kind == markToken && !last.closes())
}

func (s *scanner) numeral() {
	end := s.offset + 1
	for {
		r, size := utf8.DecodeRuneInString(s.text[end:])
		apostrophe := strings.ContainsRune("'’´", r)
		grouping := apostrophe && s.digitsAt(end+size) == 3
		if apostrophe && !grouping && s.metresAfterDigits(end+size) {
			// Spanish has "3'5 metros".
			decimals := s.text[end+size : end+size+s.digitsAt(end+size)]
			s.emit(numeralToken, end+size+len(decimals)-s.offset, s.text[s.offset:end]+","+decimals)
			return
		}
		if decimals := s.digitsAt(end + size); r == '·' && decimals > 0 {
			// British print has "2·5".
			s.emit(numeralToken, end+size+decimals-s.offset, s.text[s.offset:end]+"."+s.text[end+size:end+size+decimals])
			return
		}
		if !isDigit(r) && !grouping && (!strings.ContainsRune(".,:", r) || !isDigit(s.runeAt(end+1))) {
			break
		}
		end += size
	}
	s.emit(numeralToken, end-s.offset, strings.ReplaceAll(s.text[s.offset:end], "’", "'"))
}

func (s *scanner) digitsAt(offset int) int {
	count := 0
	for isDigit(s.runeAt(offset + count)) {
		count++
	}
	return count
}

func (s *scanner) metresAfterDigits(offset int) bool {
	digits := s.digitsAt(offset)
	ahead := strings.ToLower(s.text[offset+digits : min(offset+digits+len(" min"), len(s.text))])
	unit := strings.TrimLeft(ahead, " ")
	return digits > 0 && (strings.HasPrefix(unit, "m") || strings.HasPrefix(unit, "cm")) && !strings.HasPrefix(unit, "mi")
}

// isoDuration turns the "PT1H20M" of Dublin Core into a running time.
func (s *scanner) isoDuration() bool {
	ahead, found := strings.CutPrefix(s.text[s.offset:min(s.offset+mostDigits, len(s.text))], "PT")
	fields := ahead[:len(ahead)-len(strings.TrimLeft(ahead, "0123456789.HMS"))]
	duration, err := time.ParseDuration(strings.ToLower(fields))
	if !found || err != nil {
		return false
	}
	clock := fmt.Sprintf("%d:%02d:%02d.%03d", int(duration.Hours()), int(duration.Minutes())%60, int(duration.Seconds())%60, duration.Milliseconds()%1000)
	s.emit(numeralToken, len("PT")+len(fields), clock)
	return true
}

// word takes in a final "'s", as in "copyist's" and the Dutch "foto's".
func (s *scanner) word() {
	end := s.offset
	for {
		r, size := utf8.DecodeRuneInString(s.text[end:])
		possessive := (r == '\'' || r == '’') && s.runeAt(end+size) == 's' && !isLetter(s.runeAt(end+size+1))
		if !isLetter(r) && !possessive {
			break
		}
		end += size
	}
	lower, capital := strings.ToLower(s.text[s.offset:end]), unicode.IsUpper(s.runeAt(s.offset))
	s.emit(wordToken, end-s.offset, fold(lower))
	word := s.last()
	word.capital = capital
	if word.text != lower {
		word.accented = lower
	}
}

// lineEnd is a break, unless the next line continues this one: in lower case, or with the next side of a size.
func (s *scanner) lineEnd() {
	rest := strings.TrimLeftFunc(s.text[s.offset:], unicode.IsSpace)
	length := len(s.text) - s.offset - len(rest)
	continues := s.last().kind == numeralToken || s.last().kind == wordToken && !s.last().dotted
	midSize := s.last().text == "x" && isDigit(s.runeAt(s.offset+length))
	if midSize || continues && unicode.IsLower(s.runeAt(s.offset+length)) && !s.abbreviationAt(s.offset+length) {
		s.skip(length)
		return
	}
	s.emit(breakToken, length, "")
}

// abbreviationAt finds a short word before a number, as in a line that starts "ca. 300".
func (s *scanner) abbreviationAt(offset int) bool {
	const longest = len("approximately ")
	ahead := s.text[offset:min(offset+longest+1, len(s.text))]
	rest := strings.TrimLeft(strings.TrimLeftFunc(ahead, unicode.IsLetter), ". ")
	return s.last().kind == wordToken && rest != "" && isDigit(rune(rest[0]))
}

func (s *scanner) tag() bool {
	ahead := s.text[s.offset+1 : min(s.offset+longestTag, len(s.text))]
	length := strings.IndexAny(ahead, "<>")
	if length < 1 || ahead[length] != '>' {
		return false
	}
	tag, attributes, _ := strings.Cut(strings.ToLower(ahead[:length]), " ")
	name := strings.Trim(tag, "/")
	notName := func(r rune) bool { return (r < 'a' || r > 'z') && r != ':' }
	if name == "" || strings.ContainsFunc(name, notName) || strings.Trim(attributes, "/ ") != "" && !strings.Contains(attributes, "=") {
		return false
	}
	if inlineTags[name] {
		s.offset += length + len("<>")
	} else {
		s.emit(breakToken, length+len("<>"), tag)
	}
	return true
}

func (s *scanner) mark(r rune, size int) {
	mark, known := plainMarks[r]
	if !known {
		mark = string(r)
	}
	for _, spelled := range spelledMarks {
		if strings.HasPrefix(s.text[s.offset:], spelled[0]) {
			mark, size = spelled[1], len(spelled[0])
			break
		}
	}
	last := s.last()
	switch {
	case mark == "" || mark == "." && (s.spaced || last.opens()) && isLetter(s.runeAt(s.offset+size)):
		// The full stop of ".pdf" ends nothing.
		s.skip(size)
	case mark == "." && last.kind == wordToken && !last.dotted && !s.spaced:
		s.offset += size
		last.dotted, last.end = true, s.offset
	case mark == "-" && s.dashBreaks(size):
		s.emit(breakToken, size, "")
	default:
		s.emit(markToken, size, mark)
	}
}

// dashBreaks tells the dash of ". - ", ". -- " or a bullet from a hyphen.
func (s *scanner) dashBreaks(size int) bool {
	last, next := s.last(), s.runeAt(s.offset+size)
	if last.dotted {
		return s.spaced || !isLetter(next)
	}
	return last.kind == endToken || last.kind == breakToken || last.is(".") || next == '-' && s.spaced
}
