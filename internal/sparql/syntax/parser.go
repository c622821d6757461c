package syntax

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/ricograph/ricograph/internal/sparql/algebra"
)

// parser descends the grammar with one token in view. Each rule is a method,
// which panics with an *Error if the text does not fit.
type parser struct {
	lexer
	token       token
	previousEnd int // where the last token taken ends

	prologue
	// firstUse is where each variable first appears, which orders the columns of SELECT *.
	firstUse map[algebra.Variable]int
	// blankOwners tells, for each blank node label, the basic graph pattern that it belongs to.
	blankOwners map[string]int
	currentBGP  int
	// aggregates collects those of the SELECT being read. It is nil where none may stand.
	aggregates *aggregateSet

	serial, nesting, parts int
}

func newParser(text string, options Options, maxBytes int) *parser {
	text = strings.TrimPrefix(text, "\uFEFF")
	p := &parser{
		lexer:       lexer{text: text},
		prologue:    newPrologue(options),
		firstUse:    map[algebra.Variable]int{},
		blankOwners: map[string]int{},
	}
	if len(text) > maxBytes {
		p.overLimit("the request is longer than %d MiB", maxBytes>>20)
	}
	for offset, c := range text {
		if c == utf8.RuneError && !strings.HasPrefix(text[offset:], "\uFFFD") {
			p.failAt(offset, "the request is not valid UTF-8")
		}
	}
	p.take()
	return p
}

// take returns the token in view and moves on.
func (p *parser) take() token {
	taken := p.token
	p.previousEnd = taken.end
	p.token = p.scan()
	if p.token.kind != tokenSymbol || isLetter(rune(p.token.value[0])) {
		p.use(bytesPerToken + len(p.token.value))
	}
	return taken
}

func (p *parser) use(bytes int) {
	if err := p.options.Budget.Use(bytes); err != nil {
		panic(overBudget{err})
	}
}

// at reports whether the token in view is one of some keywords or punctuation marks.
func (p *parser) at(symbols ...string) bool {
	return p.token.kind == tokenSymbol && slices.Contains(symbols, p.token.value)
}

func (p *parser) accept(symbol string) bool {
	found := p.at(symbol)
	if found {
		p.take()
	}
	return found
}

func (p *parser) expect(symbol string) {
	if !p.accept(symbol) {
		if !isLetter(rune(symbol[0])) {
			symbol = strconv.Quote(symbol)
		}
		panic(p.unexpected(symbol))
	}
}

// unexpected describes the token in view as not being what the grammar needs.
func (p *parser) unexpected(expected string) *Error {
	offset, found := p.token.start, shorten(p.text[p.token.start:p.token.end], quotedLength)
	switch p.token.kind {
	case tokenEnd:
		offset, found = p.previousEnd, "the end of the text"
	case tokenSymbol:
		found = strconv.Quote(found)
	default:
	}
	hint := ""
	if p.at("<") {
		hint = ` (an IRI must end in ">", and may hold no space or any of <"{}|^\)`
	}
	failure := errorAt(p.text, offset, "expected %s, found %s%s", expected, found, hint)
	failure.Expected, failure.Found = expected, printable(found)
	return failure
}

// fail reports a broken rule at the token in view.
func (p *parser) fail(format string, arguments ...any) {
	p.failAt(p.token.start, format, arguments...)
}

func (p *parser) overLimit(format string, arguments ...any) {
	panic(errorAt(p.text, p.token.start, format, arguments...).withCode(OverLimit))
}

// open takes an opening bracket.
func (p *parser) open(bracket string) {
	p.use(bytesPerToken / 4)
	if p.nesting++; p.nesting > MaxNesting {
		p.overLimit("brackets are nested more than %d deep", MaxNesting)
	}
	p.expect(bracket)
}

// close takes the bracket that matches the last one opened.
func (p *parser) close(bracket string) {
	p.expect(bracket)
	p.nesting--
}

func (p *parser) countParts(count int) {
	p.use(count * bytesPerToken)
	if p.parts += count; p.parts > MaxParts {
		p.overLimit("the request has more than %d patterns, operators and columns; VALUES can hold a long list", MaxParts)
	}
}

func (p *parser) nextSerial() int {
	p.serial++
	return p.serial
}

// freshLabel returns a label that no text can hold, for "#" starts a comment.
func (p *parser) freshLabel(purpose string) string {
	return fmt.Sprintf("%s#%d", purpose, p.nextSerial())
}

// separated reads one or more items with a separator between them.
func separated[T any](p *parser, separator string, item func() T) []T {
	items := []T{item()}
	for p.accept(separator) {
		items = append(items, item())
	}
	return items
}
