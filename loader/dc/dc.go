// Package dc reads Dublin Core records in XML, and CONTENTdm's XML export, which is made of them.
package dc

import (
	"cmp"
	"fmt"
	"path"
	"regexp"
	"slices"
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
	// measuredByAtoM counts the records from AtoM that have an extent.
	measuredByAtoM int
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
	record := described.finish(wrapping.ID)
	if len(record.Extents) > 0 && described.isFromAtoM() {
		if c.measuredByAtoM++; c.measuredByAtoM == 2 {
			c.sink.Warn(wrapping.Position, "AtoM's Dublin Core has no levels or hierarchy, so totals count a series beside its fonds; "+
				"its CSV and EAD exports have both")
		}
	}
	return record, nil
}

var atomIdentifier = regexp.MustCompile(`^oai:[^:]+:[^:/]*_\d+$`)

// isFromAtoM goes by the OAI identifier, and by a link to the repository's page beside the record's own.
func (d *description) isFromAtoM() bool {
	if len(d.Identifiers) == 0 || !strings.Contains(d.Identifiers[0], "://") || !atomIdentifier.MatchString(d.ID) {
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
