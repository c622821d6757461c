package report

import (
	"encoding/json"
	"io"
)

// jsonTable is the JSON form of a Table.
type jsonTable struct {
	Report   string    `json:"report"`
	Columns  []string  `json:"columns"`
	Rows     []jsonRow `json:"rows"`
	Omitted  int       `json:"omittedRows,omitempty"`
	Totals   *jsonRow  `json:"totals,omitempty"`
	Coverage *Coverage `json:"coverage,omitempty"`
	Period   *Period   `json:"period,omitempty"`
	Notes    []string  `json:"notes,omitempty"`
}

// jsonRow is an object whose members keep the columns' order.
type jsonRow struct {
	names []string
	cells []Cell
}

func (r jsonRow) MarshalJSON() ([]byte, error) {
	quoted := func(text string) []byte {
		encoded, _ := json.Marshal(text) // A string always encodes.
		return encoded
	}
	out := []byte{'{'}
	for i, cell := range r.cells {
		if i > 0 {
			out = append(out, ',')
		}
		out = append(append(out, quoted(r.names[i])...), ':')
		switch {
		case cell.Number != nil:
			out = append(out, cell.Text...)
		case cell.Text == "":
			out = append(out, "null"...)
		default:
			out = append(out, quoted(cell.Text)...)
		}
	}
	return append(out, '}'), nil
}

// WriteJSON writes the rows, the totals and the coverage, with exact numbers.
func (t *Table) WriteJSON(out io.Writer) error {
	document := jsonTable{Report: t.Name, Rows: make([]jsonRow, len(t.Rows)), Omitted: t.Omitted, Coverage: t.Coverage, Period: t.Period, Notes: t.Remarks}
	var totals jsonRow
	for _, column := range t.Columns {
		document.Columns = append(document.Columns, column.Name)
		if column.Total != nil {
			totals.names = append(totals.names, column.Name)
			totals.cells = append(totals.cells, Cell{Text: column.Total.Text('f'), Number: column.Total})
			document.Totals = &totals
		}
	}
	for i, row := range t.Rows {
		document.Rows[i] = jsonRow{names: document.Columns, cells: row}
	}
	encoder := json.NewEncoder(out)
	encoder.SetIndent("", "  ")
	return encoder.Encode(document)
}
