package server

import (
	"bufio"
	"compress/gzip"
	"context"
	"encoding/csv"
	"errors"
	"io"
	"net/http"
	"strings"
	"testing"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/rdf/syntax"
	"github.com/ricograph/ricograph/internal/sparql/eval"
	"github.com/ricograph/ricograph/internal/sparql/results"
)

// manyRows is more than a reply holds back, in any format.
const manyRows = 20_000

var cutShort = &backend.UpstreamError{Message: `the store said "no more"`}

func TestAnEarlyFailureHasItsOwnStatus(t *testing.T) {
	server := start(t, streaming(repeated{count: 1500, end: cutShort}), Options{})
	server.query("SELECT", "Accept", "text/csv", "Accept-Encoding", "gzip").want(http.StatusBadGateway, "no more").without("title").
		wantHeader("Content-Type", "text/plain; charset=utf-8")
}

func TestALateFailureNeverLooksComplete(t *testing.T) {
	server := start(t, streaming(repeated{count: manyRows, end: cutShort}), Options{})
	check := func(query, mediaType string, parse func(io.Reader) error) {
		for _, encoding := range []string{"identity", "gzip"} {
			got := server.query(query, "Accept", mediaType, "Accept-Encoding", encoding)
			if got.status != http.StatusOK || !errors.Is(got.err, io.ErrUnexpectedEOF) {
				t.Fatalf("%s, %s: status %d, error %v", mediaType, encoding, got.status, got.err)
			}
			if encoding == "gzip" {
				content, err := io.ReadAll(must(gzip.NewReader(strings.NewReader(got.body))))
				if got.body = string(content); err == nil {
					t.Errorf("%s: the gzip stream was ended", mediaType)
				}
			}
			if !strings.Contains(got.body, "INCOMPLETE RESULT: the store said") || parse(strings.NewReader(got.body)) == nil {
				t.Errorf("%s, %s: a client that ignores the broken connection can parse …%s", mediaType, encoding, got.body[len(got.body)-100:])
			}
		}
	}
	for _, format := range results.Formats() {
		check("SELECT", format.MediaType(), func(body io.Reader) error {
			if format == results.CSV {
				_, err := csv.NewReader(body).ReadAll()
				return err
			}
			result, err := results.Read(io.NopCloser(body), format)
			if err == nil {
				_, err = results.Collect(result)
			}
			return err
		})
	}
	for _, format := range syntax.Formats() {
		check("CONSTRUCT", format.MediaType(), func(body io.Reader) error {
			_, err := syntax.ReadAll(body, format, syntax.Options{})
			return err
		})
	}
	server.get("/metrics").want(http.StatusOK, "ricograph_http_aborted_total 20")
}

func TestHTTP10GetsALengthOrAnError(t *testing.T) {
	for end, status := range map[error]int{io.EOF: http.StatusOK, cutShort: http.StatusBadGateway} {
		server := start(t, streaming(repeated{count: manyRows, end: end}), Options{})
		response, err := http.ReadResponse(bufio.NewReader(server.send("GET /sparql?query=SELECT&format=csv HTTP/1.0\r\n\r\n")), nil)
		if err != nil {
			t.Fatal(err)
		}
		body := string(must(io.ReadAll(response.Body)))
		response.Body.Close()
		if response.StatusCode != status || response.ContentLength != int64(len(body)) || (strings.Count(body, "title") == manyRows) != (status == http.StatusOK) {
			t.Errorf("%v: status %d, length %d of %d", end, response.StatusCode, response.ContentLength, len(body))
		}
	}
}

func TestStatusOfEachFailure(t *testing.T) {
	for failure, status := range map[error]int{
		&backend.UpstreamError{Status: http.StatusUnauthorized, Message: "refused"}:        http.StatusBadGateway,
		&backend.UpstreamError{Timeout: true, Message: "too slow"}:                         http.StatusGatewayTimeout,
		&backend.UpstreamError{Status: http.StatusBadRequest, Message: "not so"}:           http.StatusBadRequest,
		&backend.UpstreamError{Status: http.StatusUnprocessableEntity, Message: "too odd"}: http.StatusUnprocessableEntity,
		&eval.MemoryError{Limit: 1 << 20}:                                                  http.StatusUnprocessableEntity,
	} {
		server := start(t, scripted{query: func(context.Context, string) (*results.Result, error) { return nil, failure }}, Options{})
		server.query("ASK {}").want(status, failure.Error())
		server.get("/reports/linear-metres").want(status, failure.Error())
		server.page("/").want(status, "<h1>", failure.Error()[1:])
		server.get("/healthz").want(http.StatusServiceUnavailable)
	}
}

func TestAnUnforeseenFailureGoesOnlyToTheLog(t *testing.T) {
	server := start(t, scripted{query: func(_ context.Context, text string) (*results.Result, error) {
		if text == "panic" {
			panic("at /srv/secret")
		}
		return nil, errors.New("open /srv/secret")
	}}, Options{})
	server.query("panic").want(http.StatusInternalServerError).without("secret")
	server.query("fail").want(http.StatusInternalServerError).without("secret")
	server.page("/").want(http.StatusInternalServerError).without("secret")
	server.waitForLog("panic: at /srv/secret")
	server.waitForLog("open /srv/secret")
}

func TestLogAndMetrics(t *testing.T) {
	server := start(t, storeOf(t), writable)
	server.query("ASK { ?s ?p 'private words' }", bearer...).want(http.StatusOK)
	server.get("/no/such/page").want(http.StatusNotFound)
	server.waitForLog(`"method":"GET","path":"/sparql","status":200`)
	server.waitForLog(`"status":404`)
	if log := server.log.String(); strings.Contains(log, "private") || strings.Contains(log, token) {
		t.Errorf("the log tells too much: %s", log)
	}
	server.get("/metrics").want(http.StatusOK, `ricograph_http_requests_total{route="/sparql",status="200"} 1`, `{route="/",status="404"} 1`,
		`ricograph_http_request_duration_seconds_count{route="/sparql"} 1`, "go_goroutines")
}
