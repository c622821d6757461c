package remote

import (
	"context"
	"errors"
	"io"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/syntax"
	"github.com/ricograph/ricograph/internal/sparql"
	"github.com/ricograph/ricograph/internal/sparql/federation"
	"github.com/ricograph/ricograph/internal/sparql/results"
)

// TSV and CSV are not asked for: cut at the end of a line, they look whole.
const (
	acceptSolutions = "application/sparql-results+json, application/sparql-results+xml;q=0.9"
	acceptGraph     = "application/n-triples, text/turtle;q=0.9, application/rdf+xml;q=0.8"

	formType = "application/x-www-form-urlencoded"
	// charset is stated since Tomcat, and so RDF4J, would otherwise read Latin-1.
	charset = "; charset=UTF-8"
	// outcomeBytes bounds the answer to an update. QLever's repeats the request.
	outcomeBytes = 64 << 20
)

// open sends a query, and returns a response that the store does not mark as incomplete.
func (b *Backend) open(ctx context.Context, request backend.Request, accept string, limits patience) (response *http.Response, err error) {
	err = b.retry(ctx, limits, func() error {
		response, err = b.queries.ask(ctx, request, accept) //nolint:bodyclose // The caller closes it.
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

// ask sends a query once. A form has room for any number of graphs, but QLever takes none at a URL with parameters.
func (e *endpoint) ask(ctx context.Context, request backend.Request, accept string) (*http.Response, error) {
	text := sparql.GuardBackslashes(request.Text)
	graphs := url.Values{"default-graph-uri": request.DefaultGraphs, "named-graph-uri": request.NamedGraphs}
	direct := message{
		contentType: "application/sparql-query", accept: accept, body: text, parameters: graphs,
		namesGraphs: len(request.DefaultGraphs)+len(request.NamedGraphs) > 0,
	}
	if e.refusesForms.Load() {
		return e.post(ctx, direct)
	}
	form := strings.TrimSuffix("query="+url.QueryEscape(text)+"&"+graphs.Encode(), "&")
	response, err := e.post(ctx, message{contentType: formType, accept: accept, body: form, namesGraphs: direct.namesGraphs})
	if failure, ok := errors.AsType[*backend.UpstreamError](err); ok && failure.Status == http.StatusBadRequest && e.address.RawQuery != "" {
		if response, err := e.post(ctx, direct); err == nil {
			e.refusesForms.Store(true)
			return response, nil
		}
	}
	return response, err
}

// incomplete is the error for a success that the store marks as a part of its answer.
func (e *endpoint) incomplete(response *http.Response) error {
	cut := federation.CutShort(response)
	if cut == nil {
		return nil
	}
	failure := e.failure(response.StatusCode, "%s%s", cut.Reason, cut.Remedy)
	failure.Timeout = cut.Timeout
	return failure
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
		contentType: "application/sparql-update", accept: acceptSolutions + ", */*;q=0.1", body: sparql.GuardBackslashes(request.Text),
		parameters:  url.Values{"using-graph-uri": request.DefaultGraphs, "using-named-graph-uri": request.NamedGraphs},
		namesGraphs: len(request.DefaultGraphs)+len(request.NamedGraphs) > 0,
	})
	if err != nil {
		return err
	}
	defer response.Body.Close()
	outcome, err := io.ReadAll(io.LimitReader(response.Body, outcomeBytes))
	if err == nil {
		err = lateFailureIn(outcome)
	}
	switch late, isLate := errors.AsType[lateFailure](err); {
	case isLate && !isConflict(string(late)):
		return b.updates.broken(ctx, "did not finish the update", err)
	case err != nil:
		return &transientError{error: b.updates.broken(ctx, "gave a broken answer", err), conflict: isLate}
	// A page that asks the user to sign in also comes as a success.
	case isHTML(response) && len(outcome) > 0:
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

// lookUp runs one of this package's own queries.
func (b *Backend) lookUp(ctx context.Context, query string, limits patience, defaultGraphs ...string) ([]binding, error) {
	result, err := b.solutions(ctx, backend.Request{Text: prologue + query, DefaultGraphs: defaultGraphs}, limits)
	if failure, ok := errors.AsType[*backend.UpstreamError](err); ok && failure.Status/100 == 4 {
		// The status is not for a client of the proxy, whose query this was not.
		failure.Status = 0
	}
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
