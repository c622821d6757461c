package pages

import (
	"slices"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/report"
)

// A record links to its corrections by these, and an extent to the correction that gave it by the last.
var replacedBy, excludedBy, confirmedBy, givenBy = ownTerm("replacedBy"), ownTerm("excludedBy"), ownTerm("confirmedBy"), ownTerm("correction")

func ownTerm(name string) rdf.Term { return rdf.IRI(rdf.Ricograph + name) }

// corrections are those in force on a record and the records above it.
type corrections []report.Correction

func (r reading) correctionsOn(d directory, records []rdf.Term) (corrections, error) {
	if !slices.ContainsFunc(records, func(record rdf.Term) bool {
		return !d.known[record].first(replacedBy, excludedBy, confirmedBy).IsZero()
	}) {
		return nil, nil
	}
	all, err := report.Corrections(r.ctx, r.store)
	return slices.DeleteFunc(all, func(one report.Correction) bool {
		return one.Lapse+one.LapseDue != "" || !slices.Contains(records, rdf.IRI(one.Record))
	}), err
}

// of is the IRI of a record's correction with an action, or the zero Term.
func (c corrections) of(record rdf.Term, action report.Action) rdf.Term {
	for _, one := range c {
		if one.Record == record.Value && one.Action == action {
			return rdf.IRI(one.IRI)
		}
	}
	return rdf.Term{}
}

// isCurrent reports whether an extent is one that the totals take for its record's.
func (c corrections) isCurrent(record rdf.Term, extent facts) bool {
	return extent.first(givenBy) == c.of(record, report.Replace)
}
