// Package rdf holds the RDF 1.1 data model that every other package shares.
package rdf

import "strings"

// Kind tells the three sorts of term apart.
type Kind uint8

// The zero Kind marks the absence of a term: an unbound variable, or the unnamed graph.
const (
	KindNone Kind = iota
	KindIRI
	KindBlank
	KindLiteral
)

// Term is an IRI, a blank node or a literal. Terms built by this package's
// constructors are the same RDF term exactly when they are ==.
type Term struct {
	Kind Kind
	// Value is the IRI, the blank node's label, or the literal's lexical form.
	Value string
	// Datatype is empty for xsd:string and for language-tagged strings.
	Datatype string
	// Language is a lower-case tag.
	Language string
}

// Triple is one statement.
type Triple struct {
	Subject, Predicate, Object Term
}

// Quad is a statement in a graph. The zero Graph is the unnamed graph.
type Quad struct {
	Triple
	Graph Term
}

// IRI returns the term for an absolute IRI.
func IRI(iri string) Term { return Term{Kind: KindIRI, Value: iri} }

// Blank returns the blank node with a label, given without "_:".
func Blank(label string) Term { return Term{Kind: KindBlank, Value: label} }

// String returns an xsd:string literal.
func String(text string) Term { return Term{Kind: KindLiteral, Value: text} }

// Text returns a language-tagged string, or a plain one when language is empty.
func Text(text, language string) Term {
	return Term{Kind: KindLiteral, Value: text, Language: strings.ToLower(language)}
}

// Typed returns a literal that keeps its lexical form as given.
func Typed(lexical, datatype string) Term {
	if datatype == XSDString {
		datatype = ""
	}
	return Term{Kind: KindLiteral, Value: lexical, Datatype: datatype}
}

// IsZero reports whether t is no term at all.
func (t Term) IsZero() bool { return t.Kind == KindNone }

// Size is the length in bytes of a term's text.
func (t Term) Size() int { return len(t.Value) + len(t.Datatype) + len(t.Language) }

// Size is the length in bytes of the text of a quad's terms.
func (q Quad) Size() int {
	return q.Subject.Size() + q.Predicate.Size() + q.Object.Size() + q.Graph.Size()
}

// DatatypeIRI returns a literal's datatype, including the two that Datatype leaves implicit.
func (t Term) DatatypeIRI() string {
	switch {
	case t.Kind != KindLiteral:
		return ""
	case t.Language != "":
		return RDFLangString
	case t.Datatype == "":
		return XSDString
	}
	return t.Datatype
}

// IsNumber reports whether a literal has one of the numeric datatypes that stores answer with.
func (t Term) IsNumber() bool {
	switch t.Datatype {
	case XSDDecimal, XSDInteger, XSDInt, XSD + "long", XSDDouble, XSDFloat:
		return true
	}
	return false
}
