package protocol

import (
	"cmp"
	"context"
	"math"
	"mime"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"time"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/server/exchange"
)

// The kinds of operation, named as their parameters are.
const (
	queryKind  = "query"
	updateKind = "update"
)

// maxParameters leaves room to name every graph of a large store.
const maxParameters = 10_000

// operation is what a request to the endpoint asks for. Its kind is empty if that is nothing.
type operation struct {
	backend.Request
	kind   string
	format string
	// limit is the time that the client allows, or zero.
	limit time.Duration
}

func (e *Endpoint) readOperation(reply *exchange.Reply, request *http.Request) (operation, error) {
	parameters := url.Values{}
	err := addParameters(parameters, request.URL.RawQuery)
	if err == nil && request.Method == http.MethodPost {
		err = e.addPosted(parameters, reply, request)
	}
	if err != nil {
		return operation{}, err
	}
	asked := operation{format: cmp.Or(parameters.Get("format"), parameters.Get("output"))}
	switch queries, updates := parameters[queryKind], parameters[updateKind]; {
	case len(queries)+len(updates) > 1:
		return operation{}, exchange.Failf(http.StatusBadRequest, "a request takes one query or one update")
	case len(queries) == 1:
		asked.kind = queryKind
		asked.Request = backend.Request{Text: queries[0], DefaultGraphs: parameters["default-graph-uri"], NamedGraphs: parameters["named-graph-uri"]}
	case len(updates) == 1:
		asked.kind = updateKind
		asked.Request = backend.Request{Text: updates[0], DefaultGraphs: parameters["using-graph-uri"], NamedGraphs: parameters["using-named-graph-uri"]}
	}
	if asked.kind == queryKind {
		asked.Infer, err = exchange.Switch(parameters, "infer", e.Infer)
	}
	if err == nil {
		asked.limit, err = timeLimitOf(parameters.Get("timeout"))
	}
	return asked, err
}

// timeLimitOf takes a bare number for seconds. One too large to hold is no shorter than the server's limit.
func timeLimitOf(written string) (time.Duration, error) {
	if written == "" {
		return 0, nil
	}
	if seconds, err := strconv.ParseFloat(written, 64); err == nil && seconds >= 0 {
		return time.Duration(min(seconds, math.MaxInt32) * float64(time.Second)), nil
	}
	if limit, err := time.ParseDuration(written); err == nil && limit >= 0 {
		return limit, nil
	}
	return 0, exchange.Failf(http.StatusBadRequest, "timeout must be a number of seconds, or a time such as 500ms, not %q", written)
}

// addParameters reads a form or a URL's query. Unlike url.ParseQuery it takes a
// bare semicolon as text, which it is in SPARQL.
func addParameters(parameters url.Values, encoded string) error {
	if strings.Count(encoded, "&") >= maxParameters {
		return exchange.Failf(http.StatusBadRequest, "a request can have at most %d parameters", maxParameters)
	}
	for pair := range strings.SplitSeq(encoded, "&") {
		name, value, _ := strings.Cut(pair, "=")
		name, nameErr := url.QueryUnescape(name)
		value, valueErr := url.QueryUnescape(value)
		if err := cmp.Or(nameErr, valueErr); err != nil {
			return exchange.Failf(http.StatusBadRequest, "the parameters are not URL-encoded: %v", err)
		}
		// Forms written for other stores send an empty default-graph-uri to mean none.
		if pair != "" && (value != "" || !strings.HasSuffix(name, "-graph-uri")) {
			parameters.Add(name, value)
		}
	}
	return nil
}

func (e *Endpoint) addPosted(parameters url.Values, reply *exchange.Reply, request *http.Request) error {
	const formType, queryType, updateType = "application/x-www-form-urlencoded", "application/sparql-query", "application/sparql-update"
	mediaType, options, _ := mime.ParseMediaType(request.Header.Get("Content-Type")) // A bad option still leaves the type.
	if mediaType != formType && mediaType != queryType && mediaType != updateType {
		return exchange.Failf(http.StatusUnsupportedMediaType, "the Content-Type must be %s, %s or %s", formType, queryType, updateType)
	}
	charset := strings.ToLower(options["charset"])
	// Some clients label every form Latin-1. The parser refuses what is not UTF-8.
	if mediaType != formType && charset != "" && charset != "utf-8" && charset != "utf8" && charset != "us-ascii" {
		return exchange.Failf(http.StatusUnsupportedMediaType, "SPARQL must be sent in UTF-8, not %q", charset)
	}
	read := func(context.Context) error {
		body, err := e.Guard.Body(request)
		if err == nil && mediaType == formType {
			return addParameters(parameters, body)
		}
		parameters.Add(strings.TrimPrefix(mediaType, "application/sparql-"), body)
		return err
	}
	if mediaType != updateType {
		return read(request.Context())
	}
	if err := e.Guard.AuthorizeWrite(reply, request); err != nil {
		return err
	}
	return e.Guard.Write(request.Context(), read)
}
