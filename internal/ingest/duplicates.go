package ingest

import (
	"fmt"
	"maps"
	"slices"

	"github.com/ricograph/ricograph/internal/display"
	"github.com/ricograph/ricograph/internal/report"
)

// warnOfDuplicates names each collection just loaded that another source seems to hold too.
func (l *load) warnOfDuplicates(known []report.MatchKey) {
	holders := map[string][]string{}
	for _, key := range known {
		if _, replaced := l.collections[key.Source]; !replaced {
			holders[key.Key] = append(holders[key.Key], key.Source)
		}
	}
	for _, source := range l.outcome.Loaded {
		titles := map[string][]string{}
		for _, collection := range l.collections[source.Name] {
			for _, other := range holders[collection.Key] {
				titles[other] = append(titles[other], collection.Title)
			}
		}
		for _, other := range slices.Sorted(maps.Keys(titles)) {
			l.warnOfOverlap(source.Name, other, slices.Compact(titles[other]))
		}
		for _, collection := range l.collections[source.Name] {
			if len(holders[collection.Key]) == 0 {
				holders[collection.Key] = []string{source.Name}
			}
		}
	}
}

func (l *load) warnOfOverlap(source, other string, titles []string) {
	more := ""
	if len(titles) > 1 {
		more = fmt.Sprintf(", with %s more", display.Integer(len(titles)-1))
	}
	l.notify(Warning, "%q in source %q seems to be loaded already as source %q%s; totals count both (report duplicates)",
		titles[0], source, other, more)
}
