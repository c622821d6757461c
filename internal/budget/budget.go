// Package budget bounds the time and memory of one request, through every stage
// from reading it to writing its answer. The request's context carries both:
// its own deadline and cancellation, and a pool of working memory. Each stage
// opens an Account on that, and closes it when it lets go of what it held.
package budget

import (
	"context"
	"errors"
	"fmt"
	"math"
	"sync/atomic"
)

const (
	// DefaultMemory is room to sort or group some tens of millions of rows.
	DefaultMemory = 1 << 30
	// Unlimited is the memory of a stage that only a request's pool should bound.
	Unlimited = math.MaxInt64 / 2
	// stepsPerCheck is how many steps, each of some nanoseconds, pass between looks at the context.
	stepsPerCheck = 4096
)

// ErrOverLimit matches, by errors.Is, every refusal of input that is too large
// or too deep, for its working memory or for a fixed limit. The error's text
// names the limit. Time that runs out is the context's error, not this.
var ErrOverLimit = errors.New("over a limit")

// Exceeded returns an error that matches ErrOverLimit.
func Exceeded(format string, arguments ...any) error {
	return &limitError{fmt.Sprintf(format, arguments...)}
}

type limitError struct{ message string }

func (e *limitError) Error() string { return e.message }
func (e *limitError) Unwrap() error { return ErrOverLimit }

// MemoryError reports a request that needs more working memory than it may have.
type MemoryError struct {
	// Limit is in bytes.
	Limit int64
}

func (e *MemoryError) Error() string {
	limit := fmt.Sprintf("%d bytes", e.Limit)
	if e.Limit%(1<<20) == 0 {
		limit = fmt.Sprintf("%d MiB", e.Limit>>20)
	}
	return "the request needs more than its " + limit + " of working memory (--max-memory): make it smaller, or have it sort, group or join fewer rows"
}

func (e *MemoryError) Unwrap() error { return ErrOverLimit }

type pool struct {
	limit int64
	used  atomic.Int64
}

type poolKey struct{}

// With returns the context of a request, all of whose stages share this many bytes.
func With(ctx context.Context, memory int64) context.Context {
	return context.WithValue(ctx, poolKey{}, &pool{limit: memory})
}

// Account is what one stage has taken from a request's budget. It is for one
// goroutine at a time. A nil Account refuses nothing.
type Account struct {
	ctx       context.Context
	pool      *pool
	held      int64
	stepsLeft int
}

// Open starts an account on the context's pool or, if it has none, on one of its own with this many bytes.
func Open(ctx context.Context, otherwise int64) *Account {
	shared, found := ctx.Value(poolKey{}).(*pool)
	if !found {
		shared = &pool{limit: otherwise}
	}
	return &Account{ctx: ctx, pool: shared}
}

// Charge takes bytes that the caller is about to hold. It fails with a
// *MemoryError, and takes nothing, if they do not fit.
func (a *Account) Charge(bytes int) error {
	if a == nil {
		return nil
	}
	if a.pool.used.Add(int64(bytes)) > a.pool.limit {
		a.pool.used.Add(-int64(bytes))
		return &MemoryError{Limit: a.pool.limit}
	}
	a.held += int64(bytes)
	return nil
}

// Refund gives back bytes that were charged.
func (a *Account) Refund(bytes int) {
	if a != nil {
		a.pool.used.Add(-int64(bytes))
		a.held -= int64(bytes)
	}
}

// Fits is Charge for bytes that are held only for a moment: it takes nothing.
func (a *Account) Fits(bytes int) error {
	if a != nil && a.pool.used.Load()+int64(bytes) > a.pool.limit {
		return &MemoryError{Limit: a.pool.limit}
	}
	return nil
}

// CanSpare reports whether there is room for something that only saves time. Such
// things stop at a quarter of the pool, and leave the rest for what the answer needs.
func (a *Account) CanSpare(bytes int) bool {
	return a == nil || a.pool.used.Load()+int64(bytes) <= a.pool.limit/4
}

// Work counts steps, and returns the context's error soon after it has one. It is cheap enough for any loop.
func (a *Account) Work(steps int) error {
	if a == nil {
		return nil
	}
	if a.stepsLeft -= steps; a.stepsLeft >= 0 {
		return nil
	}
	if err := a.ctx.Err(); err != nil {
		return err
	}
	a.stepsLeft = stepsPerCheck
	return nil
}

// Use is Charge and Work for making something new, which takes time in proportion to its size.
func (a *Account) Use(bytes int) error {
	if err := a.Work(1 + bytes/16); err != nil {
		return err
	}
	return a.Charge(bytes)
}

// Close gives back all that the account holds.
func (a *Account) Close() {
	if a != nil {
		a.Refund(int(a.held))
	}
}
