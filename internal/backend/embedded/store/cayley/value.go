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
