package sheet

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/text"
)

// maxListed keeps a list of columns to a line or two.
const maxListed = 30

// ReportColumns tells the user which columns are used, and which ignored.
func (t *Table) ReportColumns(sink loader.Sink) {
	var used []string
	var ignored []*column
	for _, current := range t.columns {
		switch {
		case current.field == "":
			ignored = append(ignored, current)
		case current.field == claimed, sameName(current.name, string(current.field)):
			used = append(used, current.name)
		default:
			used = append(used, fmt.Sprintf("%s (as %s)", current.name, current.field))
		}
	}
	whole := loader.Position{File: t.Place}
	sink.Inform(whole, "columns used: "+strings.Join(used, ", "))
	if list := listNames(ignored); list != "" {
		sink.Inform(whole, "columns ignored: "+list)
	}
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

var extentLike = regexp.MustCompile(`extent|linear|cubic|footage|metrage|shelflength|shelfspace`)

// CheckExtents warns of a table without extents, and of a column of them that is going unread.
func (t *Table) CheckExtents(sink loader.Sink) {
	at := t.at(t.lastHeaderRow())
	suspect := slices.IndexFunc(t.columns, func(c *column) bool {
		return c.field == "" && !c.setAside && extentLike.MatchString(text.Key(c.name))
	})
	switch {
	case suspect >= 0:
		name := t.columns[suspect].name
		sink.Warn(at, fmt.Sprintf("column %q is not read; if it holds extents, pass --map extent=%q", name, name))
	case !t.Has(Extent) && !t.Has(Dimensions) && !t.Has(ContainerSummary) && !slices.ContainsFunc(t.source.Preview, t.statesExtent):
		sink.Warn(at, "no extent column, so these records add nothing to totals; if there is one, name it with --map extent=COLUMN")
	}
}

func names(columns []*column) []string {
	var all []string
	for _, current := range columns {
		if current.name != "" {
			all = append(all, current.name)
		}
	}
	return all
}

func listNames(columns []*column) string {
	all := names(columns)
	if len(all) > maxListed {
		return fmt.Sprintf("%s and %d more", strings.Join(all[:maxListed], ", "), len(all)-maxListed)
	}
	return strings.Join(all, ", ")
}
