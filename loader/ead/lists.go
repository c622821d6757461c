package ead

import (
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/xmlstream"
)

// maxListings bounds the series that are remembered in case another dsc lists them again.
// An overview has some dozens.
const maxListings = 2000

// componentLists finds a series that several dsc elements list, such as in an
// overview and then in depth, so that it stays one record.
type componentLists struct {
	// number counts the dsc elements so far, and overview says that the latest is one.
	number   int
	overview bool
	top      listing
	kept     int
}

// listing is what is remembered of a component.
type listing struct {
	unit                *unit
	code, title, folded string
	extents             []loader.Statement
	dates               []loader.Date
	list                int
	overview, matched   bool
	// measured says that the component or one beneath it states an extent.
	measured bool
	children []*listing
}

func (l *componentLists) begin(dsc *xmlstream.Node) {
	l.number++
	l.overview = dsc.Has("type", "analyticover") || dsc.Has("dsctype", "analyticover")
}

// enter remembers a component or, if it was listed before, makes its record a supplement.
func (l *componentLists) enter(current *unit) {
	record, above := current.record, current.parent.listed
	if current.parent.isTop() {
		above = &l.top
	}
	keep := l.kept < maxListings && (above == &l.top || l.overview || strings.HasSuffix(record.Level, "series"))
	if above != nil && (keep || l.number > 1) {
		entry := l.describe(current)
		if earlier := above.findChild(entry); earlier != nil {
			earlier.continueWith(current)
		} else if keep {
			l.kept++
			current.listed, above.children = entry, append(above.children, entry)
		}
	}
	for within := current; within != nil && len(record.Extents) > 0; within = within.parent {
		if within.listed != nil {
			within.listed.measured = true
		}
	}
}

func (l *componentLists) describe(current *unit) *listing {
	record := current.record
	entry := &listing{
		unit: current, title: record.Title, list: l.number, overview: l.overview,
		extents: slices.Clone(record.Extents), dates: slices.Clone(record.Dates),
	}
	if len(record.Identifiers) > 0 {
		entry.code = record.Identifiers[0]
	}
	return entry
}

// sameSeries are tests of whether an overview and another list mean the same series, the surest first.
var sameSeries = []func(earlier, later *listing) bool{
	func(earlier, later *listing) bool {
		return earlier.unit.ownID != "" && earlier.unit.ownID == later.unit.ownID
	},
	func(earlier, later *listing) bool { return earlier.title != "" && earlier.title == later.title },
	func(earlier, later *listing) bool {
		return earlier.foldedTitle() != "" && earlier.foldedTitle() == later.foldedTitle()
	},
	func(earlier, later *listing) bool { return earlier.code != "" && earlier.code == later.code },
}

// findChild returns the child, from an earlier list, that later lists again.
func (l *listing) findChild(later *listing) *listing {
	if len(l.children) == 0 || l.children[0].list == later.list {
		return nil
	}
	for _, same := range sameSeries {
		for _, earlier := range l.children {
			if earlier.list == later.list || earlier.matched {
				continue
			}
			// Two detailed lists may be two accessions, each with its own "Correspondence".
			eligible := earlier.overview != later.overview || earlier.isCopyOf(later)
			if eligible && same(earlier, later) {
				return earlier
			}
		}
	}
	return nil
}

func (l *listing) isCopyOf(other *listing) bool {
	return len(l.extents) > 0 && l.title == other.title && l.code == other.code &&
		slices.Equal(l.extents, other.extents) && slices.Equal(l.dates, other.dates)
}

var seriesLabel = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)^(?:(?:sub-?)?s[eé]ries?\s+\S+|[ivx\d][ivx\d.]*[.:)])\s+`)
})

// foldedTitle is the title without "Series 2:", dates, punctuation and case.
func (l *listing) foldedTitle() string {
	if l.folded == "" {
		l.folded = strings.Map(func(character rune) rune {
			if !unicode.IsLetter(character) {
				return -1
			}
			return unicode.ToLower(character)
		}, seriesLabel().ReplaceAllLiteralString(l.title, ""))
	}
	return l.folded
}

// continueWith makes a component's record a supplement to this listing's.
func (l *listing) continueWith(current *unit) {
	l.matched = true
	current.listed, current.id, current.children = l, l.unit.id, l.unit.children
	record := current.record
	record.Role, record.Parent = loader.Supplement, ""
	if l.title != "" {
		record.Title = ""
	}
	record.Extents = slices.DeleteFunc(record.Extents, func(statement loader.Statement) bool {
		return slices.Contains(l.extents, statement)
	})
	if len(l.extents) > 0 {
		markRestating(record.Extents)
	}
}

// mayDouble reports whether an overview and another list each have extents that the other's components did not match.
func (l *listing) mayDouble() bool {
	var inOverview, inDetail bool
	for _, child := range l.children {
		if child.matched && len(child.extents) == 0 && child.mayDouble() {
			return true
		}
		if !child.matched && child.measured {
			inOverview, inDetail = inOverview || child.overview, inDetail || !child.overview
		}
	}
	return inOverview && inDetail
}
