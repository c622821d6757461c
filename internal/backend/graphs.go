package backend

import (
	"context"

	"github.com/ricograph/ricograph/internal/sparql/results"
)

// OnlyGraphs answers queries as if the store held no other graphs.
func OnlyGraphs(store Reader, graphs []string) Reader { return onlyGraphs{store, graphs} }

type onlyGraphs struct {
	Reader
	graphs []string
}

func (o onlyGraphs) Query(ctx context.Context, request Request) (*results.Result, error) {
	request.DefaultGraphs, request.NamedGraphs = o.graphs, o.graphs
	return o.Reader.Query(ctx, request)
}
