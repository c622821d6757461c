package sheet

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/ricograph/ricograph/loader/internal/rows"
	"github.com/ricograph/ricograph/loader/internal/text"
)

var totalLabel = regexp.MustCompile(`(?i)^(?:(?:grand|sub)[ -]?)?(?:totals?|totaux|totaal|totale|sum|suma|summe|gesamt|insgesamt)\b(.*)$|` +
	`\s(?:sub-?)?total:?$`)

// isTotalLabel takes "Total:", "Total linear feet" and "Series 1 total", but not "Total Oil records".
func isTotalLabel(cell string) bool {
	if len(cell) > maxLevelSize {
		return false
	}
	match := totalLabel.FindStringSubmatch(cell)
	if match == nil {
		return false
	}
	rest := strings.TrimSpace(match[1])
	return rest == "" || strings.ContainsAny(rest[:1], ":(") || strings.HasSuffix(rest, ":") ||
		slices.Contains([]string{"general", "holdings", "all", "collections"}, text.Key(rest)) || recognise(rest).field.isSize()
}

// onlyFigures reports whether the cells from start on are all numbers or extents.
func (t *Table) onlyFigures(row rows.Row, start int) bool {
	for index := start; index < len(row.Cells); index++ {
		if cell, field := row.Cells[index], t.fieldAt(index); cell != "" && !isNumber(cell) && !field.isSize() && field != Unit {
			return false
		}
	}
	return true
}

// runningSum adds up a table's first column of extents, to find a total by its arithmetic.
type runningSum struct {
	// group is of the rows since the last total, and all of every row.
	group, all tally
	// last is the latest row, and lastIsSum says that it equals all before it.
	last      rows.Row
	lastIsSum bool
}

type tally struct {
	sum  float64
	rows int
}

// matches allows for a total that was rounded to two places.
func (t tally) matches(figure float64) bool {
	return t.rows > 0 && figure > 0 && math.Abs(t.sum-figure) < 0.0051
}

func (t *Table) figure(row rows.Row) (figure float64, found bool) {
	if !t.Has(Extent) {
		return 0, false
	}
	cell := row.Cell(t.byField[Extent][0].index)
	if !isNumber(cell) {
		return 0, false
	}
	figure, err := strconv.ParseFloat(strings.Replace(cell, ",", ".", 1), 64)
	return figure, err == nil
}

// isLabelledTotal finds a row such as "Smith papers, Total, 10", whose label is not in its first cell.
func (s *runningSum) isLabelledTotal(t *Table, row rows.Row) bool {
	figure, found := t.figure(row)
	return found && (s.group.matches(figure) || s.all.matches(figure)) && slices.ContainsFunc(row.Cells, isTotalLabel)
}

func (s *runningSum) add(t *Table, row rows.Row) {
	// Fewer rows, such as 1, 1 and 2, too often add up by chance.
	const convincing = 3
	figure, found := t.figure(row)
	if !found {
		return
	}
	s.last, s.lastIsSum = row, s.all.rows >= convincing && s.all.matches(figure)
	s.group, s.all = tally{s.group.sum + figure, s.group.rows + 1}, tally{s.all.sum + figure, s.all.rows + 1}
}
