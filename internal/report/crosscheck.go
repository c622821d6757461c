package report

import (
	"context"
	"fmt"

	"github.com/ricograph/ricograph/internal/backend"
)

// checkTotals compares a breakdown with the simpler report that it divides up.
// Some stores answer an intricate query wrongly, and give no sign of it.
func (q *Query) checkTotals(ctx context.Context, store backend.Reader, options Options, parts *Table) error {
	whole := named(builtIn().reports, q.divides)
	if whole == nil {
		return nil
	}
	variables, rows, err := whole.rows(ctx, store, placeholdersFor(options))
	if err != nil {
		return err
	}
	table, err := whole.tabulate(variables, rows, options)
	if err != nil {
		return err
	}
	for _, wanted := range table.Columns {
		for _, column := range parts.Columns {
			if column.Name == wanted.Name && column.Total != nil && wanted.Total != nil && column.Rounded(column.Total) != wanted.Rounded(wanted.Total) {
				return fmt.Errorf("report %s: its %s add up to %s, but those of %s to %s; "+
					"the store has answered wrongly, or two sources disagree (report discrepancies)",
					q.Name, column.Name, column.Total.Text('f'), whole.Name, wanted.Total.Text('f'))
			}
		}
	}
	return nil
}
