package backend

import (
	"context"
	"errors"
	"time"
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

// InferenceWouldHelp reports whether a query that found nothing finds something with inference. A failure is no.
func InferenceWouldHelp(ctx context.Context, store Reader, request Request) bool {
	if request.Infer {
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
	_, err = result.Next()
	return result.Boolean || err == nil
}
