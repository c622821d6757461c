package sheet

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/rows"
	"github.com/ricograph/ricograph/loader/internal/units"
)

// sample returns the first rows below the header.
func (t *Table) sample() []rows.Row {
	return slices.DeleteFunc(slices.Clone(t.source.Preview), func(row rows.Row) bool { return row.Number <= t.lastHeaderRow().Number })
}

// Sample returns what the first rows have in a column, without blanks.
func (t *Table) Sample(index int) (cells []string) {
	for _, row := range t.source.Preview {
		if row.Number > t.lastHeaderRow().Number && !isBlank(row.Cell(index)) {
			cells = append(cells, row.Cell(index))
		}
	}
	return cells
}

func most(cells []string, holds func(string) bool) bool {
	return len(cells) > 0 && len(slices.DeleteFunc(slices.Clone(cells), holds))*3 <= len(cells)
}

func (t *Table) offers(fields ...Field) bool {
	return slices.ContainsFunc(t.columns, func(c *column) bool {
		return slices.Contains(fields, c.field) || c.field != Unread && broader[c.field] != Unread && slices.Contains(fields, broader[c.field])
	})
}

// guess gives a field, if no column has it, to the first unread column whose cells fit.
func (t *Table) guess(field Field, fits func(cells []string) bool) {
	if t.offers(field) {
		return
	}
	for _, current := range t.columns {
		if current.field == Unread && current.name != "" && !hasWord(current.name, "hide", "staff") && fits(t.Sample(current.index)) {
			current.meaning = meaning{field: field, confidence: qualified}
			return
		}
	}
}

// guessHierarchy finds levels and nested codes under any heading, since a total that missed them would count twice.
func (t *Table) guessHierarchy() {
	if index := t.Find("depth"); index >= 0 && t.columns[index].field == Unread && !t.offers(Parent, ParentSlug, Depth) && isOutline(t.Sample(index)) {
		t.columns[index].meaning = meaning{field: Depth, confidence: qualified}
	}
	if !t.offers(Parent, ParentSlug, Depth) {
		t.guess(Identifier, areNestedCodes)
	}
	if !t.offers(Depth) {
		t.guess(Level, func(cells []string) bool {
			return most(cells, func(cell string) bool { return depthOf(cell) > 0 }) &&
				slices.ContainsFunc(cells, func(cell string) bool { return depthOf(cell) < fileDepth && depthOf(cell) > 0 })
		})
	}
}

// isOutline tells the depths of a tree from those of boxes: they start at 0 or 1, and go down a step at a time.
func isOutline(cells []string) bool {
	deepest := 1
	for _, cell := range cells {
		depth, err := strconv.Atoi(cell)
		if err != nil || depth < 0 || depth > deepest {
			return false
		}
		deepest = depth + 1
	}
	return len(slices.Compact(cells)) > 1
}

func isCode(cell string) bool {
	const longest, mostSpaces = 40, 3
	return len(cell) <= longest && strings.Count(cell, " ") <= mostSpaces && (hasDigit(cell) || cell == strings.ToUpper(cell))
}

func areDistinct(cells []string) bool {
	return len(slices.Compact(slices.Sorted(slices.Values(cells)))) == len(cells)
}

// areNestedCodes finds "ZQ" and "ZQ/1". Without a letter they may be years or fractions.
func areNestedCodes(cells []string) bool {
	return most(cells, isCode) && areDistinct(cells) && slices.ContainsFunc(cells, func(cell string) bool {
		end := strings.LastIndexAny(cell, "/.-")
		return end > 0 && strings.ContainsFunc(cell[:end], unicode.IsLetter) && slices.Contains(cells, cell[:end])
	})
}

// isMeasure finds a number with a unit after it.
func isMeasure(cell string) bool {
	rest := strings.Fields(strings.TrimLeft(cell[max(strings.IndexFunc(cell, unicode.IsDigit), 0):], "0123456789.,"))
	for size := min(len(rest), 2); size > 0 && hasDigit(cell); size-- {
		if _, found := units.Named(strings.Join(rest[:size], " ")); found {
			return true
		}
	}
	return false
}

// Columns show a table to a person who is to say what they hold.
type Columns struct {
	Headings []string
	// Rows are the first few below the headings.
	Rows [][]string
	// ReadAs has the field of each column, or "". It is nil for a table with too few known columns.
	ReadAs []string
	// Suggested would load such a table. It is a guess from the cells, and may be empty.
	Suggested []loader.ColumnMapping
	// Fields are those that a column can be mapped to.
	Fields []string
}

// UnknownColumnsError is the refusal of a table with too few known columns. It wraps loader.ErrNotCatalogue.
type UnknownColumnsError struct{ Columns }

func (e *UnknownColumnsError) Error() string {
	advice := "name them with --map, as in --map title=COLUMN --map extent=COLUMN"
	if len(e.Suggested) > 0 {
		advice = "if it is a catalogue, check this guess and load it with"
	}
	var flags strings.Builder
	for _, mapping := range e.Suggested {
		fmt.Fprintf(&flags, " --map %s=%s", mapping.Field, shellWord(mapping.Column))
	}
	return fmt.Sprintf("%v: too few known columns among %s; %s%s", loader.ErrNotCatalogue, listNames(e.Headings), advice, &flags)
}

func (*UnknownColumnsError) Unwrap() error { return loader.ErrNotCatalogue }

// shellWord quotes a heading so that a shell passes it on as it is.
func shellWord(word string) string {
	switch {
	case !strings.ContainsFunc(word, func(character rune) bool {
		return !unicode.IsLetter(character) && !unicode.IsDigit(character) && character != '_'
	}):
		return word
	case !strings.ContainsAny(word, "\"$`\\!"):
		return `"` + word + `"`
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}

// Columns describes the table as it is now read.
func (t *Table) Columns() Columns {
	const shownRows = 5
	shown, sample := Columns{Headings: t.Headings()}, t.sample()
	for _, row := range sample[:min(len(sample), shownRows)] {
		shown.Rows = append(shown.Rows, row.Cells)
	}
	for _, current := range t.columns {
		shown.ReadAs = append(shown.ReadAs, string(current.field))
	}
	for _, field := range mappableFields {
		shown.Fields = append(shown.Fields, string(field))
	}
	return shown
}

func (t *Table) unknownColumns() error {
	refusal := &UnknownColumnsError{t.Columns()}
	refusal.ReadAs, refusal.Suggested = nil, t.suggest()
	return &loader.Error{Position: t.At(t.lastHeaderRow()), Cause: refusal}
}

// suggest names the columns that look like an extent, a date, an identifier and a title.
func (t *Table) suggest() (suggested []loader.ColumnMapping) {
	for _, current := range t.columns {
		unit := units.Within(current.name)
		if unit == (units.Unit{}) {
			unit = joinedUnit(current.name)
		}
		if current.field == Unread && unit != (units.Unit{}) && most(t.Sample(current.index), isNumber) && !t.offers(Extent) {
			current.field = Extent
		}
	}
	t.guess(Extent, func(cells []string) bool { return most(cells, isMeasure) })
	t.guess(Date, func(cells []string) bool {
		return most(cells, func(cell string) bool {
			return isYear(cell[:min(len(cell), len("2000"))]) || strings.HasPrefix(cell, "18") && len(cell) > 3
		})
	})
	t.guess(Identifier, func(cells []string) bool {
		return areDistinct(cells) && most(cells, func(cell string) bool { return isCode(cell) && !isNumber(cell) })
	})
	t.guess(Level, func(cells []string) bool { return most(cells, func(cell string) bool { return depthOf(cell) > 0 }) })
	isWords := func(cell string) bool { return !isNumber(cell) && !isCode(cell) }
	t.guess(Title, func(cells []string) bool { return areDistinct(cells) && most(cells, isWords) })
	t.guess(Title, func(cells []string) bool { return most(cells, isWords) })
	for _, field := range []Field{Title, Identifier, Level, Date, Extent} {
		if index := slices.IndexFunc(t.columns, func(c *column) bool { return c.field == field }); index >= 0 {
			suggested = append(suggested, loader.ColumnMapping{Field: string(field), Column: t.columns[index].name})
		}
	}
	return suggested
}
