package pages

import (
	"errors"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/internal/server/exchange"
	"github.com/ricograph/ricograph/internal/server/jobs"
	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/table"
)

// columnChoice asks what the columns of a table hold.
type columnChoice struct {
	File    string
	Columns []column
	Fields  []fieldChoice
	// Needed is set until the table can be read.
	Needed bool
}

// column has its first few values, and the field that is chosen or guessed for it.
type column struct {
	Heading, Field string
	Samples        []string
}

type fieldChoice struct{ Name, Label string }

// mainFields come first, in an archivist's words. The others go by their names.
var mainFields = []fieldChoice{
	{"title", "Title"}, {"extent", "Extent, such as 2.5 m"}, {"unit", "Unit of the extent"}, {"identifier", "Reference code"}, {"date", "Dates"},
	{"level", "Level of description"}, {"id", "Row's own id"}, {"parent", "Id of its parent"}, {"status", "Public or not"}, {"ignore", "Leave out"},
}

// columnChoiceOf is nil unless the job has met a table that it did not know.
func columnChoiceOf(state jobs.State) *columnChoice {
	unknown, found := errors.AsType[*table.UnknownColumnsError](state.UnknownTable)
	if !found {
		return nil
	}
	choice, chosen := &columnChoice{}, state.Settings.Reading.Columns
	if len(chosen) == 0 {
		chosen = unknown.Suggested
	}
	if located, isLocated := errors.AsType[*loader.Error](state.UnknownTable); isLocated {
		choice.File = located.Position.File
	}
	for _, field := range mainFields {
		if slices.Contains(unknown.Fields, field.Name) {
			choice.Fields = append(choice.Fields, field)
		}
	}
	for _, name := range unknown.Fields {
		if !slices.ContainsFunc(mainFields, func(field fieldChoice) bool { return field.Name == name }) {
			choice.Fields = append(choice.Fields, fieldChoice{name, titleOf(name)})
		}
	}
	for i, heading := range unknown.Headings {
		made := column{Heading: heading}
		if at := slices.IndexFunc(chosen, func(mapping loader.ColumnMapping) bool { return mapping.Column == heading }); at >= 0 {
			made.Field = chosen[at].Field
		}
		for _, row := range unknown.Rows {
			if i < len(row) && strings.TrimSpace(row[i]) != "" && len(made.Samples) < 3 {
				made.Samples = append(made.Samples, row[i])
			}
		}
		if strings.TrimSpace(heading) != "" {
			choice.Columns = append(choice.Columns, made)
		}
	}
	return choice
}

// columnsOf reads a form in which each column's heading is followed by its field.
func columnsOf(form url.Values) (columns []loader.ColumnMapping, err error) {
	if len(form["column"]) != len(form["field"]) {
		return nil, exchange.Failf(http.StatusBadRequest, "each column needs one field")
	}
	for i, field := range form["field"] {
		if field != "" {
			columns = append(columns, loader.ColumnMapping{Field: field, Column: form["column"][i]})
		}
	}
	return columns, nil
}
