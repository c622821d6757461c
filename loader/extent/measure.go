package extent

import (
	"github.com/cockroachdb/apd/v3"

	"github.com/ricograph/ricograph/ontology"
)

// Context is what a record tells about how to read its statements.
type Context struct {
	// Item is true for a single record or part of one, where a bare length is a dimension.
	Item bool
	// Language is the BCP 47 tag of the description, if known.
	Language string
}

// Reading is one statement, read. It has at least one measure, unless the statement is blank.
type Reading struct {
	Measures []Measure
}

// Metres returns the shelf length of a record's readings, or nil if they state none.
func Metres(readings []Reading) (total *apd.Decimal) {
	for _, reading := range readings {
		for i := range reading.Measures {
			total = reading.Measures[i].addedTo(total)
		}
	}
	return total
}

// addedTo adds the measure to a shelf length, which may be nil, if it counts towards one.
func (m *Measure) addedTo(metres *apd.Decimal) *apd.Decimal {
	switch {
	case m.Omission != NotOmitted || m.Family != ontology.ShelfLength || m.Restated:
		return metres
	case metres == nil:
		return m.Normalised
	}
	return sum(metres, m.Normalised)
}

// Measure is one quantity of one thing, or a stretch of text that gives none.
// Its decimals may be shared and must not be changed.
type Measure struct {
	// Text is this measure's share of the statement. A lone measure has all of it.
	Text string
	// Omission says why there is no quantity. When it is set, no field below is.
	Omission Omission

	Family   ontology.Family
	Type     *ontology.ExtentType
	Quantity *apd.Decimal
	// Unit and Normalised, the quantity in the family's base unit, are nil for a Count.
	Unit       *ontology.Unit
	Normalised *apd.Decimal

	Approximate bool
	// Restated marks a measure that other measures of the record already cover.
	// A record's total in a family is the sum of the measures without it.
	Restated bool
	// Disagrees marks a restated measure that cannot be squared with what it restates.
	Disagrees bool
	// EstimatedMetres is the shelf length that a count of containers or a volume
	// suggests. Only the measures that add up to the record's estimate have it.
	EstimatedMetres *apd.Decimal
}

// Omission is the reason that text adds to no total.
type Omission uint8

// The reasons. Dimension and Description are understood; the rest need an archivist's eye.
const (
	NotOmitted Omission = iota
	// Dimension is the size of an object: "20 x 25 cm".
	Dimension
	// Description states no quantity: "Typescript", "600 dpi".
	Description
	// MissingUnit is a bare number: "12".
	MissingUnit
	// AmbiguousNumber could be read two ways: "1,200 m" in no known language.
	AmbiguousNumber
	// Unread seems to state a quantity that the parser cannot make out.
	Unread
)
