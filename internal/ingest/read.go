package ingest

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/display"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/mapping"
)

// maxWarnings is how many warnings one source shows, unless the user asks for all.
const maxWarnings = 20

// reading is one source on its way from its files to a stage. It is the readers' loader.Sink.
type reading struct {
	ctx      context.Context
	mapper   *mapping.Mapper
	graph    string
	rdfFiles int
	// notices are held back until the source is known to load, so that a refusal is one line.
	notices            []Notice
	warnings, maxShown int
	// storeError tells a failing store from bad input.
	storeError error
}

func (r *reading) Record(record *loader.Record) error {
	if err := r.ctx.Err(); err != nil {
		return err
	}
	return r.mapper.Record(record)
}

func (r *reading) Warn(at loader.Position, message string) {
	if r.warnings++; r.maxShown == 0 || r.warnings <= r.maxShown {
		r.notices = append(r.notices, Notice{Severity: Warning, Message: at.String() + ": " + message})
	}
}

func (r *reading) Inform(at loader.Position, message string) {
	r.notices = append(r.notices, Notice{Severity: Information, Message: at.String() + ": " + message})
}

// readSource replaces one source, or reports why not.
func (l *load) readSource(ctx context.Context, unit *unit, source backend.Source) error {
	sink := &reading{ctx: ctx, graph: source.Graph}
	if !l.options.AllWarnings {
		sink.maxShown = maxWarnings
	}
	var stage backend.Stage
	tops := newCollections(l.area)
	sink.mapper = mapping.New(mapping.Options{
		Base: l.writer.Base(), Source: unit.name, Language: l.options.Reading.Language, AssumedLanguage: unit.assumedLanguage(),
		PublicOnly: l.options.PublicOnly, PublicStatuses: l.options.PublicStatuses, Parser: l.parser(), Warn: sink.Warn, Collect: tops.add,
		Emit: func(triple rdf.Triple) error {
			sink.storeError = stage.Add(triple)
			return sink.storeError
		},
	})
	var summary mapping.Summary
	err := mapping.ErrReadAgain
	for again := false; errors.Is(err, mapping.ErrReadAgain); again = true {
		if again {
			stage.Discard()
			*sink = reading{ctx: ctx, graph: sink.graph, maxShown: sink.maxShown, mapper: sink.mapper.Again()}
			l.rewind(unit)
		}
		if stage, err = l.writer.Stage(ctx, source.Graph); err != nil {
			return err
		}
		summary, err = l.readFiles(unit, sink)
	}
	defer stage.Discard()
	if fatal := errors.Join(sink.storeError, ctx.Err()); fatal != nil {
		return fatal
	}
	if errors.Is(err, loader.ErrNotCatalogue) && !unit.files[0].Named && unit.previous == nil {
		l.skip(&l.outcome.Skipped, err.Error()) // Such as a folder of containers, which only records can use.
		return nil
	}
	if err != nil {
		l.notify(Refusal, "%v", err)
		return nil
	}
	if summary.Records+summary.Context+summary.CopiedTriples == 0 && l.withholdsName(unit, summary, sink) {
		return nil
	}
	source.Records, source.Statements, source.Unread = summary.Records, summary.Statements, summary.Unread
	if err := stage.Commit(ctx, source); err != nil {
		return err
	}
	if !unit.unchanged {
		l.record(unit, source, summary, tops, sink)
	}
	return nil
}

// withholdsName decides on a source whose every record is withheld, since a file's name may tell what it holds.
// It is stored, empty, if it is all that was asked for or must replace an earlier load.
func (l *load) withholdsName(unit *unit, summary mapping.Summary, sink *reading) bool {
	whole := loader.Position{File: unit.files[0].Name}
	if !l.several || unit.previous != nil {
		sink.Inform(whole, fmt.Sprintf("every record is withheld, but readers can see the source's name until you drop %q", unit.name))
		return false
	}
	sink.Inform(whole, "every record is withheld, so it is not listed as a source")
	l.tell(whole, summary, sink)
	return true
}

func (l *load) readFiles(unit *unit, sink *reading) (mapping.Summary, error) {
	options := l.options.Reading
	options.PublicOnly = l.options.PublicOnly
	for _, file := range unit.files {
		options.Source = append(options.Source, file.forReader())
	}
	for _, format := range unit.formats() {
		var files []loader.File
		for _, file := range unit.files {
			if file.format == format {
				meter := &progressMeter{load: l, file: file}
				defer meter.reach(file.Size)
				files = append(files, loader.File{Name: file.Name, Open: meter.open})
			}
		}
		atOnce := len(files)
		if format.isTable() {
			atOnce = 1 // Each may have columns of its own.
		}
		for some := range slices.Chunk(files, atOnce) {
			options.Columns = l.options.readingOf(some[0].Name).Columns
			if err := format.read(some, options, sink); err != nil {
				return mapping.Summary{}, located(some[0].Name, err)
			}
		}
	}
	summary, err := sink.mapper.Finish()
	if err == nil && summary.Records+summary.Context+summary.Withheld+summary.CopiedTriples == 0 {
		err = located(unit.files[0].Name, errors.New("the file holds no records"))
	}
	return summary, err
}

// located makes sure that an error names a file.
func located(file string, err error) error {
	if positioned := new(loader.Error); errors.As(err, &positioned) {
		return err
	}
	return &loader.Error{Position: loader.Position{File: file}, Cause: err}
}

func (l *load) record(unit *unit, source backend.Source, summary mapping.Summary, tops *collections, sink *reading) {
	whole := loader.Position{File: unit.files[0].Name}
	if hidden := sink.warnings - sink.maxShown; sink.maxShown > 0 && hidden > 0 {
		sink.Inform(whole, display.Count(hidden, "more warning")+"; --force --all-warnings shows them")
	}
	if before := unit.previous; before != nil && before.Records != source.Records {
		sink.Inform(whole, fmt.Sprintf("replaces source %q, which had %s and now has %s",
			unit.name, display.Count(before.Records, "record"), display.Integer(source.Records)))
	}
	if unit.previous != nil && unit.previous.Edited {
		sink.maxShown = 0
		sink.Warn(whole, fmt.Sprintf("source %q had been edited by an update; this load discards those edits", unit.name))
	}
	l.tell(whole, summary, sink)
	l.mutex.Lock()
	defer l.mutex.Unlock()
	l.outcome.Loaded = append(l.outcome.Loaded, source)
	l.collections[source.Name] = tops
}

// tell passes on a source's notices, and adds its counts to the load's.
func (l *load) tell(whole loader.Position, summary mapping.Summary, sink *reading) {
	l.tellOfStatuses(whole, summary.UnknownStatuses, sink)
	l.mutex.Lock()
	defer l.mutex.Unlock()
	for _, notice := range sink.notices {
		l.observer.Notice(notice)
	}
	l.outcome.Withheld += summary.Withheld
	l.outcome.WithheldParts += summary.WithheldParts
	l.outcome.Agents += summary.Agents
	for name, count := range summary.Unkept {
		l.unkept[name] += count
	}
	for status, count := range summary.UnknownStatuses {
		l.outcome.UnknownStatuses[status] += count
	}
}

// rewind takes back the progress of a source that is to be read again.
func (l *load) rewind(unit *unit) {
	for _, file := range unit.files {
		(&progressMeter{load: l, reached: file.Size}).reach(0)
	}
}

// progressMeter reports how far into a file its reader is. A reader may look the
// file over before it reads in earnest, so only its last opening says much.
type progressMeter struct {
	load    *load
	file    examined
	reached int64
}

func (m *progressMeter) open() (io.ReadCloser, error) {
	content, err := m.file.Open()
	m.reach(0)
	return &meteredFile{ReadCloser: content, meter: m}, err
}

func (m *progressMeter) reach(offset int64) {
	m.load.mutex.Lock()
	defer m.load.mutex.Unlock()
	m.load.observer.Progress(offset - m.reached)
	m.reached = offset
}

type meteredFile struct {
	io.ReadCloser
	meter  *progressMeter
	offset int64
}

func (f *meteredFile) Read(buffer []byte) (int, error) {
	count, err := f.ReadCloser.Read(buffer)
	f.offset += int64(count)
	f.meter.reach(f.offset)
	return count, err
}
