package protocol

// The Graph Store Protocol is carried out as SPARQL, so it works on any store.

import (
	"context"
	"crypto/rand"
	"errors"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/budget"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/server/exchange"
)

// target is the graph that a request is about. The zero target is the default graph.
type target struct {
	graph rdf.Term
	// minted is set for a new graph whose name the server chose.
	minted bool
}

// within puts a pattern or some triples in the graph.
func (t target) within(triples string) string {
	if t.graph.IsZero() {
		return "{\n" + triples + "}"
	}
	return "{ GRAPH " + t.graph.String() + " {\n" + triples + "} }"
}

// String names the graph as an update does.
func (t target) String() string {
	if t.graph.IsZero() {
		return "DEFAULT"
	}
	return "GRAPH " + t.graph.String()
}

func (t target) drop() string { return "DROP SILENT " + t.String() }

// graphStore reads, replaces, adds to or removes one graph.
func (e *Endpoint) graphStore(reply *exchange.Reply, request *http.Request) error {
	parameters := url.Values{}
	if err := addParameters(parameters, request.URL.RawQuery); err != nil {
		return err
	}
	chosen, err := targetOf(request, parameters)
	if err != nil {
		return err
	}
	if request.Method == http.MethodGet || request.Method == http.MethodHead {
		return e.Guard.Read(request.Context(), func(ctx context.Context) error {
			if err := e.require(ctx, chosen); err != nil {
				return err
			}
			text := "CONSTRUCT { ?s ?p ?o } WHERE " + chosen.within("?s ?p ?o ")
			if request.Method == http.MethodHead {
				text += " LIMIT 0"
			}
			return e.answer(ctx, reply, backend.Request{Text: text}, parameters.Get("format"))
		})
	}
	if err := e.Guard.AuthorizeWrite(reply, request); err != nil {
		return err
	}
	reply.Status = http.StatusNoContent
	if request.Method != http.MethodDelete {
		return e.store(reply, request, chosen)
	}
	return e.Guard.Write(request.Context(), func(ctx context.Context) error {
		if err := e.require(ctx, chosen); err != nil {
			return err
		}
		return e.apply(ctx, backend.Request{Text: chosen.drop()})
	})
}

func targetOf(request *http.Request, parameters url.Values) (target, error) {
	root := exchange.Origin(request) + graphStorePath + "/"
	graphs := parameters["graph"]
	if path, _ := strings.CutPrefix(request.URL.EscapedPath(), graphStorePath); len(path) > 1 {
		graphs = append(graphs, root+path[1:])
	}
	switch named := len(graphs) + len(parameters["default"]); {
	case len(parameters) == 0 && named == 0 && request.Method == http.MethodPost:
		return target{graph: rdf.IRI(root + strings.ToLower(rand.Text())), minted: true}, nil
	case named != 1:
		return target{}, exchange.Failf(http.StatusBadRequest, "name one graph: %[1]s?graph=IRI, %[1]s?default or %[1]s/PATH", graphStorePath)
	case len(graphs) == 0:
		return target{}, nil
	case !rdf.IsAbsoluteIRI(graphs[0]) || rdf.CheckIRI(graphs[0]) != nil:
		return target{}, exchange.Failf(http.StatusBadRequest, "the graph %q is not an absolute IRI", graphs[0])
	}
	return target{graph: rdf.IRI(graphs[0])}, nil
}

// exists is false for an empty named graph, which stores do not tell from an absent one.
func (e *Endpoint) exists(ctx context.Context, chosen target) (bool, error) {
	if chosen.graph.IsZero() {
		return true, nil
	}
	result, err := e.Store.Query(ctx, backend.Request{Text: "ASK " + chosen.within("?s ?p ?o ")})
	if err != nil {
		return false, err
	}
	return result.Boolean, result.Close()
}

func (e *Endpoint) require(ctx context.Context, chosen target) error {
	found, err := e.exists(ctx, chosen)
	if err == nil && !found {
		return exchange.Failf(http.StatusNotFound, "there is no graph %v", chosen.graph)
	}
	return err
}

// store carries out a PUT or a POST.
func (e *Endpoint) store(reply *exchange.Reply, request *http.Request, chosen target) error {
	return e.Guard.Write(request.Context(), func(ctx context.Context) error {
		body, err := e.Guard.Body(request)
		if err != nil {
			return err
		}
		sent := upload{base: chosen.graph.Value, held: budget.Open(ctx, budget.Unlimited)}
		if chosen.graph.IsZero() {
			sent.base = exchange.Origin(request) + graphStorePath
		}
		if err := sent.read(request.Header.Get("Content-Type"), body); err != nil {
			return err
		}
		existed, err := e.exists(ctx, chosen)
		if err != nil {
			return err
		}
		batches := sent.batches()
		if err := e.write(ctx, chosen, batches, existed && request.Method == http.MethodPut); err != nil || existed || len(batches) == 0 {
			return err
		}
		if reply.Status = http.StatusCreated; chosen.minted {
			reply.Header().Set("Location", chosen.graph.Value)
		}
		return nil
	})
}

// write gathers the triples in a graph of their own if they take several
// operations, since not every store undoes the first when a later one fails.
func (e *Endpoint) write(ctx context.Context, chosen target, batches [][]statement, replacing bool) error {
	switch {
	case len(batches) == 0 && replacing:
		return e.apply(ctx, backend.Request{Text: chosen.drop()})
	case len(batches) == 0:
		return nil
	case len(batches) == 1 && !replacing:
		return e.apply(ctx, backend.Request{Text: chosen.insert(batches[0])})
	}
	stage := target{graph: rdf.IRI("urn:ricograph:upload:" + rand.Text())}
	var text strings.Builder
	for _, batch := range batches {
		text.WriteString(stage.insert(batch) + " ;\n")
	}
	if replacing {
		text.WriteString("MOVE " + stage.String() + " TO " + chosen.String())
	} else {
		text.WriteString("ADD " + stage.String() + " TO " + chosen.String() + " ;\n" + stage.drop())
	}
	err := e.apply(ctx, backend.Request{Text: text.String()})
	if _, upstream := errors.AsType[*backend.UpstreamError](err); upstream || err != nil && ctx.Err() != nil {
		e.discard(ctx, stage)
	}
	return err
}

// discard removes what a failed write left, even if the client has gone. The write's own error is the one to tell.
func (e *Endpoint) discard(ctx context.Context, stage target) {
	const limit = 10 * time.Second
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), limit)
	defer cancel()
	if left, _ := e.exists(ctx, stage); left {
		_ = e.Store.Update(ctx, backend.Request{Text: stage.drop()})
	}
}
