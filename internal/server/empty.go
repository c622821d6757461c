package server

import (
	"context"
	"errors"
	"sync/atomic"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
	"github.com/ricograph/ricograph/internal/sparql"
	"github.com/ricograph/ricograph/internal/sparql/results"
)

// EmptyUntilWritten reads a store that does not exist yet as an empty one, so that a server can start before the first load.
func EmptyUntilWritten(stored backend.Backend, engine *sparql.Engine) backend.Backend {
	return &awaited{Backend: stored, empty: &backend.Fixed{Data: dataset.NewMemory(nil), Engine: engine}}
}

type awaited struct {
	backend.Backend
	empty *backend.Fixed
	seen  atomic.Bool
}

// notYet reports whether err says that there is no store, and there has been none. One that vanishes is a failure.
func (a *awaited) notYet(err error) bool {
	if err == nil {
		a.seen.Store(true)
	}
	return errors.Is(err, backend.ErrNoStore) && !a.seen.Load()
}

func (a *awaited) Query(ctx context.Context, request backend.Request) (*results.Result, error) {
	result, err := a.Backend.Query(ctx, request)
	if a.notYet(err) {
		return a.empty.Query(ctx, request)
	}
	return result, err
}

// Explain passes on what embedding an interface would hide.
func (a *awaited) Explain(ctx context.Context, request backend.Request) (string, error) {
	plan, err := backend.Explain(ctx, a.Backend, request)
	if a.notYet(err) {
		return a.empty.Engine.Explain(ctx, a.empty.Data, request)
	}
	return plan, err
}

func (a *awaited) Sources(ctx context.Context) ([]backend.Source, error) {
	sources, err := a.Backend.Sources(ctx)
	if a.notYet(err) {
		return nil, nil
	}
	return sources, err
}

func (a *awaited) Base(ctx context.Context) (string, error) {
	base, err := a.Backend.Base(ctx)
	if a.notYet(err) {
		return backend.DefaultBase, nil
	}
	return base, err
}

func (a *awaited) View(ctx context.Context, read func(backend.Reader) error) error {
	if err := a.Backend.View(ctx, read); !a.notYet(err) {
		return err
	}
	return read(a.empty)
}
