// Package pages serves reports and the web pages. Pages are made on the server,
// and work without their script. html/template keeps catalogue text as text.
package pages

import (
	"context"
	"net/http"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/report"
	"github.com/ricograph/ricograph/internal/server/exchange"
	"github.com/ricograph/ricograph/internal/server/guard"
	"github.com/ricograph/ricograph/internal/server/jobs"
)

// Site holds the handlers of the pages.
type Site struct {
	Store backend.Backend
	Guard *guard.Guard
	Bank  *report.Bank
	Desk  *jobs.Desk
	// MaxUploadBytes bounds the files of one load.
	MaxUploadBytes int64
	// Infer is how the query page starts.
	Infer bool
}

// Register gives each route's pattern and handler.
func (s *Site) Register(route func(string, exchange.Handler)) {
	for pattern, handle := range map[string]exchange.Handler{
		"/{$}":            s.overview,
		"/reports":        s.reportList,
		"/reports/{$}":    s.reportList,
		"/reports/{name}": s.report,
		"/sources":        s.sources,
		"/doubts":         s.doubts,
		"/search":         s.search,
		"/query":          s.query,
		"/resource":       s.resourceByParameter,
		guard.KeyPath:     s.enter,
		"/assets/{name}":  serveAsset,
		"/":               s.resourceByPath,
	} {
		route(pattern, exchange.OnlyGet(withErrorPage(handle)))
	}
	for pattern, handle := range map[string]exchange.Handler{
		"/add":             s.add,
		"/correct":         s.correct,
		"/add/address":     s.fetch,
		"/sources/refresh": s.refresh,
		"/jobs/{id}":       s.job,
		"/sources/remove":  s.remove,
	} {
		route(pattern, exchange.OnlyMethods(withErrorPage(s.forWriters(handle)), http.MethodGet, http.MethodHead, http.MethodPost))
	}
}

// forWriters guards a page that changes the store, or shows files that are not yet in it.
func (s *Site) forWriters(handle exchange.Handler) exchange.Handler {
	return func(reply *exchange.Reply, request *http.Request) error {
		reply.Header().Set("Cache-Control", "no-store")
		if err := s.Guard.AuthorizeWrite(reply, request); err != nil {
			return err
		}
		return handle(reply, request)
	}
}

// enter lets in the browser that brings the key, and starts it where there is something to do.
func (s *Site) enter(reply *exchange.Reply, request *http.Request) error {
	if err := s.Guard.Admit(reply, request); err != nil {
		return err
	}
	start := "/"
	if sources, err := s.Store.Sources(request.Context()); err == nil && len(sources) == 0 {
		start = "/add"
	}
	http.Redirect(reply, request, start, http.StatusSeeOther)
	return nil
}

// reading is one request's use of the store: one state, whose rows count against the request's memory.
type reading struct {
	ctx   context.Context
	store backend.Reader
	links links
}

// read may run work twice, so work must leave the reply alone.
func (s *Site) read(request *http.Request, work func(reading) error) error {
	return s.Guard.Read(request.Context(), func(ctx context.Context) error {
		base, err := s.Store.Base(ctx)
		if err != nil {
			return err
		}
		return s.Store.View(ctx, func(store backend.Reader) error {
			return work(reading{ctx: ctx, store: keeping{store}, links: linksUnder(base)})
		})
	})
}

// wantsPage is false for a client that takes anything, which is a script more likely than a browser.
func wantsPage(request *http.Request) bool {
	return exchange.Negotiate(request, "text/plain", "application/json", htmlType) == 2
}
