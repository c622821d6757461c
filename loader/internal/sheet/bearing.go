package sheet

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/loader/internal/rows"
	"github.com/ricograph/ricograph/loader/internal/text"
	"github.com/ricograph/ricograph/loader/internal/units"
)

// bearing is how one column of extents stands to the earlier ones of its row.
// If it neither adds nor restates, the statements themselves decide.
type bearing struct{ adds, restates, unsure bool }

func (t *Table) bearingOf(c *column, earlier []*column, row rows.Row) (all bearing) {
	for _, other := range earlier {
		one := t.bearingOn(c, other, row)
		if one.restates && !one.unsure {
			return one
		}
		all = bearing{all.adds || one.adds, all.restates || one.restates, all.unsure || one.unsure}
	}
	return all
}

// bearingOn adds "Extent 2" to "Extent 1", "Folders" to "Boxes", "Unprocessed" to "Processed" and inches
// to feet. "Linear metres" restates "Linear feet", and any part restates a total.
func (t *Table) bearingOn(c, earlier *column, row rows.Row) bearing {
	switch {
	case c.remainderOf == earlier:
		whole, _ := figureIn(row.Cell(earlier.index))
		rest, _ := figureIn(row.Cell(c.index))
		ratio := subunits[c.unit.Text].ratio
		same := math.Abs(whole*ratio-rest) <= rest/20
		return bearing{adds: true, restates: same || rest >= ratio && whole > 0, unsure: !same && rest >= ratio && whole > 0}
	case c.confidence == mapped:
		return bearing{adds: c.unit == earlier.unit && c.unit != units.Unit{}}
	case c.unit == earlier.unit && c.label != earlier.label && c.isPart():
		known := wordMeaning(c.label) == "part"
		if earlier.isPart() {
			known = known && wordMeaning(earlier.label) == "part"
			return bearing{adds: true, restates: !known && !c.merged, unsure: !known}
		}
		alone := !slices.ContainsFunc(t.byField[Extent], func(other *column) bool { return other != c && other.isPart() })
		return bearing{adds: true, restates: true, unsure: known && alone && earlier.label == ""}
	case c.family() == earlier.family() && c.unit == earlier.unit && c.label == earlier.label:
		return bearing{}
	case c.unit == (units.Unit{}) || earlier.unit == (units.Unit{}):
		return bearing{restates: true}
	case c.unit.Kind == units.Counted:
		return bearing{restates: c.unit == earlier.unit}
	}
	return bearing{restates: c.unit.Kind == earlier.unit.Kind || c.unit.IsLength() && earlier.unit.IsLength()}
}

// isPart reports whether the column's label may name some of the material.
func (c *column) isPart() bool {
	return c.label != "" && !hasDigit(c.label) && totalMeaning(c.label) == ""
}

// family is the column's key without the number of a repeat. A year, as in "Linear feet 2019", is no such number.
func (c *column) family() string {
	const repeatDigits = 2
	key := text.Key(c.name)
	if stem := strings.TrimRight(key, "0123456789"); len(key)-len(stem) <= repeatDigits {
		return stem
	}
	return key
}

// year is the one that ends the column's name, or "".
func (c *column) year() string {
	if all := text.Words(c.name); len(all) > 0 && isYear(all[len(all)-1]) {
		return all[len(all)-1]
	}
	return ""
}

func isYear(cell string) bool {
	return len(cell) == len("2000") && strings.Trim(cell, "0123456789") == "" && "1900" <= cell && cell < "2100"
}

// precedence orders extent columns: those the user named, then figures, then free text.
func (c *column) precedence() int {
	switch {
	case c.remainderOf != nil:
		return -1
	case c.confidence == mapped:
		return 3
	case c.unit != (units.Unit{}), c.unitColumn != nil:
		return 2
	case c.confidence == exact:
		return 1
	}
	return 0
}

// orderExtents puts first the column that counts where two say the same.
func (t *Table) orderExtents() {
	columns := t.byField[Extent]
	for _, current := range columns {
		if current.label == "" && len(columns) > 1 && current.confidence != mapped {
			current.label = labelIn(current.name)
		}
	}
	whole := func(c *column) int {
		if c.isPart() {
			return 0
		}
		return 1
	}
	slices.SortStableFunc(columns, func(a, b *column) int {
		return cmp.Or(cmp.Compare(b.precedence(), a.precedence()), cmp.Compare(b.unit.Kind, a.unit.Kind), cmp.Compare(b.unit.Text, a.unit.Text),
			cmp.Compare(whole(b), whole(a)), cmp.Compare(b.year(), a.year()))
	})
}

// labelIn returns what a name says besides its field and unit.
func labelIn(name string) string {
	if label, _ := cutPart(name); label != "" {
		return label
	}
	_, qualifier := cutQualifier(name)
	if _, isUnit := units.Named(qualifier); isUnit || strings.HasPrefix(qualifier, "[") { // DSpace puts a language in square brackets.
		return ""
	}
	label := strings.Trim(qualifier, "()（）~ ")
	if isNumber(label) && !isYear(label) {
		return "" // "Extent (2)" is a repeat.
	}
	return label
}

// subunits are the units that take what is left of a length in a column of their own.
var subunits = map[string]struct {
	of    string
	ratio float64
}{
	"linear inches": {"linear feet", 12}, "inches": {"feet", 12}, "linear cm": {"linear metres", 100}, "cm": {"m", 100},
}

// pairRemainders finds a column of inches after one of feet.
func (t *Table) pairRemainders() {
	for index, current := range t.columns[min(1, len(t.columns)):] {
		before, unit := t.columns[index], current.unit
		if before.field != Extent || current.field != Extent && current.field != Unread {
			continue
		}
		if current.field == Unread {
			unit, _ = units.Named(current.name)
		}
		if before.unit.Kind == units.ShelfLength {
			unit = unit.Shelved("shelf")
		}
		if sub, found := subunits[unit.Text]; found && sub.of == before.unit.Text {
			current.field, current.unit, current.remainderOf = Extent, unit, before
			current.confidence = max(current.confidence, qualified)
		}
	}
}

// pairUnits gives each unit and portion column to the nearest extent column that lacks one.
func (t *Table) pairUnits() {
	for _, current := range t.columns {
		if current.field == Unit && current.index > 0 {
			if before := t.columns[current.index-1]; before.field == "" && wordMeaning(before.family()) == "quantity" {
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
