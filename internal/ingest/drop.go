package ingest

import (
	"context"
	"errors"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/report/correct"
	"github.com/ricograph/ricograph/internal/report/history"
)

// Drop removes a source from the store. It returns what its entry was, and notices of the corrections that lapse with it.
// asOf is the day for the history, and empty for today.
func Drop(ctx context.Context, store backend.Backend, name, asOf string) (source backend.Source, notices []string, err error) {
	sources, err := store.Sources(ctx)
	if err == nil {
		source, err = backend.FindSource(sources, name)
	}
	if err != nil {
		return source, nil, err
	}
	titles, err := history.ReadTitles(ctx, store)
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
	if notices, err = correct.Settle(ctx, store, nil); err != nil {
		return source, nil, err
	}
	more, err := history.Record(ctx, store, history.Event{Sources: []string{source.Name}, Day: asOf, Titles: titles})
	return source, append(notices, more...), err
}
