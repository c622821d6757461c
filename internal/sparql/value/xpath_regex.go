package value

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"regexp/syntax"
	"slices"
	"strings"
	"unicode"

	"github.com/ricograph/ricograph/internal/budget"
)

// XPath patterns are translated for package regexp, which matches in linear
// time. What it cannot run, such as a back-reference, is refused by name: a
// type error would pass for a pattern that matched nothing.

const (
	// maxPatternBytes bounds a pattern after translation, where one \W in a class takes 10 kB.
	maxPatternBytes = 1 << 20
	// maxSubtractions bounds the nesting of classes such as [a-z-[aeiou]].
	maxSubtractions = 16
	// maxClassWeight bounds the classes beyond ASCII. Each takes kilobytes, and milliseconds if case is ignored.
	maxClassWeight, foldedClassWeight = 1000, 10
	// longestClassName is that of [:^xdigit:].
	longestClassName = 11
)

var errPatternTooLarge = budget.Exceeded("it is longer than the limit of %d MiB, or nested too deeply", maxPatternBytes>>20)

// malformed says what is wrong with a pattern. That is an error in its expression only.
type malformed string

func (m malformed) Error() string { return string(m) }

// inlineFlag reports whether a pattern has the likes of (?s), which other engines accept.
func inlineFlag(source string, flag byte) bool {
	for _, rest, found := strings.Cut(source, "(?"); found; _, rest, found = strings.Cut(rest, "(?") {
		if flags := rest[:len(rest)-len(strings.TrimLeft(rest, "imsU"))]; strings.IndexByte(flags, flag) >= 0 {
			return true
		}
	}
	return false
}

// classEscapes gives the members of the classes that differ from Go's, which are ASCII only.
// \w is as in other SPARQL engines; XPath's own has symbols but no underscore.
var classEscapes = map[byte]string{
	'd': `\p{Nd}`,
	's': ` \t\n\r`,
	'w': `\p{L}\p{M}\p{N}_`,
	'i': `\p{L}_:`,
	'c': `\p{L}\p{M}\p{Nd}_:.\-\x{B7}`,
}

var unicodeBlocks = map[string]string{
	"BasicLatin": `\x00-\x7F`, "Latin-1Supplement": `\x80-\xFF`, "LatinExtended-A": `\x{100}-\x{17F}`,
	"LatinExtended-B": `\x{180}-\x{24F}`, "CombiningDiacriticalMarks": `\x{300}-\x{36F}`, "Greek": `\x{370}-\x{3FF}`,
	"Cyrillic": `\x{400}-\x{4FF}`, "Hebrew": `\x{590}-\x{5FF}`, "Arabic": `\x{600}-\x{6FF}`,
	"Hiragana": `\x{3040}-\x{309F}`, "Katakana": `\x{30A0}-\x{30FF}`, "CJKUnifiedIdeographs": `\x{4E00}-\x{9FFF}`,
}

func parseXPath(source, flags string) (translated string, parsed *syntax.Regexp, err error) {
	switch {
	case strings.Trim(flags, "ismxq") != "":
		return "", nil, malformed("its flags may only be i, s, m, x and q")
	case len(source) > maxPatternBytes:
		return "", nil, errPatternTooLarge
	case strings.Contains(flags, "q"):
		translated = regexp.QuoteMeta(source)
	default:
		t := translator{rest: source, flags: flags, classWeight: 1}
		if strings.Contains(flags, "i") || inlineFlag(source, 'i') {
			t.classWeight = foldedClassWeight
		}
		if translated = t.pattern(); t.err != nil {
			return "", nil, t.err
		}
	}
	for _, flag := range "ism" {
		if strings.ContainsRune(flags, flag) {
			translated = "(?" + string(flag) + ")" + translated
		}
	}
	parsed, err = syntax.Parse(translated, syntax.Perl)
	if fault, found := errors.AsType[*syntax.Error](err); found {
		switch fault.Code {
		case syntax.ErrLarge, syntax.ErrNestingDepth:
			err = errPatternTooLarge
		case syntax.ErrInvalidRepeatSize:
			err = fmt.Errorf("the repeat count %.40s is not supported: counts must rise, and go up to 1000", fault.Expr)
		default:
			err = malformed(fault.Code)
		}
	}
	return translated, parsed, err
}

type translator struct {
	rest, flags         string
	classWeight, weight int
	err                 error
}

// countWideClass counts a class or a range that reaches beyond ASCII.
func (t *translator) countWideClass() {
	if t.weight += t.classWeight; t.weight > maxClassWeight {
		t.err = budget.Exceeded("it has more than the limit of %d classes beyond ASCII, such as \\w", maxClassWeight/t.classWeight)
	}
}

func (t *translator) accept(prefix string) (found bool) {
	t.rest, found = strings.CutPrefix(t.rest, prefix)
	return found
}

// next takes one byte. Only ASCII is special, so the rest of a character follows unchanged.
func (t *translator) next() string {
	if t.rest == "" {
		t.err = malformed("it ends within a class or an escape")
		return ""
	}
	taken := t.rest[:1]
	t.rest = t.rest[1:]
	return taken
}

func (t *translator) write(out *strings.Builder, piece string) {
	if out.WriteString(piece); out.Len() > maxPatternBytes {
		t.err = errPatternTooLarge
	}
}

func (t *translator) pattern() string {
	dotMatchesAll := strings.Contains(t.flags, "s") || inlineFlag(t.rest, 's')
	var out strings.Builder
	for t.rest != "" && t.err == nil {
		switch {
		case t.accept("(?=") || t.accept("(?!") || t.accept("(?<=") || t.accept("(?<!"):
			t.err = errors.New("look-ahead and look-behind are not supported")
		case t.accept(`\`):
			piece, isClass := t.escape()
			if isClass {
				piece = "[" + piece + "]"
			}
			t.write(&out, piece)
		case t.accept("["):
			t.write(&out, t.class(0))
		case !dotMatchesAll && t.accept("."):
			t.write(&out, `[^\n\r]`)
		case strings.Contains(t.flags, "x") && strings.ContainsAny(t.rest[:1], " \t\n\r"):
			t.next()
		default:
			t.write(&out, t.next())
		}
	}
	return out.String()
}

// escape translates what follows a backslash, into the members of a class if isClass.
func (t *translator) escape() (piece string, isClass bool) {
	letter := t.next()
	if letter == "" {
		return "", false
	}
	members, isClass := classEscapes[letter[0]|0x20]
	if strings.ContainsAny(letter, "pPwWiIcCDS") {
		t.countWideClass()
	}
	switch {
	case letter >= "1" && letter <= "9":
		t.err = errors.New("back-references are not supported")
	case (letter == "p" || letter == "P") && t.accept("{Is"):
		var name string
		name, t.rest, _ = strings.Cut(t.rest, "}")
		if members, isClass = unicodeBlocks[name]; !isClass {
			t.err = fmt.Errorf("the Unicode block %.40q is not supported", name)
		}
	}
	switch {
	case !isClass:
		return `\` + letter, false
	case unicode.IsUpper(rune(letter[0])):
		return t.complement("[" + members + "]"), true
	}
	return members, true
}

// class translates what follows an opening bracket.
func (t *translator) class(depth int) string {
	var out strings.Builder
	out.WriteString("[")
	for t.err == nil && !t.accept("]") {
		switch {
		case t.accept(`\`):
			piece, _ := t.escape()
			t.write(&out, piece)
		case depth < maxSubtractions && t.accept("-["):
			t.countWideClass()
			kept, removed := out.String()+"]", t.class(depth+1)
			if t.err == nil && !t.accept("]") {
				t.err = malformed("a subtraction must end its class")
			}
			return "[^" + t.complement(kept) + t.members(removed) + "]"
		case strings.HasPrefix(t.rest, "[:") && strings.Contains(t.rest[:min(len(t.rest), longestClassName)], ":]"):
			name, rest, _ := strings.Cut(t.rest, ":]")
			t.rest = rest
			t.write(&out, name+":]")
		case t.accept("["):
			t.write(&out, `\[`)
		case t.accept("-"):
			if strings.HasPrefix(t.rest, `\x`) || t.rest >= "\x80" {
				t.countWideClass()
			}
			t.write(&out, "-")
		default:
			t.write(&out, t.next())
		}
	}
	return out.String() + "]"
}

// complement lists the ranges of characters that a bracketed class lacks.
func (t *translator) complement(class string) string {
	if rest, negated := strings.CutPrefix(class, "[^"); negated {
		return t.members("[" + rest)
	}
	return t.members("[^" + class[1:])
}

// members lists the ranges of characters in a bracketed class.
func (t *translator) members(class string) string {
	parsed, err := syntax.Parse(class, syntax.Perl)
	if err != nil {
		t.err = cmp.Or[error](t.err, malformed(syntax.ErrInvalidCharClass))
		return ""
	}
	// The parser has simpler forms for some classes.
	bounds := parsed.Rune
	switch parsed.Op {
	case syntax.OpAnyChar:
		bounds = []rune{0, unicode.MaxRune}
	case syntax.OpAnyCharNotNL:
		bounds = []rune{0, '\n' - 1, '\n' + 1, unicode.MaxRune}
	case syntax.OpLiteral:
		only, otherCase := bounds[0], bounds[0]
		if parsed.Flags&syntax.FoldCase != 0 {
			otherCase = unicode.SimpleFold(only)
		}
		bounds = []rune{only, only, otherCase, otherCase}
	}
	var out strings.Builder
	for pair := range slices.Chunk(bounds, 2) {
		fmt.Fprintf(&out, `\x{%X}-\x{%X}`, pair[0], pair[1])
	}
	return out.String()
}
