package protocol

import (
	"cmp"
	"mime"
	"net/http"
	"net/url"
	"strings"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/server/exchange"
)

// The kinds of operation, named as their parameters are.
const (
	queryKind  = "query"
	updateKind = "update"
)

// operation is what a request to the endpoint asks for. Its kind is empty if that is nothing.
type operation struct {
	backend.Request
	kind   string
	format string
}

func (e *Endpoint) readOperation(request *http.Request) (operation, error) {
	parameters := url.Values{}
	err := addParameters(parameters, request.URL.RawQuery)
	if err == nil && request.Method == http.MethodPost {
		err = e.addPosted(parameters, request)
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
	return asked, nil
}

// addParameters reads a form or a URL's query. Unlike url.ParseQuery it takes a
// bare semicolon as text, which it is in SPARQL.
func addParameters(parameters url.Values, encoded string) error {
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

func (e *Endpoint) addPosted(parameters url.Values, request *http.Request) error {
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
	body, err := e.Guard.Body(request)
	if err != nil {
		return err
	}
	if mediaType == formType {
		return addParameters(parameters, string(body))
	}
	parameters.Add(strings.TrimPrefix(mediaType, "application/sparql-"), string(body))
	return nil
}
