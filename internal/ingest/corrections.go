package ingest

import (
	"context"
	"errors"
	"slices"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/report"
	"github.com/ricograph/ricograph/internal/report/correct"
)

// settleCorrections runs even if no source has changed, in case the last load was stopped short of it.
func (l *load) settleCorrections(ctx context.Context, store backend.Backend) error {
	if l.options.DryRun {
		stored, err := report.Corrections(ctx, store)
		if slices.ContainsFunc(stored, func(one report.Correction) bool { return one.Lapse == "" }) {
			l.notify(Warning, "the total of a dry run is the catalogue's own, without the store's corrections")
		}
		return unlessNoStore(err)
	}
	notices, err := correct.Settle(ctx, store, l.options.Vocabulary)
	for _, notice := range notices {
		l.notify(Warning, "%s", notice)
	}
	return unlessNoStore(err)
}

func unlessNoStore(err error) error {
	if errors.Is(err, backend.ErrNoStore) {
		return nil
	}
	return err
}
