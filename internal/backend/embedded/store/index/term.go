package index

import (
	"encoding/binary"
	"errors"
	"fmt"
	"unicode/utf8"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
)

// An encoded term is one of these tags and the term's value. After the last
// two, the language or datatype comes first, behind its length as a varint.
const (
	tagIRI      = 'I'
	tagBlank    = 'B'
	tagString   = 'S'
	tagLanguage = 'L'
	tagTyped    = 'T'
)

// encodedTermGuess is room for most terms, so that encoding one needs no allocation.
const encodedTermGuess = 256

// longestTerm keeps a term within what the 32-bit lengths of Cayley and the index can hold.
const longestTerm = 1 << 30

// CheckTerm refuses what could not be read back as it was written.
func CheckTerm(term rdf.Term) error {
	switch {
	case term.IsZero():
		return errors.New("a statement lacks a term")
	case !wellFormed(term):
		return fmt.Errorf("%.80q is not a well-formed RDF term", term.Value)
	case len(term.Value)+len(term.Datatype)+len(term.Language) > longestTerm:
		return fmt.Errorf("%.80q is longer than a gigabyte", term.Value)
	case !utf8.ValidString(term.Value) || !utf8.ValidString(term.Datatype) || !utf8.ValidString(term.Language):
		return fmt.Errorf("%.80q is not valid UTF-8", term.Value)
	}
	return nil
}

func wellFormed(term rdf.Term) bool {
	if term.Kind == rdf.KindLiteral {
		return term.Datatype == "" || term.Language == ""
	}
	return (term.Kind == rdf.KindIRI || term.Kind == rdf.KindBlank) && term.Datatype == "" && term.Language == ""
}

// appendTerm encodes a well-formed term.
func appendTerm(encoded []byte, term rdf.Term) []byte {
	switch {
	case term.Kind == rdf.KindIRI:
		encoded = append(encoded, tagIRI)
	case term.Kind == rdf.KindBlank:
		encoded = append(encoded, tagBlank)
	case term.Language != "":
		encoded = binary.AppendUvarint(append(encoded, tagLanguage), uint64(len(term.Language)))
		encoded = append(encoded, term.Language...)
	case term.Datatype != "":
		encoded = binary.AppendUvarint(append(encoded, tagTyped), uint64(len(term.Datatype)))
		encoded = append(encoded, term.Datatype...)
	default:
		encoded = append(encoded, tagString)
	}
	return append(encoded, term.Value...)
}

// decodeTerm returns a term made of parts of encoded, or the zero Term if it holds none.
func decodeTerm(encoded string) rdf.Term {
	if encoded == "" {
		return rdf.Term{}
	}
	tag, rest := encoded[0], encoded[1:]
	switch tag {
	case tagIRI:
		return rdf.IRI(rest)
	case tagBlank:
		return rdf.Blank(rest)
	case tagString:
		return rdf.String(rest)
	}
	length, width := binary.Uvarint([]byte(rest[:min(len(rest), binary.MaxVarintLen64)]))
	if width <= 0 || length > uint64(len(rest)-width) {
		return rdf.Term{}
	}
	qualifier, value := rest[width:][:length], rest[width:][length:]
	if tag == tagLanguage {
		return rdf.Term{Kind: rdf.KindLiteral, Value: value, Language: qualifier}
	}
	return rdf.Term{Kind: rdf.KindLiteral, Value: value, Datatype: qualifier}
}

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

func packNumber(encoded string) packedNumber {
	if encoded == "" || encoded[0] != tagTyped {
		return 0
	}
	number, ok := dataset.ParseNumber(decodeTerm(encoded))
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
