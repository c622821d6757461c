package syntax

import (
	"encoding/json"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/piprate/json-gold/ld"

	"github.com/ricograph/ricograph/internal/rdf"
)

// This file turns expanded JSON-LD into quads. json-gold's own ToRDF is not
// used: it drops, without a word, statements whose IRIs it does not like.

// leastDouble is the size from which JSON-LD reads even a whole number as an xsd:double.
const leastDouble = 1e21

type jsonObject = map[string]any

func objectsOf(tree any) (objects []jsonObject) {
	for _, element := range ld.Arrayify(tree) {
		if object, ok := element.(jsonObject); ok {
			objects = append(objects, object)
		}
	}
	return objects
}

func (p *jsonldParser) emit(subject rdf.Term, predicate string, object, graph rdf.Term) {
	p.position.state(p.handle, statement(subject, predicate, object, graph), p.position.tokenLine())
}

func (p *jsonldParser) identifier(id string) rdf.Term {
	if label, isBlank := strings.CutPrefix(id, "_:"); isBlank {
		return p.blanks.named(label)
	}
	return rdf.IRI(p.checked(id))
}

func (p *jsonldParser) checked(iri string) string {
	iri = p.position.mended(iri)
	if err := rdf.CheckIRI(iri); err != nil {
		p.position.fail("%v", err)
	}
	return iri
}

// node states all that a node object says, and returns the node.
func (p *jsonldParser) node(object jsonObject, graph rdf.Term) (subject rdf.Term) {
	if id, found := object["@id"].(string); found {
		subject = p.identifier(id)
	} else {
		subject = p.blanks.fresh()
	}
	for _, class := range ld.Arrayify(object["@type"]) {
		if id, ok := class.(string); ok {
			p.emit(subject, rdf.RDFType, p.identifier(id), graph)
		}
	}
	p.properties(object, graph, func(predicate string, value rdf.Term) { p.emit(subject, predicate, value, graph) })
	reverse, _ := object["@reverse"].(jsonObject)
	p.properties(reverse, graph, func(predicate string, value rdf.Term) {
		if value.Kind == rdf.KindLiteral {
			p.position.fail("the reverse property <%s> has a literal as its value", predicate)
		}
		p.emit(value, predicate, subject, graph)
	})
	for _, included := range objectsOf(object["@included"]) {
		p.node(included, graph)
	}
	for _, member := range objectsOf(object["@graph"]) {
		p.node(member, subject)
	}
	return subject
}

// properties passes over keywords, and over blank nodes, which RDF does not allow as predicates.
func (p *jsonldParser) properties(object jsonObject, graph rdf.Term, each func(predicate string, value rdf.Term)) {
	for _, key := range slices.Sorted(maps.Keys(object)) {
		if strings.HasPrefix(key, "@") || strings.HasPrefix(key, "_:") {
			continue
		}
		predicate := p.checked(key)
		for _, value := range objectsOf(object[key]) {
			each(predicate, p.value(value, graph))
		}
	}
}

func (p *jsonldParser) value(object jsonObject, graph rdf.Term) rdf.Term {
	if content, found := object["@value"]; found {
		return p.literal(content, object)
	}
	members, isList := object["@list"]
	if !isList {
		return p.node(object, graph)
	}
	list := listBuilder{blanks: &p.blanks, emit: func(cell rdf.Term, predicate string, object rdf.Term) {
		p.emit(cell, predicate, object, graph)
	}}
	for _, member := range objectsOf(members) {
		list.add(p.value(member, graph))
	}
	return list.end()
}

func (p *jsonldParser) literal(content any, object jsonObject) rdf.Term {
	datatype, typed := object["@type"].(string)
	if datatype == "@json" {
		return rdf.Typed(canonicalJSON(content), rdf.RDF+"JSON")
	}
	var literal rdf.Term
	switch content := content.(type) {
	case string:
		language, tagged := object["@language"].(string)
		if tagged && !rdf.IsLanguageTag(language) {
			p.position.fail("expected a language tag such as en or fr-CA, found %.40q", language)
		}
		literal = rdf.Text(content, language)
	case bool:
		literal = rdf.Typed(strconv.FormatBool(content), rdf.XSDBoolean)
	case json.Number:
		literal = numberLiteral(content, datatype)
	default:
		p.position.fail("expected a string, number or boolean as @value")
	}
	if typed {
		return rdf.Typed(literal.Value, p.checked(datatype))
	}
	return literal
}

// numberLiteral follows JSON-LD, except that a number typed xsd:decimal keeps
// its digits: the standard's 1.5E0 is not a valid decimal, and could not be summed.
func numberLiteral(number json.Number, datatype string) rdf.Term {
	digits := string(number)
	approximate, _ := number.Float64() // Out of range, it is an infinity.
	whole := approximate == math.Trunc(approximate) && math.Abs(approximate) < leastDouble
	switch {
	case math.IsInf(approximate, 0):
		return rdf.Typed(digits, rdf.XSDDouble)
	case datatype == rdf.XSDDecimal || whole && datatype != rdf.XSDDouble:
		if strings.ContainsAny(digits, "eE") || datatype != rdf.XSDDecimal && strings.Contains(digits, ".") {
			digits = strconv.FormatFloat(approximate, 'f', -1, 64)
		}
		return rdf.Typed(digits, rdf.XSDInteger)
	}
	return rdf.Typed(ld.GetCanonicalDouble(approximate), rdf.XSDDouble)
}

// canonicalJSON sorts keys, drops white space and writes numbers as JavaScript does.
func canonicalJSON(tree any) string {
	// Neither step can fail on a tree that was decoded from JSON; a number out of range keeps its digits.
	encoded, _ := json.Marshal(tree)
	var withFloats any
	if json.Unmarshal(encoded, &withFloats) == nil {
		tree = withFloats
	}
	var out strings.Builder
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(tree)
	return strings.TrimSuffix(out.String(), "\n")
}
