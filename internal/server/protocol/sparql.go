// Package protocol serves a store by the SPARQL 1.1 Protocol and the Graph Store Protocol.
package protocol

import (
	"context"
	"errors"
	"log/slog"
	"net/http"
	"strconv"
	"strings"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/budget"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/report/correct"
	"github.com/ricograph/ricograph/internal/server/exchange"
	"github.com/ricograph/ricograph/internal/server/guard"
	"github.com/ricograph/ricograph/internal/sparql"
	"github.com/ricograph/ricograph/internal/sparql/syntax"
)

// Where the two protocols are served.
const (
	sparqlPath     = "/sparql"
	graphStorePath = "/gsp"
)

// Endpoint holds the handlers of both protocols.
type Endpoint struct {
	Store backend.Backend
	Guard *guard.Guard
	Log   *slog.Logger
	// Infer is for a query whose request does not say.
	Infer bool
}

// Register gives each route's pattern and handler.
func (e *Endpoint) Register(route func(string, exchange.Handler)) {
	operations := exchange.OnlyMethods(e.sparql, http.MethodGet, http.MethodHead, http.MethodPost)
	graphStore := exchange.OnlyMethods(e.graphStore, http.MethodGet, http.MethodHead, http.MethodPut, http.MethodPost, http.MethodDelete)
	route(sparqlPath, operations)
	route(sparqlPath+"/{$}", operations)
	route(graphStorePath, graphStore)
	route(graphStorePath+"/", graphStore)
}

// sparql answers a query, applies an update, or describes the service.
func (e *Endpoint) sparql(reply *exchange.Reply, request *http.Request) error {
	asked, err := e.readOperation(reply, request)
	ctx := guard.Shorten(request.Context(), asked.limit)
	switch {
	case err != nil:
		return err
	case asked.kind == "" && request.Method == http.MethodPost:
		return exchange.Failf(http.StatusBadRequest, "the form has no field named query or update")
	case asked.kind == "":
		return e.describeService(reply, request, asked.format)
	case asked.kind == queryKind:
		return e.Guard.Read(ctx, func(ctx context.Context) error { return e.query(ctx, reply, request, asked) })
	case request.Method != http.MethodPost:
		reply.Header().Set("Allow", http.MethodPost)
		return exchange.Failf(http.StatusMethodNotAllowed, "an update must be sent by POST")
	}
	if err := e.Guard.AuthorizeWrite(reply, request); err != nil {
		return err
	}
	reply.Status = http.StatusNoContent
	return e.Guard.Write(ctx, func(ctx context.Context) error { return e.update(ctx, request, asked) })
}

func (e *Endpoint) query(ctx context.Context, reply *exchange.Reply, request *http.Request, asked operation) error {
	if mayHavePattern(asked.Text) {
		for _, warning := range sparql.Warnings(ctx, asked.Request) {
			reply.Header().Add(guard.WarningHeader, strconv.QuoteToASCII(warning))
		}
	}
	return withBaseIfNeeded(request, asked.Request, func(query backend.Request) error {
		return e.answer(ctx, reply, query, asked.format)
	})
}

// mayHavePattern picks the queries that are worth parsing twice, since a malformed pattern drops rows with no error.
func mayHavePattern(query string) bool {
	const longestTyped = 64 << 10
	if len(query) > longestTyped {
		return false
	}
	query = strings.ToUpper(query)
	// Reports name rg:replacedBy.
	return strings.Contains(query, "REGEX") || strings.Count(query, "REPLACE") > strings.Count(query, "REPLACED")
}

func (e *Endpoint) answer(ctx context.Context, reply *exchange.Reply, query backend.Request, format string) error {
	result, err := e.Store.Query(ctx, query)
	if err != nil {
		return err
	}
	defer result.Close() // Once the last row is read, nothing that Close could say matters.
	return reply.WriteResult(result, format)
}

func (e *Endpoint) update(ctx context.Context, request *http.Request, asked operation) error {
	return withBaseIfNeeded(request, asked.Request, func(update backend.Request) error {
		// The store would be locked, or even made, before it found a slip.
		parsing := budget.Open(ctx, budget.Unlimited)
		_, err := syntax.ParseUpdate(update.Text, syntax.Options{Prefixes: rdf.WellKnownPrefixes(), Budget: parsing})
		if parsing.Close(); err != nil {
			return err
		}
		return e.apply(ctx, update)
	})
}

// apply runs an update, after which a correction may have lost its record.
func (e *Endpoint) apply(ctx context.Context, update backend.Request) error {
	if err := e.Store.Update(ctx, update); err != nil {
		return err
	}
	for _, notice := range correct.AfterUpdate(ctx, e.Store) {
		e.Log.Warn(notice)
	}
	return nil
}

// withBaseIfNeeded lets the endpoint's address resolve relative IRIs. A text
// that parses without it reaches the store as it was written.
func withBaseIfNeeded(request *http.Request, asked backend.Request, run func(backend.Request) error) error {
	err := run(asked)
	if fault, faulty := errors.AsType[*syntax.Error](err); !faulty || fault.Code == syntax.OverLimit {
		return err
	}
	asked.Text = "BASE " + rdf.IRI(exchange.Origin(request)+sparqlPath).String() + "\n" + strings.TrimPrefix(asked.Text, "\ufeff")
	second := run(asked)
	if fault, malformed := errors.AsType[*syntax.Error](second); malformed {
		if fault.Line--; fault.Line == 0 {
			return err
		}
	}
	return second
}
