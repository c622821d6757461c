package syntax

import (
	"encoding/xml"
	"errors"
	"io"
	"strings"
)

const xmlNamespace = "http://www.w3.org/XML/1998/namespace"

// xmlName keeps the prefix, which an XML literal needs and encoding/xml would drop.
type xmlName struct{ prefix, local, namespace string }

func (n xmlName) String() string {
	if n.prefix == "" {
		return n.local
	}
	return n.prefix + ":" + n.local
}

type xmlAttribute struct {
	name  xmlName
	value string
}

// xmlElement is a start tag, less its namespace declarations.
type xmlElement struct {
	name       xmlName
	attributes []xmlAttribute
	line       int
}

// namespaceScopes maps each prefix to its bindings, the innermost last.
type namespaceScopes map[string][]string

func (n namespaceScopes) bind(prefix, namespace string) { n[prefix] = append(n[prefix], namespace) }

func (n namespaceScopes) unbind(prefixes []string) {
	for _, prefix := range prefixes {
		n[prefix] = n[prefix][:len(n[prefix])-1]
	}
}

func (n namespaceScopes) lookUp(prefix string) string {
	if bindings := n[prefix]; len(bindings) > 0 {
		return bindings[len(bindings)-1]
	}
	return ""
}

type openElement struct {
	name     xmlName
	declared []string
	// charged is what its attributes take.
	charged int
}

// xmlReader gives the tokens of a well-formed document, with namespaces resolved.
type xmlReader struct {
	xmlInput
	decoder    *xml.Decoder
	namespaces namespaceScopes
	open       []openElement
}

func newXMLReader(input scanner) *xmlReader {
	reader := &xmlReader{
		xmlInput:   xmlInput{scanner: input, entities: map[string]string{}, refused: map[string]string{}},
		namespaces: namespaceScopes{"xml": {xmlNamespace}},
	}
	reader.decoder = xml.NewDecoder(&reader.xmlInput)
	reader.decoder.Entity = reader.entities
	reader.decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	return reader
}

// read returns an *xmlElement, xml.CharData, xml.Comment or xml.ProcInst. It
// returns nil at the end of the open element or of the document, and after an error.
func (r *xmlReader) read() xml.Token {
	for r.err == nil {
		r.startToken()
		token, err := r.decoder.RawToken()
		if err != nil {
			r.failToRead(err)
			break
		}
		switch token := token.(type) {
		case xml.StartElement:
			return r.enter(token)
		case xml.EndElement:
			r.leave(xmlName{prefix: token.Name.Space, local: token.Name.Local})
			return nil
		case xml.Directive:
			if len(r.open) == 0 && len(r.entities)+len(r.refused) == 0 {
				r.declareEntities(string(token))
			}
		default:
			return token
		}
	}
	return nil
}

func (r *xmlReader) failToRead(err error) {
	if fault, ok := errors.AsType[*xml.SyntaxError](err); ok {
		r.failAt(max(r.start, r.next-1), "not well-formed XML: %.200s", fault.Msg)
	} else if !errors.Is(err, io.EOF) {
		r.fail("%.200v", err)
	} else if len(r.open) > 0 {
		r.fail("expected </%s>, but the document ends", r.open[len(r.open)-1].name)
	}
}

func (r *xmlReader) enter(tag xml.StartElement) *xmlElement {
	if len(r.open) >= maxNesting {
		r.overLimit("elements are nested deeper than the limit of %d", maxNesting)
	}
	var declared []string
	for _, attribute := range tag.Attr {
		if prefix, declares := declaredPrefix(attribute.Name); declares {
			r.declare(len(attribute.Value))
			r.namespaces.bind(prefix, attribute.Value)
			declared = append(declared, prefix)
		}
	}
	element := &xmlElement{name: r.qualify(tag.Name), line: r.tokenLine()}
	seen, charged := map[xmlName]bool{}, 2*bytesPerName*len(tag.Attr)
	for _, attribute := range tag.Attr {
		if _, declares := declaredPrefix(attribute.Name); declares {
			continue
		}
		name := xmlName{local: attribute.Name.Local}
		if attribute.Name.Space != "" {
			name = r.qualify(attribute.Name)
		}
		if seen[name] {
			r.fail("the attribute %s is repeated", name)
		}
		seen[name], charged = true, charged+len(name.namespace)+len(attribute.Value)
		element.attributes = append(element.attributes, xmlAttribute{name, attribute.Value})
	}
	if err := r.account.Charge(charged); err != nil {
		r.stop(err)
		charged = 0
	}
	r.open = append(r.open, openElement{element.name, declared, charged})
	return element
}

func declaredPrefix(attribute xml.Name) (prefix string, declares bool) {
	if attribute.Space == "xmlns" {
		return attribute.Local, true
	}
	return "", attribute.Space == "" && attribute.Local == "xmlns"
}

func (r *xmlReader) qualify(name xml.Name) xmlName {
	namespace := r.namespaces.lookUp(name.Space)
	if namespace == "" && name.Space != "" {
		r.fail("the namespace prefix %.40q is not declared", name.Space)
	}
	return xmlName{prefix: name.Space, local: name.Local, namespace: namespace}
}

func (r *xmlReader) leave(name xmlName) {
	if len(r.open) == 0 {
		r.fail("</%s> closes no element", name)
		return
	}
	last := r.open[len(r.open)-1]
	if last.name.prefix != name.prefix || last.name.local != name.local {
		r.fail("expected </%s>, found </%s>", last.name, name)
	}
	r.namespaces.unbind(last.declared)
	r.account.Refund(last.charged)
	r.open = r.open[:len(r.open)-1]
}

// textOrChild reads the text up to the next child element, which is nil if the open element ends first.
func (r *xmlReader) textOrChild() (text string, child *xmlElement) {
	var content strings.Builder
	for token := r.read(); token != nil && r.err == nil; token = r.read() {
		switch token := token.(type) {
		case *xmlElement:
			return content.String(), token
		case xml.CharData:
			if content.Write(token); content.Len() > maxTokenBytes {
				r.overLimit("this text is longer than the limit of %d MiB", maxTokenBytes>>20)
			}
			r.check(r.account.Fits(tokenCopies * content.Len()))
		}
	}
	return content.String(), nil
}

// child returns the next child element, where no text is allowed, or nil.
func (r *xmlReader) child(wanted string) *xmlElement {
	for token := r.read(); token != nil && r.err == nil; token = r.read() {
		switch token := token.(type) {
		case *xmlElement:
			return token
		case xml.CharData:
			if !isXMLSpace(string(token)) {
				indent := len(r.token()) - len(strings.TrimLeft(string(r.token()), xmlSpace))
				r.failAt(r.start+indent, "expected %s, found text", wanted)
			}
		}
	}
	return nil
}

const xmlSpace = " \t\r\n"

func isXMLSpace(text string) bool { return strings.TrimLeft(text, xmlSpace) == "" }
