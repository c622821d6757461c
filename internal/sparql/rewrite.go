package sparql

// What SPARQL 1.1 lacks is done by rewriting a query's algebra before it is
// planned. The same passes serve a remote store, for which the result is written out.

import (
	"context"
	"slices"

	"github.com/ricograph/ricograph/internal/budget"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
	"github.com/ricograph/ricograph/internal/sparql/algebra"
	"github.com/ricograph/ricograph/internal/sparql/infer"
	"github.com/ricograph/ricograph/internal/sparql/results"
	"github.com/ricograph/ricograph/internal/sparql/syntax"
	"github.com/ricograph/ricograph/internal/sparql/words"
)

// rewriting is a query on its way to the standard algebra.
type rewriting struct {
	account *budget.Account
	request Request
	// data is nil for a remote store.
	data dataset.Dataset
	// ask sends a query to a remote store.
	ask   func(Request) (*results.Result, error)
	query *algebra.Query
	// unnamedDefault is true if the default graph is not the union of all.
	unnamedDefault bool
	// changed is set by a pass that alters query.
	changed bool
}

// passes run in this order.
var passes = []func(*rewriting) error{inferFromRiCO, searchWords}

func inferFromRiCO(r *rewriting) (err error) {
	if !r.request.Infer {
		return nil
	}
	var holdings infer.Holdings = infer.Local{Data: r.data}
	if r.data == nil {
		var graphs []string
		if chosen := r.query.Dataset; chosen != nil {
			for _, graph := range slices.Concat(chosen.Default, chosen.Named) {
				graphs = append(graphs, graph.Value)
			}
		}
		holdings = infer.Remote(func(text string) (*results.Result, error) { return r.ask(Request{Text: text, DefaultGraphs: graphs}) })
	}
	r.query.Pattern, r.changed, err = infer.Rewrite(r.query.Pattern, holdings, r.account)
	return err
}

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

// rewrite parses a request and runs the passes, for a dataset or else for a store that can be asked.
func (e *Engine) rewrite(r *rewriting) (err error) {
	r.unnamedDefault = e.eval.UnnamedDefaultGraph
	r.query, err = e.parseQuery(r.account, r.request)
	for i := 0; i < len(passes) && err == nil; i++ {
		err = passes[i](r)
	}
	return err
}

// Standard returns a query as plain SPARQL 1.1, for a store that has neither inference
// nor word search. ask sends that store a query, to learn which terms it uses. A query
// that needs no change keeps its text, and so does one that ForwardQuery will refuse as malformed.
func (e *Engine) Standard(ctx context.Context, request Request, ask func(Request) (*results.Result, error)) (Request, error) {
	r := &rewriting{account: e.account(ctx), request: request, ask: ask}
	defer r.account.Close()
	err := e.rewrite(r)
	if r.query == nil && is[*syntax.Error](err) {
		return request, nil
	}
	if request.Infer = false; err != nil || !r.changed {
		return request, err
	}
	var instead func(algebra.Pattern) algebra.Pattern
	if r.request.Infer {
		instead = infer.Anchored(r.query.Pattern, r.account)
	}
	text, err := syntax.Format(r.query, instead)
	return Request{Text: text}, err
}

// MayInfer reports whether inference could change the answer to a query, on some data.
func MayInfer(ctx context.Context, request Request) bool {
	account := budget.Open(ctx, budget.DefaultMemory)
	defer account.Close()
	query, err := syntax.ParseQuery(request.Text, syntax.Options{Budget: account, Prefixes: rdf.WellKnownPrefixes()})
	if err != nil {
		return false
	}
	_, changed, err := infer.Rewrite(query.Pattern, infer.Everything{}, account)
	return changed && err == nil
}
