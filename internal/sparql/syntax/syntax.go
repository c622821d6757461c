// Package syntax parses SPARQL 1.1 Query and Update into the algebra. Any
// text gives either a request that passes every static check of the
// specification, or an *Error, in time linear in its length.
//
// A \u escape within a string, an IRI or a comment never ends it, so text that
// was escaped into a literal stays in that literal.
package syntax

import (
	"github.com/ricograph/ricograph/internal/budget"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/sparql/algebra"
)

const (
	// MaxQueryBytes leaves room for a VALUES block of some 50,000 IRIs.
	MaxQueryBytes = 4 << 20
	// MaxUpdateBytes is higher because an update may carry its data.
	MaxUpdateBytes = 32 << 20
	// MaxNesting bounds brackets of every sort within one another, and so the parser's stack.
	MaxNesting = 200
	// MaxParts bounds the patterns, path steps, arithmetic operators and
	// columns of a query or of one update operation. A chain of them is a tree
	// as deep as it is long, which planning and evaluation descend.
	MaxParts = 10_000
	// maxExpandedBytes bounds a request's IRIs once written out, since a long
	// prefix used many times would otherwise multiply a small request.
	maxExpandedBytes = 256 << 20
)

// About what a token and a triple take in the algebra, beside their text, with room for their slices to grow.
const (
	bytesPerToken  = 96
	bytesPerTriple = 384
)

// Options are what a request takes from its surroundings.
type Options struct {
	// Base resolves relative IRIs until the text declares its own. With neither, they are errors.
	Base string
	// Prefixes need no declaration. A declaration in the text wins.
	Prefixes []rdf.Prefix
	// Budget, if set, is charged for what the text becomes.
	Budget *budget.Account
	// VisitIRI, if set, is given each IRI that the text uses outside its prologue.
	VisitIRI func(iri string)
	// VisitFunction, if set, is given the IRI of each cast or extension function.
	VisitFunction func(iri string)
	// VisitCall, if set, is given each call of a built-in function.
	VisitCall func(*algebra.Call)
}

// ParseQuery parses a query. Its error is an *Error, or the budget's.
func ParseQuery(text string, options Options) (*algebra.Query, error) {
	return parse(text, options, MaxQueryBytes, (*parser).query)
}

// ParseUpdate parses an update request. Its error is an *Error, or the budget's.
func ParseUpdate(text string, options Options) (*algebra.Update, error) {
	return parse(text, options, MaxUpdateBytes, (*parser).update)
}

type overBudget struct{ err error }

// parse turns the panic with which a grammar rule gives up into an error.
func parse[T any](text string, options Options, maxBytes int, rule func(*parser) *T) (request *T, err error) {
	defer func() {
		switch failure := recover().(type) {
		case nil:
		case *Error:
			err = failure
		case overBudget:
			err = failure.err
		default:
			panic(failure)
		}
	}()
	return rule(newParser(text, options, maxBytes)), nil
}
