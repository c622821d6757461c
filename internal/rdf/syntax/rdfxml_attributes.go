package syntax

import (
	"slices"
	"strings"

	"github.com/ricograph/ricograph/internal/rdf"
)

// syntaxNames are the names in the RDF namespace that are never a class or a property.
var syntaxNames = []string{"RDF", "ID", "about", "parseType", "resource", "nodeID", "datatype", "aboutEach", "aboutEachPrefix", "bagID"}

// unqualifiedNames are the attributes that old documents write without the rdf: prefix.
var unqualifiedNames = []string{"ID", "about", "resource", "parseType", "type"}

// isReserved reports whether iri is one of syntaxNames or of others.
func isReserved(iri string, others ...string) bool {
	local, found := strings.CutPrefix(iri, rdf.RDF)
	return found && (slices.Contains(syntaxNames, local) || slices.Contains(others, local))
}

// xmlScope is what an element inherits.
type xmlScope struct{ base, language string }

// rdfElement is a start tag with its attributes sorted by their role.
type rdfElement struct {
	xmlScope
	name xmlName
	iri  string
	line int
	// syntax holds the attributes among syntaxNames, properties the statements that the others make.
	syntax     []xmlAttribute
	properties []propertyValue
}

type propertyValue struct {
	predicate string
	object    rdf.Term
}

func (e *rdfElement) attribute(local string) (value string, found bool) {
	for _, attribute := range e.syntax {
		if attribute.name.local == local {
			return attribute.value, true
		}
	}
	return "", false
}

func (p *rdfxmlParser) interpret(tag *xmlElement, outer xmlScope) *rdfElement {
	element := &rdfElement{xmlScope: p.innerScope(tag, outer), name: tag.name, iri: p.nameIRI(tag.name), line: tag.line}
	for _, attribute := range tag.attributes {
		if p.err != nil {
			break
		}
		name := attribute.name
		if strings.HasPrefix(strings.ToLower(name.String()), "xml") {
			continue
		}
		if name.namespace == "" && slices.Contains(unqualifiedNames, name.local) {
			name.namespace = rdf.RDF
		}
		switch iri := p.nameIRI(name); {
		case isReserved(iri, "li", "Description"):
			element.syntax = append(element.syntax, attribute)
		case iri == rdf.RDFType:
			element.properties = append(element.properties, propertyValue{iri, p.iri(element.base, attribute.value)})
		default:
			element.properties = append(element.properties, propertyValue{iri, rdf.Text(attribute.value, element.language)})
		}
	}
	return element
}

func (p *rdfxmlParser) innerScope(tag *xmlElement, scope xmlScope) xmlScope {
	for _, attribute := range tag.attributes {
		switch {
		case attribute.name.namespace != xmlNamespace:
		case attribute.name.local == "base":
			scope.base = p.iri(scope.base, attribute.value).Value
			p.declare(len(scope.base))
		case attribute.name.local == "lang":
			if scope.language = attribute.value; scope.language != "" && !rdf.IsLanguageTag(scope.language) {
				p.fail("expected a language tag such as en or fr-CA, found %.40q", scope.language)
			}
		}
	}
	return scope
}

func (p *rdfxmlParser) nameIRI(name xmlName) string {
	iri := name.namespace + name.local
	if name.namespace == "" {
		p.fail("the name %.40q is in no namespace, so it has no IRI", name)
	} else if err := rdf.CheckIRI(iri); err != nil {
		p.fail("%v", err)
	}
	return iri
}

func (p *rdfxmlParser) iri(base, reference string) rdf.Term {
	iri, err := rdf.ResolveIRI(base, p.mended(reference))
	if err == nil {
		err = rdf.CheckIRI(iri)
	}
	if err != nil {
		p.fail("%.300v", err)
	}
	return rdf.IRI(iri)
}

// allow refuses the syntax attributes that are not listed.
func (p *rdfxmlParser) allow(element *rdfElement, allowed ...string) {
	for _, attribute := range element.syntax {
		if !slices.Contains(allowed, attribute.name.local) {
			p.fail("the attribute %s is not allowed on this <%s>", attribute.name, element.name)
		}
	}
}

func (p *rdfxmlParser) allowNoProperties(element *rdfElement) {
	if len(element.properties) > 0 {
		p.fail("the attribute <%s> is not allowed on this <%s>", element.properties[0].predicate, element.name)
	}
}

// identified returns the node that one of the listed attributes names, or the zero Term.
func (p *rdfxmlParser) identified(element *rdfElement, by ...string) (node rdf.Term) {
	for _, attribute := range element.syntax {
		local := attribute.name.local
		switch {
		case !slices.Contains(by, local):
		case !node.IsZero():
			p.fail("expected only one of rdf:%s", strings.Join(by, ", rdf:"))
		case local != "ID" && local != "nodeID":
			node = p.iri(element.base, attribute.value)
		case !isXMLName(attribute.value):
			p.fail("expected an XML name in %s, found %.40q", attribute.name, attribute.value)
		case local == "nodeID":
			node = p.blanks.named(attribute.value)
		default:
			if node = p.iri(element.base, "#"+attribute.value); p.usedIDs.Has(node.Value) {
				p.fail("%s=%.40q is used twice", attribute.name, attribute.value)
			}
			p.check(p.account.Charge(bytesPerName + len(node.Value)))
			p.usedIDs.Set(node.Value, struct{}{})
		}
	}
	return node
}
