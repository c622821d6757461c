package report

import (
	"encoding/csv"
	"io"
	"strings"
	"unicode/utf8"
)

// WriteCSV writes the rows alone, unrounded. Excel garbles text beyond ASCII
// unless a byte-order mark comes first, which scripts trip over; forExcel allows one.
func (t *Table) WriteCSV(out io.Writer, forExcel bool) error {
	return sheet{Table: t}.writeCSV(out, forExcel)
}

func (s sheet) writeCSV(out io.Writer, forExcel bool) error {
	if forExcel && (s.more != nil || !s.isASCII()) {
		if _, err := io.WriteString(out, "\ufeff"); err != nil {
			return err
		}
	}
	writer := csv.NewWriter(out)
	fields := make([]string, len(s.Columns))
	for i, column := range s.Columns {
		fields[i] = column.Name
	}
	if err := writer.Write(fields); err != nil {
		return err
	}
	err := s.eachRow(func(row []Cell) error {
		for i, cell := range row {
			fields[i] = cell.Text
			if cell.Number == nil && looksLikeFormula(cell.Text) {
				fields[i] = "'" + cell.Text
			}
		}
		return writer.Write(fields)
	})
	if err != nil {
		return err
	}
	writer.Flush()
	return writer.Error()
}

func looksLikeFormula(text string) bool {
	return strings.IndexAny(text, "\t\r") == 0 || strings.IndexAny(strings.TrimSpace(text), "=+-@") == 0
}

func (t *Table) isASCII() bool {
	for _, row := range t.Rows {
		for _, cell := range row {
			if utf8.RuneCountInString(cell.Text) != len(cell.Text) {
				return false
			}
		}
	}
	return true
}
