package syntax

import (
	"strconv"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/spill"
)

// rdfxmlParser follows the grammar of RDF 1.1 XML Syntax, in which node elements and property elements alternate.
type rdfxmlParser struct {
	*xmlReader
	handle  Handler
	blanks  blankNodes
	usedIDs spill.Map[struct{}]
}

func parseRDFXML(input scanner, options Options, handle Handler) error {
	area := &spill.Area{}
	defer area.Close()
	p := rdfxmlParser{newXMLReader(input), handle, blankNodes{prefix: options.BlankPrefix}, spill.NewMap[struct{}](area)}
	scope := xmlScope{base: options.Base}
	switch root := p.child("the root element"); {
	case root == nil:
		p.fail("expected an element, but the document ends")
	case root.name.namespace == rdf.RDF && root.name.local == "RDF":
		// Other attributes here, such as xsi:schemaLocation, state nothing.
		p.nodes(p.innerScope(root, scope), func(rdf.Term) {})
	default:
		p.node(root, scope)
	}
	if p.child("the end of the document") != nil {
		p.fail("expected the end of the document, found a second root element")
	}
	return p.err
}

func (p *rdfxmlParser) emit(subject rdf.Term, predicate string, object rdf.Term, line int) {
	p.state(p.handle, statement(subject, predicate, object, rdf.Term{}), line)
}

func (p *rdfxmlParser) nodes(scope xmlScope, each func(rdf.Term)) {
	for tag := p.child("a node element"); tag != nil; tag = p.child("a node element") {
		each(p.node(tag, scope))
	}
}

func (p *rdfxmlParser) node(tag *xmlElement, outer xmlScope) rdf.Term {
	element := p.interpret(tag, outer)
	if isReserved(element.iri, "li") {
		p.fail("expected a node element, found <%s>", element.name)
	}
	p.allow(element, "about", "ID", "nodeID")
	subject := p.orFresh(p.identified(element, "about", "ID", "nodeID"))
	if element.iri != rdf.RDF+"Description" {
		p.emit(subject, rdf.RDFType, rdf.IRI(element.iri), element.line)
	}
	p.propertyAttributes(subject, element)
	p.propertyElements(subject, element.xmlScope)
	return subject
}

func (p *rdfxmlParser) orFresh(node rdf.Term) rdf.Term {
	if node.IsZero() {
		return p.blanks.fresh()
	}
	return node
}

func (p *rdfxmlParser) propertyAttributes(subject rdf.Term, element *rdfElement) {
	for _, property := range element.properties {
		p.emit(subject, property.predicate, property.object, element.line)
	}
}

func (p *rdfxmlParser) propertyElements(subject rdf.Term, scope xmlScope) {
	members := 0
	for tag := p.child("a property element"); tag != nil; tag = p.child("a property element") {
		element := p.interpret(tag, scope)
		if isReserved(element.iri, "Description") {
			p.fail("expected a property element, found <%s>", element.name)
		}
		if element.iri == rdf.RDF+"li" {
			members++
			element.iri = rdf.RDF + "_" + strconv.Itoa(members)
		}
		reified := p.identified(element, "ID")
		object := p.object(element)
		p.emit(subject, element.iri, object, element.line)
		if !reified.IsZero() {
			p.emit(reified, rdf.RDFType, rdf.IRI(rdf.RDF+"Statement"), element.line)
			p.emit(reified, rdf.RDF+"subject", subject, element.line)
			p.emit(reified, rdf.RDF+"predicate", rdf.IRI(element.iri), element.line)
			p.emit(reified, rdf.RDF+"object", object, element.line)
		}
	}
}

// object reads to the end of a property element.
func (p *rdfxmlParser) object(element *rdfElement) rdf.Term {
	if parseType, found := element.attribute("parseType"); found {
		return p.parsedObject(element, parseType)
	}
	if datatype, found := element.attribute("datatype"); found {
		p.allow(element, "ID", "datatype")
		p.allowNoProperties(element)
		iri := p.iri(element.base, datatype)
		text, child := p.textOrChild()
		if child != nil {
			p.fail("expected text in a property with rdf:datatype, found <%s>", child.name)
		}
		return rdf.Typed(text, iri.Value)
	}
	p.allow(element, "ID", "resource", "nodeID")
	if object := p.identified(element, "resource", "nodeID"); !object.IsZero() || len(element.properties) > 0 {
		object = p.orFresh(object)
		p.propertyAttributes(object, element)
		p.expectEnd(element, "its attributes give its object")
		return object
	}
	text, child := p.textOrChild()
	if child == nil {
		return rdf.Text(text, element.language)
	}
	if !isXMLSpace(text) {
		p.fail(`<%s> holds both text and elements, which needs rdf:parseType="Literal"`, element.name)
	}
	object := p.node(child, element.xmlScope)
	p.expectEnd(element, "a property holds one node")
	return object
}

func (p *rdfxmlParser) expectEnd(element *rdfElement, reason string) {
	if child := p.child("the end of the property element"); child != nil {
		p.fail("expected </%s>, since %s; found <%s>", element.name, reason, child.name)
	}
}

func (p *rdfxmlParser) parsedObject(element *rdfElement, parseType string) rdf.Term {
	p.allow(element, "ID", "parseType")
	p.allowNoProperties(element)
	switch parseType {
	case "Resource":
		object := p.blanks.fresh()
		p.propertyElements(object, element.xmlScope)
		return object
	case "Collection":
		list := listBuilder{blanks: &p.blanks, emit: func(cell rdf.Term, predicate string, object rdf.Term) {
			p.emit(cell, predicate, object, element.line)
		}}
		p.nodes(element.xmlScope, list.add)
		return list.end()
	}
	return rdf.Typed(p.canonicalContent(), rdf.RDF+"XMLLiteral")
}
