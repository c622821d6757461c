package annual

import (
	_ "embed" // for the page and its style
	"fmt"
	"html/template"
	"io"
	"strings"
	"sync"

	"github.com/cockroachdb/apd/v3"
	"github.com/mattn/go-runewidth"

	"github.com/ricograph/ricograph/internal/display"
	"github.com/ricograph/ricograph/internal/report"
)

var (
	//go:embed page.html
	pageText string
	// Style is the style sheet for Body.
	//
	//go:embed page.css
	Style string
)

var page = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("page").Funcs(template.FuncMap{
		"spelt": spelt, "grid": gridOf,
		"style": func() template.CSS { return template.CSS(Style) }, //nolint:gosec // It is the program's own.
	}).Parse(pageText))
})

func (r *Return) writePage(out io.Writer) error { return page().Execute(out, r) }

// Body is the return as part of another page.
func (r *Return) Body() (template.HTML, error) {
	var body strings.Builder
	err := page().ExecuteTemplate(&body, "return", r)
	return template.HTML(body.String()), err //nolint:gosec // The template has escaped it.
}

// grid is a section's table as it is printed.
type grid struct {
	Headings, Totals []cell
	Rows             []gridRow
	// HasShares is set if the bars are parts of a total.
	HasBars, HasShares bool
}

type cell struct {
	Text    string
	Numeric bool
}

type gridRow struct {
	Cells []cell
	// Share is the bar's width, and empty for none.
	Share string
	// Rest marks the row that sums those left out.
	Rest bool
}

func gridOf(section Section) (made grid, err error) {
	table := section.Table
	made.HasBars = table.Bar >= 0
	made.HasShares = made.HasBars && table.Columns[table.Bar].Total != nil
	for _, column := range table.Columns {
		made.Headings = append(made.Headings, cell{column.Heading(), column.Numeric})
	}
	shown := len(table.Rows)
	if shown > section.Printed+1 {
		shown = section.Printed
	}
	rows, rest := mostTelling(table, shown)
	shares := table.Shares()
	for _, at := range rows {
		row := gridRow{}
		for i, column := range table.Columns {
			row.Cells = append(row.Cells, cell{shownIn(table, column, table.Rows[at][i]), column.Numeric})
		}
		if made.HasBars {
			row.Share = fmt.Sprintf("%.1f%%", 100*shares[at])
		}
		made.Rows = append(made.Rows, row)
	}
	if len(rest) > 0 {
		row := gridRow{Rest: true}
		if row.Cells, err = sums(table, rest, display.Integer(len(rest))+" more"); made.HasShares {
			share := 0.0
			for _, at := range rest {
				share += shares[at]
			}
			row.Share = fmt.Sprintf("%.1f%%", 100*share)
		}
		made.Rows = append(made.Rows, row)
	}
	if table.HasTotals() && err == nil {
		made.Totals, err = sums(table, append(rows, rest...), "Total")
	}
	return made, err
}

// mostTelling picks the rows to print. Changes are in order of their signed size, so their largest are at both ends.
func mostTelling(table *report.Table, count int) (rows, rest []int) {
	head, tail := count, 0
	if table.Name == "changes" {
		length := len(table.Columns) - 1
		size := func(row int) *apd.Decimal { return new(apd.Decimal).Abs(table.Rows[row][length].Number) }
		for head = 0; head+tail < count; {
			if size(head).Cmp(size(len(table.Rows)-1-tail)) >= 0 {
				head++
			} else {
				tail++
			}
		}
	}
	for at := range table.Rows {
		if at < head || at >= len(table.Rows)-tail {
			rows = append(rows, at)
		} else {
			rest = append(rest, at)
		}
	}
	return rows, rest
}

// isSigned is true of the tables whose lengths are gains and losses.
func isSigned(table *report.Table) bool {
	return table.Name == "changes" || table.Name == "accessions" || table.Name == "doubts"
}

// widestLocation cuts short the lists of shelfmarks that some catalogues give as a location.
const widestLocation = 60

func shownIn(table *report.Table, column report.Column, value report.Cell) string {
	if isSigned(table) && value.Number != nil && value.Number.Sign() > 0 {
		return "+" + column.Show(value)
	}
	if column.Name == "location" {
		return runewidth.Truncate(value.Text, widestLocation, "…")
	}
	return column.Show(value)
}

func sums(table *report.Table, rows []int, label string) ([]cell, error) {
	steps := apd.MakeErrDecimal(&apd.BaseContext)
	cells := make([]cell, len(table.Columns))
	for i, column := range table.Columns {
		if column.Total == nil {
			continue
		}
		sum := new(apd.Decimal)
		for _, at := range rows {
			if number := table.Rows[at][i].Number; number != nil {
				steps.Add(sum, sum, number)
			}
		}
		cells[i] = cell{shownIn(table, column, report.Cell{Number: sum}), true}
	}
	cells[0].Text = label
	return cells, steps.Err()
}
