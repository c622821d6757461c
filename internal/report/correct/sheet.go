package correct

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/internal/display"
	"github.com/ricograph/ricograph/internal/report"
	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/table"
)

// ReadSheet reads a CSV file or workbook. It passes over rows that are not filled in, as in a list of doubts that is partly answered.
func ReadSheet(file loader.File, options loader.Options) (rows []Row, err error) {
	var header []string
	for row, err := range table.Rows(file, options, "record", "action") {
		if err != nil {
			return nil, err
		}
		if header == nil {
			header = row.Cells
			continue
		}
		cell := func(name string) string {
			at := slices.IndexFunc(header, func(heading string) bool { return strings.EqualFold(heading, name) })
			if at < 0 || at >= len(row.Cells) {
				return ""
			}
			return unguarded(row.Cells[at])
		}
		read := Row{Place: row.Position.String(), Record: cell("record"), Action: cell("action"), Extent: cell("extent"), Reason: cell("reason")}
		if read.Action+read.Extent+read.Reason != "" {
			rows = append(rows, read)
		}
	}
	return rows, nil
}

// unguarded drops the mark that keeps a spreadsheet from taking text for a formula.
func unguarded(text string) string {
	if rest, marked := strings.CutPrefix(text, "'"); marked && strings.IndexAny(rest, "=+-@") == 0 {
		return rest
	}
	return text
}

// Write sums the outcome up for people.
func (o Outcome) Write(to report.Destination) error {
	total := func(headline *report.Table) string {
		metres := headline.Columns[headline.Bar]
		return metres.Rounded(metres.Total)
	}
	var text strings.Builder
	fmt.Fprintf(&text, "Corrections: %s made, %s withdrawn, %s unchanged\n", display.Integer(o.Made), display.Integer(o.Withdrawn), display.Integer(o.Unchanged))
	if before, after := total(o.Before), total(o.After); before == after {
		fmt.Fprintf(&text, "Shelf:       %s linear metres, as before\n\n", after)
	} else {
		fmt.Fprintf(&text, "Shelf:       %s linear metres, where it was %s\n\n", after, before)
	}
	for _, covered := range o.Covered[:min(len(o.Covered), maxNamed)] {
		fmt.Fprintf(&text, "The length of %q stands for %q, so the total moves only if you correct that too.\n", covered.Above, covered.Title)
	}
	if more := len(o.Covered) - maxNamed; more > 0 {
		fmt.Fprintf(&text, "The same holds for %s.\n", display.Count(more, "more record"))
	}
	for _, note := range o.After.Notes() {
		text.WriteString(display.Line(note) + "\n")
	}
	_, err := fmt.Fprint(to, &text)
	return err
}
