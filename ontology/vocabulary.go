// Package ontology holds the terms that ricograph's graphs are made of: the
// RiC-O names in use, and the ExtentType and unit vocabularies.
package ontology

import (
	"sync"

	"github.com/cockroachdb/apd/v3"
)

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
	// Form is the physical nature of the type, which tells what a length beside it means.
	Form Form
	// MetresEach is the shelf length that one is estimated to fill, or nil for no estimate.
	MetresEach *apd.Decimal

	material string
}

// Form is one of the values that the head of vocabulary/types.tsv explains.
type Form string

// Unit is a unit of measurement.
type Unit struct {
	IRI string
	// Label is the English name, such as "feet".
	Label  string
	Family Family
	// Factor converts to the family's base: metres, cubic metres, seconds or bytes.
	Factor *apd.Decimal
	// Type is the ExtentType of a measure that names nothing but this unit.
	Type *ExtentType
}

// Spelling is one way of writing a type, a unit or a word of the grammar.
type Spelling struct {
	Text string
	// Language is empty for a spelling that all languages share.
	Language string
	// Plural and Singular are both false for an abbreviation or a word that does not change.
	Plural, Singular bool
	// Local marks a spelling from the user's file, which overrides the built-in ones.
	Local bool

	Type *ExtentType
	Unit *Unit
	// Role and Value are the meaning of a row in the list extent-word. For the list extent-hint, Role is "hint".
	Role  Role
	Value string
}

// Role is one of the parts in a statement that the comments in package words explain.
type Role string

// Vocabulary is the types and units, and the words that statements are written in.
// Neither it nor anything it returns may be changed.
type Vocabulary struct {
	types     []*ExtentType
	units     []*Unit
	spellings []Spelling
	digest    string

	namingMaterials sync.Once
	materials       map[string]string
}

// Types returns the extent types, in the order of the data files.
func (v *Vocabulary) Types() []*ExtentType { return v.types }

// Units returns the units of measurement.
func (v *Vocabulary) Units() []*Unit { return v.units }

// Spellings returns every spelling of every type, unit and grammar word.
func (v *Vocabulary) Spellings() []Spelling { return v.spellings }

// Digest returns a hash that changes whenever the vocabulary's data does.
func (v *Vocabulary) Digest() string { return v.digest }
