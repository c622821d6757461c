package ingest

import (
	"context"
	"errors"

	"github.com/ricograph/ricograph/internal/backend"
)

// Drop removes a source from the store, and returns what its entry was.
func Drop(ctx context.Context, store backend.Backend, name string) (source backend.Source, err error) {
	sources, err := store.Sources(ctx)
	if err == nil {
		source, err = backend.FindSource(sources, name)
	}
	if err != nil {
		return source, err
	}
	writer, err := store.OpenWriter(ctx, "")
	if err != nil {
		return source, err
	}
	defer func() { err = errors.Join(err, writer.Close()) }()
	if err := writer.Drop(ctx, source.Name); err != nil {
		return source, err
	}
	return source, writer.Flush(ctx)
}
