package marc

import (
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/links"
	"github.com/ricograph/ricograph/loader/internal/text"
	"github.com/ricograph/ricograph/loader/internal/xmlrecords"
	"github.com/ricograph/ricograph/loader/internal/xmlstream"
)

// XML reads MARCXML.
var XML = loader.Format{
	Name:   "marcxml",
	Detect: xmlrecords.Detector(xmlrecords.MARC),
	Read: xmlrecords.Reader(xmlrecords.MARC, func(file loader.File, _ loader.Options, sink loader.Sink) xmlrecords.Converter {
		return &xmlCatalogue{catalogue{whole: loader.Position{File: file.Name}, sink: sink}}
	}),
}

type xmlCatalogue struct{ catalogue }

func (c *xmlCatalogue) Convert(record *xmlstream.Node, wrapping xmlrecords.Wrapping) (links.Record, error) {
	source := entry{leader: fixedWidth(record.First("leader"))}
	for element := range record.Elements("controlfield", "datafield") {
		found := dataField{tag: element.Attribute("tag")}
		if !isMapped(found.tag) {
			if isTag([]byte(found.tag)) && element.HasText() {
				source.fields = append(source.fields, found)
			}
			continue
		}
		if element.Name == "controlfield" {
			found.value = fixedWidth(element)
		}
		found.indicators = [2]byte{firstByte(element.Attribute("ind1")), firstByte(element.Attribute("ind2"))}
		for part := range element.Elements("subfield") {
			found.subfields = append(found.subfields, subfield{firstByte(part.Attribute("code")), clean(part.AsWritten())})
		}
		source.fields = append(source.fields, found)
	}
	return c.convert(&source, wrapping.Position)
}

func firstByte(value string) byte { return (value + " ")[0] }

// fixedWidth returns text in which positions count, less any lines that an editor has put around it.
func fixedWidth(element *xmlstream.Node) string {
	var value string
	for run := range element.Content() {
		value += string(run.Characters)
	}
	if strings.Contains(value, "\n") {
		return strings.TrimSpace(value)
	}
	return value
}

// nonSorting has the controls that enclose an article to be passed over in sorting.
var nonSorting = strings.NewReplacer("\u0098", "", "\u009c", "", "\u0088", "", "\u0089", "")

func clean(value string) string { return text.Tidy(norm.NFC.String(nonSorting.Replace(value))) }
