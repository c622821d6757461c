package sparql

// What SPARQL 1.1 lacks is done by rewriting a query's algebra before it is
// planned. The same passes serve a remote store, for which the result is written out.

import (
	"context"

	"github.com/ricograph/ricograph/internal/budget"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
	"github.com/ricograph/ricograph/internal/sparql/algebra"
)

// rewriting is a query on its way to the standard algebra.
type rewriting struct {
	ctx     context.Context
	account *budget.Account
	request Request
	// data is nil for a remote store.
	data  dataset.Dataset
	query *algebra.Query
	// changed is set by a pass that alters query.
	changed bool
}

// passes run in this order.
var passes = []func(*rewriting) error{}

func (e *Engine) rewritten(ctx context.Context, account *budget.Account, data dataset.Dataset, request Request) (*rewriting, error) {
	query, err := e.parseQuery(account, request)
	if err != nil {
		return nil, err
	}
	r := &rewriting{ctx: ctx, account: account, request: request, data: data, query: query}
	for _, pass := range passes {
		if err := pass(r); err != nil {
			return nil, err
		}
	}
	return r, nil
}
