package sheet

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/rows"
	"github.com/ricograph/ricograph/loader/internal/text"
	"github.com/ricograph/ricograph/loader/internal/units"
)

// Table is a sheet with a header.
type Table struct {
	// Place is the file's name, with the sheet's where several are read.
	Place string
	// PipesOnly stops a semicolon from separating the values in a cell.
	PipesOnly bool
	// IdentifiersRepeat stops an identifier from standing in for an id.
	IdentifiersRepeat bool

	source  *rows.Sheet
	header  header
	columns []*column
	// byField holds the columns in use, the surest first.
	byField  map[Field][]*column
	decimals decimalEvidence
}

type column struct {
	meaning
	index int
	name  string
	// keys are those of the column's name in each header row.
	keys []string
	// unitColumn and portionColumn belong with an extent, where the table has them.
	unitColumn, portionColumn *column
	// setAside marks a column that is ignored on purpose.
	setAside bool
}

func newTable(place string, source *rows.Sheet, found header) *Table {
	table := &Table{Place: place, source: source, header: found}
	upper, lower := found.rows[0], table.lastHeaderRow()
	for index := range max(len(upper.Cells), len(lower.Cells)) {
		above, below := text.Tidy(upper.Cell(index)), text.Tidy(lower.Cell(index))
		current := &column{index: index, name: cmp.Or(above, below), keys: []string{text.Key(above), text.Key(below)}}
		candidates := []string{below, above}
		if above != below && above != "" && below != "" {
			candidates = []string{fmt.Sprintf("%s (%s)", above, strings.Trim(below, "()[]")), below, above}
			if recognise(candidates[0]).unit == (units.Unit{}) {
				candidates = candidates[1:]
			}
		}
		for _, name := range candidates {
			if current.meaning = recognise(name); current.field != "" {
				current.name = name
				break
			}
		}
		table.columns = append(table.columns, current)
	}
	return table
}

// IsCatalogue reports whether the header is plainly that of a catalogue.
func (t *Table) IsCatalogue() bool { return t.header.fit == catalogue }

// Count returns how many of the named columns the table has.
func (t *Table) Count(names ...string) int {
	count := 0
	for _, name := range names {
		if t.Find(name) >= 0 {
			count++
		}
	}
	return count
}

// HasPrefix reports whether some column's name begins with one of the prefixes, in any case.
func (t *Table) HasPrefix(prefixes ...string) bool {
	return slices.ContainsFunc(t.columns, func(c *column) bool {
		return slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(strings.ToLower(c.name), prefix) })
	})
}

// Find returns the index of the first of the named columns that the table has, or -1.
func (t *Table) Find(names ...string) int {
	for _, name := range names {
		key := text.Key(name)
		if index := slices.IndexFunc(t.columns, func(c *column) bool { return slices.Contains(c.keys, key) }); index >= 0 {
			return index
		}
	}
	return -1
}

// Claim is Find for a column that the format reads itself. It yields to --map.
func (t *Table) Claim(name string) int { return t.Assume(name, claimed) }

// Assume gives a field to the columns of that name, unless --map has given them one.
// It returns the index of the first, or -1.
func (t *Table) Assume(name string, field Field) int {
	first, key := -1, text.Key(name)
	for _, current := range slices.Backward(t.columns) {
		if slices.Contains(current.keys, key) && current.confidence != mapped {
			current.meaning, first = meaning{field: field, confidence: exact}, current.index
		}
	}
	return first
}

// IgnoreLast sets aside the last column of that name, unless --map has given it a field.
func (t *Table) IgnoreLast(name string) {
	for _, current := range slices.Backward(t.columns) {
		if slices.Contains(current.keys, text.Key(name)) && current.confidence != mapped {
			current.field = Ignore
			return
		}
	}
}

// assign reports whether the table has a column of that name.
func (t *Table) assign(name string, field Field) bool {
	found := false
	for _, current := range t.columns {
		if sameName(current.name, name) || text.Key(name) != "" && slices.Contains(current.keys, text.Key(name)) {
			if field.isSize() && current.unit == (units.Unit{}) {
				current.unit = units.Within(current.name)
			}
			current.field, current.confidence, found = field, mapped, true
		}
	}
	return found
}

// settle decides between the columns that offer the same field.
func (t *Table) settle() {
	t.pairUnits()
	surest := map[Field]confidence{}
	for _, current := range t.columns {
		surest[current.field] = max(surest[current.field], current.confidence)
	}
	t.byField = map[Field][]*column{}
	for _, current := range t.columns {
		outranked := current.confidence < surest[current.field] && (current.confidence == weak || current.field.isSingle())
		if outranked || current.field == ID && len(t.byField[ID]) > 0 || current.field == Ignore {
			current.meaning, current.setAside = meaning{}, true
		}
		if current.field != "" {
			t.byField[current.field] = append(t.byField[current.field], current)
		}
	}
	slices.SortStableFunc(t.byField[Extent], func(a, b *column) int {
		return cmp.Or(cmp.Compare(b.precedence(), a.precedence()), cmp.Compare(b.unit.Kind, a.unit.Kind), cmp.Compare(b.unit.Text, a.unit.Text))
	})
}

// pairUnits gives each unit and portion column to the nearest extent column that lacks one.
func (t *Table) pairUnits() {
	for _, current := range t.columns {
		if current.field == Unit && current.index > 0 {
			if before := t.columns[current.index-1]; before.field == "" && bareQuantity.MatchString(text.Key(before.name)) {
				before.meaning = meaning{field: Extent, confidence: exact}
			}
		}
	}
	for _, current := range t.columns {
		switch current.field {
		case Unit:
			if owner := t.nearestExtent(current, func(c *column) bool { return c.unit == (units.Unit{}) && c.unitColumn == nil }); owner != nil {
				owner.unitColumn = current
				continue
			}
		case Portion:
			if owner := t.nearestExtent(current, func(c *column) bool { return c.portionColumn == nil }); owner != nil {
				owner.portionColumn = current
				continue
			}
		default:
			continue
		}
		current.meaning = meaning{}
	}
}

var bareQuantity = regexp.MustCompile(`^(?:number|amount|count|value|length|nombre|anzahl|aantal)\d*$`)

func (t *Table) nearestExtent(to *column, free func(*column) bool) *column {
	for distance := 1; distance < len(t.columns); distance++ {
		for _, index := range []int{to.index - distance, to.index + distance} {
			if index >= 0 && index < len(t.columns) && t.columns[index].field == Extent && free(t.columns[index]) {
				return t.columns[index]
			}
		}
	}
	return nil
}

// Has reports whether some column holds the field.
func (t *Table) Has(field Field) bool { return len(t.byField[field]) > 0 }

// Value returns the first value that a row has for the field.
func (t *Table) Value(row rows.Row, field Field) string {
	for _, current := range t.byField[field] {
		if cell := row.Cell(current.index); !isBlank(cell) {
			return cell
		}
	}
	return ""
}

// isBlank allows for the NULL that AtoM and database dumps write.
func isBlank(cell string) bool { return cell == "" || cell == "NULL" || cell == `\N` }

func (t *Table) lastHeaderRow() rows.Row { return t.header.rows[len(t.header.rows)-1] }

func (t *Table) at(row rows.Row) loader.Position {
	return loader.Position{File: t.Place, Unit: loader.Row, Number: row.Number}
}
