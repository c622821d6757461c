package plan

import (
	"slices"

	"github.com/ricograph/ricograph/internal/rdf/dataset"
)

// Slot is a variable's place in the one row that all operators share.
type Slot int

// NoSlot is never bound.
const NoSlot Slot = 0

// Operand is a variable's Slot or a constant's ID. The other is zero.
type Operand struct {
	Slot Slot
	ID   dataset.ID
}

// GraphSet is the graphs that a pattern reads.
type GraphSet struct {
	// Slot, if set, takes the name of each match's graph. Otherwise the graphs
	// are merged, and a triple that several hold matches once.
	Slot Slot
	// Listed confines the set to IDs, which are sorted.
	Listed bool
	IDs    []dataset.ID
	// lowest is 1 to leave the unnamed graph out of a set that is not Listed.
	lowest dataset.ID
}

// Has reports whether a graph is in the set.
func (g *GraphSet) Has(graph dataset.ID) bool {
	if g.Listed {
		return g.lists(graph)
	}
	return graph >= g.lowest
}

func (g *GraphSet) lists(graph dataset.ID) bool {
	_, found := slices.BinarySearch(g.IDs, graph)
	return found
}

// Node is an operator: a pointer to one of the structs that embed Estimate.
// Given a row, it produces each extension of that row by one of its solutions.
type Node interface{ estimate() *Estimate }

// Estimate is what the planner expects of a node.
type Estimate struct {
	// rows and cost are for each row that the node is given; setup is paid once.
	rows, cost, setup float64
}

func (e *Estimate) estimate() *Estimate { return e }

// Sequence gives each row from one step to the next. With no steps it passes its row on.
type Sequence struct {
	Estimate
	Steps []Node
}

// Scan matches a triple pattern.
type Scan struct {
	Estimate
	Triple [3]Operand
	Graphs *GraphSet
	// Calls is how many rows it is expected to be given.
	Calls float64
}

// GraphNames binds a variable to each graph of a set, or checks a name that is known.
type GraphNames struct {
	Estimate
	Name   Operand
	Graphs *GraphSet
}

// Closure matches a Path whose Kind is Repeat.
type Closure struct {
	Estimate
	Subject, Object Operand
	Path            *Path
	Graphs          *GraphSet
	// Backward walks from Object when both ends are bound.
	Backward bool
	// InGraph tells that another pattern keeps an end among the graph's nodes,
	// which a path of length zero would otherwise have to check.
	InGraph bool
}

// Reach is a Closure and all that follows it within an EXISTS. It passes its
// row on once if Test has a solution at any node that Path reaches.
type Reach struct {
	Estimate
	From, To Operand
	Path     *Path
	Graphs   *GraphSet
	Test     Node
	// Context is what Test depends on, besides To.
	Context []Slot
}

// Values joins with rows of constants, in which zero is UNDEF.
type Values struct {
	Estimate
	Columns []Slot
	Rows    [][]dataset.ID
}

// Union gives its row to each branch.
type Union struct {
	Estimate
	Branches []Node
}

// Optional passes its row on unchanged if Body has no solution for it.
type Optional struct {
	Estimate
	Body Node
}

// Minus passes its row on if Body has no solution for it.
type Minus struct {
	Estimate
	Body Node
}

// Filter passes on the rows for which Condition is true.
type Filter struct {
	Estimate
	Condition Expression
}

// Bind gives a variable a value. If it has one already, the two must agree.
type Bind struct {
	Estimate
	Slot       Slot
	Expression Expression
	// Unmatched tells that the value needs no id or, if a triple pattern has Scanned the variable, only a stored one.
	Unmatched, Scanned bool
}

// Lookup binds Columns to at least those of Body's distinct values that meet all the equalities in one of Ways.
type Lookup struct {
	Estimate
	Ways    [][]Equality
	Columns []Slot
	// Body runs once, with nothing bound.
	Body Node
	// Direct tells that the only key is the one column, and can only be a stored term. Exact is for sameTerm.
	Direct, Exact bool
}

// Equality compares a Probe, which is of the row, with a Key, which is of a Lookup's columns.
type Equality struct{ Probe, Key Expression }

// Isolate keeps some variables from Body, and joins on them afterwards.
type Isolate struct {
	Estimate
	Hidden []Slot
	Body   Node
}

// HashJoin stores the solutions that Body has by itself, and joins each row with them.
type HashJoin struct {
	Estimate
	// Hidden is every variable that Body mentions, and Columns those that it may bind.
	Hidden, Columns []Slot
	// Overlap, if any, are the variables of which a match must share one, as in MINUS.
	Overlap []Slot
	Body    Node
}

// Switch is two plans for one pattern. Sideways serves until it has cost Patience, and then Stored.
type Switch struct {
	Estimate
	Sideways Node
	Stored   *HashJoin
	Patience float64
}

// Cache runs Body once for each distinct Key, and replays its Columns after that.
type Cache struct {
	Estimate
	Key, Columns []Slot
	Body         Node
}

// Group binds Keys and Aggregates for each group of Body's solutions.
type Group struct {
	Estimate
	Keys       []Slot
	Aggregates []Aggregate
	Body       Node
}

// Aggregate is a set function.
type Aggregate struct {
	Slot Slot
	// Function is COUNT, SUM, MIN, MAX, AVG, SAMPLE or GROUP_CONCAT.
	Function string
	Distinct bool
	// Argument is nil for COUNT(*), which tells distinct solutions by Columns.
	Argument  Expression
	Columns   []Slot
	Separator string
}

// Unlimited is the Keep of an Order, or the Limit of a Slice, that has none.
const Unlimited = -1

// Order sorts Body's solutions, and gives the Columns of the first Keep.
type Order struct {
	Estimate
	Keys    []OrderKey
	Columns []Slot
	Keep    int64
	Body    Node
}

// OrderKey is one condition of an Order.
type OrderKey struct {
	// Expression is deterministic, so it may be evaluated any number of times.
	Expression Expression
	Descending bool
}

// Distinct drops the solutions of Body that repeat an earlier one in Columns.
type Distinct struct {
	Estimate
	Columns []Slot
	Body    Node
	// Optional tells that it only saves time, and may let repeats through.
	Optional bool
}

// Slice skips Offset solutions of Body, and stops it after Limit more.
type Slice struct {
	Estimate
	Offset, Limit int64
	Body          Node
}

// Service joins with another endpoint's answer to Query.
type Service struct {
	Estimate
	Endpoint Operand
	Silent   bool
	Query    string
	// Variables are the names, in the answer, of Columns.
	Variables []string
	Columns   []Slot
}
