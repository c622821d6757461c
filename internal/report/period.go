package report

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"strings"

	"github.com/cockroachdb/apd/v3"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/display"
)

// The reports about a period have notes of their own.
const (
	historyCoverage coverageKind = "history"
	datesCoverage   coverageKind = "dates"
)

// ErrNotTopLevel is for a scope that history says nothing of.
var ErrNotTopLevel = optionErrorf("history is kept of top-level records, and that record is beneath another")

// Period is what a report of changes opens and closes with.
type Period struct {
	Since string `json:"since"`
	Until string `json:"until,omitempty"`
	// Start is the first day of the store's history, if it has any.
	Start string `json:"historyStarts,omitempty"`
	// Days are those on which anything in scope changed.
	Days          []string    `json:"-"`
	OpeningMetres json.Number `json:"openingMetres"`
	ClosingMetres json.Number `json:"closingMetres"`
}

func (t *Table) remark(format string, args ...any) {
	t.Remarks = append(t.Remarks, fmt.Sprintf(format, args...))
}

// inUnit writes metres as the options ask, with the unit's name.
func inUnit(metres *apd.Decimal, options Options) string {
	if !options.Feet {
		return display.Fixed(metres, 2) + " linear metres"
	}
	feet := new(apd.Decimal)
	_, _ = rounding.Quo(feet, metres, metresPerFoot) // The divisor is not zero.
	return display.Fixed(feet, 2) + " linear feet"
}

func historyStart(ctx context.Context, store backend.Reader) (string, error) {
	rows, err := lookUp(ctx, store, "history-start", placeholdersFor(Options{}))
	if err != nil || len(rows) == 0 {
		return "", err
	}
	return rows[0][0].Value, nil
}

// measurePeriod also holds the history against the headline, from which an update can part it.
func (t *Table) measurePeriod(ctx context.Context, store backend.Reader, options Options) (err error) {
	if options.Within != "" {
		if parents, err := lookUp(ctx, store, "parents", placeholdersFor(options)); err != nil || len(parents) > 0 {
			return cmp.Or(err, ErrNotTopLevel)
		}
	}
	period := &Period{Since: options.Since, Until: options.Until}
	t.Period = period
	if period.Start, err = historyStart(ctx, store); err != nil {
		return err
	}
	days, err := lookUp(ctx, store, "history-days", placeholdersFor(options))
	if err != nil {
		return err
	}
	steps := apd.MakeErrDecimal(rounding)
	opening, closing, latest := new(apd.Decimal), new(apd.Decimal), new(apd.Decimal)
	for _, row := range days {
		day, metres := row[0].Value, cellOf(row[1]).Number
		if metres == nil {
			return fmt.Errorf("the history of %s is damaged, as a change has no length", day)
		}
		period.Days = append(period.Days, day)
		if steps.Add(latest, latest, metres); day <= options.Since {
			opening.Set(latest)
		}
		if options.Until == "" || day <= options.Until {
			closing.Set(latest)
		}
	}
	period.OpeningMetres, period.ClosingMetres = json.Number(numberCell(opening).Text), json.Number(numberCell(closing).Text)
	if period.Start == "" {
		t.remark("The store has no history yet. Its next load starts one.")
		return nil
	}
	t.remark("Opening total, on %s: %s.", options.Since, inUnit(opening, options))
	t.remark("Closing total%s: %s.", strings.TrimSuffix(", on "+options.Until, ", on "), inUnit(closing, options))
	if options.Since < period.Start {
		t.remark("History starts on %s, so all that was held then is listed as added. To measure growth, start from that day.", period.Start)
	}
	headline, err := Headline().WithoutCoverage().Run(ctx, store, Options{Sources: options.Sources, Holder: options.Holder, Within: options.Within})
	if err != nil {
		return err
	}
	if now := inUnit(headline.Columns[headline.Bar].Total, options); now != inUnit(latest, options) {
		t.remark("The total is now %s, but history ends at %s. It takes in edits at the next load, and goes by the holder of a top-level record.",
			now, inUnit(latest, options))
	}
	return steps.Err()
}

// describeAccessions says what the signed total is made of, and what it leaves out.
func (t *Table) describeAccessions(ctx context.Context, store backend.Reader, options Options) error {
	unit := lengthUnit(options)
	received, removed := t.Columns[t.Column("received"+unit)], t.Columns[t.Column("removed"+unit)]
	t.remark("In: %s linear %s. Out: %s linear %[2]s.", received.Rounded(received.Total), strings.ToLower(unit), removed.Rounded(removed.Total))
	unmeasured := 0
	for _, row := range t.Rows {
		if row[t.Column("linear"+unit)].Number == nil {
			unmeasured++
		}
	}
	if unmeasured > 0 {
		t.remark("With no shelf length: %s.", display.Count(unmeasured, "row"))
	}
	rows, err := lookUp(ctx, store, "undated-events", placeholdersFor(options))
	if len(rows) > 0 && rows[0][0].Value != "0" {
		t.remark("Undated, and so in no period: %s more.", rows[0][0].Value)
	}
	return err
}

// lengthUnit ends the names of the columns of lengths.
func lengthUnit(options Options) string {
	if options.Feet {
		return "Feet"
	}
	return "Metres"
}
