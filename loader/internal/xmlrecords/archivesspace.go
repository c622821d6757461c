package xmlrecords

import (
	"regexp"
	"strings"

	"github.com/ricograph/ricograph/loader"
)

var archivesSpaceResource = regexp.MustCompile(`/repositories/\d+/resources/\d+$`)

// IsArchivesSpaceResource reports whether an OAI identifier is that of a whole collection.
func IsArchivesSpaceResource(id string) bool { return archivesSpaceResource.MatchString(id) }

// IsArchivesSpaceComponent reports whether an OAI identifier is that of a series, file or item.
func IsArchivesSpaceComponent(id string) bool { return strings.Contains(id, "/archival_objects/") }

// harvestSink mends what ArchivesSpace's OAI-PMH server does to Dublin Core and MODS.
type harvestSink struct {
	loader.Sink
	warned bool
}

func (s *harvestSink) Record(record *loader.Record) error {
	isComponent := IsArchivesSpaceComponent(record.ID)
	if isComponent || IsArchivesSpaceResource(record.ID) {
		record.Extents = splitSummaries(record.Extents)
	}
	if isComponent && !s.warned && record.Parent == "" && len(record.Extents) > 0 {
		s.warned = true
		s.Warn(record.Position, "this ArchivesSpace component is not linked to its collection, so if both are loaded, "+
			"totals count it twice; a harvest of oai_ead keeps the hierarchy")
	}
	return s.Sink.Record(record)
}

// splitSummaries parts each extent from the container summary that follows it after a semicolon.
func splitSummaries(statements []loader.Statement) (split []loader.Statement) {
	for _, statement := range statements {
		extent, summary, found := strings.Cut(statement.Text, "; ")
		// With a space before it, the semicolon is ISBD's, and dimensions follow.
		if !found || statement.Dimensions || strings.HasSuffix(extent, " ") {
			split = append(split, statement)
			continue
		}
		statement.Text = extent
		split = append(split, statement, loader.Statement{Text: summary, Restates: true})
	}
	return split
}
