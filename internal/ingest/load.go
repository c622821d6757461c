// Package ingest runs a load: it sorts files into sources, reads and maps each
// source that has changed, and hands its triples to a store.
package ingest

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"reflect"
	"runtime"
	"slices"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/ingest/input"
	"github.com/ricograph/ricograph/internal/report/history"
	"github.com/ricograph/ricograph/internal/spill"
	"github.com/ricograph/ricograph/loader/extent"
	"github.com/ricograph/ricograph/loader/mapping"
)

// maxWorkers bounds the sources read at once. The store's one writer is the limit long before that.
const maxWorkers = 4

// Observer follows a load. Its methods are called one at a time.
type Observer interface {
	// Reading gives the number of bytes about to be read, and Progress those read since its last call.
	Reading(bytes int64)
	Progress(bytes int64)
	// Storing says that reading is over, and the store is catching up.
	Storing()
	Notice(notice Notice)
}

// Severity is how much a Notice matters.
type Severity uint8

// A Refusal means that a source was left as it was.
const (
	Information Severity = iota
	Warning
	Refusal
)

// Notice is one line for the user.
type Notice struct {
	Severity Severity
	Message  string
	// Cause is the error that the message tells, if any.
	Cause error
}

// load is one run.
type load struct {
	options Options
	writer  backend.Writer
	// parser is built only if some source needs reading.
	parser   func() *extent.Parser
	existing []backend.Source
	// several says that the batch has more than one source.
	several bool
	// area holds the collections.
	area *spill.Area

	// mutex guards what follows.
	mutex       sync.Mutex
	observer    Observer
	outcome     Outcome
	collections map[string]*collections
	unkept      mapping.Tally
}

// Load reads a batch into the store. Bad input is a Refusal and the other
// sources load; an error means that the store failed, or that ctx ended.
func Load(ctx context.Context, batch *input.Batch, target backend.Backend, options Options, observer Observer) (Outcome, error) {
	defer spill.Frugal()()
	titles, err := history.ReadTitles(ctx, target)
	if err != nil {
		return Outcome{}, err
	}
	writer, loaded, err := openWriter(ctx, target, options)
	if err != nil {
		return Outcome{}, err
	}
	l := &load{
		options: options, writer: writer, observer: observer, existing: writer.Sources(), area: &spill.Area{},
		parser:      sync.OnceValue(func() *extent.Parser { return extent.NewParser(options.Vocabulary) }),
		outcome:     Outcome{UnknownStatuses: map[string]int{}},
		collections: map[string]*collections{}, unkept: mapping.Tally{},
	}
	defer l.area.Close()
	// No read comes while the writer is open: one that has to repair the index would wait for it.
	if err = errors.Join(l.run(ctx, batch), writer.Close()); err != nil {
		return l.outcome, err
	}
	if err = l.settleCorrections(ctx, target); err != nil {
		return l.outcome, err
	}
	if err = l.recordHistory(ctx, target, titles); err != nil {
		return l.outcome, err
	}
	if err = l.warnOfDuplicates(ctx, target); err == nil {
		err = l.outcome.addTotal(ctx, loaded)
	}
	if err != nil {
		err = fmt.Errorf("the load is complete, but its summary could not be worked out: %w", err)
	}
	return l.outcome, err
}

// viewer shows what a writer has written.
type viewer interface {
	View(ctx context.Context, read func(backend.Reader) error) error
}

func openWriter(ctx context.Context, target backend.Backend, options Options) (backend.Writer, viewer, error) {
	if !options.DryRun {
		writer, err := target.OpenWriter(ctx, options.Base)
		return writer, target, err
	}
	existing, err := target.Sources(ctx)
	base := cmp.Or(options.Base, backend.DefaultBase)
	if len(existing) > 0 {
		if base, err = target.Base(ctx); err == nil && options.Base != "" && options.Base != base {
			err = fmt.Errorf("the store's base is %s, and cannot become %s", base, options.Base)
		}
	}
	if err != nil && !errors.Is(err, backend.ErrNoStore) {
		return nil, nil, err
	}
	rehearsed := newRehearsal(base, existing)
	return rehearsed, rehearsed, nil
}

func (l *load) run(ctx context.Context, batch *input.Batch) error {
	units := l.plan(ctx, batch)
	l.several = len(units) > 1
	changed, err := l.sortOutUnchanged(ctx, units)
	if err != nil {
		return err
	}
	if err := l.readAll(ctx, changed); err != nil {
		return err
	}
	l.tellOfUnkept()
	l.observer.Storing()
	if err := l.writer.Flush(ctx); err != nil {
		return err
	}
	slices.SortFunc(l.outcome.Loaded, byName)
	return nil
}

func (l *load) notify(severity Severity, format string, args ...any) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if severity == Refusal {
		l.outcome.Refused++
	}
	notice := Notice{Severity: severity, Message: fmt.Sprintf(format, args...)}
	if len(args) == 1 {
		notice.Cause, _ = args[0].(error)
	}
	l.observer.Notice(notice)
}

// sortOutUnchanged returns the units that need reading. A dry run reads them all, for its total.
func (l *load) sortOutUnchanged(ctx context.Context, units []*unit) (toRead []*unit, err error) {
	settings := l.options.digest()
	for _, unit := range units {
		before := unit.previous
		sameFiles := before != nil && !l.options.Force && sameContent(before.Files, unit.entries())
		outdated := sameFiles && before.Edited && !sameMapping(before.Settings, settings)
		unit.unchanged = outdated || sameFiles && before.Settings == settings
		if !unit.unchanged || l.options.DryRun {
			toRead = append(toRead, unit)
		}
		if !unit.unchanged {
			continue
		}
		switch {
		case outdated:
			l.keepOutdated(unit)
		case before.Edited:
			l.notify(Warning, "%s: source %q has been edited by an update; its file is unchanged, so the edits stay (--force discards them)",
				unit.files[0].Name, unit.name)
		}
		if asOf := cmp.Or(l.options.AsOf, before.AsOf); unit.moved || asOf != before.AsOf || !reflect.DeepEqual(before.Harvest, l.options.Harvest) {
			before.Files, before.Harvest, before.AsOf = unit.entries(), l.options.Harvest, asOf
			if err := l.writer.Describe(ctx, *before); err != nil {
				return nil, err
			}
		}
		l.outcome.Unchanged = append(l.outcome.Unchanged, *before)
	}
	return toRead, ctx.Err()
}

// keepOutdated says why a source is not read again. With PublicOnly that is a failure, as its graph may hold what should be withheld.
func (l *load) keepOutdated(unit *unit) {
	severity := Warning
	if l.options.PublicOnly {
		severity = Refusal
	}
	l.notify(severity, "%s: source %q was mapped by another version of ricograph and has been edited by an update, "+
		"so it stays as it is, whatever this load's flags; --force reads it again and discards the edits", unit.files[0].Name, unit.name)
}

func (l *load) readAll(ctx context.Context, units []*unit) error {
	var bytes int64
	for _, unit := range units {
		for _, file := range unit.files {
			bytes += file.Size
		}
	}
	l.observer.Reading(bytes)
	settings, now := l.options.digest(), time.Now().UTC().Truncate(time.Second)
	workers, ctx := errgroup.WithContext(ctx)
	workers.SetLimit(min(runtime.GOMAXPROCS(0), maxWorkers))
	for _, unit := range units {
		workers.Go(func() error {
			source := backend.Source{
				Name: unit.name, Graph: mapping.GraphIRI(l.writer.Base(), unit.name),
				Format: unit.formatNames(), Files: unit.entries(), Settings: settings, LoadedAt: now, PublicOnly: l.options.PublicOnly,
				Harvest: l.options.Harvest, AsOf: l.options.AsOf,
			}
			return l.readSource(ctx, unit, source)
		})
	}
	return workers.Wait()
}
