package sheet

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/ricograph/ricograph/loader/internal/rows"
	"github.com/ricograph/ricograph/ontology/words"
)

var (
	totalMeaning     = words.Lookup("total")
	statisticMeaning = words.Lookup("statistic")
)

// isTotalLabel takes "Total:", "Total linear feet" and "Series 1 total", but not "Total Oil records".
func isTotalLabel(cell string) bool {
	if len(cell) > maxLevelSize {
		return false
	}
	if end := strings.IndexAny(cell, ":("); end > 0 && totalMeaning(cell[:end]) == "total" {
		return true
	}
	all := strings.Fields(cell)
	for size := min(len(all), 2); size > 0; size-- {
		if totalMeaning(strings.Join(all[:size], " ")) == "total" {
			rest := strings.Join(all[size:], " ")
			return rest == "" || strings.HasSuffix(rest, ":") || totalMeaning(rest) != "" || recognise(rest).field.isSize()
		}
	}
	return len(all) > 1 && totalMeaning(all[len(all)-1]) == "total"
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

// runningSum adds up a table's first column of extents, to confirm a label by its arithmetic.
type runningSum struct {
	// group is of the rows since the last total, and all of every row.
	group, all tally
}

type tally struct {
	sum  float64
	rows int
}

func (t tally) plus(figure float64) tally { return tally{t.sum + figure, t.rows + 1} }

func (t tally) minus(other tally) tally { return tally{t.sum - other.sum, t.rows - other.rows} }

// matches allows for a total that was rounded to two places.
func (t tally) matches(figure float64) bool {
	return t.rows > 0 && figure > 0 && math.Abs(t.sum-figure) < 0.0051
}

// roundsTo allows for a total given to one place, or to none, if that moves it by less than one part in a hundred.
func (t tally) roundsTo(figure float64) bool {
	return math.Abs(t.sum-figure) < figure/100 && (math.Round(t.sum) == figure || math.Round(t.sum*10)/10 == figure)
}

// figure is the number that begins a row's first extent.
func (t *Table) figure(row rows.Row) (figure float64, found bool) {
	if !t.Has(Extent) {
		return 0, false
	}
	return figureIn(row.Cell(t.byField[Extent][0].index))
}

func figureIn(cell string) (figure float64, found bool) {
	numeral := cell[:len(cell)-len(strings.TrimLeft(cell, "0123456789.,"))]
	if numeral == "" {
		return 0, false
	}
	if comma, point := strings.IndexByte(numeral, ','), strings.IndexByte(numeral, '.'); comma >= 0 && point >= 0 {
		numeral = strings.ReplaceAll(numeral, string(numeral[min(comma, point)]), "")
	}
	figure, err := strconv.ParseFloat(strings.Replace(numeral, ",", ".", 1), 64)
	return figure, err == nil
}

// isLabelledTotal finds a row such as "Smith papers, Total, 10", whose label is not in its first cell.
func (s *runningSum) isLabelledTotal(t *Table, row rows.Row) bool {
	figure, found := t.figure(row)
	return found && (s.group.matches(figure) || s.all.matches(figure)) && (s.all.rows > 1 || isNumber(t.Value(row, Extent))) &&
		slices.ContainsFunc(row.Cells, isTotalLabel)
}

func (s *runningSum) add(t *Table, row rows.Row) {
	if figure, found := t.figure(row); found {
		s.group, s.all = s.group.plus(figure), s.all.plus(figure)
	}
}
