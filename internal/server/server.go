// Package server puts a store, embedded or remote, on HTTP: the SPARQL and Graph
// Store protocols, reports, web pages, health and metrics. See docs/server.md.
package server

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"log/slog"
	"net/http"
	"runtime/debug"
	"time"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/budget"
	"github.com/ricograph/ricograph/internal/ingest"
	"github.com/ricograph/ricograph/internal/ingest/harvest"
	"github.com/ricograph/ricograph/internal/report"
	"github.com/ricograph/ricograph/internal/server/exchange"
	"github.com/ricograph/ricograph/internal/server/guard"
	"github.com/ricograph/ricograph/internal/server/jobs"
	"github.com/ricograph/ricograph/internal/server/pages"
	"github.com/ricograph/ricograph/internal/server/protocol"
)

// Defaults of the server's address and limits.
const (
	DefaultAddress        = "127.0.0.1:7979"
	DefaultTimeLimit      = time.Minute
	DefaultMaxQueries     = 8
	DefaultMaxBodyBytes   = 32 << 20
	DefaultMaxUploadBytes = 1 << 30

	defaultMaxWait  = 10 * time.Second
	defaultPatience = 20 * time.Second
	defaultGrace    = 8 * time.Second
)

// contentPolicy lets a page use this server's own script, style and images, and nothing inline.
const contentPolicy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
	"form-action 'self'; base-uri 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'"

// Options configure a Server. A zero limit, other than the time limit, is its default.
type Options struct {
	guard.Rules
	Bank *report.Bank
	Log  *slog.Logger
	// Loading is what the loads that pages ask for start from. MaxUploadBytes bounds the files of one.
	Loading        ingest.Options
	MaxUploadBytes int64
	Harvester      harvest.Harvester
	// Infer is whether a user's query is answered with inference, if its request does not say.
	Infer bool
	// Grace is how long a shutdown waits for requests before it stops them.
	Grace time.Duration
}

// Server is an http.Handler.
type Server struct {
	options Options
	store   backend.Backend
	guard   *guard.Guard
	desk    *jobs.Desk
	metrics *metrics
	routes  *http.ServeMux
}

// New fails for a malformed host or origin.
func New(store backend.Backend, options Options) (*Server, error) {
	options.MaxQueries = cmp.Or(options.MaxQueries, DefaultMaxQueries)
	options.MaxBodyBytes = cmp.Or(options.MaxBodyBytes, DefaultMaxBodyBytes)
	options.MaxUploadBytes = cmp.Or(options.MaxUploadBytes, DefaultMaxUploadBytes)
	options.MaxMemory = cmp.Or(options.MaxMemory, budget.DefaultMemory)
	options.MaxWait = cmp.Or(options.MaxWait, defaultMaxWait)
	options.Patience = cmp.Or(options.Patience, defaultPatience)
	options.Grace = cmp.Or(options.Grace, defaultGrace)
	guarding, err := guard.New(options.Rules)
	if err != nil {
		return nil, err
	}
	s := &Server{options: options, store: store, guard: guarding, metrics: newMetrics(guarding), routes: http.NewServeMux()}
	s.desk = &jobs.Desk{Store: store, Options: options.Loading, Harvester: options.Harvester}
	endpoint := &protocol.Endpoint{Store: store, Guard: guarding, Log: options.Log, Infer: options.Infer}
	endpoint.Register(s.route)
	s.route("/healthz", exchange.OnlyGet(s.health))
	s.route("/metrics", exchange.OnlyGet(s.metrics.serve))
	site := &pages.Site{Store: store, Guard: guarding, Bank: options.Bank, Desk: s.desk, MaxUploadBytes: options.MaxUploadBytes, Infer: options.Infer}
	site.Register(s.route)
	return s, nil
}

func (s *Server) ServeHTTP(writer http.ResponseWriter, request *http.Request) {
	s.routes.ServeHTTP(writer, request)
}

// route puts a handler behind the guards that every request passes.
func (s *Server) route(pattern string, handle exchange.Handler) {
	s.routes.HandleFunc(pattern, func(writer http.ResponseWriter, request *http.Request) {
		started := time.Now()
		reply := exchange.NewReply(writer, request, s.options.Patience)
		err := s.answer(reply, request, handle)
		whole := true
		if err != nil && !reply.Explained {
			failure := exchange.FailureOf(err)
			if whole = reply.Retract(); whole {
				reply.SetType("text/plain")
				_, _ = io.WriteString(reply, failure.Message+"\n") // Finish reports a lost client.
			} else {
				reply.Abort(failure.Message)
			}
			reply.Status = failure.Status
		}
		if reply.Status == http.StatusServiceUnavailable {
			reply.Header().Set("Retry-After", "5")
		}
		if whole {
			if lost := reply.Finish(); lost != nil {
				whole, err = false, cmp.Or(err, lost)
			}
		}
		s.record(request, outcome{status: reply.Status, sent: reply.Sent(), took: time.Since(started), whole: whole, err: err})
		if !whole {
			panic(http.ErrAbortHandler)
		}
	})
}

func (s *Server) answer(reply *exchange.Reply, request *http.Request, handle exchange.Handler) (err error) {
	request, end := s.guard.Begin(reply, request)
	defer end()
	defer func() {
		if fault := recover(); fault != nil {
			err = fmt.Errorf("panic: %v\n%s", fault, debug.Stack())
		}
	}()
	header := reply.Header()
	header.Set("Content-Security-Policy", contentPolicy)
	header.Set("X-Content-Type-Options", "nosniff")
	header.Set("Referrer-Policy", "same-origin")
	header.Set("Cache-Control", "no-cache")
	header.Set("Vary", "Accept, Accept-Encoding")
	if err := s.guard.CheckHost(request); err != nil {
		return err
	}
	if s.guard.ShareWithOrigin(header, request) {
		reply.Status = http.StatusNoContent
		return nil
	}
	return guard.Explained(request.Context(), handle(reply, request))
}

// health asks the store, and takes no turn: a busy server is still a healthy one.
func (s *Server) health(reply *exchange.Reply, request *http.Request) error {
	const limit = 5 * time.Second
	ctx, cancel := context.WithTimeout(request.Context(), limit)
	defer cancel()
	result, err := s.store.Query(ctx, backend.Request{Text: "ASK {}"})
	if err == nil {
		err = result.Close()
	}
	if err != nil {
		return fmt.Errorf("%w: %w", exchange.Failf(http.StatusServiceUnavailable, "the store does not answer"), err)
	}
	reply.SetType("text/plain")
	_, err = io.WriteString(reply, "ok\n")
	return err
}
