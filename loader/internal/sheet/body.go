package sheet

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/rows"
)

// Each calls visit with every row that describes a record. Warnings go to sink, unless it is nil.
// A table without such a row is an error.
func (t *Table) Each(sink loader.Sink, visit func(row rows.Row) error) error {
	warn := func(row rows.Row, message string) {
		if sink != nil {
			sink.Warn(t.at(row), message)
		}
	}
	shape := shapeChecker{table: t, warn: warn}
	records := 0
	for row, err := range t.source.Rows(sink) {
		if err != nil {
			return err
		}
		if row.Number <= t.lastHeaderRow().Number || t.repeatsHeader(row) {
			continue
		}
		if t.isOtherHeader(row) {
			return t.at(row).Errorf("a second header, with other columns than row %d; save each table as a file or sheet of its own",
				t.lastHeaderRow().Number)
		}
		if reason := t.notARecord(row, records); reason != "" {
			if row.Unterminated && row.Filled() == 1 {
				reason += ", or the start of a row in a file that was cut short"
			}
			warn(row, "left out: it seems to be "+reason)
			continue
		}
		if err := shape.check(row); err != nil {
			return err
		}
		records++
		if err := visit(row); err != nil {
			return err
		}
	}
	if records == 0 {
		return t.at(t.lastHeaderRow()).Errorf("a header with no records below it")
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
		found := knownNames().names[Key(cell)]
		return found.confidence == exact && (found.field == Title || found.field == Extent)
	})
	return hasTitle && row.Filled() > 1 && rate(row, nil).known*2 > row.Filled()
}

// maxLevelSize is longer than the name of any level, and shorter than advice on choosing one.
const maxLevelSize = 100

// notARecord says what else the row is, if it is no record.
func (t *Table) notARecord(row rows.Row, recordsSoFar int) string {
	first := slices.IndexFunc(row.Cells, func(cell string) bool { return cell != "" })
	switch {
	case recordsSoFar == 0 && len(t.Value(row, Level)) > maxLevelSize:
		return "instructions for cataloguers"
	case recordsSoFar > 0 && isTotalLabel(row.Cells[first]) && t.onlyFigures(row, first+1):
		return "a total of other rows"
	case recordsSoFar > 1 && t.Has(Title) && t.fieldAt(first) == Extent && t.onlyFigures(row, first) && isNumber(row.Cells[first]):
		return "a total of other rows, having figures and no title"
	case first == 0 && row.Filled() == 1 && len(t.columns) > 2 && strings.Contains(row.Cells[0], " ") &&
		!slices.Contains([]Field{Title, Identifier, Description, Extent}, t.fieldAt(0)):
		return "a remark"
	}
	return ""
}

var totalLabel = regexp.MustCompile(`(?i)^(?:(?:grand|sub)[ -]?)?(?:totals?|totaux|totaal|totale|sum|suma|summe|gesamt|insgesamt)\b(.*)$|` +
	`\s(?:sub-?)?total:?$`)

// isTotalLabel takes "Total:", "Total linear feet" and "Series 1 total", but not "Total Oil records".
func isTotalLabel(cell string) bool {
	if len(cell) > maxLevelSize {
		return false
	}
	match := totalLabel.FindStringSubmatch(cell)
	if match == nil {
		return false
	}
	rest := strings.TrimSpace(match[1])
	return rest == "" || strings.ContainsAny(rest[:1], ":(") || strings.HasSuffix(rest, ":") ||
		slices.Contains([]string{"general", "holdings", "all", "collections"}, Key(rest)) || recognise(rest).field.isSize()
}

// onlyFigures reports whether the cells from start on are all numbers or extents.
func (t *Table) onlyFigures(row rows.Row, start int) bool {
	for index := start; index < len(row.Cells); index++ {
		if cell, field := row.Cells[index], t.fieldAt(index); cell != "" && !isNumber(cell) && !field.isSize() && field != Unit {
			return false
		}
	}
	return true
}

func (t *Table) fieldAt(index int) Field {
	if index >= len(t.columns) {
		return ""
	}
	return t.columns[index].field
}

func isDigit(character byte) bool { return character >= '0' && character <= '9' }

func isNumber(cell string) bool {
	return strings.ContainsAny(cell, "0123456789") && strings.Trim(cell, "0123456789.,' \u00a0\u202f") == ""
}

// shapeChecker finds the rows of a text file whose cells may have slipped out of their columns.
type shapeChecker struct {
	table *Table
	warn  func(rows.Row, string)

	fullRows, unevenRows int
	firstUneven          rows.Row
}

func (s *shapeChecker) check(row rows.Row) error {
	separator, width := s.table.source.Separator, len(s.table.columns)
	if separator == 0 {
		return nil
	}
	at := s.table.at(row)
	for index, cell := range row.Cells {
		if index >= width && cell != "" {
			return at.Errorf("%d cells, but the header has %d; put quotes round any cell that holds %q", len(row.Cells), width, separator)
		}
		if swallowsRows(cell, separator, width-index, width) {
			return at.Errorf("the quote that opens cell %d is not closed, and takes in the rows below it", index+1)
		}
	}
	switch {
	case len(row.Cells) == width:
		s.fullRows++
	case len(row.Cells) < width && row.Unterminated && s.fullRows > 0 && s.unevenRows == 0:
		return at.Errorf("the file ends after %d of this row's %d cells, so it seems to be cut short; if it is whole, end it with a line break",
			len(row.Cells), width)
	case len(row.Cells) < width && row.Unterminated && (s.unevenRows == 0 || len(row.Cells) < len(s.firstUneven.Cells)):
		s.warn(row, fmt.Sprintf("the file ends after %d of this row's %d cells; check that it was not cut short", len(row.Cells), width))
	default:
		if s.unevenRows++; s.unevenRows == 1 {
			s.firstUneven = row
		}
	}
	return nil
}

// finish lets pass a file whose writer drops or adds separators at the end of every row.
func (s *shapeChecker) finish() {
	if s.unevenRows == 0 || s.fullRows == 0 {
		return
	}
	message := fmt.Sprintf("%d cells, but the header has %d; check that its values are in the right columns",
		len(s.firstUneven.Cells), len(s.table.columns))
	if s.unevenRows > 1 {
		message += fmt.Sprintf(" (%d such rows in all)", s.unevenRows)
	}
	s.warn(s.firstUneven, message)
}

// swallowsRows finds a quote that a stray one further down happens to close, such as an inch mark.
// The cell then holds the remaining cells of its own row, and whole rows after that.
func swallowsRows(cell string, separator byte, remaining, width int) bool {
	if !strings.Contains(cell, "\n") {
		return false
	}
	mark := string(separator)
	lines := strings.Split(cell, "\n")
	if strings.Count(lines[0], mark) != remaining-1 {
		return false
	}
	for _, line := range lines[1 : len(lines)-1] {
		if line != "" && strings.Count(line, mark) != width-1 {
			return false
		}
	}
	// In prose, a space follows the comma.
	return strings.Count(cell, mark)-strings.Count(cell, mark+" ") >= max(width-1, 1)
}
