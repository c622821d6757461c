package rows

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"iter"
	"path/filepath"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/ricograph/ricograph/loader"
)

const (
	// MaxWorkbookSize bounds the compressed file, which is held in memory.
	// A catalogue that fills all the rows Excel allows takes less.
	MaxWorkbookSize = 256 << 20
	// MaxUnpackedSize bounds what a workbook expands to. Large sheets go to temporary files.
	MaxUnpackedSize = 2 << 30
	// maxPartSize bounds the other parts, such as styles, which excelize unpacks in memory.
	maxPartSize = 256 << 20

	zipSignature = "PK\x03\x04"
)

// openWorkbook returns a Book without sheets for a binary file of another kind.
func openWorkbook(file loader.File) (*Book, error) {
	whole := loader.Position{File: file.Name}
	content, err := readZip(file)
	if err != nil {
		return nil, &loader.Error{Position: whole, Cause: err}
	}
	archive, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	if isWorkbook := err == nil && slices.ContainsFunc(archive.File, isWorkbookPart); !isWorkbook {
		if strings.EqualFold(filepath.Ext(file.Name), ".xlsx") {
			return nil, whole.Errorf("the workbook is damaged, cut short or protected by a password")
		}
		return &Book{}, nil
	}
	if err := checkUnpackedSize(archive); err != nil {
		return nil, &loader.Error{Position: whole, Cause: err}
	}
	workbook, err := excelize.OpenReader(bytes.NewReader(content), excelize.Options{
		UnzipSizeLimit: MaxUnpackedSize, ShortDatePattern: "yyyy-mm-dd",
	})
	if err != nil {
		if workbook != nil {
			workbook.Close()
		}
		return nil, whole.Errorf("the workbook is damaged: %w", err)
	}
	showPlainValues(workbook)
	book := &Book{close: workbook.Close}
	hidden := hiddenColumns(archive)
	for _, name := range workbook.GetSheetList() {
		visible, _ := workbook.GetSheetVisible(name) // It fails only for a name that Rows refuses too.
		all := worksheetRows(workbook, name, file.Name)
		book.Sheets = append(book.Sheets, &Sheet{
			Name: name, Hidden: !visible, hiddenColumns: hidden[name], Preview: preview(all),
			Rows: func(loader.Sink) iter.Seq2[Row, error] { return all },
		})
	}
	return book, nil
}

// readZip returns nothing for a file that is not a zip.
func readZip(file loader.File) ([]byte, error) {
	source, err := file.Open()
	if err != nil {
		return nil, err
	}
	defer source.Close()
	start, err := io.ReadAll(io.LimitReader(source, int64(len(zipSignature))))
	if err != nil || string(start) != zipSignature {
		return nil, err
	}
	content, err := io.ReadAll(io.LimitReader(io.MultiReader(bytes.NewReader(start), source), MaxWorkbookSize+1))
	if len(content) > MaxWorkbookSize {
		return nil, fmt.Errorf("over the limit of %d MB for a workbook; save it as CSV", MaxWorkbookSize>>20)
	}
	return content, err
}

func partName(part *zip.File) string {
	return strings.ToLower(strings.ReplaceAll(part.Name, `\`, "/"))
}

func isWorkbookPart(part *zip.File) bool { return partName(part) == "xl/workbook.xml" }

// checkUnpackedSize may trust the sizes stated, since archive/zip refuses a part that outgrows its own.
func checkUnpackedSize(archive *zip.Reader) error {
	var total, inMemory uint64
	for _, part := range archive.File {
		size := min(part.UncompressedSize64, MaxUnpackedSize+1)
		total += size
		if name := partName(part); !strings.HasPrefix(name, "xl/worksheets/sheet") && name != "xl/sharedstrings.xml" {
			inMemory += size
		}
	}
	if total > MaxUnpackedSize || inMemory > maxPartSize {
		return fmt.Errorf("the workbook unpacks to over the limit of %d GB, or %d MB besides its cells; save it as CSV",
			MaxUnpackedSize>>30, maxPartSize>>20)
	}
	return nil
}

func worksheetRows(workbook *excelize.File, sheetName, fileName string) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		at := loader.Position{File: fileName, Unit: loader.Row}
		fail := func(cause error) { yield(Row{}, at.Errorf("sheet %q: %w", sheetName, cause)) }
		cursor, err := workbook.Rows(sheetName)
		if err != nil {
			fail(err)
			return
		}
		defer cursor.Close()
		for cursor.Next() {
			at.Number++
			hidden, indent := cursor.GetRowOpts().Hidden, 0
			cells, err := cursor.Columns()
			if err != nil {
				fail(err)
				return
			}
			for index, cell := range cells {
				if len(cell) > MaxCellSize {
					fail(fmt.Errorf("cell %d is over the limit of %d MB", index+1, MaxCellSize>>20))
					return
				}
				cells[index], indent = trimCell(cell), max(indent, indentOf(cell))
			}
			if row := (Row{Number: at.Number, Cells: cells, Indent: indent, Hidden: hidden}); row.Filled() > 0 && !yield(row, nil) {
				return
			}
		}
		if err := cursor.Error(); err != nil {
			fail(err)
		}
	}
}
