package rows

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"iter"

	"github.com/ricograph/ricograph/loader"
)

// splitter parses delimited text. Unlike encoding/csv it takes a lone CR as a line
// end, counts blank rows, bounds a cell's size, and can leave quotes alone.
type splitter struct {
	dialect
	input *bufio.Reader
	// window is the part of input's buffer that is still to be read.
	window []byte
	// content holds the cells of the current row end to end, and ends where each stops.
	content []byte
	ends    []int

	afterCarriageReturn bool

	plainStops, quotedStops [256]bool
}

// deepestIndent is how many of the spaces before a cell are kept.
const deepestIndent = 64

// endOfFile stands where a byte would be.
const endOfFile = -1

func (d dialect) split(input io.Reader, fileName string) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		const bufferSize = 32 << 10
		s := &splitter{dialect: d, input: bufio.NewReaderSize(input, bufferSize)}
		for _, stop := range []byte{d.separator, '\r', '\n', 0} {
			s.plainStops[stop] = true
		}
		s.quotedStops['"'], s.quotedStops[0] = true, true
		_, _ = s.input.Discard(d.declarationSize) // Detection has seen these bytes.

		for number := 1; ; number++ {
			last, err := s.readRow()
			if err != nil {
				if placed, ok := errors.AsType[*loader.Error](err); ok {
					err = placed.Cause
				}
				yield(Row{}, &loader.Error{Position: loader.Position{File: fileName, Unit: loader.Row, Number: number}, Cause: err})
				return
			}
			row := Row{Number: number, Unterminated: last}
			row.Cells, row.Indent = s.cells()
			if row.Filled() > 0 && !yield(row, nil) || last {
				return
			}
		}
	}
}

// readRow reports whether the file ended the row.
func (s *splitter) readRow() (last bool, err error) {
	s.content, s.ends = s.content[:0], s.ends[:0]
	next, err := s.peek()
	if err != nil {
		return false, err
	}
	if s.afterCarriageReturn && next == '\n' {
		s.advance(1)
	}
	s.afterCarriageReturn = false
	for {
		stop, err := s.readCell()
		if err != nil {
			return false, err
		}
		s.ends = append(s.ends, len(s.content))
		switch {
		case stop == endOfFile:
			return true, nil
		case stop == '\r':
			s.afterCarriageReturn = true
			return false, nil
		case stop == '\n':
			return false, nil
		case len(s.ends) == MaxColumns:
			return false, fmt.Errorf("more than %d cells, which is the limit for a row", MaxColumns)
		}
	}
}

func (s *splitter) cells() (cells []string, indent int) {
	content := string(s.content)
	cells = make([]string, len(s.ends))
	start := 0
	for index, end := range s.ends {
		if end > start {
			cells[index], indent = trimCell(content[start:end]), max(indent, indentOf(content[start:end]))
		}
		start = end
	}
	return cells, indent
}

// readCell returns the byte that ended the cell.
func (s *splitter) readCell() (stop int, err error) {
	if len(s.window) > 0 && s.window[0] == s.separator { // Most of an export's cells are empty.
		s.advance(1)
		return int(s.separator), nil
	}
	start := len(s.content)
	next, err := s.peek()
	for ; err == nil && next == ' '; next, err = s.peek() {
		if s.advance(1); len(s.content)-start < deepestIndent {
			s.content = append(s.content, ' ')
		}
	}
	if err != nil {
		return 0, err
	}
	if next != '"' || s.literalQuotes {
		return s.readUntil(&s.plainStops, start)
	}
	s.content = s.content[:start]
	s.advance(1)
	if err := s.readQuoted(start); err != nil {
		return 0, err
	}
	closing := len(s.content)
	if stop, err = s.readUntil(&s.plainStops, start); err != nil || len(trimCell(string(s.content[closing:]))) == 0 {
		return stop, err
	}
	// Text follows the closing quote, so the quotes were part of the text, as in: "Titanic" papers.
	quoted := s.content[start:closing]
	if bytes.ContainsAny(quoted, "\r\n") || bytes.IndexByte(quoted, s.separator) >= 0 {
		return 0, fmt.Errorf("the quote that opens cell %d is not closed before other text; close it, and double any quote inside the cell", len(s.ends)+1)
	}
	s.content = append(s.content[:start], fmt.Sprintf(`"%s"%s`, quoted, s.content[closing:])...)
	return stop, nil
}

// readQuoted reads up to and including the closing quote.
func (s *splitter) readQuoted(start int) error {
	for {
		stop, err := s.readUntil(&s.quotedStops, start)
		if err != nil {
			return err
		}
		if stop == endOfFile {
			return fmt.Errorf("the quote that opens cell %d is never closed; close it, or check whether the file was cut short", len(s.ends)+1)
		}
		next, err := s.peek()
		if err != nil {
			return err
		}
		afterBackslash := len(s.content) > start && s.content[len(s.content)-1] == '\\'
		switch {
		case next == '"':
			s.advance(1)
		case afterBackslash && next != endOfFile && !s.plainStops[next]:
			// PHP, and so AtoM, does not double a quote that follows a backslash.
		default:
			return nil
		}
		s.content = append(s.content, '"')
	}
}

// readUntil adds to the cell that begins at start, and consumes the byte that stops it.
func (s *splitter) readUntil(stops *[256]bool, start int) (stop int, err error) {
	for {
		if next, err := s.peek(); err != nil || next == endOfFile {
			return endOfFile, err
		}
		buffered := s.window
		length := 0
		for length < len(buffered) && !stops[buffered[length]] {
			length++
		}
		s.content = append(s.content, buffered[:length]...)
		switch {
		case len(s.content)-start > MaxCellSize:
			return 0, fmt.Errorf("cell %d is over the limit of %d MB; look for an unclosed quote", len(s.ends)+1, MaxCellSize>>20)
		case len(s.content) > MaxRowSize:
			return 0, fmt.Errorf("the row is over the limit of %d MB", MaxRowSize>>20)
		case length == len(buffered):
			s.advance(length)
		case buffered[length] == 0:
			return 0, errors.New("a zero byte in the text; the file is damaged, or needs --encoding")
		default:
			stop = int(buffered[length])
			s.advance(length + 1)
			return stop, nil
		}
	}
}

func (s *splitter) peek() (int, error) {
	if len(s.window) > 0 {
		return int(s.window[0]), nil
	}
	return s.refill()
}

func (s *splitter) refill() (int, error) {
	if _, err := s.input.Peek(1); errors.Is(err, io.EOF) {
		return endOfFile, nil
	} else if err != nil {
		return 0, err
	}
	// Neither call reads, so the window stays valid until the next refill.
	s.window, _ = s.input.Peek(s.input.Buffered())
	_, _ = s.input.Discard(len(s.window))
	return int(s.window[0]), nil
}

// advance passes over bytes of the window.
func (s *splitter) advance(count int) { s.window = s.window[count:] }
