package sheet

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
	"github.com/ricograph/ricograph/loader/internal/rows"
	"github.com/ricograph/ricograph/ontology/words"
)

var hintMeaning = words.Lookup("extent-hint")

// findRemovals picks out flags such as "Deaccessioned".
func (t *Table) findRemovals() {
	for _, current := range t.columns {
		if current.field == Unread && namesRemoval(current.name) {
			t.removalFlags = append(t.removalFlags, current)
		}
	}
}

// namesRemoval is true of "Deaccessioned" and "Date withdrawn".
func namesRemoval(name string) bool {
	all := wordsOf(name)
	return hintMeaning(name) == "removed" || len(all) == 2 && slices.ContainsFunc(all, func(word string) bool { return recognise(word).field == Date }) &&
		slices.ContainsFunc(all, func(word string) bool { return hintMeaning(word) == "removed" })
}

// doubtCustody asks about a row that has a date of removal, or whose status opens with words such as "Returned to".
func (t *Table) doubtCustody(row rows.Row, record *loader.Record) {
	if record.Gone != "" || len(record.Extents) == 0 {
		return
	}
	for _, flag := range t.removalFlags {
		if cell := row.Cell(flag.index); datePattern().MatchString(cell) && !flag.isForStaff(row) {
			record.Doubts = append(record.Doubts, loader.Doubt{
				Kind: loader.MayHaveLeft, Statement: record.Extents[0].Text, LeftOut: true,
				Question: fmt.Sprintf("The row has a date under %q. Does the archive still hold this material? It was counted.", flag.name),
			})
			return
		}
	}
	for _, current := range t.byField[Status] {
		if doubts := field.InPlace.Doubt(record, row.Cell(current.index)); doubts != nil && !current.isForStaff(row) {
			record.Doubts = append(record.Doubts, doubts...)
			return
		}
	}
}

var datePattern = pattern(`^(?:\d\d?[-/. ]\w+[-/. ])?(?:19|20)\d\d(?:$|[-/])`)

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
