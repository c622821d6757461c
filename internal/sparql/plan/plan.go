// Package plan turns a query's algebra into a tree of operators over term ids.
// Whatever order and methods it picks, the tree has the solutions that
// bottom-up evaluation gives.
//
// There are two stages. Translation (translate.go) gives variables their slots
// and flattens the algebra into groups, whose elements record what must be
// bound before them (group.go). Planning then orders each group by estimated
// cost (order.go), and chooses how each nested part is joined (join.go).
package plan

import (
	"github.com/ricograph/ricograph/internal/budget"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
	"github.com/ricograph/ricograph/internal/sparql/algebra"
)

// Planning takes memory in proportion to the product of these two.
const (
	// MaxVariables counts blank nodes, path steps and aggregates too.
	MaxVariables = 8192
	// MaxPatterns counts triple patterns, filters and every other part of a group.
	MaxPatterns = 50_000
)

// ErrTooLarge refuses a query that goes past MaxVariables or MaxPatterns.
var ErrTooLarge = budget.Exceeded("the query has more than the limit of %d variables or %d patterns", MaxVariables, MaxPatterns)

// Terms gives every term an id, whether or not the dataset holds it.
type Terms interface {
	Intern(term rdf.Term) dataset.ID
	Term(id dataset.ID) rdf.Term
}

// Options say what a pattern is matched against, and how.
type Options struct {
	// Dataset is the query's FROM and FROM NAMED, or nil.
	Dataset *algebra.Dataset
	// With, unless it is zero or Dataset is set, is the default graph.
	With rdf.Term
	// UnnamedDefaultGraph makes the default graph the unnamed one, not the union of all.
	UnnamedDefaultGraph bool
	// Unoptimised keeps the written order, and evaluates nested patterns by themselves.
	Unoptimised bool
	// Distinct tells that it does not matter how often a solution comes.
	Distinct bool
}

// Plan is a pattern that is ready to run.
type Plan struct {
	Root Node
	// Slots is the length of the row.
	Slots int
	// Columns are the slots of the variables that Build was asked for.
	Columns []Slot
	// DefaultGraph is what patterns outside GRAPH read.
	DefaultGraph *GraphSet

	names []algebra.Variable
	terms Terms
}

// Build plans a pattern, of whose solutions the caller wants these variables.
func Build(account *budget.Account, data dataset.Dataset, terms Terms, pattern algebra.Pattern, wanted []algebra.Variable, options Options) (plan *Plan, err error) {
	defer func() {
		switch failure := recover().(type) {
		case nil:
		case refusal:
			plan, err = nil, failure.err
		default:
			panic(failure)
		}
	}()
	t := newTranslator(meter{account}, data, terms, options)
	plan = &Plan{DefaultGraph: t.graphs, terms: terms}
	plan.Columns = t.slots(wanted)
	root := t.pattern(pattern)
	p := &planner{meter: t.meter, setBytes: t.setBytes(), uses: t.uses, statistics: t.statistics, optimise: !options.Unoptimised, planned: map[planKey]*known{}}
	plan.Root = root.plan(p, situation{calls: 1, once: true, distinct: options.Distinct, wanted: setOf(plan.Columns...)})
	plan.Slots, plan.names = len(t.names), t.names
	return plan, nil
}

// refusal carries an error from deep within planning up to Build.
type refusal struct{ err error }

// bytesPerPart is about what a pattern or a part of an expression takes at each stage, beside its sets of slots.
const bytesPerPart = 128

// meter charges planning to the request's budget.
type meter struct{ account *budget.Account }

func (m meter) use(bytes int)  { refuseIf(m.account.Use(bytes)) }
func (m meter) work(steps int) { refuseIf(m.account.Work(steps)) }

func refuseIf(err error) {
	if err != nil {
		panic(refusal{err})
	}
}
