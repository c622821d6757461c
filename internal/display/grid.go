package display

import (
	"bufio"
	"errors"
	"io"
	"math"
	"strings"

	"github.com/mattn/go-runewidth"
)

const (
	gap = "  "
	// narrowest is the least that a text column is cut to; rows wrap rather than say nothing.
	narrowest = 12
	// widestPadding stops one long cell from pushing every row's next column far to the right.
	widestPadding = 80
	barWidth      = 16
)

// Grid is a table of text.
type Grid struct {
	Columns []Column
	// Rows and Footer may have fewer cells than there are columns.
	Rows   [][]string
	Footer []string
	// More, if set, gives rows to follow Rows, which alone decide the widths. It ends with io.EOF.
	More func() ([]string, error)
}

// Column is a heading, and how to set what is under it.
type Column struct {
	Heading string
	Right   bool
	// Keep protects the column from being cut to fit.
	Keep bool
	// Wrap continues a cell on further lines, where a terminal would otherwise cut it. One column may have it.
	Wrap bool
}

// Write aligns the grid. If width is not zero, it cuts the widest text columns to fit.
func (g Grid) Write(out io.Writer, width int) error {
	headings := make([]string, len(g.Columns))
	for i, column := range g.Columns {
		headings[i] = column.Heading
	}
	widths := g.widths(width, headings)
	rule := make([]string, len(widths))
	for i, columnWidth := range widths {
		if headings[i] != "" {
			rule[i] = strings.Repeat("─", columnWidth)
		}
	}
	buffered := bufio.NewWriter(out)
	writeRow := func(row []string) {
		_, _ = buffered.WriteString(g.line(row, widths, width > 0)) // Flush reports the error.
	}
	writeRow(headings)
	writeRow(rule)
	for _, row := range g.Rows {
		writeRow(row)
	}
	for g.More != nil {
		row, err := g.More()
		if err == io.EOF { //nolint:errorlint // A dropped connection's error may wrap it.
			break
		}
		if err == nil {
			_, err = buffered.WriteString(g.line(row, widths, width > 0))
		}
		if err != nil {
			return errors.Join(err, buffered.Flush())
		}
	}
	if g.Footer != nil {
		if len(g.Rows) > 0 {
			writeRow(rule)
		}
		writeRow(g.Footer)
	}
	return buffered.Flush()
}

func (g Grid) widths(available int, headings []string) []int {
	widths := make([]int, len(g.Columns))
	for _, row := range append([][]string{headings, g.Footer}, g.Rows...) {
		for i, cell := range row {
			widths[i] = max(widths[i], runewidth.StringWidth(Line(cell)))
		}
	}
	needed := len(gap) * (len(widths) - 1)
	for i := range widths {
		if available == 0 && !g.Columns[i].Keep && !g.Columns[i].Wrap {
			widths[i] = min(widths[i], widestPadding)
		}
		needed += widths[i]
	}
	for ; available > 0 && needed > available; needed-- {
		widest := -1
		for i, column := range g.Columns {
			if !column.Keep && widths[i] > narrowest && (widest < 0 || g.claim(i, widths) > g.claim(widest, widths)) {
				widest = i
			}
		}
		if widest < 0 {
			break
		}
		widths[widest]--
	}
	return widths
}

// claim is a column's width as it counts when one must give way. One that wraps is the one to read, and gets three shares.
func (g Grid) claim(column int, widths []int) int {
	if g.Columns[column].Wrap {
		return widths[column] / 3
	}
	return widths[column]
}

func (g Grid) line(row []string, widths []int, cut bool) string {
	cells := make([]string, len(row))
	var next []string
	for i, cell := range row {
		cell = Line(cell)
		if cut && g.Columns[i].Wrap && runewidth.StringWidth(cell) > widths[i] {
			next = make([]string, i+1)
			cell, next[i] = breakLine(cell, widths[i])
		}
		if cut && !g.Columns[i].Keep {
			cell = runewidth.Truncate(cell, widths[i], "…")
		}
		if g.Columns[i].Right {
			cells[i] = runewidth.FillLeft(cell, widths[i])
		} else {
			cells[i] = runewidth.FillRight(cell, widths[i])
		}
	}
	line := strings.TrimRight(strings.Join(cells, gap), " ") + "\n"
	if next != nil {
		line += g.line(next, widths, cut)
	}
	return line
}

// breakLine ends the first line at a space, if there is one within the width.
func breakLine(text string, width int) (first, rest string) {
	first = runewidth.Truncate(text, width, "")
	if space := strings.LastIndexByte(text[:len(first)+1], ' '); space > 0 {
		first = text[:space]
	}
	if first == "" {
		return text, ""
	}
	return first, strings.TrimLeft(text[len(first):], " ")
}

// Line makes catalogue text safe for one line of a terminal, where a control character would be a command.
func Line(text string) string {
	return strings.Map(func(r rune) rune {
		if isCommand(r) {
			return ' '
		}
		return r
	}, text)
}

// Bar draws a share from 0 to 1. Any share above zero is visible.
func Bar(share float64) string {
	partial := []string{"", "▏", "▎", "▍", "▌", "▋", "▊", "▉"}
	eighths := int(math.Ceil(min(max(share, 0), 1) * barWidth * 8))
	return strings.Repeat("█", eighths/8) + partial[eighths%8]
}
