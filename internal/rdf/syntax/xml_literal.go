package syntax

import (
	"cmp"
	"encoding/xml"
	"slices"
	"strings"
)

// These are the escapes of canonical XML, which also keep white space safe from a parser.
var (
	xmlTextEscaper      = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", "\r", "&#xD;")
	xmlAttributeEscaper = strings.NewReplacer("&", "&amp;", "<", "&lt;", `"`, "&quot;", "\t", "&#x9;", "\n", "&#xA;", "\r", "&#xD;")
)

// literalWriter copies an element's content as exclusive canonical XML with comments.
type literalWriter struct {
	reader *xmlReader
	out    strings.Builder
	// written holds the namespace declarations that are in force in the output.
	written namespaceScopes
}

// canonicalContent reads to the end of the open element.
func (r *xmlReader) canonicalContent() string {
	writer := literalWriter{reader: r, written: namespaceScopes{"xml": {xmlNamespace}}}
	writer.content()
	return writer.out.String()
}

func (w *literalWriter) content() {
	for token := w.reader.read(); token != nil; token = w.reader.read() {
		switch token := token.(type) {
		case *xmlElement:
			w.element(token)
		case xml.CharData:
			w.out.WriteString(xmlTextEscaper.Replace(string(token)))
		case xml.Comment:
			w.out.WriteString("<!--" + string(token) + "-->")
		case xml.ProcInst:
			w.out.WriteString("<?" + strings.TrimSuffix(token.Target+" "+string(token.Inst), " ") + "?>")
		}
		if w.out.Len() > maxTokenBytes {
			w.reader.overLimit("this XML literal is longer than the limit of %d MiB", maxTokenBytes>>20)
		}
		w.reader.check(w.reader.account.Fits(tokenCopies * w.out.Len()))
	}
}

func (w *literalWriter) element(element *xmlElement) {
	w.out.WriteString("<" + element.name.String())
	declared := w.declareNamespaces(element)
	slices.SortFunc(element.attributes, func(a, b xmlAttribute) int {
		return cmp.Or(strings.Compare(a.name.namespace, b.name.namespace), strings.Compare(a.name.local, b.name.local))
	})
	for _, attribute := range element.attributes {
		w.attribute(attribute.name.String(), attribute.value)
	}
	w.out.WriteString(">")
	w.content()
	w.out.WriteString("</" + element.name.String() + ">")
	w.written.unbind(declared)
}

// declareNamespaces writes the declarations that the element's own names need and the output lacks.
func (w *literalWriter) declareNamespaces(element *xmlElement) (declared []string) {
	used := []xmlName{element.name}
	for _, attribute := range element.attributes {
		if attribute.name.prefix != "" {
			used = append(used, attribute.name)
		}
	}
	slices.SortFunc(used, func(a, b xmlName) int { return strings.Compare(a.prefix, b.prefix) })
	for _, name := range used {
		if w.written.lookUp(name.prefix) != name.namespace {
			w.written.bind(name.prefix, name.namespace)
			declared = append(declared, name.prefix)
			w.attribute(strings.TrimSuffix("xmlns:"+name.prefix, ":"), name.namespace)
		}
	}
	return declared
}

func (w *literalWriter) attribute(name, value string) {
	w.out.WriteString(" " + name + `="` + xmlAttributeEscaper.Replace(value) + `"`)
}
