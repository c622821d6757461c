package syntax

import (
	"encoding/hex"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ricograph/ricograph/internal/rdf"
)

// wideNameStarts are the characters beyond ASCII that may start a name, in Turtle and in XML alike.
var wideNameStarts = &unicode.RangeTable{
	R16: []unicode.Range16{
		{Lo: 0xC0, Hi: 0xD6, Stride: 1}, {Lo: 0xD8, Hi: 0xF6, Stride: 1}, {Lo: 0xF8, Hi: 0x2FF, Stride: 1},
		{Lo: 0x370, Hi: 0x37D, Stride: 1}, {Lo: 0x37F, Hi: 0x1FFF, Stride: 1}, {Lo: 0x200C, Hi: 0x200D, Stride: 1},
		{Lo: 0x2070, Hi: 0x218F, Stride: 1}, {Lo: 0x2C00, Hi: 0x2FEF, Stride: 1}, {Lo: 0x3001, Hi: 0xD7FF, Stride: 1},
		{Lo: 0xF900, Hi: 0xFDCF, Stride: 1}, {Lo: 0xFDF0, Hi: 0xFFFD, Stride: 1},
	},
	R32: []unicode.Range32{{Lo: 0x10000, Hi: 0xEFFFF, Stride: 1}},
}

func isDigit(c rune) bool       { return c >= '0' && c <= '9' }
func isASCIILetter(c rune) bool { return c >= 'a' && c <= 'z' || c >= 'A' && c <= 'Z' }

func isNameLetter(c rune) bool {
	return isASCIILetter(c) || c >= utf8.RuneSelf && unicode.Is(wideNameStarts, c)
}

func isNameStart(c rune) bool  { return isNameLetter(c) || c == '_' }
func isLabelStart(c rune) bool { return isNameStart(c) || isDigit(c) }

// isNameCharacter leaves out the dot, which may not end a name in Turtle.
func isNameCharacter(c rune) bool {
	return isLabelStart(c) || c == '-' || c == 0xB7 || c >= 0x300 && c <= 0x36F || c == 0x203F || c == 0x2040
}

func isName(name string, starts func(rune) bool) bool {
	for i, c := range name {
		if i == 0 && !starts(c) || !isNameCharacter(c) && c != '.' {
			return false
		}
	}
	return name != "" && utf8.ValidString(name)
}

// isXMLName reports whether name is an NCName.
func isXMLName(name string) bool { return isName(name, isNameStart) }

// isLabel reports whether name, as it stands, can be a blank node's label or the end of a prefixed name.
func isLabel(name string) bool { return isName(name, isLabelStart) && !strings.HasSuffix(name, ".") }

// generatedLabel starts the labels that this package makes up. A document's own
// label that starts the same way is changed, so the two never meet.
const generatedLabel = "anon"

// blankNodes labels the blank nodes of one document, the same way each time it is read.
type blankNodes struct {
	prefix string
	count  int
}

func (b *blankNodes) fresh() rdf.Term {
	b.count++
	return rdf.Blank(b.prefix + generatedLabel + strconv.Itoa(b.count))
}

func (b *blankNodes) named(label string) rdf.Term {
	if rest, found := strings.CutPrefix(label, generatedLabel); found {
		label = generatedLabel + "_" + rest
	}
	return rdf.Blank(b.prefix + WritableLabel(label))
}

// WritableLabel returns a blank node label, spelling out one that Turtle does not allow, as JSON-LD and remote stores may give.
func WritableLabel(label string) string {
	if isLabel(label) {
		return label
	}
	return generatedLabel + "x" + hex.EncodeToString([]byte(label))
}
