package remote

import (
	"context"
	"errors"
	"io"
	"net/http"
	"net/url"
	"slices"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/syntax"
	"github.com/ricograph/ricograph/internal/sparql/results"
)

// TSV and CSV are not asked for: cut at the end of a line, they look whole.
const (
	acceptSolutions = "application/sparql-results+json, application/sparql-results+xml;q=0.9"
	acceptGraph     = "application/n-triples, text/turtle;q=0.9, application/rdf+xml;q=0.8"
)

// open sends a query, and returns a response that the store does not mark as incomplete.
func (b *Backend) open(ctx context.Context, request backend.Request, accept string, limits patience) (response *http.Response, err error) {
	form := url.Values{"query": {request.Text}, "default-graph-uri": request.DefaultGraphs, "named-graph-uri": request.NamedGraphs}
	err = b.retry(ctx, limits, func() error {
		response, err = b.queries.post(ctx, message{contentType: "application/x-www-form-urlencoded", accept: accept, body: form.Encode()}) //nolint:bodyclose // The caller closes it.
		return err
	})
	if err != nil {
		return nil, err
	}
	if err := b.queries.incomplete(response); err != nil {
		response.Body.Close()
		return nil, err
	}
	return response, nil
}

// incomplete finds the marks that Virtuoso puts on a part of an answer, which it sends as a success.
func (e *endpoint) incomplete(response *http.Response) error {
	state := response.Header.Get("X-SQL-State")
	switch limit := response.Header.Get("X-SPARQL-MaxRows"); {
	case state != "" && state != "00000":
		failure := e.failure(response.StatusCode, "stopped early, so its answer is incomplete: %s %.100s; "+
			"take any timeout out of the endpoint's URL, or raise MaxQueryExecutionTime in virtuoso.ini", state, response.Header.Get("X-SQL-Message"))
		failure.Timeout = state == "S1TAT"
		return failure
	case limit != "":
		return e.failure(response.StatusCode, "cut its answer short at %.20s rows; raise ResultSetMaxRows under [SPARQL] in virtuoso.ini "+
			"and restart it, or ask for less, as with a report's --source, --holder or --within", limit)
	case response.StatusCode == http.StatusPartialContent:
		return e.failure(response.StatusCode, "sent only a part of its answer")
	}
	return nil
}

// solutions streams the answer to a SELECT or an ASK.
func (b *Backend) solutions(ctx context.Context, request backend.Request, limits patience) (*results.Result, error) {
	response, err := b.open(ctx, request, acceptSolutions, limits)
	if err != nil {
		return nil, err
	}
	format, known := results.FormatByMediaType(response.Header.Get("Content-Type"))
	if !known || format != results.JSON && format != results.XML {
		return nil, b.queries.unexpected(response, "SPARQL results")
	}
	result, err := results.Read(response.Body, format)
	if err != nil {
		return nil, b.queries.broken(ctx, "gave a broken answer", err)
	}
	result.Rows = &upstreamRows{Rows: result.Rows, ctx: ctx, from: b.queries}
	return result, nil
}

// graph streams the answer to a CONSTRUCT or a DESCRIBE. checkWhole is given its size at the end.
func (b *Backend) graph(ctx context.Context, request backend.Request, checkWhole func(triples int) error) (*results.Result, error) {
	response, err := b.open(ctx, request, acceptGraph, queryPatience)
	if err != nil {
		return nil, err
	}
	format, known := syntax.FormatByMediaType(response.Header.Get("Content-Type"))
	if known && format != syntax.RDFXML && endsUnmarked(response) {
		// Only RDF/XML would show that such a body had broken off.
		response.Body.Close()
		if response, err = b.open(ctx, request, syntax.RDFXML.MediaType(), queryPatience); err != nil {
			return nil, err
		}
		if format, _ = syntax.FormatByMediaType(response.Header.Get("Content-Type")); format != syntax.RDFXML {
			return nil, b.queries.unexpected(response, "RDF/XML, which an answer of no stated length needs")
		}
	}
	if !known {
		return nil, b.queries.unexpected(response, "RDF")
	}
	rows := parseTriples(response.Body, format, shown(b.queries.address))
	return &results.Result{Kind: results.Graph, Rows: &upstreamRows{Rows: rows, ctx: ctx, from: b.queries, checkWhole: checkWhole}}, nil
}

// endsUnmarked reports whether a body ends only by its connection closing.
func endsUnmarked(response *http.Response) bool {
	return response.ProtoMajor == 1 && response.ContentLength < 0 && len(response.TransferEncoding) == 0 && !response.Uncompressed
}

func (e *endpoint) unexpected(response *http.Response, wanted string) error {
	response.Body.Close()
	return e.failure(response.StatusCode, "answered with %.60q in place of %s; is that its SPARQL endpoint?", response.Header.Get("Content-Type"), wanted)
}

// update sends an update once.
func (b *Backend) update(ctx context.Context, request backend.Request) error {
	response, err := b.updates.post(ctx, message{
		contentType: "application/sparql-update", accept: acceptSolutions + ", */*;q=0.1", body: request.Text,
		parameters: url.Values{"using-graph-uri": request.DefaultGraphs, "using-named-graph-uri": request.NamedGraphs},
	})
	if err != nil {
		return err
	}
	defer response.Body.Close()
	length, err := io.Copy(io.Discard, io.LimitReader(response.Body, readBytes))
	switch {
	case err != nil:
		return &transientError{error: b.updates.broken(ctx, "gave a broken answer", err)}
	// A page that asks the user to sign in also comes as a success.
	case isHTML(response) && length > 0:
		return b.updates.unexpected(response, "the outcome of an update")
	}
	return b.updates.incomplete(response)
}

// binding is a solution of one of this package's own queries.
type binding struct {
	variables []string
	terms     []rdf.Term
}

// value is empty for an unbound variable.
func (b binding) value(variable string) string {
	if column := slices.Index(b.variables, variable); column >= 0 {
		return b.terms[column].Value
	}
	return ""
}

func (b *Backend) lookUp(ctx context.Context, query string, limits patience, defaultGraphs ...string) ([]binding, error) {
	result, err := b.solutions(ctx, backend.Request{Text: prologue + query, DefaultGraphs: defaultGraphs}, limits)
	if err != nil {
		return nil, err
	}
	rows, err := results.Collect(result)
	found := make([]binding, len(rows))
	for i, row := range rows {
		found[i] = binding{variables: result.Variables, terms: row}
	}
	return found, err
}

// exists reports whether a group, and any modifiers after it, has a solution.
func (b *Backend) exists(ctx context.Context, where string, defaultGraphs ...string) (bool, error) {
	found, err := b.lookUp(ctx, "SELECT (1 AS ?found) WHERE "+where+" LIMIT 1", queryPatience, defaultGraphs...)
	return len(found) > 0 && found[0].value("found") != "", err
}

// upstreamRows blames the store for a stream that breaks.
type upstreamRows struct {
	results.Rows
	ctx        context.Context
	from       *endpoint
	checkWhole func(rows int) error
	count      int
	end        error
}

func (r *upstreamRows) Next() ([]rdf.Term, error) {
	if r.end != nil {
		return nil, r.end
	}
	row, err := r.Rows.Next()
	switch r.end = err; {
	case err == nil:
		r.count++
	case !errors.Is(err, io.EOF):
		r.end = r.from.broken(r.ctx, "gave a broken answer", err)
	case r.checkWhole != nil:
		if err := r.checkWhole(r.count); err != nil {
			r.end = err
		}
	}
	return row, r.end
}
