package cayley

import (
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/cayleygraph/quad"

	"github.com/ricograph/ricograph/internal/rdf"
)

// valueOf keeps a typed literal away from Cayley's native values, which would
// change its lexical form. Cayley tells values apart by a hash of their N-Quads
// form, which differs for any two terms: each kind has its own first character,
// and a literal's text ends at the first quote that is not escaped.
func valueOf(term rdf.Term) quad.Value {
	switch {
	case term.Kind == rdf.KindIRI:
		return quad.IRI(term.Value)
	case term.Kind == rdf.KindBlank:
		return quad.BNode(term.Value)
	case term.Language != "":
		return quad.LangString{Value: quad.String(term.Value), Lang: term.Language}
	case term.Datatype != "":
		return quad.TypedString{Value: quad.String(term.Value), Type: quad.IRI(term.Datatype)}
	}
	return quad.String(term.Value)
}

// termOf also reads the native values that Cayley's own loader makes of some typed literals.
func termOf(value quad.Value) (rdf.Term, error) {
	switch value := value.(type) {
	case quad.IRI:
		return rdf.IRI(string(value)), nil
	case quad.BNode:
		return rdf.Blank(string(value)), nil
	case quad.String:
		return rdf.String(string(value)), nil
	case quad.LangString:
		return rdf.Text(string(value.Value), value.Lang), nil
	case quad.TypedString:
		return rdf.Typed(string(value.Value), string(value.Type)), nil
	case quad.Int:
		return rdf.Typed(strconv.FormatInt(int64(value), 10), rdf.XSDInteger), nil
	case quad.Float:
		return rdf.Typed(infinities.Replace(strconv.FormatFloat(float64(value), 'E', -1, 64)), rdf.XSDDouble), nil
	case quad.Bool:
		return rdf.Typed(strconv.FormatBool(bool(value)), rdf.XSDBoolean), nil
	case quad.Time:
		return rdf.Typed(time.Time(value).UTC().Format(time.RFC3339Nano), rdf.XSDDateTime), nil
	}
	return rdf.Term{}, fmt.Errorf("another program wrote %v, which is a %T and not an RDF term", value, value)
}

// infinities turns Go's spelling into that of XML Schema.
var infinities = strings.NewReplacer("+Inf", "INF", "-Inf", "-INF")

// The fields of Cayley's protocol buffer for a value, as their tags. The last two hold a message of two texts.
const (
	fieldString   = 2<<3 | 2
	fieldIRI      = 3<<3 | 2
	fieldBlank    = 4<<3 | 2
	fieldTyped    = 5<<3 | 2
	fieldLanguage = 6<<3 | 2
)

// appendValue is pquads.MarshalValue(valueOf(term)), without its allocations.
func appendValue(out []byte, term rdf.Term) []byte {
	field, qualifier := byte(fieldString), term.Language+term.Datatype
	switch {
	case term.Kind == rdf.KindIRI:
		field = fieldIRI
	case term.Kind == rdf.KindBlank:
		field = fieldBlank
	case term.Language != "":
		field = fieldLanguage
	case term.Datatype != "":
		field = fieldTyped
	}
	if qualifier == "" {
		return appendText(append(out, field), term.Value)
	}
	pair := make([]byte, 0, 256)
	if term.Value != "" {
		pair = appendText(append(pair, 1<<3|2), term.Value)
	}
	return appendText(append(out, field), appendText(append(pair, 2<<3|2), qualifier))
}
