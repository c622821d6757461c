package remote

// Work for a request that bears no token must get none of the powers of ricograph's own credentials.

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/sparql/federation"
)

// actingFor returns the store under the credentials that suit the work.
func (b *Backend) actingFor(ctx context.Context) *Backend {
	if b.readers != nil && backend.IsForStranger(ctx) {
		return b.readers
	}
	return b
}

// lends reports whether a request would carry credentials for a stranger. The URL's parameters can hold some.
func (e *endpoint) lends(ctx context.Context) bool {
	return backend.IsForStranger(ctx) &&
		(e.auth.credentials != Credentials{} || containsAny(strings.ToLower(e.address.RawQuery), "token", "key", "auth", "pass", "secret", "sig"))
}

// forwardForStranger lets a dataset name only graphs that the store holds, since it may fetch one that it lacks.
func (b *Backend) forwardForStranger(ctx context.Context, request backend.Request) (backend.Request, error) {
	request, graphs, err := b.engine.ForwardStandardQuery(ctx, request, b.allowedFunctions)
	if err == nil && len(graphs) > 0 {
		graphs, err = b.notHeld(ctx, graphs)
	}
	if err == nil && len(graphs) > 0 {
		err = fmt.Errorf("the store has no graph <%.200s>, so as a dataset it is %w without the server's token", graphs[0], federation.ErrNotAllowed)
	}
	return request, err
}

// notHeld returns the graphs that the store lacks, and tells it no outside address. Reports name only
// sources and the corrections, which are quick to find; a list of all graphs is not.
func (b *Backend) notHeld(ctx context.Context, graphs []string) ([]string, error) {
	entries, err := b.entries(ctx, queryPatience)
	if err != nil {
		return nil, err
	}
	held := map[string]bool{}
	for _, entry := range entries {
		held[entry.Graph] = !entry.gone
	}
	isHeld := func(graph string) bool { return held[graph] }
	if graphs = slices.DeleteFunc(graphs, isHeld); len(graphs) == 0 {
		return nil, nil
	}
	current, err := b.state(ctx, queryPatience)
	if err != nil {
		return nil, err
	}
	if graphs = slices.Compact(graphs); len(graphs) == 1 && current.base != "" && strings.HasPrefix(graphs[0], current.base) {
		held[graphs[0]], err = b.exists(ctx, fmt.Sprintf("{ GRAPH %s { ?s ?p ?o } }", rdf.IRI(graphs[0])))
		return slices.DeleteFunc(graphs, isHeld), err
	}
	names, err := b.graphNames(ctx)
	for _, name := range names {
		held[name] = true
	}
	return slices.DeleteFunc(graphs, isHeld), err
}
