package table

import (
	"iter"
	"slices"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/rows"
	"github.com/ricograph/ricograph/loader/internal/text"
)

// Row is a row of a table that holds something.
type Row struct {
	Position loader.Position
	// Cells are trimmed. A row may be shorter or longer than its header.
	Cells []string
}

// Rows yields the header of a CSV file or workbook, and then the rows below it. The header is the first
// row, of any visible sheet, that has all the named columns; in it they are spelt as given here.
// An error is a *loader.Error, and comes last.
func Rows(file loader.File, options loader.Options, columns ...string) iter.Seq2[Row, error] {
	// present counts the named columns that a row has.
	present := func(row rows.Row) (count int) {
		for _, name := range columns {
			if slices.ContainsFunc(row.Cells, func(cell string) bool { return text.Key(cell) == text.Key(name) }) {
				count++
			}
		}
		return count
	}
	header := func(preview []rows.Row) int {
		return slices.IndexFunc(preview, func(row rows.Row) bool { return present(row) == len(columns) })
	}
	return func(yield func(Row, error) bool) {
		book, err := rows.Open(file, options, func(preview []rows.Row) int { return min(header(preview)+1, 1) })
		if err != nil {
			yield(Row{}, err)
			return
		}
		defer book.Close()
		found := slices.IndexFunc(book.Sheets, func(sheet *rows.Sheet) bool { return !sheet.Hidden && header(sheet.Preview) >= 0 })
		if found < 0 {
			yield(Row{}, loader.Position{File: file.Name}.Errorf("no header row has the columns %q", columns))
			return
		}
		sheet := book.Sheets[found]
		start := sheet.Preview[header(sheet.Preview)].Number
		for row, err := range sheet.Rows(nil) {
			if err == nil && row.Number < start {
				continue
			}
			if row.Number == start {
				row.Cells = respelt(row.Cells, columns)
			}
			if !yield(Row{Position: loader.Position{File: file.Name, Unit: loader.Row, Number: row.Number}, Cells: row.Cells}, err) {
				return
			}
		}
	}
}

func respelt(headings, names []string) []string {
	headings = slices.Clone(headings)
	for index, heading := range headings {
		if found := slices.IndexFunc(names, func(name string) bool { return text.Key(name) == text.Key(heading) }); found >= 0 {
			headings[index] = names[found]
		}
	}
	return headings
}

// CheckEncoding returns an error unless the name is empty, or one that Options.Encoding takes.
func CheckEncoding(name string) error {
	if name == "" {
		return nil
	}
	_, err := text.Encoding(name)
	return err
}
