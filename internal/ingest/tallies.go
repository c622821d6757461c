package ingest

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/ricograph/ricograph/internal/display"
	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/mapping"
)

// maxListed is how many words of a tally are shown, unless the user asks for all.
const maxListed = 15

// tellOfStatuses is never cut with the other warnings, since it explains records that are missing.
func (l *load) tellOfStatuses(at loader.Position, unknown mapping.Tally, sink *reading) {
	if len(unknown) == 0 {
		return
	}
	severity, outcome := Information, "marked as internal"
	if l.options.PublicOnly {
		severity, outcome = Warning, "withheld"
	}
	statuses := l.list(unknown, func(status string) string {
		if status == "" {
			return `blank, ""`
		}
		return fmt.Sprintf("%.60q", status)
	})
	sink.notices = append(sink.notices, Notice{Severity: severity, Message: fmt.Sprintf(
		"%s: records are %s whose status is not known to mean public: %s; --public-status VALUE declares one public", at, outcome, statuses)})
}

// tellOfUnkept speaks once for a load, as a folder's files mostly have the same fields.
func (l *load) tellOfUnkept() {
	if len(l.unkept) > 0 {
		l.notify(Information, "fields with content that are not kept: %s", l.list(l.unkept, func(name string) string {
			if strings.Contains(name, ",") {
				return strconv.Quote(name)
			}
			return name
		}))
	}
}

// list writes a tally's words with their counts, commonest first.
func (l *load) list(tally mapping.Tally, show func(string) string) string {
	words := slices.SortedFunc(maps.Keys(tally), func(a, b string) int { return cmp.Or(tally[b]-tally[a], cmp.Compare(a, b)) })
	rest := ""
	if len(words) > maxListed && !l.options.AllWarnings {
		words, rest = words[:maxListed], fmt.Sprintf(", and %d more (--force --all-warnings)", len(words)-maxListed)
	}
	for i, word := range words {
		words[i] = show(word) + " (" + display.Integer(tally[word]) + ")"
	}
	return strings.Join(words, ", ") + rest
}
