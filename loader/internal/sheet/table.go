package sheet

import (
	"cmp"
	"fmt"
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
	// Entity is set if the table is not a plain list of descriptions.
	Entity Entity

	source  *rows.Sheet
	header  header
	columns []*column
	// byField holds the columns in use, the surest first.
	byField map[Field][]*column
	unread  []*column
	// sizes are the columns that give extent statements, in the order that they are read.
	sizes []*column
	// banner is a sheet's name, or a line above its header, that says the whole table is for staff.
	banner          string
	removalFlags    []*column
	hasStaffColumns bool
	decimals        decimalEvidence
}

type column struct {
	meaning
	index int
	name  string
	// keys are those of the column's name in each header row.
	keys []string
	// unitColumn and portionColumn belong with an extent, where the table has them.
	unitColumn, portionColumn *column
	// label is what the name of a column of extents adds, such as "Unprocessed". It is merged if it is a sub-heading.
	label  string
	merged bool
	// remainderOf is the column of feet that this one's inches go with.
	remainderOf     *column
	authorityColumn *column
	roleColumn      *column
	// guards say, for each row, whether the cell may be shown.
	guards []*column
	// apart marks a column that is for staff by its place: it is hidden, or under a heading such as "Staff only".
	apart bool
	// setAside marks a column whose field another holds more surely.
	setAside bool
}

func newTable(place string, source *rows.Sheet, found header) *Table {
	table := &Table{Place: place, source: source, header: found}
	upper, lower := found.rows[0], table.lastHeaderRow()
	// spanning is a heading of extents with a sub-heading, which may be merged over the next columns too.
	spanning := ""
	for index := range max(len(upper.Cells), len(lower.Cells)) {
		above, below := text.Tidy(upper.Cell(index)), text.Tidy(lower.Cell(index))
		current := &column{index: index, name: cmp.Or(above, below), keys: []string{text.Key(above), text.Key(below)}}
		_, isUnit := units.Named(below)
		current.merged = above != below && below != "" && !isUnit && recognise(below).field == Unread && recognise(cmp.Or(above, spanning)).field == Extent
		if current.merged {
			spanning = cmp.Or(above, spanning)
			current.meaning, current.label, current.name = recognise(spanning), strings.Trim(below, "()[]"), subheaded(spanning, below)
			if current.unit == (units.Unit{}) {
				current.unit = units.Within(below)
			}
		} else {
			spanning = ""
			current.recognise(above, below)
		}
		table.columns = append(table.columns, current)
	}
	return table
}

func subheaded(above, below string) string {
	return fmt.Sprintf("%s (%s)", above, strings.Trim(below, "()[]"))
}

// recognise takes the first name that means something: a heading with its unit, the lower one, or the upper one.
func (c *column) recognise(above, below string) {
	candidates := []string{below, above}
	if above != below && above != "" && below != "" && recognise(subheaded(above, below)).unit != (units.Unit{}) {
		candidates = []string{subheaded(above, below)}
	}
	for _, name := range candidates {
		if c.meaning = recognise(name); c.field != "" {
			c.name = name
			return
		}
	}
}

// IsCatalogue reports whether the header is plainly that of a catalogue.
func (t *Table) IsCatalogue() bool { return t.header.fit == catalogue || t.Entity != "" }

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

// IgnoreLast leaves unread the last column of that name, unless --map has given it a field.
func (t *Table) IgnoreLast(name string) {
	for _, current := range slices.Backward(t.columns) {
		if slices.Contains(current.keys, text.Key(name)) && current.confidence != mapped {
			current.field = Unread
			return
		}
	}
}

// assign reports whether the table has a column of that name.
func (t *Table) assign(name string, wanted meaning) bool {
	found := false
	for _, current := range t.columns {
		if sameName(current.name, name) || text.Key(name) != "" && slices.Contains(current.keys, text.Key(name)) {
			if wanted.field.isSize() {
				current.unit = cmp.Or(current.unit, units.Within(current.name), joinedUnit(current.name))
			}
			if current.field != wanted.field || wanted.detail != "" {
				current.detail = wanted.detail
			}
			current.field, current.confidence, current.forStaff, found = wanted.field, mapped, false, true
		}
	}
	return found
}

// settle decides between the columns that offer the same field.
func (t *Table) settle() {
	t.pairUnits()
	t.pairRemainders()
	t.pairAuthorities()
	t.pairRoles()
	t.pairGuards()
	if t.Entity == "" {
		t.guessHierarchy()
		t.guessStatuses()
	}
	surest := map[Field]confidence{}
	for _, current := range t.columns {
		for _, field := range current.fields() {
			surest[field] = max(surest[field], current.confidence)
		}
	}
	t.byField = map[Field][]*column{}
	for _, current := range t.columns {
		read := false
		for _, field := range current.fields() {
			outranked := current.confidence < surest[field] && (current.confidence == weak && field != Status || field.isSingle())
			if !outranked && (field != ID || !t.Has(ID)) {
				t.byField[field], read = append(t.byField[field], current), true
			}
		}
		if !read {
			current.field, current.setAside = Unread, current.field != Unread
		}
		if !read || current.forStaff && current.field.isIncidental() {
			t.unread = append(t.unread, current)
		}
		t.hasStaffColumns = t.hasStaffColumns || read && (current.forStaff || len(current.guards) > 0)
	}
	t.readLayout()
	t.orderExtents()
	t.orderSizes()
	t.findRemovals()
}

// fields are the column's own and the broader one, if it has them.
func (c *column) fields() []Field {
	return slices.DeleteFunc([]Field{c.field, broader[c.field]}, func(field Field) bool { return field == Unread })
}

// Headings are the names of the columns, in order.
func (t *Table) Headings() []string {
	all := make([]string, len(t.columns))
	for index, current := range t.columns {
		all[index] = current.name
	}
	return all
}

// ReadOnly gives the named columns their fields and leaves the rest unread, but for those on privacy and those that --map names.
func (t *Table) ReadOnly(fields map[string]Field) {
	for _, current := range t.columns {
		if current.confidence != mapped && current.field != Private && (current.field != Status || current.confidence == weak) {
			current.meaning = meaning{}
		}
	}
	for name, field := range fields {
		t.Assume(name, field)
	}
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

// At is the position of a row.
func (t *Table) At(row rows.Row) loader.Position {
	return loader.Position{File: t.Place, Unit: loader.Row, Number: row.Number}
}
