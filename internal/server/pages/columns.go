package pages

import (
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/ricograph/ricograph/internal/display"
	"github.com/ricograph/ricograph/internal/ingest"
	"github.com/ricograph/ricograph/internal/server/exchange"
	"github.com/ricograph/ricograph/internal/server/jobs"
	"github.com/ricograph/ricograph/loader"
)

const (
	samplesShown = 3
	// columnsShown bounds the lists on one page, over all its tables.
	columnsShown = 500
)

// columnChoice asks what the columns of a table hold.
type columnChoice struct {
	// Files names the table, and Input the form's field.
	Files, Input string
	Columns      []column
	Fields       []fieldChoice
	// IsUnknown and LacksExtent are set until a choice is made.
	IsUnknown, LacksExtent bool
}

// column has its first few values, the field that is chosen or guessed for it, and the label of what it is read as with no choice.
type column struct {
	Heading, Field, Usual string
	Samples               []string
}

type fieldChoice struct{ Name, Label string }

// mainFields come first, in an archivist's words. The others go by their names.
var mainFields = []fieldChoice{
	{"title", "Title"}, {"extent", "Extent, such as 2.5 m"}, {"unit", "Unit of the extent"}, {"identifier", "Reference code"}, {"date", "Dates"},
	{"level", "Level of description"}, {"id", "Row's own id"}, {"parent", "Id of its parent"}, {"location", "Room or shelf"},
	{"status", "Public or not"}, {"ignore", "Leave out"},
}

const columnsPrefix = "columns-"

// columnInput names a table's lists, and the button that takes them.
func columnInput(table int) string { return columnsPrefix + strconv.Itoa(table) }

func columnChoicesOf(state jobs.State) (choices []columnChoice) {
	shown := 0
	for i, table := range state.Tables {
		if shown+len(table.Headings) > columnsShown {
			continue
		}
		shown += len(table.Headings)
		choice := columnChoiceOf(table, state.Settings.ColumnsOf[table.Files[0]])
		choice.Input = columnInput(i)
		choices = append(choices, choice)
	}
	return choices
}

func columnChoiceOf(table ingest.Table, chosen []loader.ColumnMapping) columnChoice {
	choice := columnChoice{Files: table.Files[0], Fields: slices.Clone(mainFields)}
	if others := len(table.Files) - 1; others > 0 {
		choice.Files += " and " + display.Count(others, "more file")
	}
	if chosen == nil {
		chosen, choice.IsUnknown, choice.LacksExtent = table.Suggested, table.ReadAs == nil, !slices.Contains(table.ReadAs, "extent")
	}
	for _, name := range table.Fields {
		if !slices.ContainsFunc(mainFields, func(field fieldChoice) bool { return field.Name == name }) {
			choice.Fields = append(choice.Fields, fieldChoice{name, titleOf(name)})
		}
	}
	for i, heading := range table.Headings {
		made := column{Heading: heading, Usual: "Not chosen"}
		if i < len(table.ReadAs) && table.ReadAs[i] != "" {
			made.Usual = "Read as " + strings.ToLower(titleOf(table.ReadAs[i]))
		}
		if at := slices.IndexFunc(chosen, func(mapping loader.ColumnMapping) bool { return mapping.Column == heading }); at >= 0 {
			made.Field = chosen[at].Field
		}
		for _, row := range table.Rows {
			if i < len(row) && strings.TrimSpace(row[i]) != "" && len(made.Samples) < samplesShown {
				made.Samples = append(made.Samples, row[i])
			}
		}
		choice.Columns = append(choice.Columns, made)
	}
	return choice
}

// columnsOf reads a form that has, for each table that it shows, a field for each heading in turn.
// The guess for an unknown table counts only once its own button is pressed: it may be a list of donors that lay in the folder.
func columnsOf(form url.Values, before jobs.State) (map[string][]loader.ColumnMapping, error) {
	byFile := map[string][]loader.ColumnMapping{}
	for i, table := range before.Tables {
		if table.ReadAs == nil && before.Settings.ColumnsOf[table.Files[0]] == nil && form.Get("do") != columnInput(i) {
			continue
		}
		fields := form[columnInput(i)]
		if fields != nil && len(fields) != len(table.Headings) {
			return nil, exchange.Failf(http.StatusBadRequest, "each column of %s needs one field", table.Files[0])
		}
		for at, field := range fields {
			for _, file := range table.Files {
				if field != "" {
					byFile[file] = append(byFile[file], loader.ColumnMapping{Field: field, Column: table.Headings[at]})
				}
			}
		}
	}
	return byFile, nil
}
