// Package mods reads MODS records.
package mods

import (
	"cmp"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
	"github.com/ricograph/ricograph/loader/internal/links"
	"github.com/ricograph/ricograph/loader/internal/text"
	"github.com/ricograph/ricograph/loader/internal/xmlrecords"
	"github.com/ricograph/ricograph/loader/internal/xmlstream"
)

// Format gives a record for each mods element.
var Format = loader.Format{
	Name:   "mods",
	Detect: xmlrecords.Detector(xmlrecords.MODS),
	Read: xmlrecords.Reader(xmlrecords.MODS, func(loader.File, loader.Options, loader.Sink) xmlrecords.Converter {
		return converter{}
	}),
}

type converter struct{}

func (converter) Finish() error { return nil }

func (converter) Convert(mods *xmlstream.Node, wrapping xmlrecords.Wrapping) (links.Record, error) {
	record := &loader.Record{Kind: loader.KindItem}
	linked := links.Record{Record: record}
	withhold(record, mods)
	for element := range mods.Elements() {
		addElement(record, element)
		if element.Name == "relatedItem" && element.Has("type", "host") {
			linked.Hosts = append(linked.Hosts, namesOf(element)...)
			field.Add(&linked.Hosts, links.Title(titleIn(element.First("titleInfo"))))
		} else if element.Name == "relatedItem" && element.Has("type", "constituent") {
			linked.Parts = append(linked.Parts, namesOf(element)...)
		}
	}
	for note := range mods.Elements("note") {
		if strings.HasPrefix(text.Key(note.Attribute("type")), "biog") {
			field.AttachHistory(record.Creators, note.Attribute("displayLabel"), note.Paragraphs())
		}
	}
	addTitles(record, mods)
	addDates(record, mods)
	addPhysicalDescriptions(record, mods)
	about := mods.First("recordInfo")
	record.ID = cmp.Or(wrapping.ID, about.First("recordIdentifier").Text(), ownIdentifier(mods))
	record.Language = cmp.Or(languageIn(about.First("languageOfCataloging")), mods.Attribute("lang"))
	if record.Level == "" && xmlrecords.IsArchivesSpaceResource(record.ID) {
		record.Kind, record.Level = loader.KindSet, "collection"
	}
	linked.Keys = namesOf(mods)
	if record.Kind != loader.KindItem {
		field.Add(&linked.Keys, links.Title(record.Title))
	}
	return linked, nil
}

// ownIdentifier prefers the types that name one object, since an untyped identifier may be a shelf mark that many share.
func ownIdentifier(mods *xmlstream.Node) string {
	for _, kind := range []string{"pid", "uuid", "ark", "hdl", "doi", "urn", "local", "uri"} {
		for identifier := range mods.Elements("identifier") {
			if identifier.Has("type", kind) && !identifier.Has("invalid", "yes") && identifier.Text() != "" {
				return identifier.Text()
			}
		}
	}
	return ""
}

// namesOf returns what a record goes by, or what a relatedItem calls its host.
func namesOf(element *xmlstream.Node) (names []string) {
	field.Add(&names, element.First("recordInfo").First("recordIdentifier").Text())
	for identifier := range element.Elements("identifier") {
		field.Add(&names, identifier.Text())
	}
	field.Add(&names, element.Attribute("ID"), strings.TrimPrefix(element.Attribute("xlink:href"), "#"))
	return names
}

func languageIn(language *xmlstream.Node) (found string) {
	for term := range language.Elements("languageTerm") {
		if found == "" || term.Has("type", "code") {
			found = cmp.Or(term.Text(), found)
		}
	}
	return cmp.Or(found, untagged(language))
}

// untagged returns the text of an element that should have parts and has none, as AtoM and ArchivesSpace write some.
func untagged(element *xmlstream.Node) string {
	if element.First() != nil {
		return ""
	}
	return element.Text()
}

// addTitles takes the primary title, or else the first that is no alternative. The others are notes.
func addTitles(record *loader.Record, mods *xmlstream.Node) {
	var titles []string
	best := -1
	for info := range mods.Elements("titleInfo") {
		title, merit := titleIn(info), 0
		if info.Has("usage", "primary") {
			merit = 2
		} else if info.Attribute("type") == "" {
			merit = 1
		}
		if title != "" && merit > best {
			record.Title, best = title, merit
		}
		field.Add(&titles, title)
	}
	record.Title = cmp.Or(record.Title, mods.First("title").Text())
	for _, title := range titles {
		if title != record.Title {
			field.Add(&record.Notes, "Other title: "+title)
		}
	}
}

func titleIn(info *xmlstream.Node) string {
	article, separator := info.First("nonSort").Text(), " "
	if strings.HasSuffix(article, "'") || strings.HasSuffix(article, "’") || strings.HasSuffix(article, "-") {
		separator = ""
	}
	title := field.Join(": ", field.Join(separator, article, cmp.Or(info.First("title").Text(), untagged(info))), info.First("subTitle").Text())
	for part := range info.Elements("partNumber", "partName") {
		title = field.Join(". ", strings.TrimSuffix(title, "."), part.Text())
	}
	return title
}
