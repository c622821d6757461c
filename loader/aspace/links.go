package aspace

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/ricograph/ricograph/loader"
)

// linker gives records their ids and parents.
type linker struct {
	sink loader.Sink
	// present holds the URI of every record in the files.
	present map[string]bool
	// titles holds the title of each record read, by scope and URI.
	titles map[[2]string]string
	// bridged holds the missing parents already warned of.
	bridged map[string]bool
	ordinal int
}

// link reports false for a second copy of a record, as overlapping pages of results give.
func (l *linker) link(one *model, record *loader.Record) bool {
	l.ordinal++
	uri := string(one.URI)
	if title, seen := l.titles[[2]string{record.Scope, uri}]; seen && uri != "" && title == record.Title {
		l.sink.Warn(record.Position, fmt.Sprintf("left out: %s has been read already", uri))
		return false
	}
	l.titles[[2]string{record.Scope, uri}] = record.Title
	record.ID = cmp.Or(idOf(uri), string(one.RefID), "record-"+strconv.Itoa(l.ordinal))
	switch one.Type {
	case archivalObject:
		record.Parent = idOf(l.parent(one, record.Position))
	case accession:
		l.checkAccession(one, record)
	}
	return true
}

// idOf makes /repositories/2/resources/7 into 2-resources-7, which is fit for an IRI.
func idOf(uri string) string {
	return strings.ReplaceAll(strings.TrimPrefix(strings.TrimPrefix(uri, "/repositories"), "/"), "/", "-")
}

// parent falls back on the nearest ancestor in the files, whose extent would otherwise be counted beside the record's.
func (l *linker) parent(one *model, at loader.Position) string {
	direct := cmp.Or(one.Parent.Ref, one.Resource.Ref)
	for _, above := range slices.Concat([]reference{{direct}}, one.Ancestors, []reference{one.Resource}) {
		if !l.present[above.Ref] {
			continue
		}
		if above.Ref != direct && direct != "" && !l.bridged[direct] {
			l.bridged[direct] = true
			l.sink.Warn(at, fmt.Sprintf("parent %s is not in this source; its children are loaded under %s", direct, above.Ref))
		}
		return above.Ref
	}
	return direct
}

func (l *linker) checkAccession(one *model, record *loader.Record) {
	if len(record.Extents) == 0 || len(one.RelatedResources) == 0 {
		return
	}
	const message = "accession %q is part of %s, so totals count its extent twice"
	name := cmp.Or(record.Title, record.ID)
	for _, related := range one.RelatedResources {
		if l.present[related.Ref] {
			l.sink.Warn(record.Position, fmt.Sprintf(message+"; load accessions into a store of their own", name, related.Ref))
			return
		}
	}
	l.sink.Warn(record.Position, fmt.Sprintf(message+" if that resource is loaded too", name, one.RelatedResources[0].Ref))
}
