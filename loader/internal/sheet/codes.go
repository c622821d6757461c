package sheet

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/ricograph/ricograph/internal/spill"
	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
	"github.com/ricograph/ricograph/loader/internal/rows"
)

// referenceCodes holds the records of a table that names no parents, by code.
type referenceCodes struct {
	spill.Map[coded]
	levels spill.Texts
}

type coded struct {
	level    spill.Text
	measured bool
}

const codeSeparators = "/.-_:, "

// code is the reference code, which may spell out the record's place in the hierarchy.
func (t *Table) code(row rows.Row) string {
	return firstValue(cmp.Or(t.Value(row, Identifier), t.Value(row, ID)))
}

func (c *referenceCodes) add(table *Table, row rows.Row) {
	entry := coded{level: c.levels.Keep(table.Value(row, Level)), measured: table.Value(row, Extent) != ""}
	if code := table.code(row); code != "" && (table.Has(Level) || entry.measured) {
		c.Set(code, entry)
	}
}

// linkByCode puts MS 12/3 in MS 12. Where there are levels they must differ, except that a series may hold a series.
// Without levels only a slash is sure, as MS 12.1 may as well be an addition to MS 12.
func (tree *Tree) linkByCode(table *Table, row rows.Row, record *loader.Record, sink loader.Sink) {
	code, level := table.code(row), table.Value(row, Level)
	if tree.codes.Has(code) && code != record.ID {
		field.Add(&record.Aliases, code)
	}
	for end := strings.LastIndexAny(code, codeSeparators); end > 0; end = strings.LastIndexAny(code[:end], codeSeparators) {
		above, found := tree.codes.Find(code[:end])
		switch {
		case !found:
		case !strings.EqualFold(above.level.String(), level), code[end] == '/' && (level == "" || depthOf(level) >= seriesDepth && depthOf(level) < fileDepth):
			record.Parent = code[:end]
			if tree.doubts.first(codesRead) {
				sink.Inform(record.Position, fmt.Sprintf("no row names a parent, so reference codes give the hierarchy: %q is in %q", code, record.Parent))
			}
			return
		case level == "" && above.measured && len(record.Extents) > 0:
			question := fmt.Sprintf("Is %s part of %s, whose figure would then cover it?", code, code[:end])
			if table.goesByStaffNumber(row) {
				question = "Its code begins with another record's. Is it part of that, whose figure would then cover it?"
			}
			doubtWithin(record, question)
			if tree.doubts.first(nestedCodes) {
				sink.Warn(record.Position, fmt.Sprintf("if %q is within %q, totals count it twice; a column of levels or parents settles it", code, code[:end]))
			}
		}
	}
}
