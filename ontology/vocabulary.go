// Package ontology holds the terms that ricograph's graphs are made of: the
// RiC-O names in use, and the ExtentType and unit vocabularies.
package ontology

import "github.com/cockroachdb/apd/v3"

// Family is a set of measures that may be added together.
type Family uint8

// Count stands for many families: each counted ExtentType is its own.
const (
	NoFamily Family = iota
	Count
	ShelfLength
	Volume
	Duration
	Bytes
)

// Label is a name in one language.
type Label struct {
	Text, Language string
}

// ExtentType is what is counted or measured.
type ExtentType struct {
	IRI string
	// Label is the one name that reports show. The same IRI always has the same Label.
	Label Label
	// Translations has at most one name for each other language.
	Translations []Label
	Broader      *ExtentType
	// Derived marks a type made from a statement's own words.
	Derived bool
}

// Unit is a unit of measurement.
type Unit struct {
	IRI string
	// Label is the English name, such as "feet".
	Label  string
	Family Family
	// Factor converts to the family's base: metres, cubic metres, seconds or bytes.
	Factor *apd.Decimal
}
