package syntax

import (
	"strings"

	"github.com/ricograph/ricograph/internal/rdf"
)

// turtleParser reads Turtle and its relatives by recursive descent, one token ahead.
type turtleParser struct {
	lexer
	format   Format
	handle   Handler
	base     string
	prefixes map[string]string
	assume   func(name string, line int) (string, bool)
	blanks   blankNodes
	graph    rdf.Term
	depth    int
	// finished counts the directives and statements that were read to their end.
	finished int
}

func newTurtleParser(input scanner, format Format, options Options, handle Handler) *turtleParser {
	return &turtleParser{
		lexer:  lexer{scanner: input, lineBased: format == NTriples || format == NQuads},
		format: format, handle: handle, base: options.Base, assume: options.AssumePrefix,
		prefixes: map[string]string{}, blanks: blankNodes{prefix: options.BlankPrefix},
	}
}

func (p *turtleParser) parse() error {
	for p.advance(); p.kind != tokenEnd && p.err == nil; {
		switch {
		case p.lineBased:
			p.lineStatement()
		case p.kind == tokenAt || p.isWord("PREFIX") || p.isWord("BASE"):
			p.directive()
		default:
			p.block()
		}
	}
	return p.err
}

func (p *turtleParser) is(symbol string) bool { return p.kind == tokenSymbol && p.text == symbol }

func (p *turtleParser) isWord(word string) bool {
	return p.kind == tokenWord && strings.EqualFold(p.text, word)
}

func (p *turtleParser) accept(symbol string) bool {
	if !p.is(symbol) {
		return false
	}
	p.advance()
	return true
}

func (p *turtleParser) expect(symbol, wanted string) {
	if !p.accept(symbol) {
		p.expected(wanted)
	}
}

func (p *turtleParser) expected(wanted string) {
	if p.kind == tokenEnd {
		p.fail("expected %s, but the document ends", wanted)
	} else {
		p.fail("expected %s, found %.40q", wanted, p.token())
	}
	p.kind = tokenEnd
}

func (p *turtleParser) finish() {
	if p.err == nil {
		p.finished++
	}
}

func (p *turtleParser) emit(subject rdf.Term, predicate string, object rdf.Term, line int) {
	if p.state(p.handle, statement(subject, predicate, object, p.graph), line); p.err != nil {
		p.kind = tokenEnd
	}
}

// lineStatement reads one line of N-Triples or N-Quads.
func (p *turtleParser) lineStatement() {
	line := p.tokenLine()
	subject := p.node("a subject: an IRI or a blank node")
	p.stayOnLine()
	predicate := p.iriText("a predicate: an IRI")
	p.stayOnLine()
	var object rdf.Term
	if p.kind == tokenString {
		object = p.stringLiteral()
	} else {
		object = p.node("an object: an IRI, a blank node or a string in double quotes")
	}
	p.graph = rdf.Term{}
	if p.stayOnLine(); p.format == NQuads && !p.is(".") {
		p.graph = p.node(`a graph name or "."`)
		p.stayOnLine()
	}
	if p.is(".") {
		p.emit(subject, predicate, object, line)
		p.finish()
	}
	if p.expect(".", `"."`); p.kind != tokenEnd && !p.startsLine {
		p.expected("the end of the line")
	}
}

func (p *turtleParser) stayOnLine() {
	if p.lineBased && p.startsLine && p.kind != tokenEnd {
		p.fail(`expected the line before this to end with a whole statement and "."`)
	}
}

func (p *turtleParser) directive() {
	needsDot, keyword := p.kind == tokenAt, p.text
	if !needsDot {
		keyword = strings.ToLower(keyword)
	}
	switch keyword {
	case "prefix":
		if p.advance(); p.kind != tokenPrefixedName || p.text != "" {
			p.expected(`a prefix that ends with ":"`)
		}
		name := p.prefix
		p.advance()
		namespace := p.bracketedIRI()
		if p.declare(len(namespace)); namespace != p.prefixes[name] {
			p.check(p.account.Charge(bytesPerName + len(name) + len(namespace)))
		}
		p.prefixes[name] = namespace
	case "base":
		p.advance()
		p.base = p.bracketedIRI()
		p.declare(len(p.base))
	default:
		p.expected("@prefix, @base or a subject")
	}
	if p.finish(); needsDot {
		p.expect(".", `"."`)
	}
}

// block reads triples and their dot, or in TriG a graph.
func (p *turtleParser) block() {
	switch {
	case p.format == TriG && p.is("{"):
		p.graphBody(rdf.Term{})
	case p.format == TriG && p.isWord("GRAPH"):
		if p.advance(); p.accept("[") {
			p.expect("]", `"]"`)
			p.graphBody(p.blanks.fresh())
		} else {
			p.graphBody(p.node("a graph name"))
		}
	default:
		subject, form := p.subject()
		if p.format == TriG && form == plainSubject && p.is("{") {
			p.graphBody(subject)
			return
		}
		p.predicates(subject, form)
		p.expect(".", `".", ";" or ","`)
	}
}

func (p *turtleParser) graphBody(name rdf.Term) {
	p.expect("{", `"{"`)
	p.graph = name
	for !p.is("}") && p.err == nil {
		if p.predicates(p.subject()); !p.accept(".") {
			break
		}
	}
	p.expect("}", `".", ";", "," or "}"`)
	p.graph = rdf.Term{}
}

type subjectForm uint8

const (
	plainSubject subjectForm = iota
	collectionSubject
	// describedSubject is [ ... ] with something inside, and so needs no predicate after it.
	describedSubject
)

func (p *turtleParser) subject() (rdf.Term, subjectForm) {
	switch {
	case p.is("["):
		return p.bracketedNode()
	case p.is("("):
		return p.collection(), collectionSubject
	}
	return p.node("a subject"), plainSubject
}

func (p *turtleParser) predicates(subject rdf.Term, form subjectForm) {
	if form != describedSubject || p.startsPredicate() {
		p.predicateList(subject)
	}
	if p.is(".") || p.is("}") {
		p.finish()
	}
}

func (p *turtleParser) startsPredicate() bool {
	return p.kind == tokenIRI || p.kind == tokenPrefixedName || p.kind == tokenWord && p.text == "a"
}

func (p *turtleParser) predicateList(subject rdf.Term) {
	for more := true; more; more = more && p.startsPredicate() {
		predicate := rdf.RDFType
		if p.kind == tokenWord && p.text == "a" {
			p.advance()
		} else {
			predicate = p.iriText("a predicate")
		}
		for again := true; again; again = p.accept(",") {
			line := p.tokenLine()
			p.emit(subject, predicate, p.object(), line)
		}
		for more = false; p.accept(";"); {
			more = true
		}
	}
}
