package algebra

import "github.com/ricograph/ricograph/internal/rdf"

// Update is a whole update request.
type Update struct {
	Operations []Operation
	// Undeclared are the prefixes that the text used without declaring them.
	Undeclared []rdf.Prefix
}

// Operation is a pointer to Modify, Load, Clear, Create or Transfer.
type Operation interface{ isOperation() }

// QuadPattern is a triple of a template. The zero Graph is the default graph.
type QuadPattern struct {
	TriplePattern
	Graph Node
}

// Modify is DELETE/INSERT, and its short forms DELETE WHERE, INSERT DATA and DELETE DATA.
type Modify struct {
	// Delete and Insert are templates, in which With is already filled in.
	Delete, Insert []QuadPattern
	// Where is nil for the DATA forms, whose templates hold no variables.
	Where Pattern
	// With is the default graph of Where, unless Using is set. It may be zero.
	With rdf.Term
	// Using is nil without USING and USING NAMED.
	Using *Dataset
	// Base is what IRI() resolves against. It may be empty.
	Base string
}

// Load reads a document into a graph. The zero Into is the default graph.
type Load struct {
	Source, Into rdf.Term
	Silent       bool
}

// Scope says which graphs a Clear empties.
type Scope uint8

// The scopes: GRAPH <iri>, DEFAULT, NAMED and ALL.
const (
	OneGraph Scope = iota
	DefaultGraph
	NamedGraphs
	AllGraphs
)

// Clear is CLEAR or DROP, which are the same where empty graphs do not exist.
type Clear struct {
	Scope Scope
	// Graph is set for OneGraph.
	Graph  rdf.Term
	Silent bool
}

// Create is CREATE GRAPH.
type Create struct {
	Graph  rdf.Term
	Silent bool
}

// Transfer is ADD, COPY or MOVE. A zero From or To is the default graph.
type Transfer struct {
	From, To rdf.Term
	// ClearTo is set for COPY and MOVE, and ClearFrom for MOVE.
	ClearTo, ClearFrom bool
	Silent             bool
}

func (*Modify) isOperation()   {}
func (*Load) isOperation()     {}
func (*Clear) isOperation()    {}
func (*Create) isOperation()   {}
func (*Transfer) isOperation() {}
