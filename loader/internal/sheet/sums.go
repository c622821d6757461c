package sheet

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/internal/spill"
	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
	"github.com/ricograph/ricograph/loader/internal/rows"
	"github.com/ricograph/ricograph/loader/internal/text"
)

// sums finds, by their arithmetic, the rows that sum up others and are not called totals.
type sums struct {
	area     *spill.Area
	rows     []figured
	lastCode string
}

type figured struct {
	figure float64
	number int32
	// identified rows have an identifier, worded ones no title or one such as "All collections".
	identified, worded bool
	// placed rows have a level, or a code within which the next row's lies. Their figure covers other rows by right.
	placed bool
}

// sumsUp asks more of a row that has an identifier.
func (f figured) sumsUp(others tally) bool {
	if f.identified {
		return others.rows > 2 && others.matches(f.figure)
	}
	return others.rows > 1 && (others.matches(f.figure) || others.roundsTo(f.figure))
}

// sumRow is a row that equals the sum of some others.
type sumRow struct {
	others int
	// likely says that the row is also unlike the others.
	likely bool
}

func (s *sums) add(t *Table, row rows.Row) {
	figure, found := t.figure(row)
	if cell := t.Value(row, Extent); !t.Has(Level) && hasDigit(cell) && !isNumber(cell) {
		// A total may be worded, or in another unit than its rows.
		if metres, isLength := field.RoughMetres(cell); isLength {
			figure, found = metres, true
		}
	}
	if !found {
		return
	}
	code := t.code(row)
	if rest, nested := strings.CutPrefix(code, s.lastCode+"/"); nested && rest != "" && len(s.rows) > 0 {
		s.rows[len(s.rows)-1].placed = true
	}
	s.lastCode = code
	one := figured{figure: figure, number: int32(row.Number), identified: code != "", placed: t.Value(row, Level) != ""}
	if !one.placed {
		title := t.Value(row, Title)
		one.worded = title == "" && t.Has(Title) && code == "" ||
			len(title) < maxLevelSize && slices.ContainsFunc(text.Words(title), func(word string) bool { return totalMeaning(word) != "" })
	}
	s.rows = spill.Append(s.area, s.rows, one)
}

// find returns the sum rows by number. A row that stands out may sum the run above or below it, all above it, or all the rest.
// Any other must be first or last, and have enough rows to rule out chance.
func (s *sums) find() map[int]sumRow {
	identified := 0
	for _, one := range s.rows {
		if one.identified {
			identified++
		}
	}
	standsOut := func(one figured) bool {
		return !one.placed && (one.worded || !one.identified && identified*2 >= len(s.rows))
	}
	var all tally
	// marks are the rows that stand out, and above the tally of the plain rows before each.
	var marks []figured
	above := []tally{{}}
	for _, one := range s.rows {
		if standsOut(one) {
			marks, above = append(marks, one), append(above, all)
		} else {
			all = all.plus(one.figure)
		}
	}
	above = append(above, all)
	found := map[int]sumRow{}
	for index, mark := range marks {
		before, here, after := above[index], above[index+1], above[index+2]
		for _, others := range []tally{all, here, here.minus(before), after.minus(here)} {
			if mark.sumsUp(others) {
				found[int(mark.number)] = sumRow{others: others.rows, likely: !mark.identified}
			}
		}
	}
	if len(found) > 0 || len(s.rows) == 0 {
		return found
	}
	for _, mark := range marks {
		all = all.plus(mark.figure)
	}
	for _, end := range []figured{s.rows[0], s.rows[len(s.rows)-1]} {
		// Small whole numbers, such as 1, 2, 3 and 6, too often add up by chance.
		convincing := 3
		if end.identified && end.figure == math.Trunc(end.figure) {
			convincing++
		}
		if others := all.minus(tally{end.figure, 1}); !end.placed && others.rows >= convincing && others.matches(end.figure) {
			found[int(end.number)] = sumRow{others: others.rows, likely: standsOut(end) && !end.identified}
		}
	}
	return found
}

// mark leaves a doubt on the record, and takes its extents if it is likely to be a sum.
func (s sumRow) mark(record *loader.Record) {
	if record.Private != nil && (s.likely || len(record.Extents) == 0) {
		s.mark(record.Private)
	}
	if len(record.Extents) == 0 {
		return
	}
	doubt := loader.Doubt{Kind: loader.SumRow, Statement: record.Extents[0].Text, LeftOut: true}
	assumed := "counted"
	if s.likely {
		assumed = "not counted"
		doubt.LeftOut, doubt.Instead, record.Extents, record.Doubts = false, record.Extents, nil, nil
	}
	doubt.Question = fmt.Sprintf("The figure for %s equals the sum of %d other rows. Is it their total, or a holding of its own? It was %s.",
		cmp.Or(quoted(record.Title), "this row"), s.others, assumed)
	record.Doubts = append(record.Doubts, doubt)
}

func quoted(name string) string {
	if name == "" {
		return ""
	}
	return `"` + name + `"`
}
