package report

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/sparql/results"
)

// Destination is where a table is written, and what is known of who will read it.
type Destination struct {
	io.Writer
	// Context, if set, stops work that takes long before it writes anything.
	Context context.Context
	// Width is the terminal's, or zero.
	Width int
	// IsFile says that a person is likely to open the output in a spreadsheet.
	IsFile, IsTerminal bool
}

// Formats are the names that Write takes.
var Formats = []string{"table", "csv", "json", "xlsx"}

// Write writes the table in one of Formats.
func (t *Table) Write(to Destination, format string) error {
	switch format {
	case "table":
		return t.WriteText(to, to.Width)
	case "json":
		return t.WriteJSON(to)
	}
	return sheet{Table: t}.write(to, format)
}

// sheet is a table for a spreadsheet. Its own rows decide the layout, and more may follow them.
type sheet struct {
	*Table
	more results.Rows
}

// The first rows of an answer are held, up to these limits, to lay out its sheet.
const sampleCells, sampleBytes = 20_000, 1 << 20

// WriteAnswer writes an ad hoc query's answer as csv or xlsx, as safely as a report's, and in flat memory.
func WriteAnswer(to Destination, result *results.Result, format string) error {
	names, rows := result.Variables, result.Rows
	switch result.Kind {
	case results.Graph:
		names = []string{"subject", "predicate", "object"}
	case results.Boolean:
		names, rows = []string{"answer"}, results.RowsOf([][]rdf.Term{{rdf.String(fmt.Sprint(result.Boolean))}})
	}
	answer := sheet{Table: &Table{Name: "query", Bar: -1}}
	for _, name := range names {
		answer.Columns = append(answer.Columns, Column{Name: name})
	}
	var sample [][]Cell
	size, enough := 0, errors.New("enough rows")
	err := sheet{Table: answer.Table, more: rows}.eachRow(func(row []Cell) error {
		for _, cell := range row {
			size += len(cell.Text)
		}
		if sample = append(sample, slices.Clone(row)); len(sample)*max(len(row), 1) >= sampleCells || size >= sampleBytes {
			return enough
		}
		return nil
	})
	if errors.Is(err, enough) {
		answer.more = rows
	} else if err != nil {
		return err
	}
	answer.Rows = sample
	return answer.write(to, format)
}

func (s sheet) write(to Destination, format string) error {
	switch {
	case format == "csv":
		return s.writeCSV(to, to.IsFile)
	case format == "xlsx" && to.IsTerminal:
		return optionErrorf("xlsx is not for a terminal; add --output %s.xlsx", s.Name)
	case format == "xlsx":
		return s.writeXLSX(cmp.Or(to.Context, context.Background()), to)
	}
	return fmt.Errorf("no report format %q", format)
}

// eachRow gives rows that are valid until the next.
func (s sheet) eachRow(each func([]Cell) error) error {
	for _, row := range s.Rows {
		if err := each(row); err != nil {
			return err
		}
	}
	cells := make([]Cell, len(s.Columns))
	for s.more != nil {
		row, err := s.more.Next()
		if err == io.EOF { //nolint:errorlint // A dropped connection's error may wrap it.
			break
		}
		if err != nil {
			return err
		}
		for i, term := range row {
			cells[i] = cellOf(term)
		}
		if err := each(cells); err != nil {
			return err
		}
	}
	return nil
}
