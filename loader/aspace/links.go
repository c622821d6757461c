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
	*survey
	sink loader.Sink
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
	if one.Type == archivalObject {
		record.Parent = idOf(l.parent(one, record.Position))
	}
	if one.path != "" {
		l.linkByPath(one.path, record)
	}
	return true
}

// idOf makes /repositories/2/resources/7 into 2-resources-7, which is fit for an IRI.
func idOf(uri string) string {
	return strings.ReplaceAll(strings.TrimPrefix(strings.TrimPrefix(uri, "/repositories"), "/"), "/", "-")
}

// parent falls back on the nearest ancestor in the files, whose extent would otherwise be counted beside the record's.
func (l *linker) parent(one *model, at loader.Position) string {
	direct := one.Parent.Ref
	if direct == "" && len(one.Ancestors) > 0 && one.Resource.Ref == "" {
		direct = one.Ancestors[0].Ref
	}
	direct = cmp.Or(direct, one.Resource.Ref)
	for _, above := range slices.Concat([]reference{{Ref: direct}}, one.Ancestors, []reference{one.Resource}) {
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

// pathSeparator stands between the titles of a record's ancestors in a CSV.
const pathSeparator = " > "

// linkByPath puts a record in the nearest of its ancestors that is in the files.
func (l *linker) linkByPath(path string, record *loader.Record) {
	record.Aliases = []string{path}
	for end := strings.LastIndex(path, pathSeparator); end > 0 && record.Parent == ""; end = strings.LastIndex(path[:end], pathSeparator) {
		if l.present[path[:end]] {
			record.Parent = path[:end]
		}
	}
}
