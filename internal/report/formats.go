package report

import (
	"fmt"
	"io"
)

// Destination is where a table is written, and what is known of who will read it.
type Destination struct {
	io.Writer
	// Width is the terminal's, or zero.
	Width int
	// IsFile says that a person is likely to open the output in a spreadsheet.
	IsFile bool
}

// Formats are the names that Write takes.
var Formats = []string{"table", "csv", "json", "xlsx"}

// Write writes the table in one of Formats.
func (t *Table) Write(to Destination, format string) error {
	switch format {
	case "table":
		return t.WriteText(to, to.Width)
	case "csv":
		return t.WriteCSV(to, to.IsFile)
	case "json":
		return t.WriteJSON(to)
	case "xlsx":
		return t.WriteXLSX(to)
	}
	return fmt.Errorf("no report format %q", format)
}
