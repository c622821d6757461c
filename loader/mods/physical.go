package mods

import (
	"cmp"
	"slices"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
	"github.com/ricograph/ricograph/loader/internal/units"
	"github.com/ricograph/ricograph/loader/internal/xmlstream"
)

// addPhysicalDescriptions reads the record's own extents, and not those of a relatedItem or a part.
func addPhysicalDescriptions(record *loader.Record, mods *xmlstream.Node) {
	var firstLanguage string
	groups := map[string]bool{}
	for description := range mods.Elements("physicalDescription") {
		// Descriptions in one altRepGroup say the same in different scripts or languages.
		group := description.Attribute("altRepGroup")
		alternative := group != "" && groups[group]
		groups[group] = true
		for _, extent := range extentsIn(description) {
			statement := statementOf(extent)
			if statement.Text == "" {
				continue
			}
			statement.Label = cmp.Or(extent.Attribute("displayLabel"), description.Attribute("displayLabel"))
			statement.Beside = description.First("form").Text()
			language := cmp.Or(extent.Attribute("lang"), description.Attribute("lang"))
			firstLanguage = cmp.Or(firstLanguage, language)
			statement.Restates = statement.Restates || alternative || language != "" && language != firstLanguage
			record.Extents = append(record.Extents, statement)
		}
		for form := range description.Elements("form") {
			field.Add(&record.Genres, form.Text())
		}
		for note := range description.Elements("note") {
			switch written := note.AsWritten(); {
			case written != "" && namesDimensions(note):
				record.Extents = append(record.Extents, field.Dimensions(written))
			case written != "" && (note.Has("type", "extent") || note.Has("type", "container_summary") || note.Has("displayLabel", "extent")):
				record.Extents = append(record.Extents, loader.Statement{Text: written, Restates: true})
			default:
				field.Add(&record.Notes, note.Paragraphs())
			}
		}
	}
	for misplaced := range mods.Elements("extent") {
		if statement := statementOf(misplaced); statement.Text != "" {
			record.Extents = append(record.Extents, statement)
		}
	}
}

// extentsIn allows for a physicalDescription that is only text.
func extentsIn(description *xmlstream.Node) []*xmlstream.Node {
	if description.First() == nil {
		return []*xmlstream.Node{description}
	}
	return slices.Collect(description.Elements("extent"))
}

func statementOf(extent *xmlstream.Node) loader.Statement {
	written := extent.AsWritten()
	if field.LacksUnit(written) {
		written = field.WithUnit(written, cmp.Or(extent.Attribute("unit"), units.InLabel(extent.Attribute("displayLabel"))))
	}
	if namesDimensions(extent) {
		return field.Dimensions(written)
	}
	return loader.Statement{Text: written}
}

var dimensions = units.Pattern("(?i)<dimensions>")

func namesDimensions(element *xmlstream.Node) bool {
	return dimensions().MatchString(element.Attribute("displayLabel") + element.Attribute("type"))
}
