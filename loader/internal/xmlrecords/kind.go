// Package xmlrecords finds catalogue records in XML, whatever wraps them:
// OAI-PMH, SRU, METS, a collection element, or a harvester's own.
package xmlrecords

import (
	"strings"

	"github.com/ricograph/ricograph/loader/internal/xmlstream"
)

// Kind is a standard for records.
type Kind uint8

// Where METS describes an object in several of these, the last listed is read.
// MODS and MARC describe the object itself, so they outrank a finding aid.
const (
	none Kind = iota
	// EmptyPage is a page of a harvest that has no description.
	EmptyPage
	EAC
	Calm
	ContentDM
	DublinCore
	EAD
	MARC
	MODS
)

func (k Kind) String() string {
	return [...]string{
		EmptyPage: "catalogue", EAC: "EAC-CPF", Calm: "Calm", ContentDM: "CONTENTdm", DublinCore: "Dublin Core", EAD: "EAD", MARC: "MARCXML", MODS: "MODS",
	}[k]
}

// recordKind tells a record by its own start tag.
func recordKind(element *xmlstream.Node, parent *container) Kind {
	switch element.Name {
	case "ead":
		return EAD
	case "mods":
		return MODS
	case "dc", "qualifieddc", "simpledc", "dublin_core":
		return DublinCore
	case "dim":
		if strings.HasSuffix(element.Namespace, "/dspace/dim") {
			return DublinCore
		}
	case "eac-cpf", "eac":
		return EAC
	case "DScribeRecord":
		return Calm
	}
	if (element.Name == "archdesc" || IsComponent(element.Name)) && standsAlone(element, parent) {
		return EAD
	}
	return none
}

// IsComponent reports whether a name is that of a component in EAD.
func IsComponent(name string) bool {
	return name == "c" || len(name) == len("c01") && name[0] == 'c' && "00" < name[1:] && name[1:] <= "99"
}

// standsAlone tells a component outside any finding aid from a spreadsheet's cell or column of the same name.
func standsAlone(element *xmlstream.Node, parent *container) bool {
	return parent.depth == 0 || parent.name == "dsc" || parent.name == "metadata" || element.Attribute("level") != "" ||
		element.Namespace == "urn:isbn:1-931666-22-9" || strings.Contains(element.Namespace, "ead3.archivists.org")
}

// fieldKind tells a record by one of its fields, since "record" or "metadata" may hold anything.
func fieldKind(element *xmlstream.Node, parent *container) Kind {
	switch {
	case parent.depth == 0:
		return none
	case element.Name == "leader" && parent.name == "record", element.Name == "controlfield", element.Name == "datafield":
		return MARC
	case IsDublinCore(element), parent.name == "metadata" && IsXOAI(element):
		return DublinCore
	case parent.depth == 2 && parent.root == "metadata" && parent.name == "record" &&
		element.Namespace == "" && element.Name != "header" && element.Name != "metadata":
		return ContentDM
	}
	return none
}

// IsDublinCore reports whether an element is a Dublin Core field, in any of the ways they are written.
func IsDublinCore(element *xmlstream.Node) bool {
	if element.Namespace == "" {
		return element.Prefix == "dc" || element.Prefix == "dcterms" || element.Prefix == "dct" ||
			strings.HasPrefix(element.Name, "dc.") || strings.HasPrefix(element.Name, "dcterms.")
	}
	return strings.Contains(element.Namespace, "://purl.org/dc/") ||
		element.Name == "field" && strings.HasSuffix(element.Namespace, "/dspace/dim")
}

// IsXOAI reports whether an element is a branch of DSpace's own format.
func IsXOAI(element *xmlstream.Node) bool {
	return element.Name == "element" && element.Attribute("name") != "" && (element.Namespace == "" || strings.Contains(element.Namespace, "xoai") ||
		strings.Contains(element.Namespace, "/OAI/"))
}
