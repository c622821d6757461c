package sheet

import (
	"encoding/json"
	"slices"
	"strconv"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
	"github.com/ricograph/ricograph/loader/internal/rows"
	"github.com/ricograph/ricograph/loader/internal/text"
)

// Record builds a row's record, all but its ID and Parent.
func (t *Table) Record(row rows.Row) *loader.Record {
	record := &loader.Record{
		Position:         t.at(row),
		Language:         LanguageTag(t.Value(row, Culture)),
		Level:            t.level(row),
		Internal:         IsUnpublished(t.Value(row, Status)),
		Title:            text.PlainLine(t.Value(row, Title)),
		Identifiers:      t.list(row, Identifier),
		Dates:            t.dates(row),
		Extents:          t.statements(row),
		Creators:         Agents(t.list(row, Creator)),
		ScopeAndContent:  t.paragraphs(row, Description),
		Subjects:         t.list(row, Subject),
		Names:            Agents(t.list(row, Name)),
		Places:           t.list(row, Place),
		Genres:           t.list(row, Genre),
		Languages:        t.list(row, Language),
		AccessConditions: t.paragraphs(row, Access),
		UseConditions:    t.paragraphs(row, Rights),
		History:          t.paragraphs(row, History),
		Notes:            t.paragraphs(row, Note),
	}
	record.Holder, _, _ = strings.Cut(t.Value(row, Holder), "|")
	record.Holder = text.PlainLine(record.Holder)
	if order := t.Value(row, Order); order != "" {
		rank, _ := strconv.ParseUint(wholeNumber(order), 10, 30) // Without a number, rows keep their own order.
		record.Rank = int(rank)
	}
	return record
}

// level may stand in the depth column.
func (t *Table) level(row rows.Row) string {
	if depth := t.Value(row, Depth); !t.Has(Level) && !isNumber(depth) {
		return text.Tidy(depth)
	}
	return text.Tidy(t.Value(row, Level))
}

// PlaceID is the id of a record that has none of its own, from its place among the records.
func PlaceID(ordinal int) string { return "record-" + strconv.Itoa(ordinal) }

// LanguageTag turns a locale such as pt_BR or ca@valencia into a language tag.
func LanguageTag(culture string) string {
	culture, _, _ = strings.Cut(culture, "@")
	culture, _, _ = strings.Cut(culture, "|")
	return strings.ReplaceAll(strings.TrimSpace(culture), "_", "-")
}

// unpublished holds keys: "draft" in the languages that AtoM sites most use, and the ways to say no.
var unpublished = []string{
	"draft", "ebauche", "brouillon", "borrador", "esborrany", "rascunho", "preliminar", "bozza", "entwurf", "concept", "drafft",
	"utkast", "szkic", "osnutek", "unpublished", "private", "restricted", "internal", "no", "n", "false", "0",
}

// IsUnpublished reads a publication status.
func IsUnpublished(status string) bool {
	return status != "" && slices.Contains(unpublished, text.Key(status))
}

// Agents reads names, also in Workbench's "relators:aut:person:Name" and IMI's "Name~Role".
func Agents(names []string) []loader.Agent {
	var agents []loader.Agent
	for _, name := range names {
		agent := loader.Agent{Name: name}
		if parts := strings.SplitN(name, ":", 3); len(parts) == 3 && parts[0] == "relators" {
			agent.Name = parts[2]
		}
		if vocabulary, rest, found := strings.Cut(agent.Name, ":"); found && agentKinds[vocabulary] != loader.AgentUnspecified {
			agent = loader.Agent{Name: rest, Kind: agentKinds[vocabulary]}
		}
		agents = append(agents, agent)
	}
	return agents
}

var agentKinds = map[string]loader.AgentKind{
	"person": loader.AgentPerson, "family": loader.AgentFamily, "corporate_body": loader.AgentCorporateBody,
}

// list gathers the short values of a repeatable field, without repeats.
func (t *Table) list(row rows.Row, wanted Field) []string {
	var values []string
	for _, current := range t.byField[wanted] {
		for _, value := range t.split(row.Cell(current.index), wanted) {
			if strings.Contains(current.name, "~") { // IMI puts a role or a code after each value.
				value, _, _ = strings.Cut(value, "~")
			}
			if value = text.PlainLine(value); !isBlank(value) {
				field.Add(&values, value)
			}
		}
	}
	return values
}

func (t *Table) split(cell string, field Field) []string {
	if cell == "" {
		return nil
	}
	if labels, ok := jsonLabels(cell); ok {
		return labels
	}
	if t.PipesOnly || field == Identifier || strings.Contains(cell, "|") {
		return strings.Split(cell, "|")
	}
	return strings.Split(text.StripMarkup(cell), ";") // Character references end in a semicolon too.
}

// jsonLabels reads Archipelago's cells: a JSON list of strings, or of objects with a label.
func jsonLabels(cell string) (labels []string, ok bool) {
	if !strings.HasPrefix(cell, `["`) && !strings.HasPrefix(cell, "[{") && cell != "[]" {
		return nil, false
	}
	var terms []struct{ Label string }
	if json.Unmarshal([]byte(cell), &terms) != nil {
		err := json.Unmarshal([]byte(cell), &labels)
		return labels, err == nil
	}
	for _, term := range terms {
		labels = append(labels, term.Label)
	}
	return labels, true
}

// paragraphs gathers running text. Only notes are repeated within a cell.
func (t *Table) paragraphs(row rows.Row, field Field) []string {
	var values []string
	for _, current := range t.byField[field] {
		parts := []string{row.Cell(current.index)}
		if parts[0] == "" {
			continue
		}
		if field == Note {
			parts = strings.Split(parts[0], "|")
		}
		for _, part := range parts {
			if part = text.StripMarkup(part); !isBlank(part) {
				values = append(values, part)
			}
		}
	}
	return values
}

// dates lines up the nth text with the nth start and the nth end.
func (t *Table) dates(row rows.Row) []loader.Date {
	parallel := func(field Field) []string {
		var values []string
		for _, current := range t.byField[field] {
			values = append(values, Positional(row.Cell(current.index))...)
		}
		return values
	}
	if !t.Has(Date) && !t.Has(StartDate) && !t.Has(EndDate) {
		return nil
	}
	var dates []loader.Date
	field.Add(&dates, ZipDates(parallel(Date), parallel(StartDate), parallel(EndDate))...)
	return dates
}

// Positional splits a cell at its pipes, keeping the place of each blank or NULL.
func Positional(cell string) []string {
	values := strings.Split(cell, "|")
	for index, value := range values {
		if values[index] = text.PlainLine(value); isBlank(values[index]) {
			values[index] = ""
		}
	}
	return values
}

// ZipDates makes a date of each position in three parallel lists, even an empty one.
func ZipDates(texts, begins, ends []string) []loader.Date {
	dates := make([]loader.Date, max(len(texts), len(begins), len(ends)))
	for index, value := range texts {
		dates[index].Text = value
	}
	for index, value := range begins {
		dates[index].Begin = value
	}
	for index, value := range ends {
		dates[index].End = value
	}
	return dates
}
