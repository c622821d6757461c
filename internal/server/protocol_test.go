package server

import (
	"compress/gzip"
	"fmt"
	"io"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"net/url"
	"slices"
	"strings"
	"testing"

	"github.com/ricograph/ricograph/internal/report"
)

const (
	someTitles = "SELECT ?title { ?record rico:title ?title }"
	titleGraph = "CONSTRUCT WHERE { ?record rico:title ?title }"
)

func TestContentNegotiation(t *testing.T) {
	server := start(t, storeOf(t, sampleFolder), Options{})
	for _, test := range []struct{ query, accept, format, want, starts string }{
		{someTitles, "", "", "application/sparql-results+json", `{"head"`},
		{someTitles, "*/*", "", "application/sparql-results+json", `{"head"`},
		{someTitles, "application/json", "", "application/json", `{"head"`},
		{someTitles, "*/*, TEXT/CSV", "", "text/csv; charset=utf-8", "title\r\n"},
		{someTitles, "text/csv;q=0.5, application/sparql-results+xml;q=0.9", "", "application/sparql-results+xml", "<?xml"},
		{someTitles, "text/csv;q=0, text/*", "", "text/tab-separated-values; charset=utf-8", "?title"},
		{someTitles, "text/html, image/gif, *; q=.2, */*; q=.2", "", "application/sparql-results+json", `{"head"`},
		{someTitles, "application/json", "tsv", "text/tab-separated-values; charset=utf-8", "?title"},
		{someTitles, "", "application/sparql-results+xml", "application/sparql-results+xml", "<?xml"},
		{titleGraph, "", "", "text/turtle; charset=utf-8", "@prefix"},
		{titleGraph, "application/sparql-results+json, application/n-triples;q=0.1", "", "application/n-triples", "<http"},
		{titleGraph, "application/ld+json", "", "application/ld+json", "{"},
		{titleGraph, "application/rdf+xml", "xml", "application/rdf+xml", "<?xml"},
	} {
		got := server.get(queryPath(test.query)+"&format="+test.format, "Accept", test.accept).want(http.StatusOK, "Minutes").wantHeader("Content-Type", test.want)
		if !strings.HasPrefix(got.body, test.starts) {
			t.Errorf("%+v: got %.40q", test, got.body)
		}
	}
	server.query(someTitles, "Accept", "text/turtle").want(http.StatusNotAcceptable, "text/csv")
	server.query(titleGraph, "Accept", "image/png").want(http.StatusNotAcceptable, "text/turtle")
}

func TestRequestsAsPeopleWriteThem(t *testing.T) {
	server := start(t, storeOf(t, sampleFolder), Options{})
	server.do(http.MethodPost, "/sparql", "query=ASK { ?r rico:title ?t ; rico:date ?d }", "Content-Type", formType).want(http.StatusOK, "true")
	server.get(queryPath("ASK { ?s ?p ?o }")+"&default-graph-uri=").want(http.StatusOK, "true")
	server.get(queryPath("ASK { ?s ?p ?o }")+"&default-graph-uri=urn:x:none").want(http.StatusOK, "false")
	server.get(queryPath("ASK {}")+"&default-graph-uri=none").want(http.StatusBadRequest, "not an absolute IRI")
	server.do(http.MethodPost, "/sparql", "query=100%", "Content-Type", formType).want(http.StatusBadRequest, "URL-encoded")
	server.do(http.MethodPost, "/sparql", "q=ASK{}", "Content-Type", formType).want(http.StatusBadRequest, "query or update")
	server.do(http.MethodPatch, "/sparql", "").want(http.StatusMethodNotAllowed).wantHeader("Allow", "GET, HEAD, POST")
	server.query("SELECT * {\n  <relative> ?p }").want(http.StatusBadRequest, "line 2, column 17", "^")
	server.query("SELECT (<x> AS ?iri) {}").want(http.StatusOK, server.url+"/x")
}

func TestServiceDescription(t *testing.T) {
	readOnly := start(t, storeOf(t), Options{})
	graphIn(readOnly.get("/sparql").want(http.StatusOK, "<"+readOnly.url+"/sparql>", "SPARQL11Query").without("SPARQL11Update"))
	readOnly.page("/sparql").want(http.StatusSeeOther).wantHeader("Location", "/query")
	graphIn(start(t, storeOf(t), writable).get("/sparql", "Accept", "application/rdf+xml").want(http.StatusOK, "SPARQL11Update"))
}

func TestGzip(t *testing.T) {
	for _, rows := range []int{100, 20_000} {
		server := start(t, streaming(repeated{count: rows, end: io.EOF}), Options{})
		plain := server.query("SELECT", "Accept-Encoding", "gzip;q=0").want(http.StatusOK).wantHeader("Content-Encoding", "")
		zipped := server.query("SELECT", "Accept-Encoding", "br, gzip").want(http.StatusOK).wantHeader("Content-Encoding", "gzip")
		if string(must(io.ReadAll(must(gzip.NewReader(strings.NewReader(zipped.body)))))) != plain.body || strings.Count(plain.body, "title") != rows {
			t.Errorf("%d rows: the replies differ, or lack rows", rows)
		}
	}
}

// checkGraphStore is what the Graph Store Protocol must do on any store, beyond the W3C's tests.
func checkGraphStore(server *running) {
	const graph = "/gsp?graph=urn:x:g"
	send := func(method, path, contentType, body string) answer {
		return server.do(method, path, body, slices.Concat(bearer, []string{"Content-Type", contentType})...)
	}
	const awkward = `"} } ; DROP ALL # é \\u0022 \"\n"`
	send(http.MethodPut, graph, "text/turtle", "<urn:x:s> <urn:x:p> "+awkward+" .").want(http.StatusCreated)
	send(http.MethodPost, graph, "text/turtle", `<urn:x:s> <urn:x:q> [ <urn:x:r> "nested" ] .`).want(http.StatusNoContent)
	send(http.MethodPost, graph, "text/turtle", `<urn:x:s> <urn:x:q> [ <urn:x:r> "second" ] .`).want(http.StatusNoContent)
	server.wantAsk(`?node <urn:x:r> "nested", "second"`, "false")

	send(http.MethodPut, graph, "text/turtle", "<urn:x:a> <urn:x:b> 1 .\n<urn:x:a> <urn:x:b> .").want(http.StatusBadRequest, "line 2")
	send(http.MethodPut, graph, "application/n-quads", "<urn:x:a> <urn:x:b> <urn:x:c> <urn:x:other> .").want(http.StatusBadRequest, "urn:x:other")
	send(http.MethodPut, graph, "text/html", "<p>").want(http.StatusUnsupportedMediaType)
	send(http.MethodPut, graph, "multipart/form-data; boundary=b", "--b\r\nContent-Type: text/turtle\r\n\r\n<urn:x:a> <urn:x:b> 1 .").want(http.StatusBadRequest)
	send(http.MethodPut, "/gsp?graph="+url.QueryEscape("urn:x:g> { } ; DROP ALL #"), "text/turtle", "").want(http.StatusBadRequest)
	send(http.MethodPut, "/gsp", "text/turtle", "").want(http.StatusBadRequest, "name one graph")
	send(http.MethodPost, "/gsp?grpah=urn:x:g", "text/turtle", "").want(http.StatusBadRequest, "name one graph")
	if got := graphIn(server.get(graph, "Accept", "application/n-triples").want(http.StatusOK, awkward, `"nested"`)); len(got) != 5 {
		server.Errorf("after the refused writes, the graph is %v", got)
	}

	send(http.MethodPut, graph, "text/turtle", strings.Repeat(`<urn:x:s> <urn:x:p> 0 . [] <urn:x:p> [ <urn:x:q> [ <urn:x:r> 1 ] ] .`, 400)).want(http.StatusNoContent)
	var numbered strings.Builder
	for i := range 6000 {
		fmt.Fprintf(&numbered, "<urn:x:s> <urn:x:n> %d .", i)
	}
	send(http.MethodPost, graph, "text/turtle", numbered.String()).want(http.StatusNoContent)
	for pattern, count := range map[string]string{"?s ?p ?o": "7201", "?a <urn:x:p> ?b . ?b <urn:x:q> ?c . ?c <urn:x:r> 1": "400"} {
		server.query("SELECT (COUNT(*) AS ?n) { GRAPH <urn:x:g> { "+pattern+" } }", "Accept", "text/csv").want(http.StatusOK, "\n"+count+"\r")
	}
	server.do(http.MethodHead, graph, "").want(http.StatusOK).wantHeader("Content-Type", "text/turtle; charset=utf-8")
	send(http.MethodDelete, graph, "", "").want(http.StatusNoContent)
	server.get(graph).want(http.StatusNotFound)
	server.wantAsk("GRAPH ?g { <urn:x:s> ?p ?o }", "false")
	send(http.MethodDelete, "/gsp?default", "", "")
	server.get("/reports/linear-metres").want(http.StatusOK, "16.798")
}

func TestGraphStore(t *testing.T) { checkGraphStore(start(t, storeOf(t, sampleFolder), writable)) }

func TestGraphStoreKeepsALongListWhole(t *testing.T) {
	server := start(t, storeOf(t), writable)
	for _, length := range []int{200, 5100} {
		list := "<urn:x:s> <urn:x:p> (" + strings.Repeat("1 ", length) + ") ."
		server.do(http.MethodPut, "/gsp?default", list, append(bearer, "Content-Type", "text/turtle")...).want(http.StatusNoContent)
		server.query("SELECT (COUNT(*) AS ?n) { <urn:x:s> <urn:x:p>/rdf:rest*/rdf:first 1 }").want(http.StatusOK, fmt.Sprintf(`"%d"`, length))
	}
}

func BenchmarkPointLookup(b *testing.B) {
	server := must(New(storeOf(b, sampleFolder), Options{Bank: must(report.OpenBank()), Log: slog.New(slog.NewTextHandler(io.Discard, nil))}))
	request := httptest.NewRequest(http.MethodGet, "http://localhost"+queryPath(`SELECT ?title { ?r rico:identifier "F12" ; rico:title ?title }`), nil)
	b.ReportAllocs()
	for b.Loop() {
		recorder := httptest.NewRecorder()
		if server.ServeHTTP(recorder, request); recorder.Code != http.StatusOK {
			b.Fatal(recorder.Body)
		}
	}
}

func TestAMalformedPatternIsNamedInAHeader(t *testing.T) {
	server := start(t, storeOf(t, sampleFolder), Options{})
	got := server.query(`ASK { ?r rico:title ?t FILTER regex(?t, "é\r\n(") }`).want(http.StatusOK, "false")
	if warning := got.header.Get("Ricograph-Warning"); !strings.Contains(warning, "is malformed") || !strings.Contains(warning, `\u00e9`) {
		t.Errorf("the warning is %q", warning)
	}
	server.query(`ASK { ?r rico:title ?t FILTER regex(?t, "Min") }`).want(http.StatusOK, "true").wantHeader("Ricograph-Warning", "")
}
