package sheet

import (
	"fmt"
	"strings"

	"github.com/ricograph/ricograph/loader/internal/rows"
)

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
	at := s.table.At(row)
	for index, cell := range row.Cells {
		if cell == "" {
			continue
		}
		if index >= width {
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
