package pages

import (
	"context"
	"net/http"
	"net/url"
	"strings"
	"unicode/utf8"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/report"
	"github.com/ricograph/ricograph/internal/server/exchange"
)

func (s *Site) resourceByParameter(reply *exchange.Reply, request *http.Request) error {
	iri := request.URL.Query().Get("iri")
	if !isIRI(iri) {
		return exchange.Failf(http.StatusBadRequest, "give an absolute IRI as the parameter iri")
	}
	return s.resource(reply, request, rdf.IRI(iri))
}

// resourceByPath answers for the IRIs under the store's base, whatever host that names.
func (s *Site) resourceByPath(reply *exchange.Reply, request *http.Request) error {
	// An address outside the base is refused without a turn.
	base, err := s.Store.Base(request.Context())
	if err != nil {
		return err
	}
	path := linksUnder(base).path
	rest, under := strings.CutPrefix(request.URL.EscapedPath(), path)
	if !under || path == "" {
		return exchange.Failf(http.StatusNotFound, "there is no page at this address")
	}
	// A client sends the letters beyond ASCII of an IRI escaped.
	if plain, _ := url.PathUnescape(rest); plain != rest && utf8.ValidString(plain) && isIRI(base+plain) && strings.ContainsFunc(plain, func(c rune) bool { return c > '~' }) {
		err = s.read(request, func(r reading) error {
			found, err := r.rows("is-described", about(rdf.IRI(base+plain)))
			if len(found) > 0 {
				rest = plain
			}
			return err
		})
	}
	if err != nil {
		return err
	}
	return s.resource(reply, request, rdf.IRI(base+rest))
}

func (s *Site) resource(reply *exchange.Reply, request *http.Request, thing rdf.Term) error {
	format := request.URL.Query().Get("format")
	offers := append(exchange.GraphTypes(), htmlType)
	if format == "html" || format == "" && exchange.Negotiate(request, offers...) == len(offers)-1 {
		return s.resourcePage(reply, request, thing)
	}
	return s.Guard.Read(request.Context(), func(ctx context.Context) error {
		text, err := reading{ctx: ctx, store: s.Store}.descriptionQuery(thing)
		if err != nil {
			return err
		}
		result, err := s.Store.Query(ctx, backend.Request{Text: text})
		if err != nil {
			return err
		}
		defer result.Close() // Once the last row is read, nothing that Close could say matters.
		return reply.WriteResult(result, format)
	})
}

// descriptionQuery gives a source's whole graph, or what is said of any other thing.
func (r reading) descriptionQuery(thing rdf.Term) (string, error) {
	source, err := r.sourceWithGraph(thing)
	if err != nil {
		return "", err
	}
	if source != "" {
		return report.PageText("graph", about(thing))
	}
	found, err := r.rows("is-described", about(thing))
	if err != nil {
		return "", err
	}
	if len(found) == 0 {
		return "", unknownThing(thing)
	}
	return report.PageText("description", about(thing))
}

// sourceWithGraph returns the name of the source that has a graph, if any does.
func (r reading) sourceWithGraph(graph rdf.Term) (string, error) {
	if !strings.Contains(graph.Value, "source/") {
		return "", nil
	}
	sources, err := r.store.Sources(r.ctx)
	for _, source := range sources {
		if source.Graph == graph.Value {
			return source.Name, nil
		}
	}
	return "", err
}

func unknownThing(thing rdf.Term) error {
	return exchange.Failf(http.StatusNotFound, "the store says nothing about %v", thing)
}
