package guard

import (
	"compress/gzip"
	"context"
	"errors"
	"io"
	"net/http"
	"os"
	"strings"
	"time"

	"github.com/ricograph/ricograph/internal/server/exchange"
)

// Read runs work in its turn, and within the time limit.
func (g *Guard) Read(ctx context.Context, work func(context.Context) error) error {
	select {
	case g.readers <- struct{}{}:
	default:
		select {
		case g.readers <- struct{}{}:
		case <-time.After(g.rules.MaxWait):
			return exchange.Failf(http.StatusServiceUnavailable, "the server is busy with as many queries as it allows (%d); try again soon", cap(g.readers))
		case <-ctx.Done():
			return context.Cause(ctx)
		}
	}
	defer func() { <-g.readers }()
	return g.timed(ctx, work)
}

// Write runs work after other writes. Its wait counts against the time limit.
func (g *Guard) Write(ctx context.Context, work func(context.Context) error) error {
	return g.timed(ctx, func(ctx context.Context) error {
		select {
		case g.writers <- struct{}{}:
			defer func() { <-g.writers }()
			return work(ctx)
		case <-ctx.Done():
			return ctx.Err()
		}
	})
}

// Running is how many requests are at work on the store.
func (g *Guard) Running() int { return len(g.readers) + len(g.writers) }

// timed puts the reason why work was stopped in place of whatever error the stop caused.
func (g *Guard) timed(ctx context.Context, work func(context.Context) error) error {
	if g.rules.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeoutCause(ctx, g.rules.TimeLimit, g.timeUp)
		defer cancel()
	}
	err := work(ctx)
	if err != nil && ctx.Err() != nil {
		return context.Cause(ctx)
	}
	return err
}

// Body reads a request's whole body. It is for use before Read or Write, so that a slow sender holds no turn.
func (g *Guard) Body(request *http.Request) ([]byte, error) {
	limit := g.rules.MaxBodyBytes
	if request.ContentLength > limit {
		return nil, bodyFailure(&http.MaxBytesError{Limit: limit})
	}
	body := http.MaxBytesReader(nil, request.Body, limit)
	switch encoding := strings.ToLower(request.Header.Get("Content-Encoding")); encoding {
	case "", "identity":
	case "gzip", "x-gzip":
		unzipped, err := gzip.NewReader(body)
		if err != nil {
			return nil, bodyFailure(err)
		}
		body = http.MaxBytesReader(nil, unzipped, limit)
	default:
		return nil, exchange.Failf(http.StatusUnsupportedMediaType, "a body can be compressed with gzip, not %q", encoding)
	}
	content, err := io.ReadAll(body)
	if err != nil {
		return nil, bodyFailure(err)
	}
	return content, nil
}

func bodyFailure(err error) error {
	if tooLarge, ok := errors.AsType[*http.MaxBytesError](err); ok {
		return exchange.Failf(http.StatusRequestEntityTooLarge, "the body is over the server's limit of %d bytes", tooLarge.Limit)
	}
	if errors.Is(err, os.ErrDeadlineExceeded) {
		return exchange.Failf(http.StatusRequestTimeout, "the body took too long to arrive")
	}
	return exchange.Failf(http.StatusBadRequest, "the body cannot be read: %v", err)
}
