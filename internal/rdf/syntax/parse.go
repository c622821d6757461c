package syntax

import (
	"io"

	"github.com/ricograph/ricograph/internal/budget"
	"github.com/ricograph/ricograph/internal/rdf"
)

const (
	// maxNesting bounds brackets and elements within each other, which the parsers follow by recursion.
	maxNesting = 1000
	// maxTokenBytes bounds one literal, IRI or tag, so that a missing quote cannot draw a whole file into memory.
	maxTokenBytes = 64 << 20
	// maxNamespaceBytes bounds a namespace or a base, which is copied into every IRI that uses it.
	maxNamespaceBytes = 4 << 10
	// maxAttributes bounds those of one XML element.
	maxAttributes = 10_000
	// A document's statements, written out, may come to freeBytes and maxGrowth
	// times its own size. A list of single digits, the densest there is, grows 130 times.
	freeBytes, maxGrowth = 16 << 20, 200
)

// Options adjusts Parse.
type Options struct {
	// Base resolves relative IRIs. Without one, they are errors.
	Base string
	// BlankPrefix starts every blank node's label, to keep apart the nodes of
	// different documents. It may hold letters, digits and underscores.
	BlankPrefix string
	// AssumePrefix, if set, is asked for the namespace of a prefix that Turtle or TriG uses and has not declared.
	AssumePrefix func(name string, line int) (namespace string, known bool)
	// MendIRI, if set, has characters that an IRI cannot hold percent-encoded, and is told of each such IRI. Otherwise they are errors.
	MendIRI func(written, mended string, line int)
	// MendAmpersand, if set, has an & that starts no reference in RDF/XML read as text, and is told of each. Otherwise it is an error.
	MendAmpersand func(line int)
	// Budget, if set, is charged for the parser's work and for what it holds. The handler charges for what it keeps.
	Budget *budget.Account
}

// Handler receives a statement and the line of its object, or in JSON-LD of its outermost node.
type Handler func(quad rdf.Quad, line int) error

// Parse reads a document as it is on disk, in any encoding that its format
// allows. A fault in it is an *Error. Errors from source, handle and the budget are returned as they are.
func Parse(source io.Reader, format Format, options Options, handle Handler) error {
	decoded, err := decode(source, format)
	if err != nil {
		return err
	}
	input := scanner{source: decoded, account: options.Budget, mend: options.MendIRI, mendAmpersand: options.MendAmpersand}
	switch format {
	case RDFXML:
		return parseRDFXML(input, options, handle)
	case JSONLD:
		return parseJSONLD(input, options, handle)
	}
	return newTurtleParser(input, format, options, handle).parse()
}

// ReadAll returns every statement of a document.
func ReadAll(source io.Reader, format Format, options Options) ([]rdf.Quad, error) {
	var quads []rdf.Quad
	err := Parse(source, format, options, func(quad rdf.Quad, _ int) error {
		quads = append(quads, quad)
		return nil
	})
	if err != nil {
		return nil, err
	}
	return quads, nil
}

// ParseTerm reads one term as Turtle writes it, with neither prefixes nor a base.
func ParseTerm(text []byte) (rdf.Term, error) {
	p := turtleParser{lexer: lexer{scanner: scanner{window: text, drained: true}}}
	if p.advance(); p.kind == tokenSymbol {
		p.expected("an IRI, a blank node or a literal")
	}
	term := p.object()
	if p.kind != tokenEnd {
		p.expected("nothing after the term")
	}
	return term, p.err
}

func statement(subject rdf.Term, predicate string, object, graph rdf.Term) rdf.Quad {
	return rdf.Quad{Triple: rdf.Triple{Subject: subject, Predicate: rdf.IRI(predicate), Object: object}, Graph: graph}
}
