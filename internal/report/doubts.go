package report

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/cockroachdb/apd/v3"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/display"
)

// supporting answers a built-in report for the notes of another: whole, and in metres.
func supporting(ctx context.Context, store backend.Reader, name string, options Options) (*Table, error) {
	query := named(builtIn().reports, name)
	variables, rows, err := query.rows(ctx, store, placeholdersFor(options))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return query.tabulate(variables, rows, Options{})
}

// Column returns the index of the column with a name, or -1.
func (t *Table) Column(name string) int {
	return slices.IndexFunc(t.Columns, func(column Column) bool { return column.Name == name })
}

func (c *Coverage) addCorrections(ctx context.Context, store backend.Reader, options Options) error {
	if !options.survey.has("HasCorrections") {
		return nil
	}
	table, err := supporting(ctx, store, "corrections", options)
	if err != nil {
		return err
	}
	for _, row := range table.Rows {
		// One whose record is not in the store has no bearing on this total.
		if lapse, lapsed := strings.CutPrefix(row[table.Column("status")].Text, "lapsed: "); !lapsed {
			c.Corrections++
		} else if lapse != NoRecord {
			c.LapsedCorrections++
		}
	}
	if c.Corrections > 0 {
		c.note("Applied: %s (report corrections).", display.Count(c.Corrections, "correction"))
	}
	if c.LapsedCorrections > 0 {
		c.note("Lapsed because the catalogue has changed, and not applied: %s (report corrections).", display.Count(c.LapsedCorrections, "correction"))
	}
	return nil
}

// addDoubts gives the range about the total of report's shelf lengths, if it has one.
func (c *Coverage) addDoubts(ctx context.Context, store backend.Reader, options Options, report *Table) error {
	if !slices.ContainsFunc([]string{"HasDoubts", "HasSharedKeys", "HasSharedRecords"}, options.survey.has) {
		return nil
	}
	doubts, err := supporting(ctx, store, "doubts", options)
	if err != nil || len(doubts.Rows) == 0 {
		return err
	}
	c.OpenDoubts = len(doubts.Rows)
	at := max(report.Column("linearMetres"), report.Column("linearFeet"))
	if at < 0 || report.Columns[at].Total == nil {
		c.note("Open doubts: %s (report doubts).", display.Integer(c.OpenDoubts))
		return nil
	}
	steps := apd.MakeErrDecimal(rounding)
	unit, unitName := apd.New(1, 0), "metres"
	if options.Feet {
		unit, unitName = metresPerFoot, "feet"
	}
	total := steps.Mul(new(apd.Decimal), report.Columns[at].Total, unit)
	least, most := doubtfulRange(&steps, total, doubts)
	shown := func(metres *apd.Decimal) string { return display.Fixed(steps.Quo(new(apd.Decimal), metres, unit), 2) }
	c.LeastMetres, c.MostMetres = json.Number(numberCell(least).Text), json.Number(numberCell(most).Text)
	c.note("Open doubts: %s, by which the total could be from %s to %s linear %s (report doubts).",
		display.Integer(c.OpenDoubts), shown(least), shown(most), unitName)
	return steps.Err()
}

// doubtfulRange lets every doubt go down, and then every doubt go up. No record can lose more than it adds.
func doubtfulRange(steps *apd.ErrDecimal, total *apd.Decimal, doubts *Table) (least, most *apd.Decimal) {
	least, most = new(apd.Decimal).Set(total), new(apd.Decimal).Set(total)
	record, stake, counted := doubts.Column("record"), doubts.Column("metresAtStake"), doubts.Column("countedMetres")
	left := map[string]*apd.Decimal{}
	for _, row := range doubts.Rows {
		change := row[stake].Number
		if change == nil || row[counted].Number == nil {
			continue
		}
		if change.Sign() > 0 {
			steps.Add(most, most, change)
			continue
		}
		if left[row[record].Text] == nil {
			left[row[record].Text] = new(apd.Decimal).Set(row[counted].Number)
		}
		remaining, loss := left[row[record].Text], new(apd.Decimal).Neg(change)
		if loss.Cmp(remaining) > 0 {
			loss.Set(remaining)
		}
		steps.Sub(remaining, remaining, loss)
		steps.Sub(least, least, loss)
	}
	if least.Sign() < 0 {
		least.SetInt64(0)
	}
	return least, most
}
