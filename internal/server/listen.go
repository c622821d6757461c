package server

import (
	"context"
	"errors"
	"log/slog"
	"net"
	"net/http"
	"time"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/report"
	"github.com/ricograph/ricograph/internal/server/exchange"
)

const idleTimeout = 2 * time.Minute

// Serve answers requests until ctx ends. It then takes no more, and gives those under way time to finish.
func (s *Server) Serve(ctx context.Context, listener net.Listener) error {
	working, stopWork := context.WithCancelCause(context.WithoutCancel(ctx))
	defer stopWork(nil)
	defer s.desk.Close()
	server := &http.Server{
		Handler:           s,
		BaseContext:       func(net.Listener) context.Context { return working },
		ReadHeaderTimeout: s.options.Patience,
		IdleTimeout:       idleTimeout,
		ErrorLog:          slog.NewLogLogger(s.options.Log.Handler(), slog.LevelWarn),
	}
	if s.options.TimeLimit > 0 {
		// A request's budget opens with its headers, so they get a share beside it.
		server.ReadHeaderTimeout = min(s.options.Patience, max(s.options.TimeLimit/2, time.Second))
	}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	s.options.Log.Info("shutting down", "running", s.guard.Running())
	err := shutDown(server, s.options.Grace)
	if errors.Is(err, context.DeadlineExceeded) {
		stopWork(exchange.Failf(http.StatusServiceUnavailable, "the server is shutting down"))
		// The stopped requests need a moment to say so.
		if err = shutDown(server, time.Second); err != nil {
			return server.Close()
		}
	}
	return err
}

func shutDown(server *http.Server, limit time.Duration) error {
	ctx, cancel := context.WithTimeout(context.Background(), limit)
	defer cancel()
	return server.Shutdown(ctx)
}

// WarnIfExposed tells the owner of a server that others can reach, if its store holds what is not for the public.
func WarnIfExposed(ctx context.Context, address net.Addr, store backend.Reader, log *slog.Logger) {
	if tcp, isTCP := address.(*net.TCPAddr); isTCP && tcp.IP.IsLoopback() {
		return
	}
	const exposed = "anyone who can reach this address can read all that is loaded"
	switch found, err := report.PageRows(ctx, store, "any-internal", nil); {
	case len(found) > 0:
		log.Warn("the store holds drafts or internal records, and " + exposed + "; load with --public-only to leave them out")
	case err != nil && ctx.Err() == nil:
		log.Warn(exposed + ", and the store cannot be checked for internal records")
	default:
		log.Info(exposed)
	}
}
