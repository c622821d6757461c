package atom

import (
	"cmp"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
	"github.com/ricograph/ricograph/loader/internal/rows"
	"github.com/ricograph/ricograph/loader/internal/sheet"
	"github.com/ricograph/ricograph/loader/internal/text"
)

var authorityFields = map[string]sheet.Field{
	"legacyId": sheet.ID, "culture": sheet.Culture, "authorizedFormOfName": sheet.Title, "datesOfExistence": sheet.Date, "history": sheet.History,
	"descriptionIdentifier": sheet.Identifier, "corporateBodyIdentifiers": sheet.Identifier,
	"places": sheet.Note, "functions": sheet.Note, "legalStatus": sheet.Note, "mandates": sheet.Note, "internalStructures": sheet.Note,
	"generalContext": sheet.Note, "placeAccessPoints": sheet.Place, "subjectAccessPoints": sheet.Subject, "actorOccupations": sheet.Function,
	"digitalObjectURI": sheet.DigitalObject,
}

// authorities reads authority records. Descriptions name them by their names alone.
func authorities(table *sheet.Table) rowReader {
	table.ReadOnly(authorityFields)
	kind, places, functions := table.Claim("typeOfEntity"), table.Find("places"), table.Find("functions")
	otherNames := []int{table.Claim("parallelFormsOfName"), table.Claim("standardizedFormsOfName"), table.Claim("otherFormsOfName")}
	names := map[string]string{}
	return func(row rows.Row, record *loader.Record) {
		agent := &loader.AuthorityRecord{Agent: loader.Agent{Name: record.Title, Kind: sheet.AgentKind(row.Cell(kind))}}
		if record.Role != loader.Translation {
			names[strings.Clone(record.ID)] = strings.Clone(agent.Name)
		} else if original := names[record.ID]; original != "" && original != agent.Name {
			field.Add(&agent.OtherNames, agent.Name)
			agent.Name = original
		}
		for _, index := range otherNames {
			field.Add(&agent.OtherNames, sheet.Positional(row.Cell(index))...)
		}
		for _, identifier := range record.Identifiers {
			if text.IsAddress(identifier) {
				agent.OtherIDs = append(agent.OtherIDs, loader.Authority{ID: identifier})
			}
		}
		field.Add(&record.Places, shortLines(row.Cell(places))...)
		field.Add(&record.Functions, shortLines(row.Cell(functions))...)
		record.Role, record.Agent, record.Title = loader.Context, agent, ""
	}
}

// shortLines returns the entries of a text that is a list of names, and nothing for prose.
func shortLines(cell string) []string {
	const mostWords = 6
	lines := sheet.Positional(strings.ReplaceAll(text.StripMarkup(cell), "\n", "|"))
	for index, line := range lines {
		if lines[index] = strings.TrimLeft(line, "*- "); len(strings.Fields(line)) > mostWords {
			return nil
		}
	}
	return lines
}

// relations reads the table that links two authority records in each row, under its present names or its older ones.
func relations(table *sheet.Table) rowReader {
	table.ReadOnly(nil)
	either := func(name, older string) int { return max(table.Claim(name), table.Claim(older)) }
	subject := either("subjectAuthorizedFormOfName", "sourceAuthorizedFormOfName")
	object := either("objectAuthorizedFormOfName", "targetAuthorizedFormOfName")
	kind, category := table.Claim("relationType"), table.Claim("category")
	table.Claim("culture")
	return func(row rows.Row, record *loader.Record) {
		record.Role = loader.Context
		record.Agent = &loader.AuthorityRecord{
			Agent:     loader.Agent{Name: text.PlainLine(row.Cell(subject))},
			Relations: []loader.Agent{{Name: text.PlainLine(row.Cell(object)), Role: cmp.Or(row.Cell(kind), row.Cell(category))}},
		}
	}
}
