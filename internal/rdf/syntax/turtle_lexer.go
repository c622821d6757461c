package syntax

import (
	"strings"

	"github.com/ricograph/ricograph/internal/rdf"
)

type tokenKind uint8

const (
	tokenEnd tokenKind = iota
	tokenIRI
	tokenPrefixedName
	tokenBlank
	tokenString
	tokenNumber
	// tokenAt is a language tag, @prefix or @base.
	tokenAt
	tokenWord
	// tokenSymbol is punctuation, or any character that starts no token.
	tokenSymbol
)

// localEscapes may follow a backslash in a prefixed name.
const localEscapes = `_~.-!$&'()*+,;=/?#@%`

var (
	nameBytes     = byteTable(isNameCharacter)
	digitBytes    = byteTable(isDigit)
	languageBytes = byteTable(func(c rune) bool { return isASCIILetter(c) || isDigit(c) || c == '-' })
)

// lexer splits Turtle, TriG, N-Triples and N-Quads into tokens.
type lexer struct {
	scanner
	kind tokenKind
	// text is the token without its delimiters and escapes; of a prefixed name, the local part.
	text     string
	prefix   string
	datatype string
	// startsLine tells that a line break came before the token.
	startsLine bool
	// lineBased is for N-Triples and N-Quads, which have only one kind of string.
	lineBased bool
}

func (l *lexer) advance() {
	l.skipSpace()
	first, size := l.peekRune(0)
	switch {
	case first == endOfInput:
		l.kind = tokenEnd
	case first == '<':
		l.kind, l.text = tokenIRI, l.iri()
	case first == '"' || first == '\'' && !l.lineBased:
		l.kind, l.text = tokenString, l.quoted(int(first))
	case first == '_' && l.peek(1) == ':':
		l.blank()
	case first == '@':
		l.skip(1)
		l.skipWhile(languageBytes)
		l.kind, l.text = tokenAt, string(l.token()[1:])
	case first == ':' || isNameLetter(first):
		l.name()
	case l.startsNumber():
		l.number()
	case first == '^' && l.peek(1) == '^':
		l.skip(2)
		l.kind, l.text = tokenSymbol, "^^"
	default:
		l.skip(size)
		l.kind, l.text = tokenSymbol, string(l.token())
	}
	if l.err != nil {
		l.kind = tokenEnd
	}
}

func (l *lexer) skipSpace() {
	l.startsLine = false
	for inComment := false; ; l.skip(1) {
		l.start = l.next
		switch c := l.peek(0); {
		case c == '\n' || c == '\r':
			l.startsLine, inComment = true, false
		case c == '#':
			inComment = true
		case c == endOfInput || c != ' ' && c != '\t' && !inComment:
			return
		}
	}
}

func (l *lexer) blank() {
	l.skip(len("_:"))
	if first, _ := l.peekRune(0); !isLabelStart(first) {
		l.failAt(l.next, "expected a label after _:")
		return
	}
	l.skipName(false)
	l.kind, l.text = tokenBlank, string(l.token()[len("_:"):])
}

func (l *lexer) name() {
	l.skipName(false)
	if l.peek(0) != ':' {
		l.kind, l.text = tokenWord, string(l.token())
		return
	}
	prefixLength := len(l.token())
	l.skip(1)
	if first, _ := l.peekRune(0); isLabelStart(first) || isLocalOnly(first) {
		l.skipName(true)
	}
	if whole := string(l.token()); l.err == nil {
		l.kind, l.prefix, l.text = tokenPrefixedName, whole[:prefixLength], strings.ReplaceAll(whole[prefixLength+1:], `\`, "")
	}
}

// isLocalOnly tells the characters that only the local part of a prefixed name may hold.
func isLocalOnly(c rune) bool { return c == ':' || c == '%' || c == '\\' }

// skipName moves past name characters, and past dots that more of them follow.
func (l *lexer) skipName(local bool) {
	for {
		l.skipWhile(nameBytes)
		dots := 0
		for l.peek(dots) == '.' {
			dots++
		}
		c, size := l.peekRune(dots)
		if !isNameCharacter(c) && (!local || !isLocalOnly(c)) {
			return
		}
		l.skip(dots)
		switch {
		case c == '%' && (hexValue(l.peek(1)) < 0 || hexValue(l.peek(2)) < 0):
			l.failAt(l.next, "expected two hexadecimal digits after %%")
		case c == '\\' && !strings.ContainsRune(localEscapes, rune(l.peek(1))):
			l.failAt(l.next, `expected one of %s after \ in a name`, localEscapes)
		case c == '\\':
			size++
		}
		l.skip(size)
	}
}

func (l *lexer) digitAt(ahead int) bool { return isDigit(rune(l.peek(ahead))) }

// signAt returns the length of an optional sign.
func (l *lexer) signAt(ahead int) int {
	if c := l.peek(ahead); c == '+' || c == '-' {
		return 1
	}
	return 0
}

func (l *lexer) exponentAt(ahead int) bool {
	c := l.peek(ahead)
	return (c == 'e' || c == 'E') && l.digitAt(ahead+1+l.signAt(ahead+1))
}

func (l *lexer) startsNumber() bool {
	sign := l.signAt(0)
	return l.digitAt(sign) || l.peek(sign) == '.' && l.digitAt(sign+1)
}

func (l *lexer) number() {
	l.datatype = rdf.XSDInteger
	l.skip(l.signAt(0))
	l.skipWhile(digitBytes)
	if l.peek(0) == '.' && (l.digitAt(1) || l.exponentAt(1)) {
		l.datatype = rdf.XSDDecimal
		l.skip(1)
		l.skipWhile(digitBytes)
	}
	if l.exponentAt(0) {
		l.datatype = rdf.XSDDouble
		l.skip(1 + l.signAt(1))
		l.skipWhile(digitBytes)
	}
	l.kind, l.text = tokenNumber, string(l.token())
}
