package backend

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/sparql"
	"github.com/ricograph/ricograph/internal/sparql/results"
)

// ErrNoPlan is the error of Explain for a store that plans its own queries.
var ErrNoPlan = errors.New("the plan is ricograph's own, so a remote store has none to show")

// Explain runs a query, and returns its plan with estimated and actual rows.
func Explain(ctx context.Context, store Reader, request Request) (string, error) {
	planner, plans := store.(interface {
		Explain(context.Context, Request) (string, error)
	})
	if !plans {
		return "", ErrNoPlan
	}
	return planner.Explain(ctx, request)
}

// hintLimit is the most that a hint may delay an answer.
const hintLimit = 2 * time.Second

// Hint watches a query's answer, to tell whether it found nothing only for want of inference.
type Hint struct {
	results.Rows
	found bool
}

// WatchForHint must come before the result's first row is read.
func WatchForHint(result *results.Result) *Hint {
	hint := &Hint{Rows: result.Rows, found: result.Boolean}
	result.Rows = hint
	return hint
}

// Next implements results.Rows. A row of nothing but zeros is how a count finds nothing.
func (h *Hint) Next() ([]rdf.Term, error) {
	row, err := h.Rows.Next()
	if err == nil && !h.found {
		h.found = slices.ContainsFunc(row, func(term rdf.Term) bool { return !term.IsZero() && (!term.IsNumber() || term.Value != "0") })
	}
	return row, err
}

// InferenceWouldHelp asks again if the answer, once read, had nothing. A failure is no.
func (h *Hint) InferenceWouldHelp(ctx context.Context, store Reader, request Request) bool {
	if h.found || request.Infer || !sparql.MayInfer(ctx, request) {
		return false
	}
	ctx, cancel := context.WithTimeout(ctx, hintLimit)
	defer cancel()
	request.Infer = true
	result, err := store.Query(ctx, request)
	if err != nil {
		return false
	}
	defer result.Close()
	inferred := WatchForHint(result)
	_, _ = inferred.Next() // A failure finds nothing.
	return inferred.found
}
