package guard

// A request has one budget, from its headers to the last byte of its reply. The time is its
// context's deadline, which binds the wait for a turn, the body, the store and the reply alike.
// The memory is its context's pool. A turn is taken before the first work that can need much of it,
// and is kept to the end.

import (
	"context"
	"errors"
	"net/http"
	"time"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/budget"
	"github.com/ricograph/ricograph/internal/server/exchange"
)

// holdings are what one request has taken. Only the request's own goroutine uses it.
type holdings struct {
	reply *exchange.Reply
	// turns are the queues in which it has a place.
	turns   map[chan struct{}]bool
	cancels []context.CancelFunc
}

type holdingsKey struct{}

func holdingsOf(ctx context.Context) *holdings { return ctx.Value(holdingsKey{}).(*holdings) }

// Begin opens a request's budget, and marks its work as a stranger's unless it bears the token. end gives all back.
func (g *Guard) Begin(reply *exchange.Reply, request *http.Request) (bound *http.Request, end func()) {
	held := &holdings{reply: reply, turns: map[chan struct{}]bool{}}
	ctx := context.WithValue(budget.With(request.Context(), g.rules.MaxMemory), holdingsKey{}, held)
	if !g.Trusts(request) {
		ctx = backend.ForStranger(ctx)
	}
	ctx = held.limit(ctx, g.rules.TimeLimit, "the server's")
	if request.Body != http.NoBody {
		g.awaitBody(ctx)
	}
	return request.WithContext(ctx), func() {
		for queue := range held.turns {
			<-queue
		}
		for _, cancel := range held.cancels {
			cancel()
		}
	}
}

// Shorten gives the request less time than the server would, and never more. Zero changes nothing.
func Shorten(ctx context.Context, limit time.Duration) context.Context {
	return holdingsOf(ctx).limit(ctx, limit, "its own")
}

func (h *holdings) limit(ctx context.Context, limit time.Duration, whose string) context.Context {
	if limit > 0 {
		var cancel context.CancelFunc
		timeUp := exchange.Failf(http.StatusGatewayTimeout, "the request was stopped at %s time limit of %v", whose, limit)
		ctx, cancel = context.WithTimeoutCause(ctx, limit, timeUp)
		h.cancels = append(h.cancels, cancel)
	}
	h.reply.Within(ctx)
	return ctx
}

// Read runs work in the request's turn among the readers.
func (g *Guard) Read(ctx context.Context, work func(context.Context) error) error {
	if err := g.takeReadersTurn(ctx); err != nil {
		return err
	}
	return Explained(ctx, work(ctx))
}

func (g *Guard) takeReadersTurn(ctx context.Context) error {
	if holdingsOf(ctx).take(ctx, g.readers, time.After(g.rules.MaxWait)) {
		return nil
	}
	if errors.Is(ctx.Err(), context.Canceled) {
		return context.Cause(ctx)
	}
	return exchange.Failf(http.StatusServiceUnavailable, "the server is busy with as many queries as it allows (%d); try again soon", cap(g.readers))
}

// Write runs work after other writes.
func (g *Guard) Write(ctx context.Context, work func(context.Context) error) error {
	if !holdingsOf(ctx).take(ctx, g.writers, nil) {
		return context.Cause(ctx)
	}
	return Explained(ctx, work(ctx))
}

// take reports whether the request has a place in the queue, by the time that it gives up.
func (h *holdings) take(ctx context.Context, queue chan struct{}, giveUp <-chan time.Time) bool {
	if h.turns[queue] {
		return true
	}
	select {
	case queue <- struct{}{}:
	default:
		select {
		case queue <- struct{}{}:
		case <-giveUp:
			return false
		case <-ctx.Done():
			return false
		}
	}
	h.turns[queue] = true
	return true
}

// Running is how many turns are taken.
func (g *Guard) Running() int { return len(g.readers) + len(g.writers) }

// Explained puts the reason why a request was stopped in place of whatever error the stop caused.
func Explained(ctx context.Context, err error) error {
	if _, told := errors.AsType[*exchange.Failure](err); err != nil && !told && ctx.Err() != nil {
		return context.Cause(ctx)
	}
	return err
}
