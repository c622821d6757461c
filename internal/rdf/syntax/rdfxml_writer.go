package syntax

import (
	"encoding/xml"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/ricograph/ricograph/internal/rdf"
)

// localPrefix is declared on each property element whose namespace has no prefix.
const localPrefix = "ns"

// rdfxmlLayout writes each subject as one node element, without nesting.
type rdfxmlLayout struct {
	prefixes prefixTable
	err      error
}

func newRDFXMLLayout(prefixes []rdf.Prefix) *rdfxmlLayout {
	return &rdfxmlLayout{prefixes: newPrefixTable(append([]rdf.Prefix{{Name: "rdf", Namespace: rdf.RDF}}, prefixes...), isXMLPrefix)}
}

func isXMLPrefix(prefix rdf.Prefix) bool {
	return isPortableXMLName(prefix.Name) && prefix.Name != localPrefix &&
		!strings.HasPrefix(strings.ToLower(prefix.Name), "xml") && !isReservedNamespace(prefix.Namespace)
}

func isReservedNamespace(namespace string) bool {
	return namespace == xmlNamespace || namespace == "http://www.w3.org/2000/xmlns/"
}

func (x *rdfxmlLayout) begin(out []byte) []byte {
	out = append(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<rdf:RDF"...)
	for _, prefix := range x.prefixes {
		out = x.attribute(append(out, "\n   "...), "xmlns:"+prefix.Name, prefix.Namespace)
	}
	return append(out, ">\n"...)
}

func (x *rdfxmlLayout) end(out []byte) []byte { return append(out, "</rdf:RDF>\n"...) }

func (x *rdfxmlLayout) describe(out []byte, quads []rdf.Quad) ([]byte, error) {
	sortByPredicate(quads)
	subject, element := quads[0].Subject, "rdf:Description"
	if class := quads[0].Object; quads[0].Predicate.Value == rdf.RDFType && class.Kind == rdf.KindIRI {
		if name, local, found := x.prefixes.shorten(class.Value, isPortableXMLName); found && !isReserved(class.Value, "li", "Description") {
			element, quads = name+":"+local, quads[1:]
		}
	}
	out = append(x.reference(append(append(out, "  <"...), element...), "rdf:about", subject), ">\n"...)
	for i := range quads {
		if out = x.property(out, quads[i].Predicate.Value, quads[i].Object); x.err != nil {
			break
		}
	}
	if x.err != nil {
		return out, fmt.Errorf("cannot write %.200s as RDF/XML: %w; choose another format, such as turtle", subject, x.err)
	}
	return append(append(append(out, "  </"...), element...), ">\n"...), nil
}

func (x *rdfxmlLayout) property(out []byte, predicate string, object rdf.Term) []byte {
	name, local, declared := x.prefixes.shorten(predicate, isPortableXMLName)
	if !declared {
		name, local = localPrefix, trailingXMLName(predicate)
	}
	namespace := strings.TrimSuffix(predicate, local)
	if local == "" || isReservedNamespace(namespace) || isReserved(predicate, "li", "Description") {
		x.err = fmt.Errorf("%w the property <%.200s> as the name of an element", rdf.ErrNotXML, predicate)
	}
	element := name + ":" + local
	if out = append(append(out, "    <"...), element...); !declared {
		out = x.attribute(out, "xmlns:"+localPrefix, namespace)
	}
	switch {
	case object.Kind != rdf.KindLiteral:
		return append(x.reference(out, "rdf:resource", object), "/>\n"...)
	case object.Language != "":
		out = x.attribute(out, "xml:lang", object.Language)
	case object.Datatype != "":
		out = x.attribute(out, "rdf:datatype", object.Datatype)
	}
	out = x.text(append(out, '>'), object.Value, false)
	return append(append(append(out, "</"...), element...), ">\n"...)
}

// reference names a node. A label gets a letter before it, since an XML name cannot start with a digit.
func (x *rdfxmlLayout) reference(out []byte, iriAttribute string, node rdf.Term) []byte {
	if node.Kind == rdf.KindBlank {
		return x.attribute(out, "rdf:nodeID", "b"+node.Value)
	}
	return x.attribute(out, iriAttribute, node.Value)
}

func (x *rdfxmlLayout) attribute(out []byte, name, value string) []byte {
	out = append(append(append(out, ' '), name...), `="`...)
	return append(x.text(out, value, true), '"')
}

func (x *rdfxmlLayout) text(out []byte, text string, inAttribute bool) []byte {
	out, err := rdf.AppendXMLText(out, text, inAttribute)
	if x.err == nil {
		x.err = err
	}
	return out
}

// trailingXMLName returns the longest end of an IRI that can be an element's local name.
func trailingXMLName(iri string) string {
	before := strings.TrimRightFunc(iri, func(c rune) bool { return isNameCharacter(c) || c == '.' })
	for name := iri[len(before):]; name != ""; {
		if isPortableXMLName(name) {
			return name
		}
		_, size := utf8.DecodeRuneInString(name)
		name = name[size:]
	}
	return ""
}

// isPortableXMLName also asks encoding/xml which, like many parsers, knows only the letters of XML's fourth edition.
func isPortableXMLName(name string) bool {
	if !isXMLName(name) {
		return false
	}
	if utf8.RuneCountInString(name) == len(name) {
		return true
	}
	_, err := xml.NewDecoder(strings.NewReader("<" + name + "/>")).RawToken()
	return err == nil
}
