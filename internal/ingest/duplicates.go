package ingest

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"maps"
	"slices"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/display"
	"github.com/ricograph/ricograph/internal/report"
	"github.com/ricograph/ricograph/internal/spill"
	"github.com/ricograph/ricograph/loader/mapping"
)

// maxOverlapWarnings keeps a harvest that is loaded twice from burying every other notice.
const maxOverlapWarnings = 20

// holdings says which source first had each match key, and each top-level record.
type holdings struct {
	// sources starts with "", which stands for none. The maps give places in it.
	sources         []string
	byKey, byRecord spill.Map[int32]
}

func (h *holdings) add(source int32, key, record string) {
	keepFirst := func(in *spill.Map[int32], text string) {
		if first := in.Get(text); source > 0 && text != "" && (first == 0 || source < first) {
			in.Set(text, source)
		}
	}
	keepFirst(&h.byKey, key)
	keepFirst(&h.byRecord, record)
}

// overlap is another source that has some of a source's collections, or even their very IRIs.
type overlap struct {
	other       string
	sameRecords bool
}

// streak counts collections, taking neighbours that are alike for one.
type streak struct {
	first, last mapping.Collection
	count       int
}

func (r streak) with(next mapping.Collection) streak {
	if r.count == 0 {
		return streak{next, next, 1}
	}
	if next.Title != r.last.Title || next.File != r.last.File {
		r.last, r.count = next, r.count+1
	}
	return r
}

// warnOfDuplicates names each collection just loaded that another source seems to hold too.
func (l *load) warnOfDuplicates(ctx context.Context, store backend.Reader) error {
	held, err := l.earlierHoldings(ctx, store)
	loaded := l.outcome.Loaded
	if err != nil || len(loaded) == 0 || len(loaded) == 1 && len(loaded[0].Files) == 1 && held.byKey.Len() == 0 {
		return err
	}
	// An identifier that many collections share says nothing.
	var common map[string]bool
	if !l.options.DryRun {
		if common, err = report.CommonKeys(ctx, store); err != nil {
			return err
		}
	}
	overlaps := 0
	for _, source := range loaded {
		own := l.collections[source.Name].without(common)
		shared := held.overlapsWith(own)
		for _, found := range slices.SortedFunc(maps.Keys(shared), func(a, b overlap) int { return cmp.Compare(a.other, b.other) }) {
			if overlaps++; overlaps <= maxOverlapWarnings || l.options.AllWarnings {
				l.warnOfOverlap(source.Name, found, shared[found])
			}
		}
		l.warnOfRepeats(own)
		held.sources = append(held.sources, source.Name)
		for collection := range own {
			held.add(int32(len(held.sources)-1), collection.Key, collection.IRI)
		}
	}
	if overlaps > maxOverlapWarnings && !l.options.AllWarnings {
		l.notify(Warning, "%s between sources (report duplicates)", display.Count(overlaps-maxOverlapWarnings, "more overlap"))
	}
	return nil
}

func (h *holdings) overlapsWith(own iter.Seq[mapping.Collection]) map[overlap]streak {
	shared := map[overlap]streak{}
	for collection := range own {
		found := overlap{other: h.sources[h.byRecord.Get(collection.IRI)]}
		if found.sameRecords = found.other != ""; !found.sameRecords {
			found.other = h.sources[h.byKey.Get(collection.Key)]
		}
		if found.other != "" {
			shared[found] = shared[found].with(mapping.Collection{Title: collection.Title})
		}
	}
	return shared
}

// warnOfRepeats names a collection that seems to be in two files of one source.
func (l *load) warnOfRepeats(own iter.Seq[mapping.Collection]) {
	area := l.area.Within()
	defer area.Close()
	firstFiles, names := spill.NewMap[spill.Text](area), spill.Texts{Area: area}
	var repeats streak
	for collection := range own {
		if first, seen := firstFiles.Find(collection.Key); !seen {
			firstFiles.Set(collection.Key, names.Keep(collection.File))
		} else if string(first) != collection.File {
			repeats = repeats.with(collection)
		}
	}
	if first := repeats.first; repeats.count > 0 {
		l.notify(Warning, "%s: %q seems to be in %s too%s; totals count both (report duplicates)",
			first.File, first.Title, firstFiles.Get(first.Key), andMore(repeats.count-1))
	}
}

func andMore(count int) string {
	if count == 0 {
		return ""
	}
	return fmt.Sprintf(", with %s more", display.Integer(count))
}

// earlierHoldings leaves out the sources that this load has replaced.
func (l *load) earlierHoldings(ctx context.Context, store backend.Reader) (*holdings, error) {
	held := &holdings{sources: []string{""}, byKey: spill.NewMap[int32](l.area), byRecord: spill.NewMap[int32](l.area)}
	others := map[string]int32{}
	for _, source := range slices.SortedFunc(slices.Values(l.existing), func(a, b backend.Source) int { return cmp.Compare(a.Graph, b.Graph) }) {
		if l.collections[source.Name] == nil {
			others[source.Graph], held.sources = int32(len(held.sources)), append(held.sources, source.Name)
		}
	}
	count := 0
	for _, own := range l.collections {
		count += own.kept.Len()
	}
	if len(others) == 0 || count == 0 {
		return held, nil
	}
	wanted := func(yield func(report.MatchKey) bool) {
		for _, own := range l.collections {
			for collection := range own.without(nil) {
				if !yield(report.MatchKey{Key: collection.Key, Record: collection.IRI}) {
					return
				}
			}
		}
	}
	return held, report.MatchKeys(ctx, store, wanted, func(entry report.MatchKey) { held.add(others[entry.Graph], entry.Key, entry.Record) })
}

func (l *load) warnOfOverlap(source string, found overlap, shared streak) {
	more, consequence := andMore(shared.count-1), "totals count both (report duplicates)"
	if found.sameRecords {
		consequence = "both use the same IRIs, so totals count it once while they agree, and mix the two if they differ"
	}
	l.notify(Warning, "%q in source %q seems to be loaded already as source %q%s; %s", shared.first.Title, source, found.other, more, consequence)
}
