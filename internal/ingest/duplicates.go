package ingest

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/display"
	"github.com/ricograph/ricograph/internal/report"
	"github.com/ricograph/ricograph/loader/mapping"
)

// maxOverlapWarnings keeps a harvest that is loaded twice from burying every other notice.
const maxOverlapWarnings = 20

// holdings says which source first had each match key, and each top-level record.
type holdings struct {
	byKey, byRecord map[string]string
}

func (h holdings) add(source, key, record string) {
	h.byKey[key] = cmp.Or(h.byKey[key], source)
	if record != "" {
		h.byRecord[record] = cmp.Or(h.byRecord[record], source)
	}
}

// overlap is another source that has some of a source's collections, or even their very IRIs.
type overlap struct {
	other       string
	sameRecords bool
}

// warnOfDuplicates names each collection just loaded that another source seems to hold too.
func (l *load) warnOfDuplicates(ctx context.Context, store backend.Reader) error {
	held, err := l.earlierHoldings(ctx, store)
	if err != nil {
		return err
	}
	if err := l.forgetCommonKeys(ctx, store); err != nil {
		return err
	}
	overlaps := 0
	for _, source := range l.outcome.Loaded {
		titles := map[overlap][]string{}
		for _, collection := range l.collections[source.Name] {
			found := overlap{other: held.byRecord[collection.IRI]}
			if found.sameRecords = found.other != ""; !found.sameRecords {
				found.other = held.byKey[collection.Key]
			}
			if found.other != "" {
				titles[found] = append(titles[found], collection.Title)
			}
		}
		for _, found := range slices.SortedFunc(maps.Keys(titles), func(a, b overlap) int { return cmp.Compare(a.other, b.other) }) {
			if overlaps++; overlaps <= maxOverlapWarnings || l.options.AllWarnings {
				l.warnOfOverlap(source.Name, found, slices.Compact(titles[found]))
			}
		}
		l.warnOfRepeats(source.Name)
		for _, collection := range l.collections[source.Name] {
			held.add(source.Name, collection.Key, collection.IRI)
		}
	}
	if overlaps > maxOverlapWarnings && !l.options.AllWarnings {
		l.notify(Warning, "%s between sources (report duplicates)", display.Count(overlaps-maxOverlapWarnings, "more overlap"))
	}
	return nil
}

// forgetCommonKeys leaves out the identifiers that many collections share.
func (l *load) forgetCommonKeys(ctx context.Context, store backend.Reader) error {
	if l.options.DryRun || len(l.collections) == 0 {
		return nil
	}
	common, err := report.CommonKeys(ctx, store)
	for source, collections := range l.collections {
		l.collections[source] = slices.DeleteFunc(collections, func(collection mapping.Collection) bool { return common[collection.Key] })
	}
	return err
}

// warnOfRepeats names a collection that seems to be in two files of one source.
func (l *load) warnOfRepeats(source string) {
	firstFiles := map[string]string{}
	var repeats []mapping.Collection
	for _, collection := range l.collections[source] {
		firstFiles[collection.Key] = cmp.Or(firstFiles[collection.Key], collection.File)
		if firstFiles[collection.Key] != collection.File {
			repeats = append(repeats, collection)
		}
	}
	repeats = slices.CompactFunc(repeats, func(a, b mapping.Collection) bool { return a.Title == b.Title && a.File == b.File })
	if len(repeats) > 0 {
		l.notify(Warning, "%s: %q seems to be in %s too%s; totals count both (report duplicates)",
			repeats[0].File, repeats[0].Title, firstFiles[repeats[0].Key], andMore(len(repeats)-1))
	}
}

func andMore(count int) string {
	if count == 0 {
		return ""
	}
	return fmt.Sprintf(", with %s more", display.Integer(count))
}

// earlierHoldings leaves out the sources that this load has replaced.
func (l *load) earlierHoldings(ctx context.Context, store backend.Reader) (holdings, error) {
	held := holdings{byKey: map[string]string{}, byRecord: map[string]string{}}
	others := map[string]string{}
	for _, source := range l.existing {
		if _, replaced := l.collections[source.Name]; !replaced {
			others[source.Graph] = source.Name
		}
	}
	var wanted []report.MatchKey
	for _, collections := range l.collections {
		for _, collection := range collections {
			wanted = append(wanted, report.MatchKey{Key: collection.Key, Record: collection.IRI})
		}
	}
	if len(others) == 0 || len(wanted) == 0 {
		return held, nil
	}
	known, err := report.MatchKeys(ctx, store, wanted)
	slices.SortFunc(known, func(a, b report.MatchKey) int { return cmp.Compare(a.Graph, b.Graph) })
	for _, entry := range known {
		held.add(others[entry.Graph], entry.Key, entry.Record)
	}
	return held, err
}

func (l *load) warnOfOverlap(source string, found overlap, titles []string) {
	more, consequence := andMore(len(titles)-1), "totals count both (report duplicates)"
	if found.sameRecords {
		consequence = "both use the same IRIs, so totals count it once while they agree, and mix the two if they differ"
	}
	l.notify(Warning, "%q in source %q seems to be loaded already as source %q%s; %s", titles[0], source, found.other, more, consequence)
}
