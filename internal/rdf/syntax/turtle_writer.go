package syntax

import (
	"strings"

	"github.com/ricograph/ricograph/internal/rdf"
)

const turtleIndent = "    "

// turtleLayout writes Turtle, and TriG when quads have graphs.
type turtleLayout struct {
	prefixes prefixTable
	// graph is the one whose brace is open.
	graph rdf.Term
}

func isTurtlePrefix(prefix rdf.Prefix) bool {
	return prefix.Name == "" || isName(prefix.Name, isNameLetter) && !strings.HasSuffix(prefix.Name, ".")
}

func (t *turtleLayout) begin(out []byte) []byte {
	for _, prefix := range t.prefixes {
		out = append(out, "@prefix "+prefix.Name+": <"+prefix.Namespace+"> .\n"...)
	}
	return out
}

func (t *turtleLayout) end(out []byte) []byte {
	if t.graph.IsZero() {
		return out
	}
	return append(out, "}\n"...)
}

func (t *turtleLayout) describe(out []byte, quads []rdf.Quad) ([]byte, error) {
	if graph := quads[0].Graph; graph != t.graph {
		out, t.graph = t.end(out), graph
		if !graph.IsZero() {
			out = append(t.term(append(out, '\n'), graph), " {"...)
		}
	}
	margin := "\n"
	if !t.graph.IsZero() {
		margin = "\n" + turtleIndent
	}
	sortByPredicate(quads)
	out = t.term(append(out, margin...), quads[0].Subject)
	for i := range quads {
		predicate := quads[i].Predicate
		switch {
		case i == 0 && predicate.Value == rdf.RDFType:
			out = append(out, " a "...)
		case i > 0 && predicate == quads[i-1].Predicate && predicate.Value == rdf.RDFType:
			out = append(out, ", "...)
		case i > 0 && predicate == quads[i-1].Predicate:
			out = append(append(append(out, ','), margin...), turtleIndent+turtleIndent...)
		default:
			if i > 0 {
				out = append(out, " ;"...)
			}
			out = append(t.term(append(append(out, margin...), turtleIndent...), predicate), ' ')
		}
		out = t.term(out, quads[i].Object)
	}
	return append(out, " .\n"...), nil
}

func (t *turtleLayout) term(out []byte, term rdf.Term) []byte {
	switch {
	case term.Kind == rdf.KindIRI:
		if name, local, found := t.prefixes.shorten(term.Value, isPlainLocalName); found {
			return append(append(append(out, name...), ':'), local...)
		}
	case rdf.IsBareLiteral(term):
		return append(out, term.Value...)
	case term.Datatype != "":
		return t.term(append(rdf.AppendQuoted(out, term.Value), "^^"...), rdf.IRI(term.Datatype))
	}
	return term.Append(out)
}

func isPlainLocalName(local string) bool { return local == "" || isLabel(local) }
