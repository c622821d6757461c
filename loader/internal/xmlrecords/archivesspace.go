package xmlrecords

import (
	"slices"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
)

// IsArchivesSpaceResource reports whether an OAI identifier is that of a whole collection.
func IsArchivesSpaceResource(id string) bool {
	const digits = "0123456789"
	repository, found := strings.CutSuffix(strings.TrimRight(id, digits), "/resources/")
	return found && strings.HasSuffix(strings.TrimRight(repository, digits), "/repositories/")
}

// IsArchivesSpaceComponent reports whether an OAI identifier is that of a series, file or item.
func IsArchivesSpaceComponent(id string) bool { return strings.Contains(id, "/archival_objects/") }

// repositoryOf returns what the identifiers of one ArchivesSpace repository start with.
func repositoryOf(id string) string {
	repository, _, _ := strings.Cut(id, "/archival_objects/")
	repository, _, _ = strings.Cut(repository, "/resources/")
	return repository
}

// archivesSpaceSink mends what ArchivesSpace's OAI-PMH server does to Dublin Core, MODS and MARC.
type archivesSpaceSink struct {
	loader.Sink
	harvest *harvest
	warned  bool
}

func (s *archivesSpaceSink) Record(record *loader.Record) error {
	// A MARC record goes by its 001, and has the OAI identifier as an alias.
	id := record.ID
	if len(record.Aliases) > 0 {
		id = record.Aliases[len(record.Aliases)-1]
	}
	isComponent := IsArchivesSpaceComponent(id)
	if isComponent || IsArchivesSpaceResource(id) {
		record.Extents = splitSummaries(record.Extents)
	}
	if isComponent && record.Parent == "" && len(record.Extents) > 0 {
		s.mendUnlinked(record, s.harvest.repositories[repositoryOf(id)])
	}
	return s.Sink.Record(record)
}

// mendUnlinked keeps a component from counting beside its collection, which must have an extent in ArchivesSpace.
// A component with none is sent with that of the record above, unmarked.
func (s *archivesSpaceSink) mendUnlinked(record *loader.Record, withCollections bool) {
	outcome := "if both are loaded, totals count it twice"
	if withCollections {
		outcome = "only the collections' extents are counted"
		for _, statement := range record.Extents {
			field.Add(&record.Notes, "Extent, perhaps of a record above: "+statement.Text)
		}
		record.Extents = nil
	} else if shelved := slices.IndexFunc(record.Extents, field.StatesShelving); shelved >= 0 {
		record.Doubts = append(record.Doubts, loader.Doubt{
			Kind: loader.SeenTwice, Statement: record.Extents[shelved].Text, LeftOut: true,
			Question: "Is this the component's own extent, or one that ArchivesSpace copied from the record above? It was counted as its own.",
		})
	}
	if !s.warned {
		s.warned = true
		s.Warn(record.Position, "this ArchivesSpace component is not linked to its collection, so "+outcome+"; a harvest of oai_ead keeps the hierarchy")
	}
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
