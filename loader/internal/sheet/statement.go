package sheet

import (
	"slices"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
	"github.com/ricograph/ricograph/loader/internal/rows"
	"github.com/ricograph/ricograph/loader/internal/text"
	"github.com/ricograph/ricograph/loader/internal/units"
)

// precedence orders extent columns: those the user named, then figures, then free text.
func (c *column) precedence() int {
	switch {
	case c.confidence == mapped:
		return 3
	case c.unit != (units.Unit{}), c.unitColumn != nil:
		return 2
	case c.confidence == exact:
		return 1
	}
	return 0
}

// restates reports whether a column says again what an earlier one of the row has said.
// "Extent 1" and "Extent 2" add up, as do "Boxes" and "Folders"; "Linear feet" and "Linear metres" do not.
func (c *column) restates(earlier *column) bool {
	switch {
	case c.confidence == mapped, c.family() == earlier.family() && c.unit == earlier.unit:
		return false
	case c.unit == (units.Unit{}) || earlier.unit == (units.Unit{}):
		return true
	case c.unit.Kind == units.Counted:
		return c.unit == earlier.unit
	}
	return c.unit.Kind == earlier.unit.Kind || c.unit.IsLength() && earlier.unit.IsLength()
}

// family is the column's key without the number of a repeat. A year, as in "Linear feet 2019", is no such number.
func (c *column) family() string {
	const repeatDigits = 2
	if stem := strings.TrimRight(c.keys[0], "0123456789"); len(c.keys[0])-len(stem) <= repeatDigits {
		return stem
	}
	return c.keys[0]
}

func (t *Table) statements(row rows.Row) []loader.Statement {
	var statements []loader.Statement
	var stated []*column
	for _, kind := range []Field{Extent, ContainerSummary, Format, Dimensions} {
		for _, current := range t.byField[kind] {
			values := t.extentValues(row.Cell(current.index))
			if kind == Format {
				values = extentsInFormats(values)
			}
			for index, value := range values {
				statement := t.statement(row, current, value, index)
				statement.Restates = kind != Extent && len(stated) > 0 || slices.ContainsFunc(stated, current.restates)
				if kind == Dimensions {
					size := field.Dimensions(statement.Text)
					statement.Dimensions, statement.Restates = size.Dimensions, size.Restates
				}
				statements = append(statements, statement)
			}
			if len(values) > 0 {
				stated = append(stated, current)
			}
		}
	}
	return statements
}

func extentsInFormats(formats []string) (extents []string) {
	for _, format := range formats {
		extent, _ := field.SplitFormat(format)
		field.Add(&extents, extent)
	}
	return extents
}

// extentValues splits a repeated extent. In AtoM the field is one text, pipes and all.
func (t *Table) extentValues(cell string) []string {
	if isBlank(cell) {
		return nil
	}
	cell = text.Compose(cell)
	if t.PipesOnly {
		return []string{cell}
	}
	values, ok := jsonLabels(cell)
	if !ok {
		values = strings.Split(cell, "|")
	}
	for index, value := range values {
		values[index] = strings.TrimSpace(value)
	}
	return slices.DeleteFunc(values, isBlank)
}

// statement joins the nth value of a cell to its unit.
func (t *Table) statement(row rows.Row, source *column, value string, nth int) loader.Statement {
	unitText := source.unit.Text
	if source.unitColumn != nil {
		written := strings.Split(row.Cell(source.unitColumn.index), "|")
		unitText = text.Tidy(written[min(nth, len(written)-1)])
	}
	statement := t.withUnit(value, unitText)
	if source.portionColumn != nil {
		statement.Coverage = portions[text.Key(row.Cell(source.portionColumn.index))]
	}
	return statement
}

var portions = map[string]loader.Coverage{"whole": loader.Whole, "part": loader.Part}

// MeasuresShelves reports whether a column's unit is one that only collections are measured in.
func (t *Table) MeasuresShelves() bool {
	return slices.ContainsFunc(t.byField[Extent], func(c *column) bool {
		return c.unit.Kind == units.ShelfLength || c.unit.Kind == units.CubicVolume || c.unit.Text == "boxes"
	})
}

func (t *Table) statesExtent(row rows.Row) bool {
	return row.Number > t.lastHeaderRow().Number && len(t.statements(row)) > 0
}
