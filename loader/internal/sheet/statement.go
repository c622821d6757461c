package sheet

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
	"github.com/ricograph/ricograph/loader/internal/rows"
	"github.com/ricograph/ricograph/loader/internal/text"
	"github.com/ricograph/ricograph/loader/internal/units"
	"github.com/ricograph/ricograph/ontology/words"
)

// measure gives a record its extents, and a doubt if two of its columns may or may not add up.
func (t *Table) measure(row rows.Row, record *loader.Record) {
	var unsure *column
	record.Extents, unsure = t.statements(row, false)
	t.doubtCustody(row, record)
	t.doubtUnreadLength(row, record)
	if unsure == nil {
		return
	}
	instead, _ := t.statements(row, true)
	assumed := "taken to be included"
	if unsure.merged {
		assumed = "added"
	}
	record.Doubts = append(record.Doubts, loader.Doubt{
		Kind: loader.RestatementOrAddition, Statement: row.Cell(unsure.index), Instead: instead,
		Question: fmt.Sprintf("Is the figure under %q further material, or included in the row's other figure? It was %s.", unsure.name, assumed),
	})
}

// doubtUnreadLength asks about a cell that is a shelf length and nothing else, in a table with no column of extents.
func (t *Table) doubtUnreadLength(row rows.Row, record *loader.Record) {
	if t.Has(Extent) {
		return
	}
	for _, current := range t.unread {
		cell := row.Cell(current.index)
		rest := strings.TrimLeft(cell, "0123456789.,")
		if len(rest) == len(cell) || len(rest) > maxLevelSize || !strings.HasPrefix(rest, " ") || current.isForStaff(row) {
			continue
		}
		if unit, _ := units.Named(rest); unit.Kind == units.ShelfLength {
			record.Doubts = append(record.Doubts, loader.Doubt{
				Kind: loader.RestatementOrAddition, Statement: cell, Instead: []loader.Statement{{Text: cell}},
				Question: fmt.Sprintf("Is the figure under %q this material's shelf length? It was not counted; --map can name the column as the extent.", current.name),
			})
			return
		}
	}
}

// statements returns a column whose bearing on the others is unsure, if there is one. otherWay reverses that choice.
func (t *Table) statements(row rows.Row, otherWay bool) (statements []loader.Statement, unsure *column) {
	var stated []*column
	for _, current := range t.sizes {
		kind := current.field
		values := t.extentValues(row.Cell(current.index))
		if kind == Format {
			values = extentsInFormats(values)
		}
		if len(values) == 0 {
			continue
		}
		bearing := bearing{restates: len(stated) > 0}
		if kind == Extent {
			bearing = t.bearingOf(current, stated, row)
		}
		if bearing.unsure {
			unsure, bearing.restates = current, bearing.restates != otherWay
		}
		for index, value := range values {
			statement := t.statement(row, current, value, index)
			statement.Restates, statement.Label = bearing.restates, current.label
			statement.Adds = !bearing.restates && statement.Coverage != loader.Whole && index == 0 &&
				(bearing.adds || slices.ContainsFunc(statements, func(earlier loader.Statement) bool { return wording(earlier) == wording(statement) }))
			if kind == Dimensions {
				size := field.Dimensions(statement.Text)
				statement.Dimensions, statement.Restates, statement.Adds = size.Dimensions, size.Restates, false
			}
			statements = append(statements, statement)
		}
		stated = append(stated, current)
	}
	return statements, unsure
}

// wording is a statement without its figures and plurals. Columns that are worded alike measure parts, and do not restate each other.
func wording(statement loader.Statement) string {
	return strings.Map(func(character rune) rune {
		if !unicode.IsLetter(character) || character == 's' {
			return -1
		}
		return unicode.ToLower(character)
	}, statement.Text)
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
	if cell = strings.TrimSpace(text.WithoutInternal(cell)); isBlank(cell) {
		return nil
	}
	cell = WithTaggedUnits(text.Compose(cell))
	if t.PipesOnly {
		return []string{cell}
	}
	values := strings.Split(cell, "|")
	if terms, ok := jsonTerms(cell); ok {
		values = nil
		for _, value := range terms {
			values = append(values, value.name)
		}
	}
	for index, value := range values {
		values[index] = strings.TrimSpace(value)
	}
	return slices.DeleteFunc(values, isBlank)
}

var (
	taggedFigure  = pattern(`(?i)<(?:extent|physdesc|quantity)\s([^<>]*)>([^<>]+)`)
	unitAttribute = pattern(`(?i)\b(unit|type|label)\s*=\s*["']([^"']*)`)
)

// WithTaggedUnits writes after its number a unit that imported EAD has in an attribute.
func WithTaggedUnits(statement string) string {
	if !strings.Contains(statement, "<") {
		return statement
	}
	return taggedFigure().ReplaceAllStringFunc(statement, func(tagged string) string {
		parts := taggedFigure().FindStringSubmatch(tagged)
		figure := strings.TrimSpace(parts[2])
		for _, attribute := range unitAttribute().FindAllStringSubmatch(parts[1], -1) {
			unit := attribute[2]
			if !strings.EqualFold(attribute[1], "unit") {
				unit = units.InLabel(unit)
			}
			figure = field.WithUnit(figure, unit)
		}
		if figure == strings.TrimSpace(parts[2]) {
			return tagged
		}
		return strings.TrimSuffix(tagged, parts[2]) + figure
	})
}

// statement joins the nth value of a cell to its unit.
func (t *Table) statement(row rows.Row, source *column, value string, nth int) loader.Statement {
	unitText := source.unit.Text
	if source.unitColumn != nil {
		written := strings.Split(row.Cell(source.unitColumn.index), "|")
		unitText = text.Tidy(written[min(nth, len(written)-1)])
	} else if next := source.index + 1; unitText == "" && next < len(t.columns) && t.columns[next].field == Unread && !t.columns[next].forStaff {
		// A heading that is merged over a figure and its unit leaves the unit's column with no name.
		if unit, found := units.Named(row.Cell(next)); found {
			unitText = unit.Text
		}
	}
	statement := t.withUnit(value, unitText)
	if source.portionColumn != nil {
		statement.Coverage = Coverage(row.Cell(source.portionColumn.index))
	}
	return statement
}

var portionMeaning = words.Lookup("portion")

// Coverage reads "whole" or "part".
func Coverage(portion string) loader.Coverage {
	return map[string]loader.Coverage{"whole": loader.Whole, "part": loader.Part}[portionMeaning(portion)]
}

// MeasuresShelves reports whether a column's unit is one that only collections are measured in.
func (t *Table) MeasuresShelves() bool {
	return slices.ContainsFunc(t.byField[Extent], func(c *column) bool {
		return c.unit.Kind == units.ShelfLength || c.unit.Kind == units.CubicVolume || c.unit.Text == "boxes"
	})
}

func (t *Table) statesExtent(row rows.Row) bool {
	statements, _ := t.statements(row, false)
	return len(statements) > 0
}

func hasDigit(cell string) bool { return strings.ContainsFunc(cell, unicode.IsDigit) }
