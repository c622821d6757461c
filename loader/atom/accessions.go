package atom

import (
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/rows"
	"github.com/ricograph/ricograph/loader/internal/sheet"
	"github.com/ricograph/ricograph/loader/internal/text"
)

// accessionFields are all that is read of an accession besides its events. The rest may tell of the donor.
var accessionFields = map[string]sheet.Field{
	"accessionNumber": sheet.ID, "title": sheet.Title, "scopeAndContent": sheet.Description, "receivedExtentUnits": sheet.Extent,
	"physicalCondition": sheet.Physical, "creators": sheet.Creator, "culture": sheet.Culture, "locationInformation": sheet.Location,
	"physicalObjectName": sheet.Container, "physicalObjectType": sheet.ContainerType, "physicalObjectLocation": sheet.Location,
	"creationDates": sheet.Date, "creationDatesStart": sheet.StartDate, "creationDatesEnd": sheet.EndDate,
}

// accessions reads a table of them. AtoM never shows one to the public.
func accessions(table *sheet.Table) rowReader {
	table.ReadOnly(accessionFields)
	received, events := table.Claim("acquisitionDate"), claimEvents(table)
	return func(row rows.Row, record *loader.Record) {
		record.Level, record.Kind, record.Internal = "accession", loader.KindSet, true
		record.Accession = &loader.Accession{Keys: []string{table.OwnID(row)}, Date: loader.Date{Text: text.Tidy(row.Cell(received))}}
		if number := table.OwnID(row); number != "" {
			record.Identifiers = []string{number}
		}
		events.addTo(record, row)
	}
}

// deaccessions reads a table of removals, each of which names its accession. A reason may tell of the donor.
func deaccessions(table *sheet.Table) rowReader {
	table.ReadOnly(map[string]sheet.Field{"extent": sheet.Extent, "culture": sheet.Culture, "deaccessionNumber": sheet.Identifier})
	from, date, scope := table.Claim("accessionNumber"), table.Claim("date"), table.Claim("scope")
	return func(row rows.Row, record *loader.Record) {
		if record.Role != loader.Translation {
			record.Deaccessions = []loader.Deaccession{{
				From: text.Tidy(row.Cell(from)), Identifier: strings.Join(record.Identifiers, ", "), Date: loader.Date{Text: text.Tidy(row.Cell(date))},
				Whole: sheet.Coverage(row.Cell(scope)) == loader.Whole, Extents: record.Extents,
			}}
		}
		record.Role, record.Internal, record.Extents, record.Identifiers = loader.Context, true, nil, nil
	}
}
