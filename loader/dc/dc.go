// Package dc reads Dublin Core records in XML, and CONTENTdm's XML export, which is made of them.
package dc

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/links"
	"github.com/ricograph/ricograph/loader/internal/xmlrecords"
	"github.com/ricograph/ricograph/loader/internal/xmlstream"
)

// Format reads simple, qualified and DSpace's Dublin Core, and flat descriptions in RDF/XML.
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
}

func (*converter) Finish() error { return nil }

func (c *converter) Convert(container *xmlstream.Node, wrapping xmlrecords.Wrapping) (links.Record, error) {
	described := newDescription()
	for element := range container.Elements() {
		unqualified := (element.Namespace == "" || element.Namespace == container.Namespace) && element.First() == nil
		if unqualified || xmlrecords.IsDublinCore(element) {
			described.add(termOf(element), element)
		} else if !c.warnedOfDepth && holdsDublinCore(element) {
			c.warnedOfDepth = true
			at := wrapping.Position
			at.Number = element.Line
			c.sink.Warn(at, fmt.Sprintf("Dublin Core inside <%s>, which is within another record, is left out", element.Name))
		}
	}
	return described.finish(wrapping.ID), nil
}

func holdsDublinCore(element *xmlstream.Node) bool {
	for child := range element.Elements() {
		if xmlrecords.IsDublinCore(child) || holdsDublinCore(child) {
			return true
		}
	}
	return false
}

// termOf gives one name to dcterms:extent, dc.format.extent and <dcvalue element="format" qualifier="extent">.
func termOf(element *xmlstream.Node) string {
	name := strings.TrimPrefix(strings.TrimPrefix(element.Name, "dc."), "dcterms.")
	name, qualifier, _ := strings.Cut(cmp.Or(element.Attribute("element"), name), ".")
	name, qualifier = strings.ToLower(name), strings.ToLower(cmp.Or(element.Attribute("qualifier"), qualifier))
	switch {
	case name == "description" && qualifier == "provenance":
		// DSpace logs its uploads here, with the addresses of staff.
		return ""
	case name == "contributor" && qualifier == "author":
		return "creator"
	case terms[qualifier] != nil || name == "date" && qualifier != "" && qualifier != "none":
		return qualifier
	}
	return name
}
