package syntax

import (
	"io"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/internal/rdf"
)

const (
	// flushBytes is how much output is gathered for one write.
	flushBytes = 64 << 10
	// maxDescription is how many statements about one subject are held for sorting. More start a new description.
	maxDescription = 10_000
)

// layout writes one format. Each method appends to out.
type layout interface {
	begin(out []byte) []byte
	// describe writes quads that share their graph and subject.
	describe(out []byte, quads []rdf.Quad) ([]byte, error)
	end(out []byte) []byte
}

// Writer writes a document as a stream. Any order of quads gives the same
// dataset, but the result reads best if they are grouped by graph and subject.
// A format that does not hold graphs gets each quad's triple.
type Writer struct {
	destination io.Writer
	format      Format
	layout      layout
	description []rdf.Quad
	out         []byte
	err         error
}

// NewWriter starts a document. Formats that have prefixes declare and use the given ones.
func NewWriter(destination io.Writer, format Format, prefixes []rdf.Prefix) *Writer {
	w := &Writer{destination: destination, format: format}
	switch format {
	case NQuads, NTriples:
		w.layout = lineLayout{}
	case Turtle, TriG:
		w.layout = &turtleLayout{prefixes: newPrefixTable(prefixes, isTurtlePrefix)}
	case RDFXML:
		w.layout = newRDFXMLLayout(prefixes)
	case JSONLD:
		w.layout = &jsonldLayout{prefixes: newPrefixTable(prefixes, isJSONLDPrefix)}
	}
	w.out = w.layout.begin(nil)
	return w
}

// Write adds a quad. An error may concern an earlier quad, and is final.
func (w *Writer) Write(quad rdf.Quad) error {
	if !w.format.HoldsGraphs() {
		quad.Graph = rdf.Term{}
	}
	if held := w.description; len(held) > 0 &&
		(held[0].Subject != quad.Subject || held[0].Graph != quad.Graph || len(held) >= maxDescription) {
		w.describe()
	}
	if len(w.out) >= flushBytes {
		w.flush()
	}
	if w.err == nil {
		w.description = append(w.description, quad)
	}
	return w.err
}

// Close ends the document; it does not close the destination. Leave it out after
// a failure elsewhere, so that part of the data does not look like all of it.
func (w *Writer) Close() error {
	if len(w.description) > 0 {
		w.describe()
	}
	w.out = w.layout.end(w.out)
	w.flush()
	return w.err
}

func (w *Writer) describe() {
	for i := range w.description {
		quad := &w.description[i]
		for _, term := range [...]*rdf.Term{&quad.Subject, &quad.Object, &quad.Graph} {
			if term.Kind == rdf.KindBlank {
				term.Value = WritableLabel(term.Value)
			}
		}
	}
	if w.err == nil {
		w.out, w.err = w.layout.describe(w.out, w.description)
	}
	w.description = w.description[:0]
}

func (w *Writer) flush() {
	if w.err == nil && len(w.out) > 0 {
		_, w.err = w.destination.Write(w.out)
	}
	w.out = w.out[:0]
}

// sortByPredicate puts rdf:type first, and keeps the order of each predicate's objects.
func sortByPredicate(quads []rdf.Quad) {
	key := func(quad *rdf.Quad) string {
		if quad.Predicate.Value == rdf.RDFType {
			return ""
		}
		return quad.Predicate.Value
	}
	slices.SortStableFunc(quads, func(a, b rdf.Quad) int { return strings.Compare(key(&a), key(&b)) })
}

// prefixTable holds prefixes with distinct names, in the order given.
type prefixTable []rdf.Prefix

func newPrefixTable(prefixes []rdf.Prefix, usable func(rdf.Prefix) bool) (table prefixTable) {
	for _, prefix := range prefixes {
		// Word search is for queries, and no data uses its prefix.
		if prefix.Namespace != rdf.JenaText && rdf.CheckIRI(prefix.Namespace) == nil && usable(prefix) && !table.declares(prefix.Name) {
			table = append(table, prefix)
		}
	}
	return table
}

func (t prefixTable) declares(name string) bool {
	return slices.ContainsFunc(t, func(prefix rdf.Prefix) bool { return prefix.Name == name })
}

// shorten splits an IRI at the longest namespace that leaves an allowed local part.
func (t prefixTable) shorten(iri string, allowed func(local string) bool) (name, local string, found bool) {
	for _, prefix := range t {
		rest, matches := strings.CutPrefix(iri, prefix.Namespace)
		if matches && (!found || len(rest) < len(local)) && allowed(rest) {
			name, local, found = prefix.Name, rest, true
		}
	}
	return name, local, found
}

// lineLayout writes N-Triples and N-Quads.
type lineLayout struct{}

func (lineLayout) begin(out []byte) []byte { return out }
func (lineLayout) end(out []byte) []byte   { return out }

func (lineLayout) describe(out []byte, quads []rdf.Quad) ([]byte, error) {
	for i := range quads {
		quad := &quads[i]
		out = append(quad.Subject.Append(out), ' ')
		out = append(quad.Predicate.Append(out), ' ')
		out = append(quad.Object.Append(out), ' ')
		if !quad.Graph.IsZero() {
			out = append(quad.Graph.Append(out), ' ')
		}
		out = append(out, ".\n"...)
	}
	return out, nil
}
