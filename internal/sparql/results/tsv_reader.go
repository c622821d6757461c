package results

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"strings"

	"github.com/ricograph/ricograph/internal/rdf/syntax"
)

type tsvParser struct{ input *bufio.Reader }

func newTSVParser(source io.Reader) *tsvParser { return &tsvParser{bufio.NewReader(source)} }

// line returns io.EOF only between lines: without its end, "12" may be what is left of "125".
func (t *tsvParser) line() ([]byte, error) {
	line, err := t.input.ReadBytes('\n')
	if isEnd(err) && len(line) > 0 {
		return nil, errCutShort
	}
	return bytes.TrimRight(line, "\r\n"), err
}

func (t *tsvParser) head() (*Result, error) {
	line, err := t.line()
	header := string(line)
	switch {
	case err != nil:
		return nil, err
	case header == "true" || header == "false":
		return &Result{Kind: Boolean, Boolean: header == "true"}, nil
	case header == "":
		return &Result{}, nil
	}
	result := &Result{}
	for field := range strings.SplitSeq(header, "\t") {
		if len(field) < 2 || field[0] != '?' && field[0] != '$' {
			return nil, fmt.Errorf("expected a variable such as ?name in the header, found %.40q", field)
		}
		result.Variables = append(result.Variables, field[1:])
	}
	return result, nil
}

func (t *tsvParser) row(into *rowBuilder) (bool, error) {
	line, err := t.line()
	if isEnd(err) {
		return false, nil
	}
	if err != nil || len(line) == 0 && len(into.terms) == 0 {
		return true, err
	}
	fields := bytes.Split(line, []byte{'\t'})
	if len(fields) != len(into.terms) {
		return false, fmt.Errorf("expected %d fields, found %d", len(into.terms), len(fields))
	}
	for column, field := range fields {
		if len(field) == 0 {
			continue
		}
		if into.terms[column], err = syntax.ParseTerm(field); err != nil {
			return false, fmt.Errorf("in the value of ?%s: %w", into.variables[column], err)
		}
	}
	return true, nil
}
