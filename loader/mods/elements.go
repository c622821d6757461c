package mods

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
	"github.com/ricograph/ricograph/loader/internal/sheet"
	"github.com/ricograph/ricograph/loader/internal/text"
	"github.com/ricograph/ricograph/loader/internal/xmlrecords"
	"github.com/ricograph/ricograph/loader/internal/xmlstream"
)

type elementReader func(*loader.Record, *xmlstream.Node)

// elementReaders has the top-level elements that are mapped. Those that are nil are read with the record as a whole.
var elementReaders = map[string]elementReader{
	"titleInfo": nil, "title": nil, "extent": nil,
	"name": addName, "subject": addSubject, "location": addLocation, "relatedItem": addRelatedItem, "originInfo": addOrigin,
	"typeOfResource": addType, "genre": addGenre, "identifier": addIdentifier, "accessCondition": addCondition, "note": addNote,
	"physicalDescription": addPhysicalDetails, "recordInfo": addRecordSource,
	"abstract": addScope, "tableOfContents": addScope,
	"language": func(record *loader.Record, element *xmlstream.Node) {
		field.Add(&record.Languages, languageIn(element))
	},
	"classification": noteOf("Classification"), "targetAudience": noteOf("Audience"),
}

func addElement(record *loader.Record, element *xmlstream.Node) {
	if read, known := elementReaders[element.Name]; read != nil {
		read(record, element)
	} else if !known && element.HasText() {
		field.Add(&record.Unkept, element.Name)
	}
}

// withhold takes all that is private out of the tree before it is read, so no element's reader has to know what is.
func withhold(record *loader.Record, mods *xmlstream.Node) {
	record.Internal = xmlrecords.IsWithheld(mods)
	topLevel := map[*xmlstream.Node]bool{}
	for element := range mods.Elements() {
		if isPrivate(element) {
			topLevel[element] = true
		}
	}
	mods.Prune(func(element *xmlstream.Node) bool {
		switch {
		case isStatus(element):
			record.Statuses = append(record.Statuses, element.Text())
		case !isPrivate(element):
			return false
		case topLevel[element] && element.Name == "physicalDescription":
			addPhysicalDescriptions(field.Private(record), element.Alone())
		case topLevel[element] && elementReaders[element.Name] != nil:
			addElement(field.Private(record), element)
		default:
			field.Add(&field.Private(record).Notes, element.Paragraphs())
		}
		return true
	})
}

func isNote(element *xmlstream.Node) bool {
	return element.Name == "note" || element.Name == "recordInfoNote"
}

func isPrivate(element *xmlstream.Node) bool {
	kind, label := element.Attribute("type"), element.Attribute("displayLabel")
	switch element.Name {
	case "note", "recordInfoNote", "abstract":
		return xmlrecords.IsWithheld(element) || field.ForStaff(kind) || field.ForStaff(label)
	case "url", "location":
		if field.LinkForStaff(label) || field.LinkForStaff(element.Attribute("note")) {
			return true
		}
	case "identifier":
		kind = "" // An internal number is no secret.
	}
	return xmlrecords.IsWithheld(element) || slices.ContainsFunc([]string{kind, label, element.Attribute("note")}, field.OnlyForStaff)
}

func isStatus(element *xmlstream.Node) bool {
	return isNote(element) && (sheet.NamesStatus(element.Attribute("type")) || sheet.NamesStatus(element.Attribute("displayLabel")))
}

func noteOf(label string) elementReader {
	return func(record *loader.Record, element *xmlstream.Node) {
		field.Add(&record.Notes, field.Labelled(label, element.Text()))
	}
}

func addScope(record *loader.Record, element *xmlstream.Node) {
	field.Add(&record.ScopeAndContent, element.Paragraphs())
	field.AddLinksIn(record, element.Text())
	field.AddLink(&record.Related, element.Address(), element.Attribute("displayLabel"))
}

func addType(record *loader.Record, element *xmlstream.Node) {
	if record.Level == "" && element.Has("collection", "yes") {
		record.Kind, record.Level = loader.KindSet, "collection"
	}
	field.AddHeading(record, loader.GenreHeading, element.Text(), authorityOf(element))
	field.Add(&record.ContentTypes, element.Text())
}

func addGenre(record *loader.Record, element *xmlstream.Node) {
	// In MARC's list of genres, a series is one of publications.
	if record.Level == "" && field.NamesSet(element.Text()) && !element.Has("authority", "marcgt") {
		record.Kind, record.Level = loader.KindSet, element.Text()
		return
	}
	field.AddHeading(record, loader.GenreHeading, element.Text(), authorityOf(element))
	if element.Has("authority", "rdacontent") {
		field.Add(&record.ContentTypes, element.Text())
	}
}

func addIdentifier(record *loader.Record, element *xmlstream.Node) {
	if !element.Has("invalid", "yes") {
		field.Add(&record.Identifiers, element.Text())
	}
}

func addCondition(record *loader.Record, element *xmlstream.Node) {
	conditions := &record.UseConditions
	if strings.Contains(strings.ToLower(element.Attribute("type")), "access") {
		conditions = &record.AccessConditions
	}
	field.Add(conditions, element.Paragraphs(), element.Address())
}

// noteFields has, by the keys of their types, the notes that are more than notes.
var noteFields = map[string][]field.Texts{
	"biographicalhistorical": {field.ToHistory}, "biographical": {field.ToHistory}, "ownership": {field.ToHistory},
	"acquisition": {field.ToHistory}, "provenance": {field.ToHistory}, "custodialhistory": {field.ToHistory},
	"bioghist": {field.ToNotes, field.ToHistory}, "accruals": {field.ToNotes, field.ToAccruals},
	"arrangement": {field.ToNotes, field.ToArrangement}, "organization": {field.ToNotes, field.ToArrangement},
}

func addNote(record *loader.Record, element *xmlstream.Node) {
	kind, label := text.Key(element.Attribute("type")), cmp.Or(element.Attribute("displayLabel"), element.Attribute("type"))
	switch fields := noteFields[kind]; {
	case kind == "levelofdescription" || kind == "descriptionlevel":
		record.Kind, record.Level = loader.KindByLevel, element.Text()
	case field.NamesExtent(label):
		field.Add(&record.Notes, field.Labelled(strings.TrimRight(label, ": "), element.Paragraphs()))
	case fields != nil:
		field.AddText(record, element.Paragraphs(), fields...)
	default:
		field.Add(&record.Notes, element.Paragraphs())
	}
	field.AddLinksIn(record, element.Text())
	field.AddLink(&record.Related, element.Address(), element.Attribute("displayLabel"))
}

func addOrigin(record *loader.Record, origin *xmlstream.Node) {
	for element := range origin.Elements("publisher", "agent", "place", "edition", "issuance", "frequency") {
		switch element.Name {
		case "publisher":
			if name := element.Text(); name != "" {
				field.Add(&record.Contributors, loader.Agent{Name: name, Role: "publisher", Authority: authorityOf(element)})
			}
		case "agent":
			if roles := rolesIn(element); roles != nil {
				addName(record, element)
			} else {
				field.AddContributor(record, agentIn(element), "publisher")
			}
		case "place":
			for term := range element.Elements("placeTerm") {
				if !term.Has("type", "code") {
					addIdentifiedNote(record, "Place of origin", term)
				}
			}
		case "edition":
			field.Add(&record.Notes, field.Labelled("Edition", element.Text()))
		default:
			if element.HasText() {
				field.Add(&record.Unkept, element.Name)
			}
		}
	}
}

func addRecordSource(record *loader.Record, about *xmlstream.Node) {
	addIdentifiedNote(record, "Described by", about.First("recordContentSource"))
}

func addIdentifiedNote(record *loader.Record, label string, element *xmlstream.Node) {
	field.Add(&record.Notes, field.Labelled(label, field.Join(", ", element.Text(), element.Attribute("valueURI"))))
}

// addPhysicalDetails reads all of a physicalDescription but its extents.
func addPhysicalDetails(record *loader.Record, description *xmlstream.Node) {
	for form := range description.Elements("form") {
		field.AddHeading(record, loader.GenreHeading, form.Text(), authorityOf(form))
		if field.NamesCarrier(form.Attribute("type")) || field.NamesCarrier(form.Attribute("authority")) {
			field.AddCarrier(record, form.Text())
		} else if form.Has("type", "technique") {
			field.Add(&record.PhysicalDescription, form.Text())
		}
	}
	for element := range description.Elements("note", "internetMediaType", "digitalOrigin", "reformattingQuality") {
		kind := text.Key(element.Attribute("type"))
		switch {
		case element.Name != "note" && element.HasText():
			field.Add(&record.Unkept, element.Name)
		case kind == "organization" || kind == "arrangement":
			field.Add(&record.Arrangement, element.Paragraphs())
		case !slices.Contains([]string{"extent", "containersummary", "dimensions"}, cmp.Or(kind, text.Key(element.Attribute("displayLabel")))):
			field.Add(&record.PhysicalDescription, element.Paragraphs())
		}
	}
}
