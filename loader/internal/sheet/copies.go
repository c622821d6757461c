package sheet

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
	"github.com/ricograph/ricograph/loader/internal/rows"
)

// copies makes the nth copy of the nth value in each column of containers and locations.
func (t *Table) copies(row rows.Row) []loader.Copy {
	count := 0
	for _, wanted := range []Field{Container, Shelfmark, Location} {
		for _, current := range t.byField[wanted] {
			if cell := row.Cell(current.index); !isBlank(cell) {
				count = max(count, strings.Count(cell, "|")+1)
			}
		}
	}
	if count == 0 {
		return nil
	}
	copies := make([]loader.Copy, count)
	// each visits a column's values. One value serves every copy, but AtoM drops blanks, so its shorter lists line up with nothing.
	each := func(wanted Field, visit func(*column, *loader.Copy, string)) {
		for _, current := range t.byField[wanted] {
			values := Positional(row.Cell(current.index))
			if len(values) == 1 && !t.PipesOnly {
				values = slices.Repeat(values, count)
			}
			for index, value := range values {
				switch {
				case value == "":
				case len(values) == count:
					visit(current, &copies[index], value)
				default:
					copies = append(copies, loader.Copy{})
					visit(current, &copies[len(copies)-1], value)
				}
			}
		}
	}
	each(Container, func(c *column, held *loader.Copy, label string) {
		held.Containers = append(held.Containers, loader.Container{Type: c.detail, Label: wholeNumber(label)})
	})
	each(ContainerType, func(_ *column, held *loader.Copy, kind string) {
		if len(held.Containers) > 0 {
			held.Containers[0].Type = cmp.Or(held.Containers[0].Type, kind)
		}
	})
	each(Shelfmark, func(_ *column, held *loader.Copy, shelfmark string) { held.Shelfmark = shelfmark })
	each(Location, func(c *column, held *loader.Copy, place string) {
		const longestCode = 3
		if len(t.byField[Location]) > 1 && len(wholeNumber(place)) <= longestCode {
			place = c.name + " " + wholeNumber(place)
		}
		held.Location = field.Join(", ", held.Location, place)
	})
	return slices.DeleteFunc(copies, func(held loader.Copy) bool { return len(held.Containers) == 0 && held.Shelfmark+held.Location == "" })
}
