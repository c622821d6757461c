package spill

import (
	"encoding/binary"
	"errors"
	"fmt"
	"unicode/utf8"
	"unsafe"

	"github.com/ricograph/ricograph/internal/rdf"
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

// EncodedTermGuess is room for most terms, so that encoding one needs no allocation.
const EncodedTermGuess = 256

// longestTerm keeps a term within what the 32-bit lengths of Cayley and the index can hold.
const longestTerm = 1 << 30

// checkTerm refuses what could not be read back as it was written.
func checkTerm(term rdf.Term) error {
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

// Decode returns a term made of parts of encoded, or the zero Term if it holds none.
func Decode(encoded string) rdf.Term {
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

// Encode returns a term in a form that aliases room, or nothing if it is not well formed.
func Encode(room []byte, term rdf.Term) string {
	if !wellFormed(term) {
		return ""
	}
	return aliasString(appendTerm(room, term))
}

// aliasString views bytes as a string, which must not outlive them.
func aliasString(data []byte) string { return unsafe.String(unsafe.SliceData(data), len(data)) }
