package server

import (
	"io"
	"mime"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/isomorphism"
	"github.com/ricograph/ricograph/internal/rdf/syntax"
	"github.com/ricograph/ricograph/internal/sparql/results"
	"github.com/ricograph/ricograph/internal/testrig/w3c"
)

const (
	httpTerms    = "http://www.w3.org/2011/http#"
	contentTerms = "http://www.w3.org/2011/content#"
	statusTerms  = "http://www.w3.org/2011/http-statusCodes#"
)

// The folder http-rdf-update is not run: its tests are prose, and each is marked as replaced by graph-store-protocol.
func TestW3CProtocols(t *testing.T) {
	for folder, count := range map[string]int{"protocol": 34, "graph-store-protocol": 13} {
		tests := w3c.ReadManifest(t, w3c.Root+"sparql/sparql11/"+folder+"/manifest.ttl")
		if len(tests) < count {
			t.Errorf("%s has %d tests, want at least %d", folder, len(tests), count)
		}
		for _, test := range tests {
			t.Run(test.Name, func(t *testing.T) { runProtocolTest(t, test) })
		}
	}
}

func runProtocolTest(t *testing.T, test w3c.Test) {
	connection, options := test.Get(w3c.Manifest+"action"), writable
	options.Hosts = []string{connection.Get(httpTerms + "connectionAuthority").Value}
	server := start(t, storeOf(t), options)
	for _, data := range test.All(w3c.UpdateTest + "graphData") {
		path, content := "/gsp?graph="+url.QueryEscape(data.Get(rdf.RDFS+"label").Value), w3c.ReadFile(t, data.Get(w3c.UpdateTest+"graph").Value)
		server.do(http.MethodPut, path, string(content), append(bearer, "Content-Type", "application/n-triples")...).want(http.StatusCreated)
	}
	requests, located := connection.Get(httpTerms+"requests").List(), strings.NewReplacer()
	if len(requests) == 0 {
		t.Fatal("the test has no requests")
	}
	for _, request := range requests {
		body := request.Get(httpTerms + "body")
		text := located.Replace(body.Get(contentTerms + "chars").Value)
		if body.Get(contentTerms+"characterEncoding").Value == "UTF-16" {
			text = must(unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String(text))
		}
		got := server.do(request.Get(httpTerms+"methodName").Value, located.Replace(request.Get(httpTerms+"absolutePath").Value), text,
			slices.Concat(headersOf(request), bearer, []string{"Host", options.Hosts[0]})...)
		expected := request.Get(httpTerms + "resp")
		checkResponse(t, got, expected)
		if variable := expected.Get(w3c.Manifest + "expectedLocation"); !variable.IsZero() {
			located = strings.NewReplacer(variable.Value, got.header.Get("Location"))
		}
	}
}

func headersOf(message w3c.Node) (headers []string) {
	for _, header := range message.Get(httpTerms + "headers").List() {
		headers = append(headers, header.Get(httpTerms+"fieldName").Value, header.Get(httpTerms+"fieldValue").Value)
	}
	return headers
}

func checkResponse(t *testing.T, got answer, expected w3c.Node) {
	t.Helper()
	names := []string{"StatusCode" + string(rune('0'+got.status/100)) + "xx", strings.ReplaceAll(http.StatusText(got.status), " ", "")}
	fits := func(status w3c.Node) bool {
		return slices.Contains(names, strings.TrimPrefix(status.Value, statusTerms))
	}
	if got.err != nil || !slices.ContainsFunc(expected.All(w3c.Manifest+"expectedStatus"), fits) {
		t.Fatalf("%s: status %d, error %v\n%s", got.request, got.status, got.err, got.body)
	}
	for header := range slices.Chunk(headersOf(expected), 2) {
		got.wantHeader(header[0], header[1])
	}
	if body := expected.Get(httpTerms + "body").Get(contentTerms + "chars"); !body.IsZero() {
		if want := must(syntax.ReadAll(strings.NewReader(body.Value), syntax.Turtle, syntax.Options{})); !isomorphism.Equal(graphIn(got), want) {
			t.Errorf("%s: got\n%s\nwant\n%s", got.request, got.body, body.Value)
		}
	}
	switch format := expected.Get(w3c.Manifest + "expectedFormat").Value; format {
	case "RDF":
		graphIn(got)
	case "boolean", "tabular":
		result, boolean := resultIn(got), expected.Get(w3c.Manifest+"expectedBoolean")
		if (result.Kind == results.Boolean) != (format == "boolean") || !boolean.IsZero() && result.Boolean != (boolean.Value == "true") {
			t.Errorf("%s: got %s", got.request, got.body)
		}
	}
}

// graphIn parses a reply as the RDF that it says it is.
func graphIn(got answer) []rdf.Quad {
	got.tb.Helper()
	format, known := syntax.FormatByMediaType(got.header.Get("Content-Type"))
	quads, err := syntax.ReadAll(strings.NewReader(got.body), format, syntax.Options{})
	if !known || err != nil {
		got.tb.Fatalf("%s: not RDF of type %q: %v", got.request, got.header.Get("Content-Type"), err)
	}
	return quads
}

func resultIn(got answer) *results.Result {
	got.tb.Helper()
	mediaType, _, _ := mime.ParseMediaType(got.header.Get("Content-Type"))
	format, known := results.FormatByMediaType(mediaType)
	result, err := results.Read(io.NopCloser(strings.NewReader(got.body)), format)
	if !known || err != nil {
		got.tb.Fatalf("%s: not a result of type %q: %v", got.request, mediaType, err)
	}
	return result
}
