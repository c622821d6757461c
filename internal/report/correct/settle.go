package correct

import (
	"context"
	"fmt"
	"slices"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/display"
	"github.com/ricograph/ricograph/internal/report"
	"github.com/ricograph/ricograph/ontology"
)

// maxNamed is how many lapsed corrections get a notice each.
const maxNamed = 10

// Settle brings the corrections into line with the catalogue, after sources have been loaded or dropped.
// It returns what the user must be told, which never names a record that is not in the store.
func Settle(ctx context.Context, store backend.Backend, vocabulary *ontology.Vocabulary) (notices []string, err error) {
	// A view would be refused while any source is not whole, which is no matter if there is nothing to settle.
	if stored, err := report.Corrections(ctx, store); err == nil && len(stored) == 0 {
		return nil, nil
	}
	var planned *change
	err = store.View(ctx, func(view backend.Reader) error {
		if planned, err = newChange(ctx, store, view, vocabulary); err != nil {
			return err
		}
		if err := planned.openSealed(ctx, view); err != nil {
			return err
		}
		notices, err = planned.describe(ctx, view, planned.settle())
		return err
	})
	if err == nil {
		err = planned.commit(ctx, store)
	}
	if err != nil {
		return nil, fmt.Errorf("the corrections could not be brought up to date, so one may still name a record that has gone; load again: %w", err)
	}
	return notices, nil
}

// openSealed opens, in c.stored, the corrections whose records have come back.
func (c *change) openSealed(ctx context.Context, view backend.Reader) error {
	var digests []string
	corrected := map[string]bool{}
	for _, one := range c.stored {
		if one.Sealed != "" {
			digests = append(digests, digestIn(one.IRI))
		} else if one.LapseDue == "" {
			corrected[one.Place()] = true
		}
	}
	iris, err := report.RecordsByDigest(ctx, view, digests)
	if err != nil {
		return err
	}
	records, err := report.ReadRecords(ctx, view, iris)
	for iri, record := range records {
		digest := digestOf(iri)
		for i, one := range c.stored {
			if one.Sealed == "" || digestIn(one.IRI) != digest {
				continue
			}
			opened, isOpen := unseal(one, record)
			if due := record.Lapse(opened.Fingerprint); isOpen && opened.Record == iri && due != report.OtherRecord {
				if opened.LapseDue = due; corrected[opened.Place()] {
					opened.LapseDue = report.Superseded
				}
				c.stored[i], corrected[opened.Place()] = opened, true
			}
		}
	}
	return err
}

// settle returns the corrections that have changed their state.
func (c *change) settle() (changed []report.Correction) {
	for _, one := range c.stored {
		if !one.IsAtHome() || one.LapseDue == one.Lapse {
			continue
		}
		// A replacement that this vocabulary cannot read stays lapsed.
		if one.Lapse = one.LapseDue; one.Lapse == report.Superseded {
			c.remove(one)
		} else if c.insert(one) == nil {
			c.remove(one)
			changed = append(changed, one)
		}
	}
	return changed
}

func (c *change) describe(ctx context.Context, view backend.Reader, changed []report.Correction) (notices []string, err error) {
	counts := map[string]int{}
	var named []report.Correction
	var iris []string
	for _, one := range changed {
		if one.Lapse == report.StatementChanged && len(named) < maxNamed {
			named, iris = append(named, one), append(iris, one.Record)
		} else {
			counts[one.Lapse]++
		}
	}
	records, err := report.ReadRecords(ctx, view, iris)
	if err != nil {
		return nil, err
	}
	for _, one := range named {
		name := slices.Concat(records[one.Record].Titles, records[one.Record].Identifiers, []string{one.Record})[0]
		notices = append(notices, fmt.Sprintf("the correction of %q (%s) has lapsed, because %s (report corrections)", name, one.Action, one.Lapse))
	}
	for _, state := range []struct{ lapse, notice string }{
		{report.StatementChanged, "%s more lapsed, because the catalogue's statements have changed"},
		{report.OtherRecord, "%s lapsed, because a row has moved or been renamed, so that its id names another record; run `ricograph correct` again"},
		{report.NoRecord, "%s lapsed, for as long as the record is withheld or not in the store"},
		{"", "%s back in force"},
	} {
		if count := counts[state.lapse]; count > 0 {
			notices = append(notices, fmt.Sprintf(state.notice+" (report corrections)", display.Count(count, "correction")))
		}
	}
	return notices, nil
}
