package report

import (
	"archive/zip"
	"cmp"
	"compress/flate"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/mattn/go-runewidth"
	"github.com/xuri/excelize/v2"

	"github.com/ricograph/ricograph/internal/budget"
)

const (
	rowsSheet  = "Report"
	notesSheet = "Notes"
	// Column widths, in characters.
	narrowestColumn, widestColumn = 12, 60
)

// writeXLSX writes a workbook. Its first sheet holds the rows alone, so that a
// column sums to its total; the second holds the totals and the coverage.
func (s sheet) writeXLSX(ctx context.Context, out io.Writer) (err error) {
	book := excelize.NewFile()
	defer func() { err = errors.Join(err, book.Close()) }()
	if err := book.SetSheetName(book.GetSheetName(0), rowsSheet); err != nil {
		return err
	}
	if err := s.writeRowsSheet(ctx, book); err != nil {
		return err
	}
	if err := s.writeNotesSheet(book); err != nil {
		return err
	}
	return sendWorkbook(book, out)
}

// sendWorkbook compresses straight to out. Left alone, excelize would first make the whole file in memory.
func sendWorkbook(book *excelize.File, out io.Writer) error {
	return book.SetZipWriter(func(io.Writer) excelize.ZipWriter {
		archive := zip.NewWriter(out)
		archive.RegisterCompressor(zip.Deflate, func(part io.Writer) (io.WriteCloser, error) { return flate.NewWriter(part, flate.BestSpeed) })
		return archive
	}).Write(io.Discard)
}

func (s sheet) writeRowsSheet(ctx context.Context, book *excelize.File) error {
	bold, err := book.NewStyle(&excelize.Style{Font: &excelize.Font{Bold: true}})
	if err != nil {
		return err
	}
	stream, err := book.NewStreamWriter(rowsSheet)
	if err != nil {
		return err
	}
	values := make([]any, len(s.Columns))
	for i, column := range s.Columns {
		values[i] = excelize.Cell{Value: column.Name, StyleID: bold}
		err = errors.Join(err, stream.SetColWidth(i+1, i+1, s.sheetWidth(i)))
	}
	frozen := &excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}
	if err := errors.Join(err, stream.SetPanes(frozen), stream.SetRow("A1", values)); err != nil {
		return err
	}
	number := 1
	err = s.eachRow(func(row []Cell) error {
		if number++; number > excelize.TotalRows {
			return budget.Exceeded("a worksheet holds only 1,048,576 rows; use CSV")
		}
		for i, cell := range row {
			values[i] = sheetValue(cell)
		}
		return cmp.Or(ctx.Err(), stream.SetRow(fmt.Sprint("A", number), values))
	})
	if err != nil {
		return err
	}
	return stream.Flush()
}

func (t *Table) sheetWidth(column int) float64 {
	width := max(narrowestColumn, len(t.Columns[column].Name))
	for _, row := range t.Rows[:min(len(t.Rows), sampleCells)] {
		text := row[column].Text
		width = max(width, runewidth.StringWidth(text[:min(len(text), 4*widestColumn)]))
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
