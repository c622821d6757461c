// Package rows streams the cells of delimited text and of xlsx workbooks.
// It knows nothing of headers or of what a column means.
package rows

import (
	"bytes"
	"iter"
	"path/filepath"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/text"
)

const (
	// MaxCellSize is 64 times what AtoM can store in a field. A cell beyond it
	// is all but surely an unclosed quote.
	MaxCellSize = 4 << 20
	// MaxRowSize bounds the memory that one row takes.
	MaxRowSize = 16 << 20
	// MaxColumns is Excel's own limit.
	MaxColumns = 16384

	// previewRows leaves room for a title block, a header and some data.
	previewRows = 40
	previewSize = 256 << 10
)

// Row is a row that holds something. Blank rows are counted, and never returned.
type Row struct {
	// Number is the row's number in a spreadsheet.
	Number int
	// Cells are trimmed, and their line breaks are "\n".
	Cells []string
	// Indent is the most spaces that stood before the words of a cell, or zero if under two.
	Indent int
	// Unterminated marks a last row of text without a line end.
	Unterminated bool
	// Hidden marks a worksheet's row that is hidden by hand, by a filter or in a group.
	Hidden bool
}

// Cell returns the cell at index, or "" beyond the end of the row.
func (r Row) Cell(index int) string {
	if index < 0 || index >= len(r.Cells) {
		return ""
	}
	return r.Cells[index]
}

// Filled counts the cells that are not empty.
func (r Row) Filled() int {
	count := 0
	for _, cell := range r.Cells {
		if cell != "" {
			count++
		}
	}
	return count
}

// Sheet is a worksheet, or the whole of a text file.
type Sheet struct {
	// Name is empty for a text file.
	Name   string
	Hidden bool
	// hiddenColumns are those of a worksheet.
	hiddenColumns []span
	// Separator is zero for a worksheet.
	Separator byte
	// Preview holds the first rows.
	Preview []Row
	// Rows streams the sheet from its start, as often as it is called.
	// Warnings go to sink, unless it is nil. An error is a *loader.Error, and comes last.
	Rows func(sink loader.Sink) iter.Seq2[Row, error]
}

// Book is an open file. It has no sheets if the file cannot be a table.
type Book struct {
	Sheets []*Sheet
	close  func() error
}

// Close removes a workbook's temporary files.
func (b *Book) Close() {
	if b.close != nil {
		_ = b.close() // Nothing was written that could be lost.
	}
}

// Open looks at the start of a file. Of the ways to split a text file into
// cells, it takes the one whose preview gets the highest rating.
func Open(file loader.File, options loader.Options, rate func(preview []Row) int) (*Book, error) {
	head, err := text.Head(file, options, previewSize)
	if err != nil {
		return nil, err
	}
	binary := isBinary(head)
	switch extension := strings.ToLower(filepath.Ext(file.Name)); {
	case binary && slices.Contains([]string{".xls", ".xlsb", ".ods", ".numbers"}, extension):
		return nil, loader.Position{File: file.Name}.Errorf("%s spreadsheets cannot be read; save it as xlsx or CSV", extension)
	case binary:
		return openWorkbook(file)
	case isMarkup(head):
		return &Book{}, nil
	}
	return &Book{Sheets: []*Sheet{textSheet(file, options, head, rate)}}, nil
}

// isBinary allows stray control characters, which pasted text brings, so that reading can point to them.
// Compressed data has about a hundred in a kilobyte, and other binary data has zero bytes.
func isBinary(head []byte) bool {
	const sample, maxZeros, maxStray = 1024, 4, 40
	start, controls := head[:min(len(head), sample)], 0
	for _, current := range start {
		if current < '\t' || current > '\r' && current < ' ' {
			controls++
		}
	}
	return controls > maxStray || bytes.Count(start, []byte{0}) > maxZeros ||
		bytes.HasPrefix(head, []byte(zipSignature)) || bytes.HasPrefix(head, []byte("%PDF"))
}

// isMarkup finds the openings of XML, JSON and the RDF syntaxes.
func isMarkup(head []byte) bool {
	start := bytes.TrimSpace(head)
	if rest, isList := bytes.CutPrefix(start, []byte("[")); isList {
		rest = bytes.TrimSpace(rest)
		return len(rest) == 0 || strings.IndexByte(`{["]`, rest[0]) >= 0
	}
	return slices.ContainsFunc([]string{"<", "{", "_:", "@prefix", "@base", "PREFIX ", "BASE "}, func(opening string) bool {
		return bytes.HasPrefix(start, []byte(opening))
	})
}

// indentOf passes over one space, which is a slip, and figures, which are padded to line up.
func indentOf(cell string) int {
	if cell == "" || cell[0] != ' ' && cell[0] != "\u00a0"[0] {
		return 0
	}
	words := strings.TrimLeft(cell, " \u00a0")
	first, _ := utf8.DecodeRuneInString(words)
	if spaces := utf8.RuneCountInString(cell[:len(cell)-len(words)]); spaces > 1 && unicode.IsLetter(first) {
		return spaces
	}
	return 0
}

// trimCell also drops invisible padding: zero-width spaces, the byte-order mark
// of a file that was appended to another, and DOS's end-of-file mark.
func trimCell(cell string) string {
	isVisibleASCII := func(character byte) bool { return ' ' < character && character <= '~' }
	if cell != "" && (!isVisibleASCII(cell[0]) || !isVisibleASCII(cell[len(cell)-1])) {
		cell = strings.TrimFunc(cell, func(character rune) bool {
			return unicode.IsSpace(character) || character == '\u200b' || character == '\ufeff' || character == '\x1a'
		})
	}
	// Exports write ="007" to stop a spreadsheet from changing the value.
	if quoted, found := strings.CutPrefix(cell, `="`); found && quoted != "" && strings.IndexByte(quoted, '"') == len(quoted)-1 {
		cell = strings.TrimSpace(quoted[:len(quoted)-1])
	}
	if strings.Contains(cell, "\r") {
		cell = lineBreaks.Replace(cell)
	}
	return cell
}

var lineBreaks = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n")

// preview keeps the first rows. A fault among them is left for reading proper to report.
func preview(all iter.Seq2[Row, error]) []Row {
	var first []Row
	for row, err := range all {
		if err != nil || len(first) == previewRows {
			break
		}
		first = append(first, row)
	}
	return first
}
