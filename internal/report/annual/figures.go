package annual

import (
	"encoding/json"
	"fmt"

	"github.com/cockroachdb/apd/v3"

	"github.com/ricograph/ricograph/internal/display"
	"github.com/ricograph/ricograph/internal/report"
)

// Figure is one number of the summary.
type Figure struct {
	// Name is its key in JSON.
	Name, Label, Unit string
	Number            *apd.Decimal
	// Signed marks a change, and Sum a total among changes.
	Signed, Sum bool
}

// The units that are not lengths.
const bytesUnit, countUnit = "bytes", ""

// Text writes the number for people.
func (f Figure) Text() string {
	switch {
	case f.Unit == bytesUnit:
		return display.Bytes(f.Number)
	case f.Unit == countUnit:
		return display.Decimal(f.Number, 0)
	case f.Signed && f.Number.Sign() > 0:
		return "+" + display.Fixed(f.Number, 2)
	}
	return display.Fixed(f.Number, 2)
}

// Holding returns one of the Holdings, or nil.
func (r *Return) Holding(name string) *Figure {
	for i := range r.Holdings {
		if r.Holdings[i].Name == name {
			return &r.Holdings[i]
		}
	}
	return nil
}

func whole(number int) *apd.Decimal { return apd.New(int64(number), 0) }

func (c *compiler) total(table, column string) *apd.Decimal {
	found := c.tables[table]
	return found.Columns[found.Column(c.named(column))].Total
}

func (c *compiler) inUnit(steps *apd.ErrDecimal, metres json.Number) *apd.Decimal {
	number, _, err := apd.NewFromString(string(metres))
	if err != nil {
		return new(apd.Decimal)
	}
	if c.options.Feet {
		return report.Feet(steps, number)
	}
	return number
}

func (c *compiler) addFigures() error {
	steps := apd.MakeErrDecimal(apd.BaseContext.WithPrecision(60))
	coverage, total, linear := c.tables["linear-metres"].Coverage, c.total("linear-metres", "linearMetres"), "linear "+c.Unit
	add := func(name, label, unit string, number *apd.Decimal) {
		c.Holdings = append(c.Holdings, Figure{Name: name, Label: label, Unit: unit, Number: number})
	}
	add("total", "Shelf length held", linear, total)
	if coverage.LeastMetres != "" {
		add("least", "At least, if open doubts go down", linear, c.inUnit(&steps, coverage.LeastMetres))
		add("most", "At most, if open doubts go up", linear, c.inUnit(&steps, coverage.MostMetres))
	}
	if c.options.Estimate {
		add("estimated", "Estimated beside it, from containers and volume", linear, c.total("linear-metres", "estimatedMetres"))
	}
	add("collections", "Collections", countUnit, whole(coverage.TopLevelRecords))
	add("unmeasured", "Collections with no shelf length", countUnit, whole(coverage.WithoutShelfLength))
	add("cubic", "Measured by volume", "cubic "+c.Unit, c.total("cubic", "cubicMetres"))
	add("bytes", "Digital holdings", bytesUnit, c.total("digital", "bytes"))
	add("files", "Digital files", countUnit, c.total("digital", "files"))
	if c.tables["changes"] != nil {
		c.addBalance(&steps, total, linear)
	}
	return steps.Err()
}

// addBalance always ends at the total, so that a reader can add it up.
func (c *compiler) addBalance(steps *apd.ErrDecimal, total *apd.Decimal, unit string) {
	period := c.tables["changes"].Period
	add := func(name, label string, number *apd.Decimal, isSum bool) {
		c.Balance = append(c.Balance, Figure{Name: name, Label: label, Unit: unit, Number: number, Signed: !isSum, Sum: isSum})
	}
	closing := c.inUnit(steps, period.ClosingMetres)
	add("opening", "Held on "+spelt(period.Since), c.inUnit(steps, period.OpeningMetres), true)
	add("catalogue", "Changes in the catalogue", c.total("changes", "catalogueMetres"), false)
	add("corrections", "Corrections", c.total("changes", "correctionMetres"), false)
	add("closing", "Held on "+spelt(c.Until), closing, true)
	c.Growth = &Figure{Name: "change", Label: "Change since " + spelt(period.Since), Unit: unit, Number: c.total("changes", "linearMetres"), Signed: true}

	if display.Fixed(closing, 2) == display.Fixed(total, 2) {
		return
	}
	add("later", "Later changes, and edits not yet in the history", steps.Sub(new(apd.Decimal), total, closing), false)
	add("now", "Held now", total, true)
	c.Caveats = append(c.Caveats, fmt.Sprintf("The total and its breakdowns are those of %s, and not of the period's close.", spelt(c.Prepared)))
}

// figures lists the whole summary.
func (r *Return) figures() []Figure {
	all := append([]Figure{}, r.Holdings...)
	if r.Growth != nil {
		all = append(all, *r.Growth)
	}
	return append(all, r.Balance...)
}

// summary has the figures as a report's table.
func (r *Return) summary() *report.Table {
	table := &report.Table{Name: report.Annual, Bar: -1, Columns: []report.Column{{Name: "figure"}, {Name: "value", Numeric: true}, {Name: "unit"}}}
	for _, figure := range r.figures() {
		table.Rows = append(table.Rows, []report.Cell{{Text: figure.Label}, {Text: exact(figure.Number), Number: figure.Number}, {Text: figure.Unit}})
	}
	return table
}

func exact(number *apd.Decimal) string {
	reduced, _ := new(apd.Decimal).Reduce(number)
	return reduced.Text('f')
}
