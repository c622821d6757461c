package sheet

import (
	"strings"

	"github.com/ricograph/ricograph/loader/internal/rows"
	"github.com/ricograph/ricograph/ontology/words"
)

var hintMeaning = words.Lookup("extent-hint")

// findRemovals picks out flags such as "Deaccessioned".
func (t *Table) findRemovals() {
	for _, current := range t.columns {
		if current.field == Unread && hintMeaning(current.name) == "removed" {
			t.removalFlags = append(t.removalFlags, current)
		}
	}
}

// gone says why the archive does not hold a row's material, or is "". A flag with a figure in it tells of a part, and is left unread.
func (t *Table) gone(row rows.Row) string {
	if !t.Has(Extent) {
		return ""
	}
	for _, flag := range t.removalFlags {
		if cell := row.Cell(flag.index); !hasDigit(cell) && (MeansPublic(cell) || strings.EqualFold(cell, "x")) {
			return strings.ToLower(flag.name)
		}
	}
	for _, wanted := range []Field{Status, Location} {
		for _, current := range t.byField[wanted] {
			if cell := row.Cell(current.index); cell != "" && !current.forStaff && hintMeaning(cell) == "removed" {
				return strings.ToLower(cell)
			}
		}
	}
	return ""
}
