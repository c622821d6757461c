// Package sparql runs SPARQL 1.1 queries and updates over a dataset. It is the
// one door to the stages beneath it: syntax, algebra, plan, eval, update and
// federation. Well-known prefixes need no declaration.
package sparql

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"

	"github.com/ricograph/ricograph/internal/budget"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
	"github.com/ricograph/ricograph/internal/sparql/algebra"
	"github.com/ricograph/ricograph/internal/sparql/eval"
	"github.com/ricograph/ricograph/internal/sparql/federation"
	"github.com/ricograph/ricograph/internal/sparql/results"
	"github.com/ricograph/ricograph/internal/sparql/syntax"
	"github.com/ricograph/ricograph/internal/sparql/update"
	"github.com/ricograph/ricograph/internal/sparql/value"
	"github.com/ricograph/ricograph/internal/sparql/words"
)

// ErrBadDataset is wrapped by the error for a request whose dataset parameters cannot be used.
var ErrBadDataset = errors.New("bad dataset parameter")

// IsMistake reports whether an error is the fault of a request's text or
// parameters. Some of these also match budget.ErrOverLimit.
func IsMistake(err error) bool {
	return is[*syntax.Error](err) || is[*value.PatternError](err) || is[*update.GraphError](err) ||
		errors.Is(err, ErrBadDataset) || errors.Is(err, words.ErrBadSearch) || errors.Is(err, eval.ErrNoEndpoint)
}

func is[E error](err error) bool {
	_, found := errors.AsType[E](err)
	return found
}

// Request is a query or an update, with the protocol's dataset parameters.
type Request struct {
	Text                       string
	DefaultGraphs, NamedGraphs []string
	// Infer answers a query as if the data held what RiC-O entails.
	Infer bool
}

// Options say what requests may do, and how they run.
type Options struct {
	// AllowedHosts are the only ones that SERVICE and LOAD may reach, each a host or host:port.
	AllowedHosts []string
	// LocalFiles lets LOAD read file: IRIs. A server must leave it off.
	LocalFiles bool
	// UnionDefaultGraph makes the default graph the union of all graphs, as the
	// product has it. Otherwise it is the unnamed graph, as the W3C's tests have it.
	UnionDefaultGraph bool
	// MemoryLimit is the working memory, in bytes, of each stage of a request whose
	// context carries no budget. Zero means budget.DefaultMemory.
	MemoryLimit int64
	// Unoptimised evaluates in written order. It is for checking the optimiser.
	Unoptimised bool
	// Base resolves relative IRIs in a request that declares no base. It may be empty.
	Base string
	// Transport carries SERVICE and LOAD. It is http.DefaultTransport when nil.
	Transport http.RoundTripper
}

// Engine holds no data and is safe for concurrent use.
type Engine struct {
	syntax syntax.Options
	eval   eval.Options
	client *federation.Client
}

// New fails only for a malformed entry of AllowedHosts.
func New(options Options) (*Engine, error) {
	allowed, err := federation.ParseAllowList(options.AllowedHosts)
	if err != nil {
		return nil, err
	}
	client := &federation.Client{Allowed: allowed, LocalFiles: options.LocalFiles, Transport: options.Transport}
	return &Engine{
		syntax: syntax.Options{Base: options.Base, Prefixes: rdf.WellKnownPrefixes()},
		eval: eval.Options{
			UnnamedDefaultGraph: !options.UnionDefaultGraph,
			Unoptimised:         options.Unoptimised,
			MemoryLimit:         cmp.Or(options.MemoryLimit, budget.DefaultMemory),
			Service:             client,
		},
		client: client,
	}, nil
}

// Query starts a query. The context and the dataset must last until the Result is closed.
func (e *Engine) Query(ctx context.Context, data dataset.Dataset, request Request) (*results.Result, error) {
	account := e.account(ctx)
	r := &rewriting{account: account, request: request, data: data}
	err := e.rewrite(r)
	var result *results.Result
	if err == nil {
		result, err = eval.Query(ctx, data, r.query, e.eval)
	}
	if err != nil {
		account.Close()
		return nil, err
	}
	result.Rows = &chargedRows{result.Rows, account}
	return result, nil
}

// chargedRows keeps a parsed query on the budget while its answer is read.
type chargedRows struct {
	results.Rows
	account *budget.Account
}

func (r *chargedRows) Close() error {
	r.account.Close()
	return r.Rows.Close()
}

func (e *Engine) account(ctx context.Context) *budget.Account {
	return budget.Open(ctx, e.eval.MemoryLimit)
}

// Explain runs a query, and returns its plan with estimated and actual rows in place of the answer.
func (e *Engine) Explain(ctx context.Context, data dataset.Dataset, request Request) (string, error) {
	account := e.account(ctx)
	defer account.Close()
	r := &rewriting{account: account, request: request, data: data}
	if err := e.rewrite(r); err != nil {
		return "", err
	}
	return eval.Explain(ctx, data, r.query, e.eval)
}

// Update returns what a request changes in data, for the caller to apply.
func (e *Engine) Update(ctx context.Context, data dataset.Dataset, request Request) (update.Changes, error) {
	account := e.account(ctx)
	defer account.Close()
	parsed, err := e.parseUpdate(account, request)
	if err != nil {
		return update.Changes{}, err
	}
	return update.Evaluate(ctx, data, parsed, update.Options{Options: e.eval, Load: e.client.Load})
}

// ParseQuery reads a query as Query does. The request's graphs, if any, replace those of FROM.
func (e *Engine) ParseQuery(ctx context.Context, request Request) (*algebra.Query, error) {
	account := e.account(ctx)
	defer account.Close()
	return e.parseQuery(account, request)
}

func (e *Engine) syntaxOptions(account *budget.Account) syntax.Options {
	options := e.syntax
	options.Budget = account
	return options
}

func (e *Engine) parseQuery(account *budget.Account, request Request) (*algebra.Query, error) {
	graphs, err := datasetOf(request)
	if err != nil {
		return nil, err
	}
	query, err := syntax.ParseQuery(request.Text, e.syntaxOptions(account))
	if err == nil && graphs != nil {
		query.Dataset = graphs
	}
	return query, err
}

// ParseUpdate reads an update as Update does. The request's graphs, if any, act as USING.
func (e *Engine) ParseUpdate(ctx context.Context, request Request) (*algebra.Update, error) {
	account := e.account(ctx)
	defer account.Close()
	return e.parseUpdate(account, request)
}

func (e *Engine) parseUpdate(account *budget.Account, request Request) (*algebra.Update, error) {
	graphs, err := datasetOf(request)
	if err != nil {
		return nil, err
	}
	parsed, err := syntax.ParseUpdate(request.Text, e.syntaxOptions(account))
	if err != nil || graphs == nil {
		return parsed, err
	}
	for _, operation := range parsed.Operations {
		if modify, ok := operation.(*algebra.Modify); ok {
			if modify.Using != nil || !modify.With.IsZero() {
				return nil, fmt.Errorf("%w: an update with USING or WITH cannot take one", ErrBadDataset)
			}
			modify.Using = graphs
		}
	}
	return parsed, nil
}

// datasetOf is nil for a request that names no graphs.
func datasetOf(request Request) (*algebra.Dataset, error) {
	if len(request.DefaultGraphs)+len(request.NamedGraphs) == 0 {
		return nil, nil
	}
	defaults, defaultErr := graphTerms(request.DefaultGraphs)
	named, namedErr := graphTerms(request.NamedGraphs)
	return &algebra.Dataset{Default: defaults, Named: named}, errors.Join(defaultErr, namedErr)
}

func graphTerms(iris []string) ([]rdf.Term, error) {
	var terms []rdf.Term
	for _, iri := range iris {
		if !rdf.IsAbsoluteIRI(iri) || rdf.CheckIRI(iri) != nil {
			return nil, fmt.Errorf("%w: %q is not an absolute IRI", ErrBadDataset, iri)
		}
		terms = append(terms, rdf.IRI(iri))
	}
	return terms, nil
}
