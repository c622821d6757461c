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
	ContentDM
	DublinCore
	EAD
	MARC
	MODS
)

func (k Kind) String() string {
	return [...]string{ContentDM: "CONTENTdm", DublinCore: "Dublin Core", EAD: "EAD", MARC: "MARCXML", MODS: "MODS"}[k]
}

// recordKind tells a record by its own start tag.
func recordKind(element *xmlstream.Node) Kind {
	switch element.Name {
	case "ead":
		return EAD
	case "mods":
		return MODS
	case "dc", "qualifieddc", "simpledc", "dublin_core":
		return DublinCore
	}
	return none
}

// fieldKind tells a record by one of its fields, since "record" or "metadata" may hold anything.
func fieldKind(element *xmlstream.Node, parent *container) Kind {
	switch {
	case parent.depth == 0:
		return none
	case element.Name == "leader" && parent.name == "record", element.Name == "controlfield", element.Name == "datafield":
		return MARC
	case IsDublinCore(element):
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
