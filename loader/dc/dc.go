// Package dc reads Dublin Core records in XML, and CONTENTdm's XML export, which is made of them.
package dc

import (
	"cmp"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
	"github.com/ricograph/ricograph/loader/internal/links"
	"github.com/ricograph/ricograph/loader/internal/xmlrecords"
	"github.com/ricograph/ricograph/loader/internal/xmlstream"
)

// Format reads simple, qualified and DSpace's Dublin Core with its DIM and XOAI, and flat descriptions in RDF/XML.
var Format = loader.Format{
	Name:   "dc",
	Detect: xmlrecords.Detector(xmlrecords.DublinCore),
	Read: xmlrecords.Reader(xmlrecords.DublinCore, func(_ loader.File, _ loader.Options, sink loader.Sink) xmlrecords.Converter {
		return &converter{sink: sink}
	}),
}

type converter struct {
	sink          loader.Sink
	warnedOfDepth bool
	// measuredByAtoM counts the records from AtoM that have an extent.
	measuredByAtoM int
}

func (*converter) Finish() error { return nil }

func (c *converter) Convert(container *xmlstream.Node, wrapping xmlrecords.Wrapping) (links.Record, error) {
	described := newDescription()
	described.Internal = container.Has("withdrawn", "true") || xmlrecords.IsWithheld(container)
	for element := range container.Elements() {
		unqualified := (element.Namespace == "" || element.Namespace == container.Namespace) && element.First() == nil
		switch {
		case xmlrecords.IsXOAI(element):
			described.addSchema(element)
		case unqualified || xmlrecords.IsDublinCore(element) || strings.Contains(element.Namespace, "europeana.eu/"):
			described.addField(element)
		case c.warnedOfDepth || !holdsDublinCore(element):
			if element.HasText() {
				field.Add(&described.Unkept, element.Name)
			}
		default:
			c.warnedOfDepth = true
			at := wrapping.Position
			at.Number = element.Line
			c.sink.Warn(at, fmt.Sprintf("Dublin Core inside <%s>, which is within another record, is left out", element.Name))
		}
	}
	record := described.finish(wrapping.ID)
	if len(record.Extents) > 0 && !slices.Contains(wrapping.Sets, wrapping.ID) && described.isFromAtoM() {
		if c.measuredByAtoM++; c.measuredByAtoM == 2 {
			c.sink.Warn(wrapping.Position, "AtoM's Dublin Core has no levels, and at most names the fonds above, so totals may count a file beside its series; "+
				"its CSV and EAD exports have the hierarchy")
		}
	}
	return record, nil
}

// isFromAtoM goes by the OAI identifier, and by a link to the repository's page beside the record's own.
func (d *description) isFromAtoM() bool {
	if len(d.Identifiers) == 0 || !strings.Contains(d.Identifiers[0], "://") || !xmlrecords.IsAtoMIdentifier(d.ID) {
		return false
	}
	site := path.Dir(d.Identifiers[0])
	return slices.ContainsFunc(d.relations, func(relation string) bool { return path.Dir(relation) == site })
}

func holdsDublinCore(element *xmlstream.Node) bool {
	for child := range element.Elements() {
		if xmlrecords.IsDublinCore(child) || holdsDublinCore(child) {
			return true
		}
	}
	return false
}

// addField takes dcterms:extent, dc.format.extent and <dcvalue element="format" qualifier="extent"> alike.
func (d *description) addField(element *xmlstream.Node) {
	written := strings.TrimPrefix(strings.TrimPrefix(element.Name, "dc."), "dcterms.")
	name, qualifier, _ := strings.Cut(cmp.Or(element.Attribute("element"), written), ".")
	qualifier = cmp.Or(element.Attribute("qualifier"), qualifier)
	d.add(field.Join(".", name, qualifier), termOf(strings.ToLower(name), strings.ToLower(qualifier)), qualifier, element)
}

func termOf(name, qualifier string) string {
	switch {
	case name == "description" && qualifier == "provenance":
		// DSpace logs its uploads here, with the addresses of staff.
		return ""
	case name == "contributor" && qualifier == "author":
		return "creator"
	case terms[qualifier] != nil && qualifier != "structure" && qualifier != "object" || name == "date" && qualifier != "" && qualifier != "none":
		return qualifier
	}
	return name
}
