package mods

import (
	"cmp"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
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
		for extent := range description.Elements("extent") {
			statement := loader.Statement{
				Text:       field.WithUnit(extent.AsWritten(), extent.Attribute("unit")),
				Dimensions: namesDimensions(extent),
			}
			if statement.Text == "" {
				continue
			}
			language := cmp.Or(extent.Attribute("lang"), description.Attribute("lang"))
			firstLanguage = cmp.Or(firstLanguage, language)
			statement.Restates = alternative || language != "" && language != firstLanguage
			record.Extents = append(record.Extents, statement)
		}
		for form := range description.Elements("form") {
			field.Add(&record.Genres, form.Text())
		}
		for note := range description.Elements("note") {
			if size := note.AsWritten(); size != "" && namesDimensions(note) {
				record.Extents = append(record.Extents, loader.Statement{Text: size, Dimensions: true})
			} else {
				field.Add(&record.Notes, note.Paragraphs())
			}
		}
	}
}

func namesDimensions(element *xmlstream.Node) bool {
	return strings.Contains(strings.ToLower(element.Attribute("displayLabel")+element.Attribute("type")), "dimension")
}
