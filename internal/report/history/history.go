// Package history keeps how each top-level record's shelf length has changed, in a graph of its own.
//
// It is a ledger of signed changes, so the total on any day is the sum of the changes up to it, and what
// stays the same costs nothing. Each recording enters the difference between the ledger and the store, so one
// that is missed is made up by the next. No total reads the graph.
//
// The graph links to the records that are in the store, and has a title only for one that has left it.
package history

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/report"
)

// MostFollowed is how many top-level records a source may have before it is followed as one.
// The ledger is revised in memory, which must not grow with a source. Only tests change it.
var MostFollowed = 50_000

// Graph is the IRI of a store's history.
func Graph(base string) string { return base + "history" }

func today() string { return time.Now().Format(time.DateOnly) }

// CheckDay reports a value of --as-of that is no day, or is still to come.
func CheckDay(day string) error {
	if _, err := time.Parse(time.DateOnly, day); day != "" && err != nil {
		return fmt.Errorf("--as-of %q: write a day as 2026-03-31", day)
	}
	if day > today() {
		return fmt.Errorf("--as-of %s is in the future", day)
	}
	return nil
}

// Event is what has just changed the store. The zero Event is a correction.
type Event struct {
	// Sources were loaded or dropped, and stand as they did on Day, which is today if empty.
	Sources []string
	Day     string
	// Titles are from before the sources changed.
	Titles Titles
	// Starts is set if the event begins a history where there is none.
	Starts bool
	// Reread is set if a source was read, and not found unchanged.
	Reread     bool
	PublicOnly bool
}

// Titles are those of the public records that the history follows, by their collections' IRIs.
type Titles map[string]string

// ReadTitles comes before a load or a drop, after which it is too late to learn what has gone.
func ReadTitles(ctx context.Context, store backend.Backend) (Titles, error) {
	sources, err := store.Sources(ctx)
	if errors.Is(err, backend.ErrNoStore) || err == nil && len(sources) == 0 {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	base, err := store.Base(ctx)
	if err != nil {
		return nil, err
	}
	rows, err := report.HistoryRows(ctx, store, "history-titles", report.Terms{"Graph": {rdf.IRI(Graph(base))}})
	titles := make(Titles, len(rows))
	for _, row := range rows {
		titles[row[0].Value] = row[1].Value
	}
	return titles, err
}

// Record brings the history up to date with the store. It returns what the user must be told.
func Record(ctx context.Context, store backend.Backend, event Event) (notices []string, err error) {
	base, err := store.Base(ctx)
	var kept *ledger
	if err == nil {
		err = store.View(ctx, func(view backend.Reader) (err error) {
			kept, err = revise(ctx, view, Graph(base), event)
			return err
		})
	}
	if err == nil && kept != nil {
		err = kept.write(ctx, store)
	}
	switch {
	case errors.Is(err, backend.ErrNoStore):
	case err != nil:
		return nil, fmt.Errorf("the history could not be brought up to date, so it may still name a record that has gone; load again: %w", err)
	case kept != nil && kept.overtaken != "":
		notices = append(notices, fmt.Sprintf("the history has %s in its place, but the store now holds this older catalogue and not that of %s; "+
			"load the newer one again", event.Day, kept.overtaken))
	}
	return notices, nil
}

// revise returns nil if there is nothing to enter.
func revise(ctx context.Context, view backend.Reader, graph string, event Event) (*ledger, error) {
	sources, err := view.Sources(ctx)
	if err != nil {
		return nil, err
	}
	event.PublicOnly = event.PublicOnly || slices.ContainsFunc(sources, func(source backend.Source) bool { return source.PublicOnly })
	stamp, err := stampOf(ctx, view, sources, event.PublicOnly)
	if err != nil {
		return nil, err
	}
	kept := &ledger{graph: graph, stored: map[rdf.Triple]bool{}}
	if err := kept.read(ctx, view, summarises); err != nil {
		return nil, err
	}
	edited := slices.ContainsFunc(sources, func(source backend.Source) bool { return source.Edited })
	if kept.stamp == "" && !event.Starts || kept.stamp == stamp && event.Day == "" && !edited && !event.Reread {
		return nil, nil
	}
	if err := kept.read(ctx, view, change, recognisedBy, standsFor, lastTitle); err != nil {
		return nil, err
	}
	holdings, err := report.Holdings(ctx, view, MostFollowed)
	if err != nil {
		return nil, err
	}
	kept.stamp = stamp
	kept.follow(holdings)
	kept.keepTitles(event)
	err = kept.enter(event, cmp.Or(event.Day, today()))
	kept.renameNewcomers()
	return kept, err
}

// stampOf is a digest of all that the totals depend on, by which a load that changes nothing is spared the work.
func stampOf(ctx context.Context, view backend.Reader, sources []backend.Source, publicOnly bool) (string, error) {
	stamp := sha256.New()
	fmt.Fprintln(stamp, publicOnly)
	for _, source := range sources {
		fmt.Fprintln(stamp, source.Name, source.Settings, source.Edited)
		for _, file := range source.Files {
			fmt.Fprintln(stamp, file.SHA256)
		}
	}
	corrections, err := report.Corrections(ctx, view)
	for _, correction := range corrections {
		fmt.Fprintln(stamp, correction.IRI)
	}
	return fmt.Sprintf("%x", stamp.Sum(nil)[:16]), err
}

// keepTitles fails closed. A store for the public cannot tell a record that was deleted from one that is withheld.
func (l *ledger) keepTitles(event Event) {
	for _, one := range l.collections {
		if len(one.holdings) == 0 {
			if one.title = cmp.Or(event.Titles[one.iri], one.title); event.PublicOnly {
				one.title = ""
			}
			continue
		}
		// A blank node cannot be linked to.
		if one.title = ""; one.holdings[0].Record.Kind == rdf.KindBlank && !one.holdings[0].Internal {
			one.title = one.holdings[0].Title
		}
	}
}
