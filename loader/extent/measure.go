package extent

import (
	"github.com/cockroachdb/apd/v3"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/ontology"
)

// Context is what a record tells about how to read its statements.
type Context struct {
	// Item is true for a single record or part of one, where a bare length is a dimension.
	Item bool
	// Language is the BCP 47 tag of the description, if known.
	Language string
	// File is true at the level of a file, and Top for a record with none above it.
	File, Top bool
	// Unsure is true where the level is not known, or its name means an item in some catalogues and a file in others.
	Unsure bool
	// Marks are those of the other lengths in the record's file.
	Marks DecimalMarks
	// Explain asks for each Reading's Choices.
	Explain bool
}

// DecimalMarks counts the lengths, such as "2,5 m", that show how decimals are written.
type DecimalMarks struct {
	Points, Commas int
	// Longest is the greatest of them in metres, or nil.
	Longest *apd.Decimal
}

// Plus returns the sum of two counts.
func (d DecimalMarks) Plus(other DecimalMarks) DecimalMarks {
	if d.Longest == nil || other.Longest != nil && other.Longest.Cmp(d.Longest) > 0 {
		d.Longest = other.Longest
	}
	return DecimalMarks{d.Points + other.Points, d.Commas + other.Commas, d.Longest}
}

// usual returns the mark that most lengths have, or 0.
func (d DecimalMarks) usual() byte {
	const clearMajority = 4
	switch {
	case d.Points > clearMajority*d.Commas:
		return '.'
	case d.Commas > clearMajority*d.Points:
		return ','
	}
	return 0
}

// Reading is one statement, read. It has at least one measure, unless the statement is blank.
type Reading struct {
	Measures []Measure
	Doubts   []Doubt
	Choices  []Choice
	// Marks are the statement's own. AwaitsMarks is true if those of the rest of its file could change its length.
	Marks       DecimalMarks
	AwaitsMarks bool
}

// Doubt is a choice that rests on weak evidence, and that moves the record's shelf length.
type Doubt struct {
	Kind loader.DoubtKind
	// Question is put in an archivist's words, and says what was assumed.
	Question string
	// OtherMetres is the record's shelf length if the choice went the other way, or nil if it would have none.
	OtherMetres *apd.Decimal
}

// Choice is what some words were taken for, and why.
type Choice struct {
	Text, Outcome string
	Evidence      []Evidence
}

// Evidence is a clue that held. The weights of a choice are added up.
type Evidence struct {
	Clue   string
	Weight int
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

// The reasons. Dimension, Description and NotHeld are understood; the rest need an archivist's eye.
const (
	NotOmitted Omission = iota
	// Dimension is the size of an object: "20 x 25 cm".
	Dimension
	// Description states no quantity: "Typescript", "600 dpi".
	Description
	// MissingUnit is a bare number: "12".
	MissingUnit
	// AmbiguousNumber could be read two ways: "1,200 GB" in no known language.
	AmbiguousNumber
	// Unread seems to state a quantity that the parser cannot make out.
	Unread
	// NotHeld is material that has left the archive, or never came: "4 m destroyed".
	NotHeld
)
