package sheet

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/loader"
)

// doubts looks among the top-level records of a table without a hierarchy for signs that two describe the same shelves.
// A doubt never quotes another row, which may be internal.
type doubts struct {
	raised [remarkKinds]bool
	// firstLevel is that of the first record with an extent.
	firstLevel string
	// shallowest is the least depth of a record with an extent so far, or zero.
	shallowest int
	// covering is one more than the indent of the outermost row above that may cover this one, or zero.
	covering int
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
	if depth := depthOf(record.Level); depth > d.shallowest && d.shallowest > 0 {
		doubtWithin(record, fmt.Sprintf("No row names a parent. Is this %s part of a larger unit listed above it?", strings.ToLower(record.Level)))
	} else if depth > 0 {
		d.shallowest = depth
	}
	switch {
	case record.Level != "" && !strings.EqualFold(d.firstLevel, record.Level) && (depthOf(d.firstLevel) != 1 || depthOf(record.Level) != 1):
		if d.first(mixedLevels) {
			sink.Warn(record.Position, fmt.Sprintf("levels %q and %q but no row names a parent, so if one record is within another, totals count it twice; "+
				"pass --map parent=COLUMN or, if each row follows its parent, --map depth=%q", d.firstLevel, record.Level, table.byField[Level][0].name))
		}
	case record.Title == "" && identifier == "" && previous.title != "" && table.MeasuresShelves():
		doubtWithin(record, "This row has no title. Is its figure part of that in the row above?")
		if d.first(untitled) {
			sink.Warn(record.Position, fmt.Sprintf("an extent with no title; if it is part of the figure for %q, totals count it twice", previous.title))
		}
	case identifier != "" && identifier == previous.identifier && record.Title == previous.title && overlap(table, previous.extents, record.Extents):
		if d.first(repeated) {
			sink.Warn(record.Position, fmt.Sprintf("%q is on the row above too, and both are counted; if it is one holding, give it one row", identifier))
		}
	}
}

// checkIndent doubts a row that is set in beneath one with a figure, unless that is already taken for a sum.
func (d *doubts) checkIndent(indent int, record *loader.Record, isSum bool) {
	measured := record.Parent == "" && len(record.Extents) > 0
	switch {
	case d.covering == 0 || indent < d.covering:
		if d.covering = 0; measured && !isSum {
			d.covering = indent + 1
		}
	case measured:
		doubtWithin(record, "This row is indented. Is its figure part of that in the row it stands under?")
	}
}

// doubtWithin asks, once of a record, whether another's figure covers it.
func doubtWithin(record *loader.Record, question string) {
	if !slices.ContainsFunc(record.Doubts, func(doubt loader.Doubt) bool { return doubt.LeftOut }) {
		record.Doubts = append(record.Doubts, loader.Doubt{
			Kind: loader.SeenTwice, Statement: record.Extents[0].Text, Question: question + " It was counted on its own.", LeftOut: true,
		})
	}
}

// overlap finds what a database report makes of a collection with two locations, or with a whole extent and a part.
func overlap(table *Table, first, second []loader.Statement) bool {
	return first[0].Coverage == loader.Whole || second[0].Coverage == loader.Whole || table.MeasuresShelves() && slices.Equal(first, second)
}
