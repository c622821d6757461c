package xmlrecords

import (
	"cmp"
	"fmt"
	"strconv"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/links"
	"github.com/ricograph/ricograph/loader/internal/xmlstream"
)

// Stream calls read at the start tag of each record of a kind that is too large to hold whole.
func Stream(file loader.File, options loader.Options, sink loader.Sink, kind Kind,
	read func(*xmlstream.Reader, *xmlstream.Node, Wrapping),
) error {
	var w walker
	return w.run(file, options, sink, kind, func(record found) { read(w.reader, record.start, record.Wrapping) })
}

// run calls read for each record of a kind, and says what it passed over.
func (w *walker) run(file loader.File, options loader.Options, sink loader.Sink, kind Kind, read func(found)) (err error) {
	if w.reader, err = xmlstream.Open(file, options, sink); err != nil {
		return err
	}
	defer w.reader.Close()
	w.wanted, w.sink = kind, sink
	w.visit = func(record found) {
		if record.kind == kind {
			read(record)
			w.id = ""
		}
	}
	w.walk(&container{})
	if err := w.reader.Err(); err != nil {
		return err
	}
	if w.counts[kind] == 0 {
		return w.noRecords(file, kind.String())
	}
	w.reportLeftOut(loader.Position{File: file.Name}, kind, sink)
	return nil
}

func (w *walker) reportLeftOut(whole loader.Position, kind Kind, sink loader.Sink) {
	if w.deleted > 0 {
		sink.Inform(whole, fmt.Sprintf("OAI records skipped because they are deleted: %d", w.deleted))
	}
	if w.barren > 0 {
		sink.Warn(whole, fmt.Sprintf("OAI records or METS documents left out because they hold no %s: %d", kind, w.barren))
	}
	for other, count := range w.counts {
		if count > 0 && Kind(other) != kind {
			sink.Inform(whole, fmt.Sprintf("read as %s, leaving out descriptions in %s: %d; --from chooses", kind, Kind(other), count))
		}
	}
}

// Converter makes records of the elements of one file.
type Converter interface {
	// Convert may leave the ID empty, and need not set the Position. A nil Record
	// stands for an element that describes no material.
	Convert(element *xmlstream.Node, wrapping Wrapping) (links.Record, error)
	// Finish follows the last element.
	Finish() error
}

// Reader returns a loader.Format's Read, for a kind whose records are small enough to hold whole.
func Reader(kind Kind, newConverter func(loader.File, loader.Options, loader.Sink) Converter,
) func([]loader.File, loader.Options, loader.Sink) error {
	return func(files []loader.File, options loader.Options, sink loader.Sink) error {
		return links.Read(files, func(file loader.File, sink loader.Sink, visit func(links.Record) error) error {
			converter := newConverter(file, options, sink)
			if err := readWhole(file, options, sink, kind, converter, visit); err != nil {
				return err
			}
			return converter.Finish()
		}, &harvestSink{Sink: sink})
	}
}

func readWhole(file loader.File, options loader.Options, sink loader.Sink, kind Kind, converter Converter,
	visit func(links.Record) error,
) error {
	var (
		w    walker
		held metsPackage
	)
	emit := func(record links.Record) {
		if w.reader.Err() == nil {
			w.reader.Fail(visit(record))
		}
	}
	w.structure = func() { held.readDivisions(w.reader, nil) }
	w.endPackage = func() { held.flush(emit) }
	return w.run(file, options, sink, kind, func(next found) {
		tree := w.reader.Tree
		if next.atField {
			tree = w.reader.ParentTree
		}
		element := tree()
		next.Position = w.reader.Position(element)
		record, err := converter.Convert(element, next.Wrapping)
		if w.reader.Fail(err); record.Record == nil {
			return
		}
		record.Position = next.Position
		record.Language = cmp.Or(record.Language, next.Language)
		record.ID = cmp.Or(record.ID, next.ID, "record-"+strconv.Itoa(next.Number))
		record.Keys = append(record.Keys, record.ID)
		if next.section == "" {
			emit(record)
		} else {
			held.add(next.section, record)
		}
	})
}
