package sheet

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/units"
)

// maxListed keeps a list of columns to a line or two.
const maxListed = 30

// ReportColumns tells the user which columns are used. Each record names those of the rest in which it has something.
func (t *Table) ReportColumns(sink loader.Sink) {
	var used []string
	for _, current := range t.columns {
		switch {
		case current.field == Ignore, slices.Contains(t.unread, current), current.field == Status && current.confidence == weak:
		case current.forStaff, current.apart:
			used = append(used, fmt.Sprintf("%s (as %s, for staff)", current.name, current.field))
		case current.field == claimed, current.field == ParentSlug, sameName(current.name, string(current.field)):
			used = append(used, current.name)
		default:
			used = append(used, fmt.Sprintf("%s (as %s)", current.name, current.field))
		}
	}
	sink.Inform(loader.Position{File: t.Place}, "columns used: "+strings.Join(used, ", "))
}

func (b *Book) reportSheets(sink loader.Sink) {
	whole := loader.Position{File: b.file.Name}
	if len(b.skipped) > 0 {
		sink.Inform(whole, "sheets ignored, being hidden or not catalogues: "+strings.Join(b.skipped, ", "))
	}
	if len(b.Tables) > 1 {
		sink.Warn(whole, fmt.Sprintf("%d sheets are loaded, and their extents add up; hide any that sums up or repeats another", len(b.Tables)))
	}
}

// isExtentLike finds a name with a word for extents, or a unit of shelving, anywhere in it.
func isExtentLike(name string) bool {
	unit := cmp.Or(units.Within(name), joinedUnit(name))
	return unit.Kind == units.ShelfLength || unit.Kind == units.CubicVolume || hasWord(name, "measure") ||
		slices.ContainsFunc(wordsOf(name), func(word string) bool { return knownNames().names[word].field == Extent })
}

// CheckExtents warns of a table without extents, and of a column of them that is going unread.
func (t *Table) CheckExtents(sink loader.Sink) {
	at := t.At(t.lastHeaderRow())
	for _, current := range t.byField[Extent] {
		if current.forStaff || current.apart {
			sink.Warn(at, fmt.Sprintf("column %q seems to be for staff, so --public-only leaves it out of totals; if it is public, pass --map extent=%s",
				current.name, shellWord(current.name)))
		}
	}
	suspect := slices.IndexFunc(t.columns, func(c *column) bool {
		return c.field == "" && !c.setAside && isExtentLike(c.name)
	})
	switch {
	case suspect >= 0:
		name := t.columns[suspect].name
		sink.Warn(at, fmt.Sprintf("column %q is not read; if it holds extents, pass --map extent=%q", name, name))
	case !t.Has(Extent) && !t.Has(Dimensions) && !t.Has(ContainerSummary) && !slices.ContainsFunc(t.sample(), t.statesExtent):
		sink.Warn(at, "no extent column, so these records add nothing to totals; if there is one, name it with --map extent=COLUMN")
	}
}

func named(headings []string) []string {
	return slices.DeleteFunc(slices.Clone(headings), func(name string) bool { return name == "" })
}

func listNames(headings []string) string {
	all := named(headings)
	if len(all) > maxListed {
		return fmt.Sprintf("%s and %d more", strings.Join(all[:maxListed], ", "), len(all)-maxListed)
	}
	return strings.Join(all, ", ")
}
