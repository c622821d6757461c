package sheet

import (
	"strconv"
	"strings"

	"golang.org/x/text/width"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
	"github.com/ricograph/ricograph/loader/internal/rows"
	"github.com/ricograph/ricograph/loader/internal/units"
)

var (
	// dateOrTime includes what a spreadsheet makes of "1/2" or "1.5". No unit can follow it.
	dateOrTime = pattern(`^\d{4}-\d\d-\d\d$|^\d\d?[/.]\d\d?[/.]\d{2,4}$|^\d+:\d`)

	// shownDate is a date as a spreadsheet shows one that it has made: 2024-05-01, 01.05.2024, 01-May, 01. Mai, May-25.
	shownDate = pattern(`^(?:\d{4}-\d\d-\d\d|\d\d?[/.]\d\d?[/.](?:\d\d){1,2}|\d\d?(?:-|\. )\p{Lu}\p{Ll}\p{Ll}|\p{Lu}\p{Ll}\p{Ll}-\d\d)$`)

	exponentNumber = pattern(`^\d(?:\.\d+)?[eE][+-]?\d\d?$`)
	// ambiguousNumber may be a fraction or thousands.
	ambiguousNumber = pattern(`^[1-9]\d{0,2}[.,]\d{3}$`)
	surePoint       = pattern(`^0?\.\d+$|\.(?:\d\d?|\d{4,})$`)
	sureComma       = pattern(`^0?,\d+$|,(?:\d\d?|\d{4,})$`)
)

// withUnit gives a unit to a figure that lacks one, and leaves other text as it is.
func (t *Table) withUnit(value, unit string) loader.Statement {
	if isBlank(unit) {
		return loader.Statement{Text: value}
	}
	named, _ := units.Named(unit)
	figure, decimalPoint := t.settleFigure(width.Fold.String(value), named.Kind != units.Counted)
	if !field.LacksUnit(figure) || dateOrTime().MatchString(figure) {
		return loader.Statement{Text: value}
	}
	return loader.Statement{Text: field.WithUnit(figure, unit), DecimalPoint: decimalPoint}
}

// dateForFigure returns a date that stands in a column of figures, or "".
func (t *Table) dateForFigure(row rows.Row) string {
	for _, current := range t.byField[Extent] {
		if cell := row.Cell(current.index); (current.unit != units.Unit{} || current.unitColumn != nil) && shownDate().MatchString(cell) {
			return cell
		}
	}
	return ""
}

// PlainFigure writes a spreadsheet's "1.0E+01", and wide digits, in the usual way.
func PlainFigure(figure string) string {
	if figure = width.Fold.String(figure); !exponentNumber().MatchString(figure) {
		return figure
	}
	number, _ := strconv.ParseFloat(figure, 64) // The pattern admits only what parses.
	return strconv.FormatFloat(number, 'f', -1, 64)
}

func isNumber(cell string) bool {
	hasDigit := false
	for _, character := range cell {
		switch character {
		case '.', ',', '\'', ' ', '\u00a0', '\u202f':
		default:
			if hasDigit = '0' <= character && character <= '9'; !hasDigit {
				return false
			}
		}
	}
	return hasDigit
}

// decimalEvidence is how a table's unambiguous figures write their fractions.
type decimalEvidence struct{ point, comma bool }

func (e *decimalEvidence) add(t *Table, row rows.Row) {
	for _, current := range t.byField[Extent] {
		if cell := row.Cell(current.index); isNumber(cell) {
			e.point = e.point || surePoint().MatchString(cell)
			e.comma = e.comma || sureComma().MatchString(cell)
		}
	}
}

// settleFigure rewrites a figure only where the table knows more than a reader of that one
// cell would: "1,125" in a column with "12,5" is a fraction. A count is not taken for one.
func (t *Table) settleFigure(figure string, measured bool) (settled string, decimalPoint bool) {
	if plain := PlainFigure(figure); plain != figure {
		return plain, strings.Contains(plain, ".")
	}
	if !ambiguousNumber().MatchString(figure) {
		return figure, false
	}
	hasPoint := strings.Contains(figure, ".")
	// A worksheet's number has a point, and unlike text it cannot end in a zero.
	stored := t.source.Separator == 0 && hasPoint && !strings.HasSuffix(figure, "0")
	switch {
	case stored && measured:
		return figure, true
	case t.decimals.point == t.decimals.comma:
		return figure, false
	case t.decimals.point != hasPoint:
		return strings.NewReplacer(".", "", ",", "").Replace(figure), false
	case measured:
		return strings.Replace(figure, ",", ".", 1), true
	}
	return figure, false
}
