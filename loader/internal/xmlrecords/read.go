package xmlrecords

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/links"
	"github.com/ricograph/ricograph/loader/internal/xmlstream"
)

// Streamer returns a loader.Format's Read, for a kind whose records are too large to hold whole. It calls read at the start tag of each.
func Streamer(kind Kind, read func(*xmlstream.Reader, *xmlstream.Node, Wrapping, loader.Options, loader.Sink),
) func([]loader.File, loader.Options, loader.Sink) error {
	return func(files []loader.File, options loader.Options, sink loader.Sink) error {
		source := reading{kind: kind, options: options, harvest: newHarvest(files, options)}
		for _, file := range files {
			var w walker
			if err := source.run(&w, file, sink, func(record found) { read(w.reader, record.start, record.Wrapping, options, sink) }); err != nil {
				return err
			}
		}
		return source.harvest.finish(files, sink)
	}
}

// reading is of one source's files of one kind.
type reading struct {
	kind    Kind
	options loader.Options
	harvest *harvest
	// exported is the first record that did not come by OAI-PMH, and has no status.
	exported loader.Position
}

// run calls read for each record of the kind, and says what it passed over.
func (r *reading) run(w *walker, file loader.File, sink loader.Sink, read func(found)) (err error) {
	kind := r.kind
	if w.reader, err = xmlstream.Open(file, r.options, sink); err != nil {
		return err
	}
	defer w.reader.Close()
	w.file, w.wanted, w.sink, w.isCurrent, w.alone = file.Name, kind, sink, r.harvest.isCurrent, len(r.harvest.files) == 1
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
	if w.counts[kind] == 0 && (!w.isEmptyPage() || r.harvest.survey().described == 0) {
		return w.noRecords(file, kind.String())
	}
	w.reportLeftOut(loader.Position{File: file.Name}, kind, sink)
	return nil
}

func (w *walker) reportLeftOut(whole loader.Position, kind Kind, sink loader.Sink) {
	if w.deleted > 0 {
		sink.Inform(whole, fmt.Sprintf("OAI records skipped because they are deleted: %d", w.deleted))
	}
	if w.replaced > 0 {
		sink.Inform(whole, fmt.Sprintf("OAI records skipped because a later one replaces or deletes them: %d", w.replaced))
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
		source := reading{kind: kind, options: options, harvest: newHarvest(files, options)}
		err := links.Read(files, func(file loader.File, sink loader.Sink, visit func(links.Record) error) error {
			return source.readWhole(file, sink, newConverter(file, options, sink), visit)
		}, &archivesSpaceSink{Sink: sink, harvest: source.harvest})
		if err != nil {
			return err
		}
		// OAI-PMH gives only what is published.
		if options.PublicOnly && (kind == DublinCore || kind == MODS) && source.exported.File != "" {
			sink.Warn(loader.Position{File: source.exported.File}, kind.String()+" cannot show which records are drafts, so all are taken as public; "+
				"check that the export has only published ones")
		}
		return source.harvest.finish(files, sink)
	}
}

func (r *reading) readWhole(file loader.File, sink loader.Sink, converter Converter, visit func(links.Record) error) error {
	var (
		w    walker
		held metsPackage
	)
	emit := func(record links.Record) {
		if w.reader.Err() == nil {
			w.reader.Fail(visit(record))
		}
	}
	w.structure = func(name string) { held.read(name, w.reader) }
	w.endPackage = func() { held.flush(emit) }
	err := r.run(&w, file, sink, func(next found) {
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
		r.unwrap(&record, next)
		if next.section == "" {
			emit(record)
		} else {
			held.add(next.section, record)
		}
	})
	if err != nil || w.counts[r.kind] == 0 {
		return err
	}
	return converter.Finish()
}

// unwrap gives a record what the elements around it say.
func (r *reading) unwrap(record *links.Record, next found) {
	record.Position = next.Position
	record.Language = cmp.Or(record.Language, next.Language)
	record.ID = cmp.Or(record.ID, next.ID, "record-"+strconv.Itoa(next.Number))
	record.Keys = append(record.Keys, record.ID)
	next.Audience.Mark(record.Record)
	if !next.harvested {
		if r.exported.File == "" && len(record.Statuses) == 0 {
			r.exported = next.Position
		}
		return
	}
	if next.ID != "" && next.ID != record.ID {
		record.Aliases = append(record.Aliases, next.ID)
	}
	// AtoM makes a set of each top-level record, named by its identifier.
	if r.harvest.sets[next.ID] && record.Level == "" {
		record.Kind = loader.KindSet
	}
	for _, set := range next.Sets {
		if set != next.ID && IsAtoMIdentifier(set) {
			record.Hosts = append(record.Hosts, set)
		}
	}
}

// IsAtoMIdentifier reports whether an OAI identifier has the form oai:HOST:CODE_NUMBER.
func IsAtoMIdentifier(id string) bool {
	stem := strings.TrimRight(id, "0123456789")
	return len(stem) < len(id) && strings.HasPrefix(id, "oai:") && strings.HasSuffix(stem, "_") && strings.Count(stem, ":") > 1 && !strings.Contains(id, "/")
}
