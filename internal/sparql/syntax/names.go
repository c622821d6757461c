package syntax

import (
	"strconv"
	"strings"
	"unicode/utf8"
)

// codePointEscape reads a \u or \U escape from the start of text. The length is 0 if there is none.
func codePointEscape(text string) (c rune, length int) {
	switch {
	case strings.HasPrefix(text, `\u`):
		length = len(`\u0000`)
	case strings.HasPrefix(text, `\U`):
		length = len(`\U00000000`)
	}
	if length == 0 || len(text) < length {
		return 0, 0
	}
	code, err := strconv.ParseUint(text[2:length], 16, 31)
	if err != nil || !utf8.ValidRune(rune(code)) {
		return 0, 0
	}
	return rune(code), length
}

// ExpandEscapes replaces every \u and \U escape, wherever it stands. Some
// engines do so before they parse, and so may read a text differently.
func ExpandEscapes(text string) string {
	l := lexer{text: text}
	expanded, _ := l.span(0, func(rune) bool { return true })
	return expanded
}

// characterAt reads a character, which may be written as an escape. It is -1 past the end.
func (l *lexer) characterAt(offset int) (c rune, next int) {
	if offset >= len(l.text) {
		return -1, offset
	}
	if c = rune(l.text[offset]); c < utf8.RuneSelf && c != '\\' {
		return c, offset + 1
	}
	c, length := codePointEscape(l.text[offset:])
	if length == 0 {
		c, length = utf8.DecodeRuneInString(l.text[offset:])
	}
	return c, offset + length
}

// span reads as many acceptable characters as there are.
func (l *lexer) span(start int, accept func(rune) bool) (value string, end int) {
	end = start
	for c, next := l.characterAt(end); c >= 0 && accept(c); c, next = l.characterAt(end) {
		end = next
	}
	if value = l.text[start:end]; !strings.Contains(value, `\`) {
		return value, end
	}
	var expanded strings.Builder
	for offset := start; offset < end; {
		var c rune
		c, offset = l.characterAt(offset)
		expanded.WriteRune(c)
	}
	return expanded.String(), end
}

// dottedName reads a prefix or a blank node label, which may hold dots but not end in one.
func (l *lexer) dottedName(start int, canStart func(rune) bool) (name string, end int) {
	if first, _ := l.characterAt(start); !canStart(first) {
		return "", start
	}
	name, end = l.span(start, func(c rune) bool { return c == '.' || isNameCharacter(c) })
	for l.text[end-1] == '.' {
		name, end = name[:len(name)-1], end-1
	}
	return name, end
}

func (l *lexer) scanVariable() token {
	if first, _ := l.characterAt(l.offset + 1); !isLabelStart(first) {
		return token{}
	}
	name, end := l.span(l.offset+1, func(c rune) bool { return c != '-' && isNameCharacter(c) })
	l.offset = end
	return token{kind: tokenVariable, value: name}
}

func (l *lexer) scanBlank() token {
	label, end := l.dottedName(l.offset+len("_:"), isLabelStart)
	if label == "" {
		l.failAt(l.offset, `a blank node needs a label after "_:"`)
	}
	l.offset = end
	return token{kind: tokenBlank, value: label}
}

// scanName reads a prefixed name or a keyword.
func (l *lexer) scanName() token {
	prefix, end := l.dottedName(l.offset, isNameStart)
	if c, next := l.characterAt(end); c == ':' {
		l.offset = next
		return token{kind: tokenPrefixedName, prefix: prefix, value: l.scanLocalName()}
	}
	if prefix == "" {
		return token{}
	}
	var word string
	word, l.offset = l.span(l.offset, func(c rune) bool { return c != '-' && isNameCharacter(c) })
	if word != "a" { // the one keyword that has a case
		word = strings.Map(upperASCII, word)
	}
	return token{kind: tokenSymbol, value: word}
}

func (l *lexer) scanLocalName() string {
	const escapable = `_~.-!$&'()*+,;=/?#@%`
	var name []byte
	length := 0 // of the name without trailing dots
	for offset := l.offset; ; {
		c, next := l.characterAt(offset)
		switch {
		case c == '\\' && strings.IndexByte(escapable, l.byteAt(next)) >= 0:
			name, next = append(name, l.text[next]), next+1
		case c == '%' && isHexDigit(l.byteAt(next)) && isHexDigit(l.byteAt(next+1)),
			c == ':' || isLabelStart(c),
			len(name) > 0 && (c == '.' || isNameCharacter(c)):
			name = utf8.AppendRune(name, c)
		default:
			return string(name[:length])
		}
		if offset = next; c != '.' {
			l.offset, length = offset, len(name)
		}
	}
}

func upperASCII(c rune) rune {
	if c >= 'a' && c <= 'z' {
		return c - 'a' + 'A'
	}
	return c
}

func isDigit(c rune) bool        { return c >= '0' && c <= '9' }
func isLetter(c rune) bool       { return c >= 'a' && c <= 'z' || c >= 'A' && c <= 'Z' }
func isAlphanumeric(c rune) bool { return isLetter(c) || isDigit(c) }
func isHexDigit(c byte) bool     { return strings.IndexByte("0123456789abcdefABCDEF", c) >= 0 }

// nameStartRanges is the grammar's PN_CHARS_BASE beyond ASCII.
var nameStartRanges = [...][2]rune{
	{0xC0, 0xD6}, {0xD8, 0xF6}, {0xF8, 0x2FF}, {0x370, 0x37D}, {0x37F, 0x1FFF}, {0x200C, 0x200D},
	{0x2070, 0x218F}, {0x2C00, 0x2FEF}, {0x3001, 0xD7FF}, {0xF900, 0xFDCF}, {0xFDF0, 0xFFFD}, {0x10000, 0xEFFFF},
}

func isNameStart(c rune) bool {
	if c < utf8.RuneSelf {
		return isLetter(c)
	}
	for _, bounds := range nameStartRanges {
		if c >= bounds[0] && c <= bounds[1] {
			return true
		}
	}
	return false
}

func isLabelStart(c rune) bool { return isNameStart(c) || c == '_' || isDigit(c) }

// isNameCharacter is the grammar's PN_CHARS.
func isNameCharacter(c rune) bool {
	return isLabelStart(c) || c == '-' || c == 0xB7 || c >= 0x300 && c <= 0x36F || c == 0x203F || c == 0x2040
}
