package index

import (
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
)

// packedNumber is a term's numeric value: 56 bits of Unscaled above a byte of
// flags and scale. It is zero for a term that is no dataset.Number.
type packedNumber int64

const (
	numberPresent  = 1 << 7
	numberTooLong  = 1 << 6 // Unscaled does not fit, so the term has to be parsed.
	numberInteger  = 1 << 5
	numberScale    = numberInteger - 1
	numberFlagBits = 8
)

func packNumber(term rdf.Term) packedNumber {
	number, ok := dataset.ParseNumber(term)
	if !ok {
		return 0
	}
	packed := packedNumber(number.Unscaled)<<numberFlagBits | numberPresent | packedNumber(number.Scale)
	if number.Integer {
		packed |= numberInteger
	}
	if packed.unpack() != number {
		return numberPresent | numberTooLong
	}
	return packed
}

func (p packedNumber) unpack() dataset.Number {
	return dataset.Number{Unscaled: int64(p >> numberFlagBits), Scale: uint8(p & numberScale), Integer: p&numberInteger != 0}
}
