package pages

import (
	"maps"
	"slices"

	"github.com/cockroachdb/apd/v3"

	"github.com/ricograph/ricograph/internal/display"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/terms"
	"github.com/ricograph/ricograph/internal/report"
)

// measure is how one extent was read, and what the totals of the whole store do with it.
type measure struct {
	Text                 cell
	Quantity, Unit, Type string
	// Value is the quantity in its family's unit, if that is another.
	Value       string
	Approximate bool
	Verdict     verdict
	Reason      string
	// CoveredBy is the record above whose statement stands for this one.
	CoveredBy *cell
	isLength  bool
}

type verdict struct{ Text, Class string }

var (
	counted    = verdict{"Counted", "counted"}
	covered    = verdict{"Covered", "covered"}
	restated   = verdict{"Restated", "covered"}
	notMeasure = verdict{"Not a quantity", "covered"}
	noQuantity = verdict{"No quantity", "covered"}
	replaced   = verdict{"Replaced", "covered"}
	leftOut    = verdict{"Left out", "covered"}
	unread     = verdict{"Not read", "unread"}
)

// omissions explains each value of rg:omission.
var omissions = map[string]struct {
	verdict
	reason string
}{
	"dimension":             {notMeasure, "A dimension gives the size of an object, not a length of shelf."},
	"description":           {notMeasure, "These words describe the material, and measure nothing."},
	"a copy":                {notMeasure, "This measures a copy, which is not counted beside its original."},
	"no longer held":        {notMeasure, "The archive does not hold this material."},
	"no quantity":           {noQuantity, "The statement gives no quantity, so it is in no total."},
	"number without a unit": {unread, "The number has no unit, so it is in no total."},
	"ambiguous number":      {unread, "The number can be read in more than one way, so it is in no total."},
}

// measuredValues are the properties that hold a normalised value, with how a report shows each.
var measuredValues = []struct {
	property    rdf.Term
	column      report.Column
	unit, total string
}{
	{terms.LinearMetres, report.Column{Name: "linearMetres"}, " linear metres", "shelf length"},
	{terms.CubicMetres, report.Column{}, " cubic metres", "volume"},
	{terms.Seconds, report.Column{Name: "seconds"}, "", "playing time"},
	{terms.Bytes, report.Column{Name: "bytes"}, "", "data size"},
}

// measures takes the record's ancestors, the nearest first.
func (r reading) measures(d directory, record rdf.Term, ancestors []rdf.Term, corrected corrections) ([]measure, error) {
	extents := map[rdf.Term]map[rdf.Term]facts{}
	var vocabulary []rdf.Term
	err := r.askAbout("extents", append([]rdf.Term{record}, ancestors...), func(row []rdf.Term) {
		extent, property, value, holder := row[0], row[1], row[2], row[3]
		if extents[holder] == nil {
			extents[holder] = map[rdf.Term]facts{}
		}
		if extents[holder][extent] == nil {
			extents[holder][extent] = facts{}
		}
		if extents[holder][extent].add(property, value); holder == record && (property == terms.HasExtentType || property == terms.HasUnitOfMeasurement) {
			vocabulary = append(vocabulary, value)
		}
	})
	if err == nil {
		err = r.lookUp(d, vocabulary...)
	}
	// covering has the highest record above that states each family of measure.
	covering := map[rdf.Term]*cell{}
	for _, above := range ancestors {
		for _, extent := range extents[above] {
			if corrected.isCurrent(above, extent) {
				covering[extent.first(terms.MeasureFamily)] = new(d.cell(above))
			}
		}
	}
	excluded := slices.IndexFunc(corrected, func(one report.Correction) bool { return one.Action == report.Exclude })
	var made []measure
	for _, id := range inOrderGiven(slices.Collect(maps.Keys(extents[record]))) {
		extent := extents[record][id]
		one := measureOf(extent, covering[extent.first(terms.MeasureFamily)], d)
		switch {
		case !corrected.isCurrent(record, extent) && extent.has(givenBy):
			continue
		case !corrected.isCurrent(record, extent):
			one.Verdict, one.Reason, one.CoveredBy = replaced, "A correction takes its place.", nil
		case excluded >= 0:
			one.Verdict, one.Reason, one.CoveredBy = leftOut, "A correction leaves out", new(d.cell(rdf.IRI(corrected[excluded].Record)))
		}
		made = append(made, one)
	}
	return made, err
}

func measureOf(extent facts, covering *cell, d directory) measure {
	made := measure{Approximate: extent.has(terms.Approximate), Quantity: extent.first(terms.Quantity).Value}
	made.isLength = extent.has(terms.LinearMetres)
	if quantity, _, err := apd.NewFromString(made.Quantity); err == nil {
		made.Quantity = display.Decimal(quantity, 6)
	}
	if text := extent.first(terms.TextualValue); !text.IsZero() {
		made.Text = d.cell(text)
	}
	if extentType := extent.first(terms.HasExtentType); !extentType.IsZero() {
		made.Type = d.label(extentType).Value
	}
	if unit := extent.first(terms.HasUnitOfMeasurement); !unit.IsZero() {
		made.Unit = d.label(unit).Value
	}
	total := "count of " + made.Type
	for _, measured := range measuredValues {
		if number, _, err := apd.NewFromString(extent.first(measured.property).Value); err == nil {
			if total = measured.total; display.Decimal(number, 6) != made.Quantity {
				made.Value = measured.column.Rounded(number) + measured.unit
			}
		}
	}
	switch omission, explained := omissions[extent.first(terms.Omission).Value]; {
	case explained:
		made.Verdict, made.Reason = omission.verdict, omission.reason
	case !extent.has(terms.MeasureFamily):
		made.Verdict, made.Reason = unread, "These words were not understood, so they are in no total."
	case extent.has(terms.Disagrees):
		made.Verdict, made.Reason = restated, "It says again what another measure here says, but the two disagree. Only the other counts."
	case extent.has(terms.Restated):
		made.Verdict, made.Reason = restated, "It says again what another measure here says, so only that one counts."
	case covering != nil:
		made.Verdict, made.Reason, made.CoveredBy = covered, "It is already within the "+total+" stated by", covering
	default:
		made.Verdict, made.Reason = counted, "It adds to the total "+total+"."
	}
	return made
}
