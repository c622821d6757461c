package sheet

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/loader"
)

// doubts looks among the top-level records of a table without a hierarchy for signs that two describe the same shelves.
type doubts struct {
	raised [remarkKinds]bool
	// firstLevel is that of the first record with an extent.
	firstLevel string
	// previous is what the record before had, as the sink owns that record by now.
	previous struct {
		title, identifier string
		extents           []loader.Statement
	}
}

// remark is something that is said once of a table.
type remark uint8

const (
	codesRead remark = iota
	nestedCodes
	mixedLevels
	untitled
	repeated
	remarkKinds
)

func (d *doubts) first(kind remark) bool {
	first := !d.raised[kind]
	d.raised[kind] = true
	return first
}

func (d *doubts) check(table *Table, record *loader.Record, sink loader.Sink) {
	if record.Parent != "" || len(record.Extents) == 0 {
		return
	}
	d.firstLevel = cmp.Or(d.firstLevel, record.Level)
	identifier, previous := strings.Join(record.Identifiers, "|"), d.previous
	d.previous.title, d.previous.identifier, d.previous.extents = record.Title, identifier, slices.Clone(record.Extents)
	switch {
	case record.Level != "" && !strings.EqualFold(d.firstLevel, record.Level) && (!isTopLevel(d.firstLevel) || !isTopLevel(record.Level)):
		if d.first(mixedLevels) {
			sink.Warn(record.Position, fmt.Sprintf("levels %q and %q but no row names a parent, so if one record is within another, totals count it twice; "+
				"pass --map parent=COLUMN or, if each row follows its parent, --map depth=%q", d.firstLevel, record.Level, table.byField[Level][0].name))
		}
	case record.Title == "" && identifier == "" && previous.title != "" && table.MeasuresShelves():
		if d.first(untitled) {
			sink.Warn(record.Position, fmt.Sprintf("an extent with no title; if it is part of the figure for %q, totals count it twice", previous.title))
		}
	case identifier != "" && identifier == previous.identifier && record.Title == previous.title && overlap(table, previous.extents, record.Extents):
		if d.first(repeated) {
			sink.Warn(record.Position, fmt.Sprintf("%q is on the row above too, and both are counted; if it is one holding, give it one row", identifier))
		}
	}
}

// overlap finds what a database report makes of a collection with two locations, or with a whole extent and a part.
func overlap(table *Table, first, second []loader.Statement) bool {
	return first[0].Coverage == loader.Whole || second[0].Coverage == loader.Whole || table.MeasuresShelves() && slices.Equal(first, second)
}
