package remote

import (
	"context"
	"errors"
	"net/http"
	"time"

	"github.com/ricograph/ricograph/internal/backend"
)

const (
	defaultRetryDelay = 100 * time.Millisecond
	maxRetryAfter     = 30 * time.Second
	// unexplainedAttempts are for status 500, which is also how some stores refuse a request for good.
	unexplainedAttempts = 3
)

// transientError is a failure that patience may judge worth another try.
type transientError struct {
	error
	unreachable bool
	// conflict is set when the store gave way to another transaction.
	conflict   bool
	retryAfter time.Duration
}

func (e *transientError) Unwrap() error { return e.error }

// patience is how hard to try a request that is safe to repeat. The delay doubles each time.
type patience struct {
	attempts int
	// dogged also outlasts a store that is down, behind a slow gateway, or in a deadlock.
	dogged bool
}

var (
	// Someone is waiting for a query, while a load has much to lose.
	queryPatience = patience{attempts: 4}
	loadPatience  = patience{attempts: 8, dogged: true}
)

func (p patience) allows(err *transientError, tried int) bool {
	failure, ok := errors.AsType[*backend.UpstreamError](err)
	switch {
	case !ok, exceedsTransactionLog(err):
		return false
	case failure.Timeout, err.unreachable, err.conflict:
		return p.dogged
	case failure.Status == http.StatusInternalServerError:
		return p.dogged && tried < unexplainedAttempts
	}
	switch failure.Status {
	case 0, http.StatusTooManyRequests, http.StatusBadGateway, http.StatusServiceUnavailable:
		return true
	}
	return false
}

func (b *Backend) retry(ctx context.Context, limits patience, attempt func() error) error {
	for tried, delay := 1, b.retryDelay; ; tried, delay = tried+1, delay*2 {
		err := attempt()
		transient, ok := errors.AsType[*transientError](err)
		if !ok || tried == limits.attempts || !limits.allows(transient, tried) {
			return err
		}
		if err := sleep(ctx, max(delay, min(transient.retryAfter, maxRetryAfter))); err != nil {
			return err
		}
	}
}

func sleep(ctx context.Context, delay time.Duration) error {
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(delay):
		return nil
	}
}
