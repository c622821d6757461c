package syntax

import (
	"strings"
	"unicode/utf8"

	"github.com/ricograph/ricograph/internal/rdf"
)

var (
	iriBytes    = byteTable(rdf.IsIRICharacter)
	stringBytes = byteTable(func(c rune) bool { return !strings.ContainsRune("\"'\\\r\n", c) })
)

// tokenText collects a token's content, and copies nothing until it meets an escape.
type tokenText struct {
	unescaped []byte
	// from is where, in the token, the bytes start that are not yet in unescaped.
	from int
}

func (t *tokenText) finish(l *lexer) string {
	if l.err != nil {
		return ""
	}
	if t.unescaped == nil {
		return string(l.token()[t.from:])
	}
	return string(append(t.unescaped, l.token()[t.from:]...))
}

// replace moves past size bytes, which stand for one character.
func (t *tokenText) replace(l *lexer, size int, character rune) {
	t.unescaped = utf8.AppendRune(append(t.unescaped, l.token()[t.from:]...), character)
	l.skip(size)
	t.from = len(l.token())
}

func (l *lexer) iri() string {
	l.skip(1)
	content := tokenText{from: 1}
	for l.err == nil {
		l.skipWhile(iriBytes)
		c, size := l.peekRune(0)
		escaped := c == '\\'
		if escaped {
			c, size = l.numericEscape()
		}
		switch {
		case c == '>' && !escaped:
			iri := content.finish(l)
			l.skip(1)
			return l.mended(iri)
		case c == endOfInput || c == '\n' || c == '\r':
			l.fail(`expected ">" to close this IRI`)
		// A "<" or a quote more likely starts the next term, after a missing ">".
		case !rdf.IsIRICharacter(c) && (l.mend == nil || c == '<' || c == '"'):
			l.failAt(l.next, "an IRI cannot hold %q; write it as %%%02X", c, c)
		case escaped:
			content.replace(l, size, c)
		default:
			l.skip(size)
		}
	}
	return ""
}

func (l *lexer) quoted(quote int) string {
	delimiter := 1
	if !l.lineBased && l.peek(1) == quote && l.peek(2) == quote {
		delimiter = 3
	}
	l.skip(delimiter)
	content := tokenText{from: delimiter}
	for l.err == nil {
		l.skipWhile(stringBytes)
		switch c, size := l.peekRune(0); {
		case int(c) == quote && (delimiter == 1 || l.peek(1) == quote && l.peek(2) == quote):
			text := content.finish(l)
			l.skip(delimiter)
			return text
		case c == endOfInput || delimiter == 1 && (c == '\n' || c == '\r'):
			l.fail("expected %s to close this string", strings.Repeat(string(rune(quote)), delimiter))
		case c == '\\':
			c, size = l.stringEscape()
			content.replace(l, size, c)
		default:
			l.skip(size)
		}
	}
	return ""
}

func (l *lexer) stringEscape() (character rune, size int) {
	const letters, meanings = `tbnrf"'\`, "\t\b\n\r\f\"'\\"
	if at := strings.IndexRune(letters, rune(l.peek(1))); at >= 0 {
		return rune(meanings[at]), 2
	}
	return l.numericEscape()
}

func (l *lexer) numericEscape() (character rune, size int) {
	switch l.peek(1) {
	case 'u':
		size = len(`\u0000`)
	case 'U':
		size = len(`\U00000000`)
	default:
		l.failAt(l.next, `this escape is not allowed here; in a string, a backslash is written \\`)
		return endOfInput, 0
	}
	for ahead := 2; ahead < size; ahead++ {
		digit := hexValue(l.peek(ahead))
		if digit < 0 {
			l.failAt(l.next, "expected %d hexadecimal digits in this escape", size-2)
			return endOfInput, 0
		}
		character = character<<4 | digit
	}
	if !utf8.ValidRune(character) {
		l.failAt(l.next, "this escape does not name a Unicode character")
	}
	return character, size
}

func hexValue(c int) rune {
	switch lower := rune(c | 0x20); {
	case isDigit(rune(c)):
		return rune(c) - '0'
	case lower >= 'a' && lower <= 'f':
		return lower - 'a' + 10
	}
	return -1
}
