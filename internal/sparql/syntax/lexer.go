package syntax

import (
	"strings"
	"unicode/utf8"

	"github.com/ricograph/ricograph/internal/rdf"
)

type tokenKind uint8

const (
	tokenEnd tokenKind = iota
	tokenIRI
	tokenPrefixedName
	tokenBlank
	tokenVariable
	tokenString
	tokenLanguage
	tokenNumber
	// tokenSymbol is punctuation, a keyword in upper case, or a stray word or character.
	tokenSymbol
)

type token struct {
	kind tokenKind
	// value has no delimiters or escapes. For a prefixed name it is the local part.
	value      string
	prefix     string // of a prefixed name
	datatype   string // of a number
	start, end int
}

// lexer cuts text into tokens, taking the longest at each place.
type lexer struct {
	text   string
	offset int
}

func (l *lexer) failAt(offset int, format string, arguments ...any) {
	panic(errorAt(l.text, offset, format, arguments...))
}

// byteAt is 0 past the end.
func (l *lexer) byteAt(offset int) byte {
	if offset >= len(l.text) {
		return 0
	}
	return l.text[offset]
}

func (l *lexer) scan() token {
	l.skipSpace()
	start := l.offset
	next := l.scanToken()
	next.start, next.end = start, l.offset
	return next
}

func (l *lexer) skipSpace() {
	for inComment := false; l.offset < len(l.text); l.offset++ {
		switch c := l.text[l.offset]; {
		case c == '\n' || c == '\r':
			inComment = false
		case c == '#':
			inComment = true
		case c != ' ' && c != '\t' && !inComment:
			return
		}
	}
}

func (l *lexer) scanToken() token {
	if l.offset == len(l.text) {
		return token{kind: tokenEnd}
	}
	var next token
	switch c := l.text[l.offset]; {
	case c == '"' || c == '\'':
		return l.scanString()
	case c == '<':
		next = l.scanIRI()
	case c == '?' || c == '$':
		next = l.scanVariable()
	case c == '@':
		next = l.scanLanguage()
	case c == '_' && l.byteAt(l.offset+1) == ':':
		return l.scanBlank()
	case isDigit(rune(c)) || c == '+' || c == '-' || c == '.':
		next = l.scanNumber()
	default:
		next = l.scanName()
	}
	if next.kind == tokenEnd {
		return l.scanPunctuation()
	}
	return next
}

func (l *lexer) scanPunctuation() token {
	rest := l.text[l.offset:]
	_, length := utf8.DecodeRuneInString(rest)
	for _, pair := range [...]string{"^^", "&&", "||", "!=", "<=", ">="} {
		if strings.HasPrefix(rest, pair) {
			length = len(pair)
		}
	}
	l.offset += length
	return token{kind: tokenSymbol, value: rest[:length]}
}

// scanIRI, like the other scanners, gives the zero token if the text is something else.
func (l *lexer) scanIRI() token {
	iri, end := l.span(l.offset+1, rdf.IsIRICharacter)
	if l.byteAt(end) != '>' {
		return token{}
	}
	l.offset = end + 1
	return token{kind: tokenIRI, value: iri}
}

func (l *lexer) scanLanguage() token {
	end := l.skipBytes(l.offset+1, isLetter)
	if end == l.offset+1 {
		return token{}
	}
	for l.byteAt(end) == '-' && isAlphanumeric(rune(l.byteAt(end+1))) {
		end = l.skipBytes(end+1, isAlphanumeric)
	}
	tag := l.text[l.offset+1 : end]
	l.offset = end
	return token{kind: tokenLanguage, value: tag}
}

func (l *lexer) scanNumber() token {
	digits := l.skipSign(l.offset)
	end, datatype := l.skipBytes(digits, isDigit), rdf.XSDInteger
	if l.byteAt(end) == '.' {
		fractionEnd := l.skipBytes(end+1, isDigit)
		if fractionEnd > end+1 || end > digits && l.skipExponent(fractionEnd) > fractionEnd {
			end, datatype = fractionEnd, rdf.XSDDecimal
		}
	}
	if end == digits {
		return token{}
	}
	if exponentEnd := l.skipExponent(end); exponentEnd > end {
		end, datatype = exponentEnd, rdf.XSDDouble
	}
	lexical := l.text[l.offset:end]
	l.offset = end
	return token{kind: tokenNumber, value: lexical, datatype: datatype}
}

func (l *lexer) skipSign(offset int) int {
	if c := l.byteAt(offset); c == '+' || c == '-' {
		return offset + 1
	}
	return offset
}

func (l *lexer) skipExponent(offset int) int {
	if c := l.byteAt(offset); c == 'e' || c == 'E' {
		digits := l.skipSign(offset + 1)
		if end := l.skipBytes(digits, isDigit); end > digits {
			return end
		}
	}
	return offset
}

func (l *lexer) skipBytes(offset int, accept func(rune) bool) int {
	for accept(rune(l.byteAt(offset))) {
		offset++
	}
	return offset
}

func (l *lexer) scanString() token {
	start := l.offset
	quote := l.text[start : start+1]
	if long := strings.Repeat(quote, 3); strings.HasPrefix(l.text[start:], long) {
		quote = long
	}
	l.offset += len(quote)
	var value strings.Builder
	for !strings.HasPrefix(l.text[l.offset:], quote) {
		switch c := l.byteAt(l.offset); {
		case l.offset == len(l.text):
			l.failAt(start, "this string has no closing %s", quote)
		case len(quote) == 1 && (c == '\n' || c == '\r'):
			l.failAt(start, "this string has no closing %s on its line", quote)
		case c == '\\':
			value.WriteRune(l.scanStringEscape())
		default:
			value.WriteByte(c)
			l.offset++
		}
	}
	l.offset += len(quote)
	return token{kind: tokenString, value: value.String()}
}

func (l *lexer) scanStringEscape() rune {
	const letters, meanings = `tbnrf"'\`, "\t\b\n\r\f\"'\\"
	if i := strings.IndexByte(letters, l.byteAt(l.offset+1)); i >= 0 {
		l.offset += 2
		return rune(meanings[i])
	}
	c, length := codePointEscape(l.text[l.offset:])
	if length == 0 {
		l.failAt(l.offset, `bad escape in a string: write \\ for a backslash, or \u and the 4 hex digits of a character`)
	}
	l.offset += length
	return c
}
