package index

import (
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
)

// packedNumber is a term's numeric value: 56 bits of Unscaled above a byte of
// flags and scale. For any other literal, that byte is zero and the 56 bits are
// its length, which ranks a word search. Older programs wrote zero there too.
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
	if !ok && term.Kind == rdf.KindLiteral {
		return packedNumber(len(term.Value)) << numberFlagBits
	} else if !ok {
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

func (p packedNumber) isNumber() bool { return p&numberPresent != 0 }

// agrees reports whether p may be stored for a term that packs to want.
func (p packedNumber) agrees(want packedNumber) bool { return p == want || p == 0 && !want.isNumber() }

func (p packedNumber) unpack() dataset.Number {
	return dataset.Number{Unscaled: int64(p >> numberFlagBits), Scale: uint8(p & numberScale), Integer: p&numberInteger != 0}
}
