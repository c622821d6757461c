// Package algebra holds SPARQL 1.1 queries and updates after the translation
// of section 18.2 of the specification. The parser builds these values, with
// every IRI absolute and every static check made; nothing else changes them.
package algebra

import (
	"strings"

	"github.com/ricograph/ricograph/internal/rdf"
)

// Variable is a variable's name, without "?".
type Variable string

// hiddenMark cannot occur in a variable that a user writes.
const hiddenMark = "_:"

// HiddenVariable returns a variable that no query can name: the stand-in for a
// blank node in a pattern, for an aggregate, or for an unnamed grouping key.
func HiddenVariable(label string) Variable { return Variable(hiddenMark + label) }

// Hidden reports whether SELECT * and COUNT(DISTINCT *) leave the variable out.
func (v Variable) Hidden() bool { return strings.HasPrefix(string(v), hiddenMark) }

func (v Variable) String() string {
	if v.Hidden() {
		return string(v)
	}
	return "?" + string(v)
}

// Node is a place in a pattern or a template: a variable, or else a term. The
// term is a blank node only in a template.
type Node struct {
	Variable Variable
	Term     rdf.Term
}

// IsVariable reports whether n is a variable.
func (n Node) IsVariable() bool { return n.Variable != "" }

// IsZero reports whether n is neither a variable nor a term.
func (n Node) IsZero() bool { return n == Node{} }

func (n Node) String() string {
	if n.IsVariable() {
		return n.Variable.String()
	}
	return n.Term.String()
}

// TriplePattern is a triple that may hold variables.
type TriplePattern struct {
	Subject, Predicate, Object Node
}

// Form is the sort of answer that a query asks for.
type Form uint8

// The query forms.
const (
	Select Form = iota
	Ask
	Construct
	Describe
)

// Query is a whole query.
type Query struct {
	Form Form
	// Pattern includes the solution modifiers. For Select it is
	// Slice(Distinct or Reduced(Project(OrderBy(…)))), of which only Project is
	// always there. The other forms have no Project.
	Pattern Pattern
	// Variables are the columns of a Select.
	Variables []Variable
	// Template is what a Construct builds from each solution.
	Template []TriplePattern
	// Described are the IRIs and variables of a Describe, with * spelt out.
	Described []Node
	// Dataset is nil without FROM and FROM NAMED.
	Dataset *Dataset
	// Base is what IRI() resolves against. It may be empty.
	Base string
	// Undeclared are the prefixes that the text used without declaring them.
	Undeclared []rdf.Prefix
}

// Dataset is the choice of graphs made by FROM or USING: the default graph is
// the merge of Default, and GRAPH sees only Named. Either may be empty.
type Dataset struct {
	Default, Named []rdf.Term
}
