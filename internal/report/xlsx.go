package report

import (
	"errors"
	"fmt"
	"io"

	"github.com/mattn/go-runewidth"
	"github.com/xuri/excelize/v2"
)

const (
	rowsSheet  = "Report"
	notesSheet = "Notes"
	// Column widths, in characters.
	narrowestColumn, widestColumn = 12, 60
)

// WriteXLSX writes a workbook. Its first sheet holds the rows alone, so that a
// column sums to its total; the second holds the totals and the coverage.
func (t *Table) WriteXLSX(out io.Writer) (err error) {
	if len(t.Rows) >= excelize.TotalRows {
		return fmt.Errorf("%d rows do not fit in a worksheet; use --format csv", len(t.Rows))
	}
	book := excelize.NewFile()
	defer func() { err = errors.Join(err, book.Close()) }()
	if err := book.SetSheetName(book.GetSheetName(0), rowsSheet); err != nil {
		return err
	}
	if err := t.writeRowsSheet(book); err != nil {
		return err
	}
	if err := t.writeNotesSheet(book); err != nil {
		return err
	}
	return book.Write(out)
}

func (t *Table) writeRowsSheet(book *excelize.File) error {
	bold, err := book.NewStyle(&excelize.Style{Font: &excelize.Font{Bold: true}})
	if err != nil {
		return err
	}
	sheet, err := book.NewStreamWriter(rowsSheet)
	if err != nil {
		return err
	}
	values := make([]any, len(t.Columns))
	for i, column := range t.Columns {
		values[i] = excelize.Cell{Value: column.Name, StyleID: bold}
		err = errors.Join(err, sheet.SetColWidth(i+1, i+1, t.sheetWidth(i)))
	}
	frozen := &excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}
	err = errors.Join(err, sheet.SetPanes(frozen), sheet.SetRow("A1", values))
	for r := 0; r < len(t.Rows) && err == nil; r++ {
		for i, cell := range t.Rows[r] {
			values[i] = sheetValue(cell)
		}
		err = sheet.SetRow(fmt.Sprint("A", r+2), values)
	}
	return errors.Join(err, sheet.Flush())
}

func (t *Table) sheetWidth(column int) float64 {
	width := max(narrowestColumn, len(t.Columns[column].Name))
	for _, row := range t.Rows {
		width = max(width, runewidth.StringWidth(row[column].Text))
	}
	return float64(min(width+2, widestColumn))
}

// sheetValue gives text as a string, which excelize never stores as a formula.
func sheetValue(cell Cell) any {
	if cell.Number != nil {
		if value, err := cell.Number.Float64(); err == nil {
			return value
		}
	}
	if cell.Text == "" {
		return nil
	}
	return cell.Text
}

func (t *Table) writeNotesSheet(book *excelize.File) error {
	lines := [][]any{{"Report", t.Name}}
	for _, column := range t.Columns {
		if column.Total != nil {
			lines = append(lines, []any{"Total " + column.Name, sheetValue(Cell{Number: column.Total})})
		}
	}
	for _, note := range t.Notes() {
		lines = append(lines, []any{note})
	}
	_, err := book.NewSheet(notesSheet)
	err = errors.Join(err, book.SetColWidth(notesSheet, "A", "B", 2*narrowestColumn))
	for i, line := range lines {
		err = errors.Join(err, book.SetSheetRow(notesSheet, fmt.Sprint("A", i+1), &line))
	}
	return err
}
