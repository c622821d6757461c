// Package eval answers SPARQL 1.1 queries from a dataset. A query stops soon
// after its context ends, keeps within its memory limit, never panics, and
// shows nothing that it read from damaged storage.
//
// Package plan makes a tree of operators, which is compiled here into closures
// that share one row of term ids (machine.go). Terms are decoded only for
// expressions that need their text, and for the answer.
package eval

import (
	"context"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
	"github.com/ricograph/ricograph/internal/sparql/algebra"
	"github.com/ricograph/ricograph/internal/sparql/plan"
	"github.com/ricograph/ricograph/internal/sparql/results"
)

// Options say how a query runs. The zero Options are the product's defaults.
type Options struct {
	// UnnamedDefaultGraph makes the default graph the unnamed one, not the union of all graphs.
	UnnamedDefaultGraph bool
	// Unoptimised evaluates bottom-up in written order. It is for checking the optimiser.
	Unoptimised bool
	// MemoryLimit is in bytes, for a context that carries no budget. Zero means DefaultMemoryLimit.
	MemoryLimit int64
	// Service answers SERVICE patterns. Without one they fail with ErrNoService.
	Service Service
}

// Query starts a query and waits for its first rows. The context and the
// dataset must last until the Result is closed.
func Query(ctx context.Context, data dataset.Dataset, query *algebra.Query, options Options) (*results.Result, error) {
	return newMachine(ctx, data, query.Base, options).answer(query, rdf.Term{})
}

// Where gives the solutions of an update's WHERE clause, with a column for each variable in scope.
func Where(ctx context.Context, data dataset.Dataset, modify *algebra.Modify, options Options) (*results.Result, error) {
	query := &algebra.Query{Form: algebra.Select, Pattern: modify.Where, Dataset: modify.Using}
	for _, variable := range algebra.InScope(modify.Where) {
		if !variable.Hidden() {
			query.Variables = append(query.Variables, variable)
		}
	}
	return newMachine(ctx, data, modify.Base, options).answer(query, modify.With)
}

// Explain runs a query, and returns its plan with estimated and actual rows in place of the answer.
func Explain(ctx context.Context, data dataset.Dataset, query *algebra.Query, options Options) (text string, err error) {
	m := newMachine(ctx, data, query.Base, options)
	m.counts = map[plan.Node]*int64{}
	err = m.guard(func() {
		planned := m.plan(query, rdf.Term{})
		m.compile(planned.Root, func() bool { return query.Form != algebra.Ask })()
		text = planned.Explain(func(node plan.Node) int64 { return *m.counter(node) })
	})
	if err != nil {
		return "", err
	}
	return text, nil
}

func (m *machine) answer(query *algebra.Query, with rdf.Term) (*results.Result, error) {
	result := &results.Result{Kind: results.Graph, Rows: results.RowsOf(nil)}
	var err error
	switch query.Form {
	case algebra.Ask:
		result.Kind = results.Boolean
		err = m.guard(func() { result.Boolean = !m.compile(m.plan(query, with).Root, stop)() })
	case algebra.Select:
		result.Kind, result.Variables = results.Solutions, make([]string, len(query.Variables))
		for i, variable := range query.Variables {
			result.Variables[i] = string(variable)
		}
		result.Rows, err = m.stream(func(out *output) { m.selectRows(m.plan(query, with), out) })
	case algebra.Construct:
		result.Rows, err = m.stream(func(out *output) { m.construct(query, m.plan(query, with), out) })
	case algebra.Describe:
		result.Rows, err = m.stream(func(out *output) { m.describe(query, m.plan(query, with), out) })
	}
	if err != nil {
		return nil, err
	}
	return result, nil
}

// plan plans a query and makes the row for it.
func (m *machine) plan(query *algebra.Query, with rdf.Term) *plan.Plan {
	wanted := query.Variables
	if query.Form != algebra.Select {
		wanted = variablesIn(outputNodes(query))
	}
	planned, err := plan.Build(m.memory.account, m.data, &m.terms, query.Pattern, wanted, plan.Options{
		Dataset: query.Dataset, With: with, Distinct: !countsSolutions(query),
		UnnamedDefaultGraph: m.options.UnnamedDefaultGraph, Unoptimised: m.options.Unoptimised,
	})
	abortIf(err)
	m.row, m.base = make([]id, planned.Slots), make([]id, planned.Slots)
	return planned
}

func (m *machine) selectRows(planned *plan.Plan, out *output) {
	values := make([]id, len(planned.Columns))
	m.compile(planned.Root, func() bool {
		for i, slot := range planned.Columns {
			values[i] = m.row[slot]
		}
		return out.add(values)
	})()
}
