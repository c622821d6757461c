package backend

import (
	"context"

	"github.com/ricograph/ricograph/internal/rdf/dataset"
	"github.com/ricograph/ricograph/internal/sparql"
	"github.com/ricograph/ricograph/internal/sparql/results"
)

// Fixed is a Reader over data that does not change.
type Fixed struct {
	Data   dataset.Dataset
	Loaded []Source
	Engine *sparql.Engine
}

// Query implements Reader.
func (f *Fixed) Query(ctx context.Context, request Request) (*results.Result, error) {
	return f.Engine.Query(ctx, f.Data, request)
}

// Sources implements Reader.
func (f *Fixed) Sources(context.Context) ([]Source, error) { return f.Loaded, nil }
