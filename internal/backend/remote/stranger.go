package remote

// Work for a request that bears no token must get none of the powers of ricograph's own credentials.

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/internal/backend"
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

// forwardForStranger lets a dataset name only sources, since a store may fetch a graph that it lacks.
func (b *Backend) forwardForStranger(ctx context.Context, request backend.Request) (backend.Request, error) {
	request, graphs, err := b.engine.ForwardStandardQuery(ctx, request, b.allowedFunctions)
	if err != nil || len(graphs) == 0 {
		return request, err
	}
	entries, err := b.entries(ctx, queryPatience)
	if err != nil {
		return request, err
	}
	for _, graph := range graphs {
		if !slices.ContainsFunc(entries, func(entry entry) bool { return entry.Graph == graph && !entry.gone }) {
			return request, fmt.Errorf("<%.200s> is not the graph of a source, so as a dataset it is %w without the server's token; GRAPH can name it",
				graph, federation.ErrNotAllowed)
		}
	}
	return request, nil
}
