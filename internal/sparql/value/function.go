package value

import (
	"crypto/md5"
	"crypto/sha1"
	"crypto/sha256"
	"crypto/sha512"
	"strings"
	"time"

	"github.com/ricograph/ricograph/internal/rdf"
)

// Variadic is the MaxArguments of a function that takes any number.
const Variadic = -1

// Function is a built-in function or a cast.
type Function struct {
	MinArguments, MaxArguments int
	// Deterministic tells that the same arguments give the same result throughout one query.
	Deterministic bool

	apply func(*Environment, []Value) (Value, error)
}

// Call applies the function. A type error is the zero Value, as is a wrong
// number of arguments. An error means that the true answer cannot be given, and
// must end the query. Call does not keep the slice.
func (f Function) Call(environment *Environment, arguments []Value) (Value, error) {
	if len(arguments) < f.MinArguments || f.MaxArguments != Variadic && len(arguments) > f.MaxArguments {
		return Value{}, nil
	}
	for i := range arguments {
		if arguments[i].IsZero() {
			return Value{}, nil
		}
	}
	return f.apply(environment, arguments)
}

// Builtin returns a function by its upper-case keyword. The forms that do not
// evaluate all their arguments (BOUND, IF, COALESCE, IN, EXISTS) are not functions.
func Builtin(keyword string) (Function, bool) {
	function, found := builtins[keyword]
	return function, found
}

var builtins = map[string]Function{
	"STR":       unary(str),
	"LANG":      unary(language),
	"DATATYPE":  unary(datatypeIRI),
	"STRLANG":   binary(withLanguage),
	"STRDT":     binary(withDatatype),
	"SAMETERM":  binary(func(a, b Value) Value { return Boolean(a.Term() == b.Term()) }),
	"ISIRI":     predicate(isIRI),
	"ISURI":     predicate(isIRI),
	"ISBLANK":   predicate(func(v Value) bool { return v.kind == kindBlank }),
	"ISLITERAL": predicate(Value.isLiteral),
	"ISNUMERIC": predicate(Value.IsNumeric),
	"IRI":       infallible(1, 1, (*Environment).iri),
	"URI":       infallible(1, 1, (*Environment).iri),

	"BNODE":   fresh(infallible(0, 1, (*Environment).blankNode)),
	"RAND":    fresh(nullary(randomDouble)),
	"UUID":    fresh(nullary(func() Value { return Value{kind: kindIRI, text: "urn:uuid:" + randomUUID()} })),
	"STRUUID": fresh(nullary(func() Value { return String(randomUUID()) })),

	"ABS":   unary(absolute),
	"CEIL":  unary(ceiling),
	"FLOOR": unary(floor),
	"ROUND": unary(round),

	"STRLEN":         unary(length),
	"SUBSTR":         infallible(2, 3, substring),
	"UCASE":          unary(upperCase),
	"LCASE":          unary(lowerCase),
	"STRSTARTS":      binary(stringTest(strings.HasPrefix)),
	"STRENDS":        binary(stringTest(strings.HasSuffix)),
	"CONTAINS":       binary(stringTest(contains)),
	"STRBEFORE":      binary(before),
	"STRAFTER":       binary(after),
	"LANGMATCHES":    binary(languageMatches),
	"ENCODE_FOR_URI": fallible(1, 1, encodeForURI),
	"CONCAT":         fallible(0, Variadic, concatenate),
	"REGEX":          fallible(2, 3, (*Environment).matches),
	"REPLACE":        fallible(3, 4, (*Environment).replace),

	"NOW":      infallible(0, 0, func(e *Environment, _ []Value) Value { return e.now }),
	"YEAR":     unary(calendarField(kindYear, time.Time.Year)),
	"MONTH":    unary(calendarField(kindYearMonth, monthNumber)),
	"DAY":      unary(calendarField(kindDate, time.Time.Day)),
	"HOURS":    unary(calendarField(kindDateTime, time.Time.Hour)),
	"MINUTES":  unary(calendarField(kindDateTime, time.Time.Minute)),
	"SECONDS":  unary(seconds),
	"TIMEZONE": unary(zoneDuration),
	"TZ":       unary(zoneText),

	"MD5":    unary(digest(md5.New)),
	"SHA1":   unary(digest(sha1.New)),
	"SHA256": unary(digest(sha256.New)),
	"SHA384": unary(digest(sha512.New384)),
	"SHA512": unary(digest(sha512.New)),
}

func fallible(least, most int, apply func(*Environment, []Value) (Value, error)) Function {
	return Function{MinArguments: least, MaxArguments: most, Deterministic: true, apply: apply}
}

func infallible(least, most int, apply func(*Environment, []Value) Value) Function {
	return fallible(least, most, func(e *Environment, arguments []Value) (Value, error) { return apply(e, arguments), nil })
}

func nullary(apply func() Value) Function {
	return fallible(0, 0, func(*Environment, []Value) (Value, error) { return apply(), nil })
}

func unary(apply func(Value) Value) Function {
	return fallible(1, 1, func(_ *Environment, arguments []Value) (Value, error) { return apply(arguments[0]), nil })
}

func binary(apply func(a, b Value) Value) Function {
	return fallible(2, 2, func(_ *Environment, arguments []Value) (Value, error) {
		return apply(arguments[0], arguments[1]), nil
	})
}

func predicate(test func(Value) bool) Function {
	return unary(func(v Value) Value { return Boolean(test(v)) })
}

func fresh(function Function) Function {
	function.Deterministic = false
	return function
}

func isIRI(v Value) bool { return v.kind == kindIRI }

func str(v Value) Value {
	if lexical, ok := v.Str(); ok {
		return String(lexical)
	}
	return Value{}
}

func language(v Value) Value {
	switch {
	case v.kind == kindText:
		return String(v.tag)
	case v.isLiteral():
		return String("")
	}
	return Value{}
}

func datatypeIRI(v Value) Value {
	if !v.isLiteral() {
		return Value{}
	}
	return Value{kind: kindIRI, text: v.datatype()}
}

func withLanguage(lexical, tag Value) Value {
	if lexical.kind != kindString || tag.kind != kindString || !rdf.IsLanguageTag(tag.text) {
		return Value{}
	}
	return FromTerm(rdf.Text(lexical.text, tag.text))
}

func withDatatype(lexical, iri Value) Value {
	if lexical.kind != kindString || iri.kind != kindIRI || iri.text == rdf.RDFLangString {
		return Value{}
	}
	return FromTerm(rdf.Typed(lexical.text, iri.text))
}
