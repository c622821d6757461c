package embedded

import (
	"errors"
	"io"
	"slices"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/sparql/results"
)

// rowsAhead is how many rows are found before any is handed out.
const rowsAhead = 256

// heldRows is a stream whose first rows are known, and that keeps its snapshot open until it is closed.
type heldRows struct {
	ahead    [][]rdf.Term
	ended    bool
	rest     results.Rows
	snapshot io.Closer
}

// readAhead takes over rows and snapshot. It closes both if it fails.
func readAhead(rows results.Rows, snapshot io.Closer) (results.Rows, error) {
	held := &heldRows{rest: rows, snapshot: snapshot}
	for !held.ended && len(held.ahead) < rowsAhead {
		switch row, err := rows.Next(); {
		case errors.Is(err, io.EOF):
			held.ended = true
		case err != nil:
			return nil, errors.Join(err, held.Close())
		default:
			held.ahead = append(held.ahead, slices.Clone(row))
		}
	}
	return held, nil
}

func (h *heldRows) Next() ([]rdf.Term, error) {
	switch {
	case len(h.ahead) > 0:
		row := h.ahead[0]
		h.ahead = h.ahead[1:]
		return row, nil
	case h.ended:
		return nil, io.EOF
	}
	return h.rest.Next()
}

func (h *heldRows) Close() error {
	snapshot := h.snapshot
	if snapshot == nil {
		return nil
	}
	h.snapshot, h.ended = nil, true
	return errors.Join(h.rest.Close(), snapshot.Close())
}
