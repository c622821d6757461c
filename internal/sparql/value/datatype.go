package value

import (
	"math"

	"github.com/ricograph/ricograph/internal/rdf"
)

const xsdDateTimeStamp = rdf.XSD + "dateTimeStamp"

// datatype is a kind of value, perhaps restricted.
type datatype struct {
	kind kind
	// allows is nil for a primitive type.
	allows func(Value) bool
}

var primitiveDatatypes = [kindOpaque + 1]string{
	kindInteger: rdf.XSDInteger, kindDecimal: rdf.XSDDecimal, kindFloat: rdf.XSDFloat, kindDouble: rdf.XSDDouble,
	kindYear: rdf.XSDGYear, kindYearMonth: rdf.XSDGYearMonth, kindDate: rdf.XSDDate, kindDateTime: rdf.XSDDateTime,
	kindDuration: xsdDuration, kindBoolean: rdf.XSDBoolean, kindString: rdf.XSDString,
}

var datatypes = func() map[string]datatype {
	var unbounded Value
	all := map[string]datatype{
		rdf.XSD + "long":               integersBetween(Integer(math.MinInt64), Integer(math.MaxInt64)),
		rdf.XSDInt:                     integersBetween(Integer(math.MinInt32), Integer(math.MaxInt32)),
		rdf.XSD + "short":              integersBetween(Integer(math.MinInt16), Integer(math.MaxInt16)),
		rdf.XSD + "byte":               integersBetween(Integer(math.MinInt8), Integer(math.MaxInt8)),
		rdf.XSD + "unsignedLong":       integersBetween(Integer(0), parseExact("18446744073709551615", kindInteger)),
		rdf.XSD + "unsignedInt":        integersBetween(Integer(0), Integer(math.MaxUint32)),
		rdf.XSD + "unsignedShort":      integersBetween(Integer(0), Integer(math.MaxUint16)),
		rdf.XSD + "unsignedByte":       integersBetween(Integer(0), Integer(math.MaxUint8)),
		rdf.XSD + "nonNegativeInteger": integersBetween(Integer(0), unbounded),
		rdf.XSD + "positiveInteger":    integersBetween(Integer(1), unbounded),
		rdf.XSD + "nonPositiveInteger": integersBetween(unbounded, Integer(0)),
		rdf.XSD + "negativeInteger":    integersBetween(unbounded, Integer(-1)),
		xsdDateTimeStamp:               {kindDateTime, func(v Value) bool { return v.zone != noZone }},
		xsdDayTimeDuration:             {kindDuration, func(v Value) bool { return v.months == 0 }},
		xsdYearMonthDuration:           {kindDuration, func(v Value) bool { return !v.hasDayTime() }},
	}
	for primitive, iri := range primitiveDatatypes {
		if iri != "" {
			all[iri] = datatype{kind: kind(primitive)}
		}
	}
	return all
}()

func integersBetween(least, greatest Value) datatype {
	return datatype{kindInteger, func(v Value) bool {
		return (least.IsZero() || compareExact(v, least) >= 0) && (greatest.IsZero() || compareExact(v, greatest) <= 0)
	}}
}

// datatypeOf returns the zero datatype, which parses nothing, for an unknown IRI.
func datatypeOf(iri string) datatype { return datatypes[iri] }

// parse returns a computed value, or the zero Value for an invalid lexical form.
func (d datatype) parse(lexical string) Value {
	var parsed Value
	switch d.kind {
	case kindInteger, kindDecimal:
		parsed = parseExact(lexical, d.kind)
	case kindFloat, kindDouble:
		parsed = parseFloat(lexical, d.kind)
	case kindYear, kindYearMonth, kindDate, kindDateTime:
		parsed = parseCalendar(lexical, d.kind)
	case kindDuration:
		parsed = parseDuration(lexical)
	case kindBoolean:
		parsed = parseBoolean(lexical)
	case kindString:
		parsed = String(lexical)
	}
	return d.restrict(parsed)
}

func (d datatype) restrict(v Value) Value {
	if v.IsZero() || d.allows != nil && !d.allows(v) {
		return Value{}
	}
	return v
}

func parseBoolean(lexical string) Value {
	switch lexical {
	case "true", "1":
		return Boolean(true)
	case "false", "0":
		return Boolean(false)
	}
	return Value{}
}
