package report

import (
	"fmt"
	"io"
	"strings"
	"unicode"

	"github.com/cockroachdb/apd/v3"

	"github.com/ricograph/ricograph/internal/display"
)

// Heading turns a column's name into words: linearMetres is "Linear metres".
func (c Column) Heading() string {
	switch c.Name {
	case "bytes":
		return "Size"
	case "seconds":
		return "Duration"
	case "sha256":
		return "SHA-256"
	}
	var heading []rune
	for i, r := range c.Name {
		switch {
		case i == 0:
			heading = append(heading, unicode.ToUpper(r))
		case unicode.IsUpper(r):
			heading = append(heading, ' ', unicode.ToLower(r))
		default:
			heading = append(heading, r)
		}
	}
	return string(heading)
}

// Rounded writes a number of this column for people.
func (c Column) Rounded(number *apd.Decimal) string {
	switch {
	case c.Name == "bytes":
		return display.Bytes(number)
	case c.Name == "seconds":
		return display.Duration(number)
	case strings.HasSuffix(c.Name, "Metres") || strings.HasSuffix(c.Name, "Feet"):
		return display.Fixed(number, 2)
	}
	return display.Decimal(number, 3)
}

// Show writes a cell of this column for people.
func (c Column) Show(cell Cell) string {
	if cell.Number != nil {
		return c.Rounded(cell.Number)
	}
	return cell.Text
}

// WriteText writes the table for a terminal that is width cells wide, or of any width if that is zero.
func (t *Table) WriteText(out io.Writer, width int) error {
	grid := display.Grid{Rows: make([][]string, len(t.Rows))}
	for i, column := range t.Columns {
		if column.Detail {
			continue
		}
		grid.Columns = append(grid.Columns, display.Column{Heading: column.Heading(), Right: column.Numeric, Keep: column.Numeric, Wrap: column.wraps})
		for r, row := range t.Rows {
			grid.Rows[r] = append(grid.Rows[r], column.Show(row[i]))
		}
		if t.HasTotals() {
			grid.Footer = append(grid.Footer, column.footer(len(grid.Footer) == 0))
		}
	}
	t.addBars(&grid)
	if err := grid.Write(out, width); err != nil {
		return err
	}
	var notes strings.Builder
	for _, note := range t.Notes() {
		notes.WriteString(display.Line(note) + "\n")
	}
	if notes.Len() == 0 {
		return nil
	}
	_, err := io.WriteString(out, "\n"+notes.String())
	return err
}

func (c Column) footer(first bool) string {
	switch {
	case c.Total != nil:
		return c.Rounded(c.Total)
	case first:
		return "Total"
	}
	return ""
}

func (t *Table) addBars(grid *display.Grid) {
	if t.Bar < 0 || len(t.Rows) == 0 {
		return
	}
	ofTotal := t.Columns[t.Bar].Total != nil
	if ofTotal {
		grid.Columns = append(grid.Columns, display.Column{Heading: "Share", Right: true, Keep: true})
	}
	grid.Columns = append(grid.Columns, display.Column{Keep: true})
	for r, share := range t.Shares() {
		if t.Rows[r][t.Bar].Number == nil {
			continue
		}
		if ofTotal {
			grid.Rows[r] = append(grid.Rows[r], fmt.Sprintf("%.1f%%", 100*share))
		}
		grid.Rows[r] = append(grid.Rows[r], display.Bar(share))
	}
}

// Notes are the sentences that belong under the table.
func (t *Table) Notes() []string {
	var notes []string
	if len(t.Rows) == 0 && !t.HasTotals() {
		notes = append(notes, "Nothing to list.")
	}
	if t.Omitted > 0 {
		notes = append(notes, fmt.Sprintf("Not shown: %s.", display.Count(t.Omitted, "more row")))
	}
	notes = append(notes, t.Remarks...)
	if t.Coverage != nil {
		notes = append(notes, t.Coverage.Notes...)
	}
	return notes
}
