package aspace

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
	"github.com/ricograph/ricograph/loader/internal/rows"
	"github.com/ricograph/ricograph/loader/internal/sheet"
	"github.com/ricograph/ricograph/loader/internal/text"
)

// report is a report's table, which has a row for each combination of a record's dates, extents and other lists.
type report struct {
	*cells
	// groups holds the rows of each record, in order of arrival. A spreadsheet may have sorted them apart.
	groups [][]rows.Row
}

func readReport(table *sheet.Table, sink loader.Sink, visit func(saved) error) error {
	r := report{cells: newCells(table)}
	places := map[[2]value]int{}
	err := table.Each(sink, func(row rows.Row) error {
		key := [2]value{r.get(row, "identifier", "accession_number", "ref_id"), r.get(row, "record_title", "title")}
		if _, seen := places[key]; !seen {
			places[key], r.groups = len(r.groups), append(r.groups, nil)
		}
		r.groups[places[key]] = append(r.groups[places[key]], row)
		return nil
	})
	for _, group := range r.groups {
		if err == nil {
			err = visit(saved{at: table.At(group[0]), holding: r.model(group)})
		}
	}
	return err
}

// list returns a row for each entry of the list whose columns begin with prefix.
// An entry stands as many times as it does among rows that are alike in all other columns.
func (r report) list(group []rows.Row, prefix string) (entries []rows.Row) {
	beside, listed := map[[2]string]int{}, map[string]int{}
	for _, row := range group {
		var own, others strings.Builder
		for index, heading := range r.headings {
			if strings.HasPrefix(strings.ReplaceAll(strings.ToLower(heading), " ", "_"), prefix) {
				own.WriteString(strings.ToLower(text.Tidy(row.Cell(index))) + "\t")
			} else {
				others.WriteString(row.Cell(index) + "\t")
			}
		}
		entry := own.String()
		key := [2]string{entry, others.String()}
		if beside[key]++; beside[key] > listed[entry] && strings.TrimSpace(entry) != "" {
			listed[entry]++
			entries = append(entries, row)
		}
	}
	return entries
}

func (r report) model(group []rows.Row) *model {
	first := group[0]
	m := r.cells.model(first)
	m.Type, m.RefID = cmp.Or(m.Type, resource), cmp.Or(m.RefID, m.ID0)
	if slices.ContainsFunc(group, func(row rows.Row) bool { return r.cells.model(row).deny() }) {
		m.Publish = "false"
	}
	m.GeneralNote, m.ContentDescription = values{r.get(first, "general_note")}, values{r.get(first, "description_note", "content_description")}
	m.Condition = values{r.get(first, "condition_note", "condition_description")}
	m.AccessNote, m.UseNote = values{r.get(first, "access_restrictions_note")}, values{r.get(first, "use_restrictions_note")}
	m.Dates = []date{
		{Expression: r.get(first, "date_expression"), Begin: r.get(first, "begin_date"), End: r.get(first, "end_date")},
		{Begin: r.get(first, "bulk_begin_date"), End: r.get(first, "bulk_end_date"), Type: "bulk"},
	}
	for _, row := range group {
		field.Add(&m.Dates, labelledDate(string(r.get(row, "date__date"))))
	}
	for _, row := range r.list(group, "extent_") {
		one := writtenExtent(r.get(row, "extent_extent"))
		one.Portion, one.ContainerSummary = r.get(row, "extent_portion"), r.get(row, "extent_container_summary")
		one.PhysicalDetails, one.Dimensions = r.get(row, "extent_physical_details"), r.get(row, "extent_dimensions")
		m.Extents = append(m.Extents, one)
	}
	r.addSummedExtent(first, m)
	for _, row := range r.list(group, "deaccessions_") {
		m.Deaccessions = append(m.Deaccessions, deaccession{
			Scope: r.get(row, "deaccessions_scope"), Date: date{Begin: r.get(row, "deaccessions_date")},
			Extents: []extent{writtenExtent(r.get(row, "deaccessions_extent"))},
		})
	}
	m.unread = r.unread(first)
	return m
}

// addSummedExtent reads the one column of a report on accessions, or a list that was left as JSON.
func (r report) addSummedExtent(row rows.Row, m *model) {
	cell := r.get(row, "extent")
	var listed []struct {
		extent
		Written value `json:"extent"`
	}
	if json.Unmarshal([]byte(cell), &listed) == nil {
		for _, one := range listed {
			written := writtenExtent(one.Written)
			one.Number, one.Type = written.Number, written.Type
			m.Extents = append(m.Extents, one.extent)
		}
		return
	}
	summed := writtenExtent(cell)
	summed.ContainerSummary = r.get(row, "container_summary")
	field.Add(&m.Extents, summed)
	if strings.Contains(string(summed.Type), ", ") {
		m.doubts = append(m.doubts, loader.Doubt{
			Kind: loader.RestatementOrAddition, Statement: string(cell),
			Question: fmt.Sprintf("ArchivesSpace's report added up figures of different units to make %q. How much of it is shelf length?", cell),
		})
	}
}

// writtenExtent reads "10.00 Linear Feet". A report gives "0.00" for no extent, and two places to a count too.
func writtenExtent(written value) extent {
	number, kind, _ := strings.Cut(text.Tidy(string(written)), " ")
	if number = strings.TrimSuffix(number, ".00"); number == "0" && kind == "" {
		return extent{}
	}
	return extent{Number: value(number), Type: value(kind)}
}

// labelledDate reads "Creation: 1900 - 1950, early 1900s", of which each part may be missing.
func labelledDate(written string) date {
	label, rest, _ := strings.Cut(written, ": ")
	if rest == "" {
		return date{}
	}
	span, expression, _ := strings.Cut(rest, ", ")
	begin, end, _ := strings.Cut(span, " - ")
	if strings.Trim(begin+end, "0123456789-") != "" {
		return date{Label: value(label), Expression: value(rest)}
	}
	return date{Label: value(label), Begin: value(begin), End: value(cmp.Or(end, begin)), Expression: value(cmp.Or(expression, span))}
}
