package sparql

// What SPARQL 1.1 lacks is done by rewriting a query's algebra before it is
// planned. The same passes serve a remote store, for which the result is written out.

import (
	"context"

	"github.com/ricograph/ricograph/internal/budget"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
	"github.com/ricograph/ricograph/internal/sparql/algebra"
	"github.com/ricograph/ricograph/internal/sparql/words"
)

// rewriting is a query on its way to the standard algebra.
type rewriting struct {
	ctx     context.Context
	account *budget.Account
	request Request
	// data is nil for a remote store.
	data  dataset.Dataset
	query *algebra.Query
	// unnamedDefault is true if the default graph is not the union of all.
	unnamedDefault bool
	// changed is set by a pass that alters query.
	changed bool
}

// passes run in this order.
var passes = []func(*rewriting) error{searchWords}

func searchWords(r *rewriting) (err error) {
	switch {
	case r.data != nil:
		r.query.Pattern, err = words.Answer(r.account, r.data, r.query.Pattern, words.Graphs{Dataset: r.query.Dataset, Unnamed: r.unnamedDefault})
	case words.Used(r.query.Pattern):
		r.query.Pattern, err = words.Standard(r.query.Pattern)
		r.changed = true
	}
	return err
}

func (e *Engine) rewritten(ctx context.Context, account *budget.Account, data dataset.Dataset, request Request) (*rewriting, error) {
	query, err := e.parseQuery(account, request)
	if err != nil {
		return nil, err
	}
	r := &rewriting{ctx: ctx, account: account, request: request, data: data, query: query, unnamedDefault: e.eval.UnnamedDefaultGraph}
	for _, pass := range passes {
		if err := pass(r); err != nil {
			return nil, err
		}
	}
	return r, nil
}
