package table

import (
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
	"github.com/ricograph/ricograph/loader/internal/rows"
	"github.com/ricograph/ricograph/loader/internal/sheet"
	"github.com/ricograph/ricograph/loader/internal/text"
)

// kinds tells the objects of a digital collection from the collections of a shelf list,
// for rows without a level. It matters because "30 cm" is the size of one and the shelf length of the other.
type kinds struct {
	usual loader.Kind
	// model is the index of the column that gives a repository's content model, or -1.
	model int
}

func newKinds(table *sheet.Table) kinds {
	found := kinds{model: table.Find("cmodel", "field_model", "model", "type")}
	if table.Count("node_uuid") > 0 {
		found.model = table.Find("type") // Archipelago's model is a 3D file.
	}
	switch {
	case table.MeasuresShelves():
		found.usual = loader.KindSet
	case listsObjects(table), table.Has(sheet.Dimensions) && !table.Has(sheet.Extent):
		found.usual = loader.KindItem
	}
	return found
}

// listsObjects looks for the columns of a digital collection.
func listsObjects(table *sheet.Table) bool {
	own := table.Count("CONTENTdm number", "CONTENTdm file name", "cdmid", "cmodel", "field_model", "field_extent", "node_uuid",
		"source_identifier", "objectid", "filename", "mime type", "pagecount", "artifact_number", "duration", "file size")
	dublinCore := table.Count("type", "format", "rights", "publisher", "source", "coverage", "relation", "file")
	return own > 0 || dublinCore > 1 || table.HasPrefix("dc.", "dc:", "dcterms", "dublin core", "mods_", "/mods")
}

func (k kinds) of(row rows.Row) loader.Kind {
	if model := row.Cell(k.model); strings.Contains(text.Key(model), "collection") || field.NamesSet(model) {
		return loader.KindSet
	}
	return k.usual
}
