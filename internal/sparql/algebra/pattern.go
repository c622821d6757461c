package algebra

import "github.com/ricograph/ricograph/internal/rdf"

// Pattern is a graph pattern: a pointer to one of the structs in this file.
type Pattern interface{ isPattern() }

// BGP is a basic graph pattern. With no triples it has one, empty, solution.
type BGP struct{ Triples []TriplePattern }

// PathPattern matches a property path. Single links, their inverses and
// sequences at the top of a path have already become triple patterns.
type PathPattern struct {
	Subject Node
	Path    Path
	Object  Node
}

// Join merges the compatible solutions of two patterns.
type Join struct{ Left, Right Pattern }

// LeftJoin is OPTIONAL. Condition is nil when the optional group has no FILTER.
type LeftJoin struct {
	Left, Right Pattern
	Condition   Expression
}

// Filter keeps the solutions for which Condition is true.
type Filter struct {
	Input     Pattern
	Condition Expression
}

// Union gives the solutions of each of two or more branches.
type Union struct{ Branches []Pattern }

// Graph matches Input in a named graph.
type Graph struct {
	Name  Node
	Input Pattern
}

// Extend binds a variable, and leaves it unbound where the expression fails.
type Extend struct {
	Input      Pattern
	Variable   Variable
	Expression Expression
}

// Minus is MINUS.
type Minus struct{ Left, Right Pattern }

// Values is inline data. The zero Term is UNDEF.
type Values struct {
	Variables []Variable
	Rows      [][]rdf.Term
	// IDs, if set, are the dataset's ids for the cells, row after row. One that is not zero stands in place of its term.
	IDs []uint32
}

// OrderBy sorts solutions.
type OrderBy struct {
	Input Pattern
	Keys  []OrderKey
}

// OrderKey is one condition of ORDER BY.
type OrderKey struct {
	Expression Expression
	Descending bool
}

// Project keeps some variables. The others are not visible outside it.
type Project struct {
	Input     Pattern
	Variables []Variable
}

// Distinct removes repeated solutions.
type Distinct struct{ Input Pattern }

// Reduced may remove repeated solutions.
type Reduced struct{ Input Pattern }

// NoLimit is the Limit of a Slice that has only an OFFSET.
const NoLimit = -1

// Slice is OFFSET and LIMIT. Either may be as high as math.MaxInt64.
type Slice struct {
	Input         Pattern
	Offset, Limit int64
}

// Group gives a solution per group, which binds Keys and each aggregate's
// Variable. With no Keys there is one group, even of no solutions. A key that
// is an expression has been bound by an Extend within Input.
type Group struct {
	Input      Pattern
	Keys       []Variable
	Aggregates []Aggregate
}

// Aggregate is a set function, whose result goes to a hidden variable.
type Aggregate struct {
	Variable Variable
	// Function is COUNT, SUM, MIN, MAX, AVG, SAMPLE or GROUP_CONCAT.
	Function string
	Distinct bool
	// Argument is nil for COUNT(*).
	Argument Expression
	// Separator is GROUP_CONCAT's, with the default filled in.
	Separator string
}

// Service matches Input at another endpoint.
type Service struct {
	Endpoint Node
	Silent   bool
	Input    Pattern
	// Prologue declares the base and the prefixes that Text uses, and Text is
	// the group as written, with its braces.
	Prologue, Text string
}

// Query returns the query to send to the endpoint.
func (s *Service) Query() string { return s.Prologue + "SELECT * WHERE " + s.Text }

func (*BGP) isPattern()         {}
func (*PathPattern) isPattern() {}
func (*Join) isPattern()        {}
func (*LeftJoin) isPattern()    {}
func (*Filter) isPattern()      {}
func (*Union) isPattern()       {}
func (*Graph) isPattern()       {}
func (*Extend) isPattern()      {}
func (*Minus) isPattern()       {}
func (*Values) isPattern()      {}
func (*OrderBy) isPattern()     {}
func (*Project) isPattern()     {}
func (*Distinct) isPattern()    {}
func (*Reduced) isPattern()     {}
func (*Slice) isPattern()       {}
func (*Group) isPattern()       {}
func (*Service) isPattern()     {}
