package protocol

// The Graph Store Protocol is carried out as SPARQL, so it works on any store.

import (
	"context"
	"crypto/rand"
	"net/http"
	"net/url"
	"strings"

	"github.com/ricograph/ricograph/internal/backend"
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

func (t target) drop() string {
	if t.graph.IsZero() {
		return "DROP SILENT DEFAULT"
	}
	return "DROP SILENT GRAPH " + t.graph.String()
}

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
		return e.Store.Update(ctx, backend.Request{Text: chosen.drop()})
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
	body, err := e.Guard.Body(request)
	if err != nil {
		return err
	}
	return e.Guard.Write(request.Context(), func(ctx context.Context) error {
		sent := upload{base: chosen.graph.Value}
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
		var operations []string
		if existed && request.Method == http.MethodPut {
			operations = append(operations, chosen.drop())
		}
		if len(sent.triples) > 0 {
			operations = append(operations, "INSERT DATA "+chosen.within(string(sent.triples)))
		}
		if len(operations) == 0 {
			return nil
		}
		if !existed {
			reply.Status = http.StatusCreated
		}
		if chosen.minted {
			reply.Header().Set("Location", chosen.graph.Value)
		}
		return e.Store.Update(ctx, backend.Request{Text: strings.Join(operations, " ;\n")})
	})
}
