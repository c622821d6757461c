package mapping

import (
	"slices"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/extent"
	"github.com/ricograph/ricograph/loader/internal/field"
	"github.com/ricograph/ricograph/loader/internal/units"
)

// doubtsOfNotes asks about a note that gives a shelf length, where a set's extent gives none.
func (m *Mapper) doubtsOfNotes(record *loader.Record, context extent.Context) []loader.Doubt {
	for _, notes := range [...][]string{record.Notes, record.PhysicalDescription, record.ScopeAndContent} {
		for _, note := range notes {
			if len(note) > field.LongestExtentNote || !isFigure(note) {
				continue
			}
			if statement, found := m.lengthInNote(note, context); found {
				return []loader.Doubt{{
					Kind: loader.RestatementOrAddition, Statement: note, Instead: append(slices.Clip(record.Extents), statement),
					Question: "The extent gives no shelf length, but this note does. Is it the length of this material? It was not counted.",
				}}
			}
		}
	}
	return nil
}

// lengthInNote takes a note that is headed as an extent, or a collection's note with no heading and a length that no object could have.
func (m *Mapper) lengthInNote(note string, context extent.Context) (loader.Statement, bool) {
	label, rest, labelled := strings.Cut(note, ":")
	statement := loader.Statement{Text: note}
	switch {
	case labelled && field.NamesExtent(strings.TrimSpace(label)):
		statement.Text = field.WithUnit(strings.TrimSpace(rest), units.InLabel(label))
	case labelled && !isFigure(label) || !context.Top || context.Item:
		return statement, false
	default:
		context.Item = true
	}
	return statement, extent.Metres(m.options.Parser.Read([]loader.Statement{statement}, context)) != nil
}
