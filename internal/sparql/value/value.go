// Package value gives RDF terms the meaning they have in SPARQL expressions:
// operators, built-in functions and casts. Integers and decimals are exact.
//
// The zero Value stands both for an unbound variable and for a type error.
// Every operator and function answers it with the zero Value, so an evaluator
// need not check between steps.
package value

import (
	"math"
	"strconv"

	"github.com/cockroachdb/apd/v3"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
)

type kind uint8

// The numeric kinds are in order of promotion, the calendar kinds in order of precision.
const (
	kindNone kind = iota
	kindBlank
	kindIRI
	kindInteger
	kindDecimal
	kindFloat
	kindDouble
	kindYear
	kindYearMonth
	kindDate
	kindDateTime
	kindDuration
	kindBoolean
	kindString
	kindText // a language-tagged string
	// kindOpaque is a literal of an unknown datatype, or one that is invalid for its datatype.
	kindOpaque
)

// Value is a term, parsed once. Values are immutable.
type Value struct {
	// text is the term's Value. It is empty in a computed number or boolean.
	text string
	// tag is the language of a kindText, or else the term's Datatype.
	tag string
	// big holds an integer or decimal that does not fit number and scale.
	big *apd.Decimal
	// number is an unscaled integer or decimal, a float's bits, 1 for true,
	// or seconds: of a duration, or from 1970 to the start of a date.
	number      int64
	nanoseconds int32
	months      int32
	// zone is minutes east of UTC, or noZone.
	zone  int16
	scale uint8
	kind  kind
}

// FromTerm parses a term. Term gives the same term back.
func FromTerm(term rdf.Term) Value {
	switch {
	case term.Kind == rdf.KindNone:
		return Value{}
	case term.Kind == rdf.KindIRI:
		return Value{kind: kindIRI, text: term.Value}
	case term.Kind == rdf.KindBlank:
		return Value{kind: kindBlank, text: term.Value}
	case term.Datatype == "":
		return text(term.Value, term.Language)
	}
	parsed := datatypeOf(term.Datatype).parse(term.Value)
	if parsed.IsZero() {
		parsed.kind = kindOpaque
	}
	parsed.text, parsed.tag = term.Value, term.Datatype
	return parsed
}

// IsIllFormed reports whether a literal is invalid for a datatype that SPARQL knows.
func IsIllFormed(term rdf.Term) bool {
	return datatypeOf(term.Datatype).kind != kindNone && FromTerm(term).kind == kindOpaque
}

// FromNumber returns an xsd:integer or xsd:decimal for arithmetic and
// comparison. It knows neither the lexical form nor the exact datatype of the
// term behind the number, so STR, DATATYPE and sameTerm need FromTerm.
func FromNumber(number dataset.Number) Value {
	if number.Integer {
		return Integer(number.Unscaled)
	}
	return smallNumber(kindDecimal, number.Unscaled, number.Scale)
}

// Boolean returns an xsd:boolean.
func Boolean(truth bool) Value {
	if truth {
		return Value{kind: kindBoolean, number: 1}
	}
	return Value{kind: kindBoolean}
}

// Integer returns an xsd:integer.
func Integer(number int64) Value { return smallNumber(kindInteger, number, 0) }

// String returns an xsd:string.
func String(content string) Value { return Value{kind: kindString, text: content} }

func text(content, language string) Value {
	if language == "" {
		return String(content)
	}
	return Value{kind: kindText, text: content, tag: language}
}

// IsZero reports whether v is unbound or a type error.
func (v Value) IsZero() bool { return v.kind == kindNone }

// IsNumeric reports whether v is a valid number.
func (v Value) IsNumeric() bool { return v.kind >= kindInteger && v.kind <= kindDouble }

// Size is about how many bytes a value holds, and so what reading it costs. A
// number that does not fit a word counts as the largest, whose arithmetic takes milliseconds.
func (v *Value) Size() int {
	if v.big != nil {
		return len(v.text) + maxDigits
	}
	return len(v.text)
}

func (v Value) isExact() bool    { return v.kind == kindInteger || v.kind == kindDecimal }
func (v Value) isCalendar() bool { return v.kind >= kindYear && v.kind <= kindDateTime }
func (v Value) isString() bool   { return v.kind == kindString || v.kind == kindText }
func (v Value) isLiteral() bool  { return v.kind > kindIRI }

// Term returns the term that v came from, or the canonical form of a computed value.
func (v Value) Term() rdf.Term {
	switch v.kind {
	case kindNone:
		return rdf.Term{}
	case kindIRI:
		return rdf.IRI(v.text)
	case kindBlank:
		return rdf.Blank(v.text)
	case kindString, kindText:
		return rdf.Term{Kind: rdf.KindLiteral, Value: v.text, Language: v.tag}
	}
	return rdf.Typed(v.lexical(), v.datatype())
}

// Str returns what STR gives; ok is false for a blank node and the zero Value.
func (v Value) Str() (lexical string, ok bool) {
	if v.kind == kindNone || v.kind == kindBlank {
		return "", false
	}
	return v.lexical(), true
}

// EffectiveBoolean returns the truth of v as a condition; ok is false on a type error.
func (v Value) EffectiveBoolean() (truth, ok bool) {
	switch v.kind {
	case kindBoolean, kindInteger, kindDecimal:
		return v.number != 0 || v.big != nil, true
	case kindFloat, kindDouble:
		number := v.float()
		return number != 0 && !math.IsNaN(number), true
	case kindString, kindText:
		return v.text != "", true
	case kindOpaque:
		// An invalid number or boolean is false, not an error.
		declared := Value{kind: datatypeOf(v.tag).kind}
		return false, declared.IsNumeric() || declared.kind == kindBoolean
	}
	return false, false
}

// Not is the operator "!".
func Not(v Value) Value {
	truth, ok := v.EffectiveBoolean()
	if !ok {
		return Value{}
	}
	return Boolean(!truth)
}

func (v Value) lexical() string {
	if v.text != "" {
		return v.text
	}
	return v.canonical()
}

func (v Value) canonical() string {
	switch {
	case v.kind == kindBoolean:
		return strconv.FormatBool(v.number != 0)
	case v.isExact():
		return formatExact(v)
	case v.IsNumeric():
		return formatFloat(v)
	case v.isCalendar():
		return formatCalendar(v)
	case v.kind == kindDuration:
		return formatDuration(v)
	}
	return v.text
}

func (v Value) datatype() string {
	switch {
	case v.kind == kindText:
		return rdf.RDFLangString
	case v.tag != "":
		return v.tag
	}
	return primitiveDatatypes[v.kind]
}

// typed gives a computed value a derived datatype.
func (v Value) typed(datatype string) Value {
	if !v.IsZero() {
		v.tag = datatype
	}
	return v
}

// computed forgets the term that a number, boolean or date came from.
func (v Value) computed() Value {
	v.text, v.tag = "", ""
	return v
}
