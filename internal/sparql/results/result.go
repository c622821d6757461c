// Package results holds the answer to a SPARQL query, and the W3C formats it travels in.
package results

import (
	"errors"
	"io"
	"slices"

	"github.com/ricograph/ricograph/internal/rdf"
)

// Kind is the shape of an answer.
type Kind uint8

// SELECT gives Solutions, ASK a Boolean, CONSTRUCT and DESCRIBE a Graph.
const (
	Solutions Kind = iota
	Boolean
	Graph
)

// Result is a streamed answer. Its reader must Close it.
type Result struct {
	Kind Kind
	// Variables names the columns of Solutions, without "?".
	Variables []string
	Boolean   bool
	// Rows is never nil. A Graph's rows are subject, predicate, object; a Boolean has none.
	Rows
}

// Rows is a stream of rows, in which the zero Term is an unbound variable.
type Rows interface {
	// Next returns a row that is valid until the next call. Only io.EOF means
	// that the answer is complete.
	Next() ([]rdf.Term, error)
	Close() error
}

// RowsOf streams rows that are already in memory.
func RowsOf(rows [][]rdf.Term) Rows { return &storedRows{rows: rows} }

type storedRows struct{ rows [][]rdf.Term }

func (s *storedRows) Next() ([]rdf.Term, error) {
	if len(s.rows) == 0 {
		return nil, io.EOF
	}
	row := s.rows[0]
	s.rows = s.rows[1:]
	return row, nil
}

func (s *storedRows) Close() error { return nil }

// Collect reads all the rows and closes the stream.
func Collect(rows Rows) ([][]rdf.Term, error) {
	var all [][]rdf.Term
	if err := Each(rows, func(row []rdf.Term) { all = append(all, slices.Clone(row)) }); err != nil {
		return nil, err
	}
	return all, nil
}

// Each gives take every row, which it must not keep, and closes the stream.
func Each(rows Rows, take func([]rdf.Term)) error {
	for {
		row, err := rows.Next()
		if isEnd(err) {
			return rows.Close()
		}
		if err != nil {
			return errors.Join(err, rows.Close())
		}
		take(row)
	}
}
