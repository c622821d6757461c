package aspace

import (
	"slices"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
)

// note is a note of one part or several, or one of those parts.
type note struct {
	Type     string `json:"type"`
	Publish  *bool  `json:"publish"`
	Content  values `json:"content"`
	Subnotes []note `json:"subnotes"`
}

// paragraphs leaves out what is unpublished, unless the whole record is.
func (n note) paragraphs(internal bool) []string {
	if n.Publish != nil && !*n.Publish && !internal {
		return nil
	}
	all := paragraphs(n.Content)
	for _, part := range n.Subnotes {
		all = append(all, part.paragraphs(internal)...)
	}
	return all
}

func (m *model) addNotes(record *loader.Record) {
	notes := slices.Clone(m.Notes)
	for _, material := range m.Materials {
		notes = append(notes, material.Notes...)
	}
	measured := len(m.Extents) > 0
	for _, one := range notes {
		content := strings.Join(one.paragraphs(record.Internal), "\n")
		if content == "" {
			continue
		}
		switch one.Type {
		case "physdesc":
			record.Extents = append(record.Extents, loader.Statement{Text: content, Restates: measured})
		case "dimensions":
			record.Extents = append(record.Extents, field.Dimensions(content))
		case "scopecontent", "abstract":
			record.ScopeAndContent = append(record.ScopeAndContent, content)
		case "accessrestrict":
			record.AccessConditions = append(record.AccessConditions, content)
		case "userestrict":
			record.UseConditions = append(record.UseConditions, content)
		case "custodhist", "acqinfo", "bioghist":
			record.History = append(record.History, content)
		default:
			record.Notes = append(record.Notes, content)
		}
	}
}
