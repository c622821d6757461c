package syntax

import (
	"slices"
	"strings"

	"github.com/ricograph/ricograph/internal/rdf"
)

// jsonldLayout writes flattened JSON-LD, compacted by prefixes alone. Every
// literal is written as a string, so that its lexical form survives.
type jsonldLayout struct {
	prefixes prefixTable
	// graph is the named graph whose object is open.
	graph rdf.Term
	// inForce is the prefixes, or none within an object that has cancelled the context.
	inForce prefixTable
	// needsComma tells that the open array has an element.
	needsComma bool
}

// isJSONLDPrefix knows that JSON-LD 1.1 takes a term for a prefix only if its IRI ends with a delimiter.
func isJSONLDPrefix(prefix rdf.Prefix) bool {
	scheme, rest, _ := strings.Cut(prefix.Namespace, ":")
	return isName(prefix.Name, isNameLetter) && strings.TrimRight(prefix.Namespace, "/#") != prefix.Namespace &&
		strings.HasPrefix(rest, "//") && scheme != prefix.Name
}

func (j *jsonldLayout) begin(out []byte) []byte {
	out = append(out, "{\n  \"@context\": {"...)
	for i, prefix := range j.prefixes {
		if i > 0 {
			out = append(out, ',')
		}
		out = rdf.AppendJSONString(append(out, "\n    \""+prefix.Name+`": `...), prefix.Namespace)
	}
	j.inForce = j.prefixes
	return append(out, "\n  },\n  \"@graph\": ["...)
}

func (j *jsonldLayout) end(out []byte) []byte { return append(j.closeGraph(out), "\n  ]\n}\n"...) }

func (j *jsonldLayout) closeGraph(out []byte) []byte {
	if j.graph.IsZero() {
		return out
	}
	j.graph, j.inForce = rdf.Term{}, j.prefixes
	return append(out, "\n    ]}"...)
}

func (j *jsonldLayout) describe(out []byte, quads []rdf.Quad) ([]byte, error) {
	if graph := quads[0].Graph; graph != j.graph {
		if out = j.closeGraph(out); !graph.IsZero() {
			out = append(j.openObject(out, "\n    ", graph, j.looksCompact(graph)), `, "@graph": [`...)
			j.graph, j.needsComma = graph, false
		}
	}
	margin, outside := "\n    ", j.inForce
	if !j.graph.IsZero() {
		margin = "\n      "
	}
	out = j.openObject(out, margin, quads[0].Subject, slices.ContainsFunc(quads, func(quad rdf.Quad) bool {
		return j.looksCompact(quad.Subject) || j.looksCompact(quad.Predicate) || j.looksCompact(quad.Object)
	}))
	sortByPredicate(quads)
	for len(quads) > 0 {
		count := 1
		for count < len(quads) && quads[count].Predicate == quads[0].Predicate {
			count++
		}
		out = j.property(append(append(append(out, ','), margin...), "  "...), quads[:count])
		quads = quads[count:]
	}
	j.inForce, j.needsComma = outside, true
	return append(append(out, margin...), '}'), nil
}

func (j *jsonldLayout) openObject(out []byte, margin string, id rdf.Term, cancelContext bool) []byte {
	if j.needsComma {
		out = append(out, ',')
	}
	if out = append(append(out, margin...), '{'); cancelContext {
		out, j.inForce = append(out, `"@context": null, `...), nil
	}
	return j.identifier(append(out, `"@id": `...), id)
}

// looksCompact finds an IRI such as <unit:1>, which a reader would expand by the prefix "unit".
func (j *jsonldLayout) looksCompact(term rdf.Term) bool {
	iri := term.Datatype
	if term.Kind == rdf.KindIRI {
		iri = term.Value
	}
	scheme, rest, found := strings.Cut(iri, ":")
	return found && !strings.HasPrefix(rest, "//") && j.inForce.declares(scheme)
}

func (j *jsonldLayout) property(out []byte, quads []rdf.Quad) []byte {
	write := j.value
	if quads[0].Predicate.Value == rdf.RDFType &&
		!slices.ContainsFunc(quads, func(quad rdf.Quad) bool { return quad.Object.Kind == rdf.KindLiteral }) {
		out, write = append(out, `"@type": `...), j.identifier
	} else {
		out = append(j.identifier(out, quads[0].Predicate), ": "...)
	}
	if len(quads) == 1 {
		return write(out, quads[0].Object)
	}
	separator := "["
	for i := range quads {
		out, separator = write(append(out, separator...), quads[i].Object), ", "
	}
	return append(out, ']')
}

func (j *jsonldLayout) identifier(out []byte, node rdf.Term) []byte {
	if node.Kind == rdf.KindBlank {
		return rdf.AppendJSONString(out, "_:"+node.Value)
	}
	name, local, found := j.inForce.shorten(node.Value, func(local string) bool { return local != "" && !strings.HasPrefix(local, "//") })
	if found {
		return rdf.AppendJSONString(out, name+":"+local)
	}
	return rdf.AppendJSONString(out, node.Value)
}

func (j *jsonldLayout) value(out []byte, object rdf.Term) []byte {
	switch {
	case object.Kind != rdf.KindLiteral:
		out = j.identifier(append(out, `{"@id": `...), object)
	case object.Language != "":
		out = rdf.AppendJSONString(append(out, `{"@value": `...), object.Value)
		out = rdf.AppendJSONString(append(out, `, "@language": `...), object.Language)
	case object.Datatype != "":
		out = rdf.AppendJSONString(append(out, `{"@value": `...), object.Value)
		out = j.identifier(append(out, `, "@type": `...), rdf.IRI(object.Datatype))
	default:
		return rdf.AppendJSONString(out, object.Value)
	}
	return append(out, '}')
}
