package sheet

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/rows"
	"github.com/ricograph/ricograph/loader/internal/text"
	"github.com/ricograph/ricograph/loader/internal/units"
)

// maxTitleRows is how many rows that are not blank may stand above a header.
const maxTitleRows = 20

// fit is how surely a row is the header of a catalogue.
type fit uint8

const (
	noTable fit = iota
	// unfamiliar is a sound table with too few known columns.
	unfamiliar
	catalogue
)

// header is the one or two rows that name the columns.
type header struct {
	rows  []rows.Row
	fit   fit
	known int
}

// rating orders the ways of splitting one file.
func (h header) rating() int {
	if h.fit == noTable {
		return 0
	}
	return (int(h.fit)*rows.MaxColumns+h.known)*2 + min(len(h.rows[0].Cells)-1, 1)
}

// findHeader looks past a title block. A later row takes over only if it is wider and knows more names.
func findHeader(preview []rows.Row, mappings []loader.ColumnMapping) header {
	best, bestIndex := header{}, -1
	for index, row := range preview[:min(len(preview), maxTitleRows+1)] {
		if bestIndex < 0 && (strings.HasPrefix(row.Cell(0), "```") || isRule(row)) {
			return header{} // Markdown with a table in it is still prose.
		}
		// A row of data can hold column names too, such as "Collection" and "linear feet".
		if bestIndex >= 0 && row.Filled() <= best.rows[0].Filled() || index > 0 && slices.ContainsFunc(row.Cells, isNumber) {
			continue
		}
		candidate := rate(row, mappings)
		if candidate.fit != catalogue && candidate.known > 0 && index > 0 && continuesHeader(preview[index-1], row) {
			// The extent's name may stand above its sub-headings.
			candidate = rate(rows.Row{Cells: slices.Concat(preview[index-1].Cells, row.Cells)}, mappings)
			candidate.rows[0] = row
		}
		if candidate.fit == catalogue && candidate.known > best.known && headsRows(preview, index) {
			best, bestIndex = candidate, index
		}
	}
	if bestIndex < 0 {
		return unfamiliarHeader(preview, mappings)
	}
	row := best.rows[0]
	switch {
	case bestIndex+1 < len(preview) && continuesHeader(row, preview[bestIndex+1]):
		best.rows = append(best.rows, preview[bestIndex+1])
	case bestIndex > 0 && continuesHeader(preview[bestIndex-1], row):
		best.rows = []rows.Row{preview[bestIndex-1], row}
	}
	return best
}

// manyFields is more than a table of something else shares with a catalogue by chance.
const manyFields = 6

// rate takes a row for a catalogue's header if it has a title and another field, an extent
// and something to call the record by, many fields of any kind, or a column that --map names.
func rate(row rows.Row, mappings []loader.ColumnMapping) header {
	rated := header{rows: []rows.Row{row}}
	best := map[Field]confidence{}
	for _, cell := range row.Cells {
		found := recognise(cell)
		switch {
		case slices.ContainsFunc(mappings, func(mapping loader.ColumnMapping) bool { return cell != "" && sameName(mapping.Column, cell) }):
			rated.fit = catalogue
			rated.known++
		case found.field.isIncidental(), found.field == Status && found.confidence == weak:
			rated.known++
		case found.field != "":
			found.field = cmp.Or(broader[found.field], found.field)
			best[found.field] = max(best[found.field], found.confidence)
			rated.known++
		}
	}
	named := best[Title] > 0 || best[ID] > 0 || best[Identifier] > 0 || best[Description] > 0 || best[Level] > 0
	if best[Title] > weak && len(best) > 1 || best[Extent] == exact && named || len(best) >= manyFields ||
		best[Extent] > 0 && (best[Identifier] > weak || best[Level] > 0 && best[Parent] > 0) {
		rated.fit = catalogue
	}
	return rated
}

// headsRows tells a header from a line of prose or Markdown with the same words in it.
// On a file's first row it allows for ragged rows, so that reading can say what is wrong with them.
func headsRows(preview []rows.Row, index int) bool {
	width, below := len(preview[index].Cells), preview[index+1:]
	if width == 1 {
		return index == 0
	}
	if len(below) == 0 {
		return true
	}
	split, commonest, rowsByWidth := 0, 0, map[int]int{}
	for _, row := range below {
		if len(row.Cells) > 1 {
			split++
			rowsByWidth[len(row.Cells)]++
			commonest = max(commonest, rowsByWidth[len(row.Cells)])
		}
	}
	if isRule(below[0]) {
		return false
	}
	return split >= len(below)/2 && (index == 0 || commonest*2 >= len(below))
}

// isRule finds the line of dashes in a Markdown table.
func isRule(row rows.Row) bool {
	return row.Cell(0) == "" && strings.Contains(row.Cell(1), "--") && strings.Trim(strings.Join(row.Cells, ""), ":-") == ""
}

// continuesHeader finds a second header: the same names in another language, or units and sub-headings.
func continuesHeader(upper, lower rows.Row) bool {
	agreeing, subheadings, titled := 0, 0, false
	underSize := false
	for index, cell := range lower.Cells {
		above, below := recognise(upper.Cell(index)), recognise(cell)
		merged := underSize && upper.Cell(index) == ""
		if underSize = cell != "" && (merged || above.field.isSize()); cell == "" {
			continue
		}
		_, isUnit := units.Named(cell)
		switch {
		case above.field.isSize() && isMeasure(cell):
			return false // "1.5 linear feet" would pass for a numbered heading.
		case above.field != "" && above.field == below.field && below.confidence > weak && !isUnit:
			agreeing++
		case isUnit && (above.field.isSize() || upper.Cell(index) == ""), merged && (!hasDigit(cell) || isYear(cell)):
			subheadings++
		case hasDigit(cell) && !isYear(cell) && above.field.isSize():
			return false
		case above.field == Title, above.field == ID, above.field == Identifier:
			titled = true
		}
	}
	return agreeing > 1 || subheadings > 0 && !titled
}

// unfamiliarHeader finds the first row of short names that most rows below it are as wide as.
func unfamiliarHeader(preview []rows.Row, mappings []loader.ColumnMapping) header {
	const maxWords = 8
	for index, row := range preview[:min(len(preview), maxTitleRows+1)] {
		below := preview[index+1:]
		alike := 0
		for _, other := range below {
			if len(other.Cells) == len(row.Cells) || other.Filled() > 1 && other.Unterminated {
				alike++
			}
		}
		wordy := slices.ContainsFunc(row.Cells, func(cell string) bool { return len(strings.Fields(cell)) > maxWords })
		if row.Filled() > 1 && !wordy && alike > index && alike*5 >= len(below)*4 && headsRows(preview, index) {
			found := rate(row, mappings)
			found.fit = unfamiliar
			return found
		}
	}
	return header{}
}

func sameName(a, b string) bool {
	return a == b || text.Key(a) != "" && text.Key(a) == text.Key(b)
}
