package ingest

import (
	"context"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/report/history"
)

// recordHistory runs even if no source has changed, in case the last load was stopped short of it.
func (l *load) recordHistory(ctx context.Context, store backend.Backend, titles history.Titles) error {
	event := history.Event{Day: l.options.AsOf, Titles: titles, Starts: true, Reread: len(l.outcome.Loaded) > 0, PublicOnly: l.options.PublicOnly}
	for _, source := range l.outcome.sources() {
		event.Sources = append(event.Sources, source.Name)
	}
	if l.options.DryRun || len(event.Sources) == 0 {
		return nil
	}
	notices, err := history.Record(ctx, store, event)
	for _, notice := range notices {
		l.notify(Warning, "%s", notice)
	}
	return err
}
