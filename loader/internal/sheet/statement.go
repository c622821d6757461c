package sheet

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/rows"
	"github.com/ricograph/ricograph/loader/internal/text"
)

// precedence orders extent columns: those the user named, then figures, then free text.
func (c *column) precedence() int {
	switch {
	case c.confidence == mapped:
		return 3
	case c.unit != (unit{}), c.unitColumn != nil:
		return 2
	case c.confidence == exact:
		return 1
	}
	return 0
}

// restates reports whether a column says again what an earlier one of the row has said.
// "Extent 1" and "Extent 2" add up, as do "Boxes" and "Folders"; "Linear feet" and "Linear metres" do not.
func (c *column) restates(earlier *column) bool {
	const digits = "0123456789"
	switch {
	case c.confidence == mapped, strings.TrimRight(c.keys[0], digits) == strings.TrimRight(earlier.keys[0], digits) && c.unit == earlier.unit:
		return false
	case c.unit == (unit{}) || earlier.unit == (unit{}):
		return true
	case c.unit.kind == counted:
		return c.unit == earlier.unit
	}
	return c.unit.kind == earlier.unit.kind || c.unit.isLength() && earlier.unit.isLength()
}

func (u unit) isLength() bool { return u.kind == length || u.kind == shelfLength }

func (t *Table) statements(row rows.Row) []loader.Statement {
	var statements []loader.Statement
	var stated []*column
	for _, field := range []Field{Extent, ContainerSummary, Dimensions} {
		for _, current := range t.byField[field] {
			values := t.extentValues(row.Cell(current.index))
			for index, value := range values {
				statement := t.statement(row, current, value, index)
				statement.Dimensions = field == Dimensions
				statement.Restates = field == ContainerSummary && len(stated) > 0 ||
					field == Extent && slices.ContainsFunc(stated, current.restates)
				statements = append(statements, statement)
			}
			if len(values) > 0 {
				stated = append(stated, current)
			}
		}
	}
	return statements
}

// extentValues splits a repeated extent. In AtoM the field is one text, pipes and all.
func (t *Table) extentValues(cell string) []string {
	if isBlank(cell) {
		return nil
	}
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
	statement := loader.Statement{Text: value}
	unitText := source.unit.text
	if source.unitColumn != nil {
		units := strings.Split(row.Cell(source.unitColumn.index), "|")
		unitText = text.Tidy(strings.ReplaceAll(units[min(nth, len(units)-1)], "_", " "))
	}
	if !isBlank(unitText) && quantity.MatchString(value) && !spreadsheetDate.MatchString(value) {
		statement.Text = withoutExponent(value) + " " + unitText
		statement.DecimalPoint = pointNumber.MatchString(value) && (t.pointIsDecimal || t.isStoredNumber(value))
	}
	if source.portionColumn != nil {
		statement.Coverage = portions[Key(row.Cell(source.portionColumn.index))]
	}
	return statement
}

var (
	portions = map[string]loader.Coverage{"whole": loader.Whole, "part": loader.Part}

	// quantity is a figure that lacks only its unit: "12", "ca. 1 1/2", "3-4", "1.5E+03".
	quantity = regexp.MustCompile(`(?i)^(?:(?:ca?|circa|approx|approximately|about|env|over|under)\.?|[~<>≈])?` +
		`[\pZ.,]*\pN[\pN\pZ.,'’/⁄x×+–-]*(?:e[+-]?\d+)?$`)
	// spreadsheetDate is what a spreadsheet makes of "1/2" or "1.5". No unit can make it an extent.
	spreadsheetDate = regexp.MustCompile(`^\d{4}-\d\d-\d\d$|^\d\d?[/.]\d\d?[/.]\d{2,4}$`)
	pointNumber     = regexp.MustCompile(`^\d*\.\d+(?:[eE][+-]?\d+)?$`)
	exponentNumber  = regexp.MustCompile(`^\d(?:\.\d+)?[eE][+-]?\d\d?$`)
)

func withoutExponent(value string) string {
	if !exponentNumber.MatchString(value) {
		return value
	}
	number, _ := strconv.ParseFloat(value, 64) // The pattern admits only what parses.
	return strconv.FormatFloat(number, 'f', -1, 64)
}

// isStoredNumber reports whether a worksheet's cell can be a number and not text, which alone ends in a zero.
func (t *Table) isStoredNumber(value string) bool {
	return t.source.Separator == 0 && !strings.HasSuffix(value, "0")
}

// decimalEvidence gathers how a table's measured figures write their fractions.
type decimalEvidence struct{ point, comma bool }

var (
	surePoint = regexp.MustCompile(`^0?\.\d+$|^\d+\.(?:\d\d?|\d{4,})$`)
	sureComma = regexp.MustCompile(`^0?,\d+$|,(?:\d\d?|\d{4,})$`)
)

func (e *decimalEvidence) add(t *Table, row rows.Row) {
	for _, current := range t.byField[Extent] {
		if cell := row.Cell(current.index); isNumber(cell) {
			e.point = e.point || surePoint.MatchString(cell)
			e.comma = e.comma || sureComma.MatchString(cell)
		}
	}
}

// MeasuresShelves reports whether a column's unit is one that only collections are measured in.
func (t *Table) MeasuresShelves() bool {
	return slices.ContainsFunc(t.byField[Extent], func(c *column) bool {
		return c.unit.kind == shelfLength || c.unit.kind == cubicVolume || c.unit.text == "boxes"
	})
}
