package ingest

import (
	"context"
	"errors"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/report/correct"
)

// Drop removes a source from the store. It returns what its entry was, and notices of the corrections that lapse with it.
func Drop(ctx context.Context, store backend.Backend, name string) (source backend.Source, notices []string, err error) {
	sources, err := store.Sources(ctx)
	if err == nil {
		source, err = backend.FindSource(sources, name)
	}
	if err != nil {
		return source, nil, err
	}
	writer, err := store.OpenWriter(ctx, "")
	if err != nil {
		return source, nil, err
	}
	if err = writer.Drop(ctx, source.Name); err == nil {
		err = writer.Flush(ctx)
	}
	if err = errors.Join(err, writer.Close()); err != nil {
		return source, nil, err
	}
	notices, err = correct.Settle(ctx, store, nil)
	return source, notices, err
}
