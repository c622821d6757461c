package sheet

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/rows"
	"github.com/ricograph/ricograph/loader/internal/text"
)

// Each calls visit with every row that describes a record. Warnings go to sink, unless it is nil.
// A table without such a row is an error.
func (t *Table) Each(sink loader.Sink, visit func(row rows.Row) error) error {
	warn := func(row rows.Row, message string) {
		if sink != nil {
			sink.Warn(t.At(row), message)
		}
	}
	shape := shapeChecker{table: t, warn: warn}
	records := 0
	var sums runningSum
	for row, err := range t.source.Rows(sink) {
		if err != nil {
			return err
		}
		if first := t.header.rows[0]; row.Number < first.Number && row.Filled() > 2 && row.Filled() >= first.Filled() {
			warn(row, fmt.Sprintf("left out: it is above the header, which seems to be row %d", first.Number))
		}
		if row.Number <= t.lastHeaderRow().Number || t.repeatsHeader(row) || !slices.ContainsFunc(row.Cells, hasWords) {
			continue
		}
		if t.isOtherHeader(row) {
			return t.At(row).Errorf("a second header, with other columns than row %d; save each table as a file or sheet of its own",
				t.lastHeaderRow().Number)
		}
		if reason := t.notARecord(row, records, &sums); reason != "" {
			sums.group = tally{}
			if row.Unterminated && row.Filled() == 1 {
				reason += ", or the start of a row in a file that was cut short"
			}
			warn(row, "left out: it seems to be "+reason)
			continue
		}
		if err := shape.check(row); err != nil {
			return err
		}
		if cell := t.dateForFigure(row); cell != "" {
			warn(row, fmt.Sprintf("the extent %q is a date, and is in no total; a spreadsheet does that to a figure such as 1.5 or 1/2", cell))
		}
		records++
		sums.add(t, row)
		if err := visit(row); err != nil {
			return err
		}
	}
	if records == 0 {
		return t.At(t.lastHeaderRow()).Errorf("a header with no records below it")
	}
	shape.finish()
	return nil
}

// repeatsHeader finds the header again, as in printed pages or files joined end to end.
func (t *Table) repeatsHeader(row rows.Row) bool {
	return slices.ContainsFunc(t.header.rows, func(named rows.Row) bool {
		for index := range max(len(row.Cells), len(named.Cells)) {
			if !strings.EqualFold(row.Cell(index), named.Cell(index)) {
				return false
			}
		}
		return true
	})
}

// isOtherHeader finds the start of another table, whose cells would be read under the wrong names.
func (t *Table) isOtherHeader(row rows.Row) bool {
	if slices.ContainsFunc(row.Cells, func(cell string) bool { return len(cell) > maxNameSize || cell != "" && isDigit(cell[0]) }) {
		return false
	}
	hasTitle := slices.ContainsFunc(row.Cells, func(cell string) bool {
		found := knownNames().names[text.Key(cell)]
		return found.confidence == exact && (found.field == Title || found.field == Extent)
	})
	return hasTitle && row.Filled() > 1 && rate(row, nil).known*2 > row.Filled()
}

// maxLevelSize is longer than the name of any level, and shorter than advice on choosing one.
const maxLevelSize = 100

// notARecord says what else the row is, if it is no record.
func (t *Table) notARecord(row rows.Row, recordsSoFar int, sums *runningSum) string {
	first := slices.IndexFunc(row.Cells, func(cell string) bool { return cell != "" })
	switch {
	case recordsSoFar > 0 && t.onlyFigures(row, first+1) && isTotalLabel(row.Cells[first]):
		return "a total of other rows"
	case t.Entity != "" && row.Filled() > 2:
	case recordsSoFar > 1 && t.onlyFigures(row, first+1) && row.Filled() > 1 && statisticMeaning(row.Cells[first]) != "":
		return "a figure worked out from other rows"
	case recordsSoFar == 0 && len(t.Value(row, Level)) > maxLevelSize:
		return "instructions for cataloguers"
	case recordsSoFar == 0 && t.isSubheading(row):
		return "a second row of headings"
	case sums.isLabelledTotal(t, row):
		return "a total of other rows"
	case recordsSoFar > 1 && t.Has(Title) && t.fieldAt(first) == Extent && t.onlyFigures(row, first) && isNumber(row.Cells[first]):
		return "a total of other rows, having figures and no title"
	case first == 0 && row.Filled() == 1 && len(t.columns) > 2 && strings.Contains(row.Cells[0], " ") &&
		!slices.Contains([]Field{Title, Identifier, Shelfmark, Accession, Description, Extent}, t.fieldAt(0)):
		return "a remark"
	}
	return ""
}

// isSubheading finds a row such as "(text), (feet)" that has no figure and nothing to call a record by.
func (t *Table) isSubheading(row rows.Row) bool {
	isName := func(field Field) bool {
		value := t.Value(row, field)
		return hasWords(value) && !strings.HasPrefix(value, "(")
	}
	return !slices.ContainsFunc([]Field{ID, Title, Identifier, Description, Level}, isName) &&
		!strings.ContainsFunc(strings.Join(row.Cells, ""), unicode.IsDigit) && t.Has(Title)
}

// hasWords is false for a cell of dashes or other marks.
func hasWords(cell string) bool {
	return strings.ContainsFunc(cell, func(character rune) bool { return unicode.IsLetter(character) || unicode.IsNumber(character) })
}

func (t *Table) fieldAt(index int) Field {
	if index >= len(t.columns) {
		return ""
	}
	return t.columns[index].field
}

func isDigit(character byte) bool { return character >= '0' && character <= '9' }
