package remote

import (
	"errors"
	"io"
	"iter"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/syntax"
)

var errClosed = errors.New("the answer was closed")

// tripleRows turns a parser that pushes triples into rows that are pulled.
type tripleRows struct {
	body io.Closer
	next func() (rdf.Triple, bool)
	stop func()
	row  [3]rdf.Term
	err  error
}

func parseTriples(body io.ReadCloser, format syntax.Format, base string) *tripleRows {
	rows := &tripleRows{body: body}
	rows.next, rows.stop = iter.Pull(func(yield func(rdf.Triple) bool) {
		rows.err = syntax.Parse(body, format, syntax.Options{Base: base}, func(quad rdf.Quad, _ int) error {
			if !yield(quad.Triple) {
				return errClosed
			}
			return nil
		})
	})
	return rows
}

func (r *tripleRows) Next() ([]rdf.Term, error) {
	triple, found := r.next()
	switch {
	case found:
		r.row = [3]rdf.Term{triple.Subject, triple.Predicate, triple.Object}
		return r.row[:], nil
	case r.err != nil:
		return nil, r.err
	}
	return nil, io.EOF
}

func (r *tripleRows) Close() error {
	r.stop()
	return r.body.Close()
}
