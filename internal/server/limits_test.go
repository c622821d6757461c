package server

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"net"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/ricograph/ricograph/internal/server/guard"
	"github.com/ricograph/ricograph/internal/sparql/results"
)

// endless would take the sample store days.
const endless = "SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l . ?m ?o ?p FILTER (CONCAT(STR(?c), STR(?f), STR(?i), STR(?l), STR(?p)) = '') }"

// held is a store in which the query "wait" ends only when it is released or stopped.
type held struct {
	scripted
	started, release chan struct{}
}

func newHeld() *held {
	h := &held{started: make(chan struct{}, 10), release: make(chan struct{})}
	h.query = func(ctx context.Context, text string) (*results.Result, error) {
		if text == "wait" {
			h.started <- struct{}{}
			select {
			case <-h.release:
			case <-ctx.Done():
				return nil, ctx.Err()
			}
		}
		return &results.Result{Kind: results.Boolean, Boolean: true, Rows: results.RowsOf(nil)}, nil
	}
	return h
}

// hold starts a waiting query, and returns where its answer will come.
func (h *held) hold(server *running) <-chan answer {
	answers := make(chan answer, 1)
	go func() { answers <- server.query("wait") }()
	receive(server, h.started, "the query start")
	return answers
}

// send writes text on a connection of its own.
func (r *running) send(text string) net.Conn {
	connection := must(net.Dial("tcp", r.address))
	r.Cleanup(func() { connection.Close() })
	if err := connection.SetDeadline(time.Now().Add(eventually)); err != nil {
		r.Fatal(err)
	}
	must(io.WriteString(connection, text))
	return connection
}

func TestTimeLimit(t *testing.T) {
	store := storeOf(t, sampleFolder)
	server := start(t, store, Options{Rules: guard.Rules{Token: token, TimeLimit: 50 * time.Millisecond}})
	server.query(endless).want(http.StatusGatewayTimeout, "time limit of 50ms")
	server.page(strings.Replace(queryPath(endless), "/sparql", "/query", 1)).want(http.StatusGatewayTimeout, "time limit of 50ms", "<textarea")
	server.update(insertion+" ; INSERT { <urn:x:s> <urn:x:n> ?n } WHERE { "+endless+" }", bearer...).want(http.StatusGatewayTimeout)
	start(t, store, Options{}).wantAsk("<urn:x:s> ?p ?o", "false")
}

func TestConcurrencyLimit(t *testing.T) {
	store := newHeld()
	server := start(t, store, Options{Rules: guard.Rules{MaxQueries: 2, MaxWait: time.Millisecond}})
	first, second := store.hold(server), store.hold(server)
	for _, path := range []string{queryPath("ASK {}"), "/gsp?default", "/reports/collections", "/", "/search?q=x", "/id/record/x"} {
		server.get(path).want(http.StatusServiceUnavailable, "busy").wantHeader("Retry-After", "5")
	}
	server.get("/healthz").want(http.StatusOK)
	server.get("/metrics").want(http.StatusOK, "ricograph_queries_running 2")
	close(store.release)
	receive(t, first, "the first answer").want(http.StatusOK)
	receive(t, second, "the second answer").want(http.StatusOK)
	server.wantAsk("", "true")
}

func TestAQueryWaitsForItsTurn(t *testing.T) {
	store := newHeld()
	server := start(t, store, Options{Rules: guard.Rules{MaxQueries: 1, MaxWait: eventually}})
	store.hold(server)
	waiting := make(chan answer)
	go func() { waiting <- server.query("ASK {}") }()
	select {
	case got := <-waiting:
		t.Fatalf("answered out of turn, with %d", got.status)
	case <-time.After(100 * time.Millisecond):
	}
	close(store.release)
	receive(t, waiting, "the answer").want(http.StatusOK)
}

func TestAWriteThatWaitsForALoadKeepsNoReaderOut(t *testing.T) {
	store := storeOf(t, sampleFolder)
	server := start(t, store, Options{Rules: guard.Rules{Token: token, MaxQueries: 1, MaxWait: time.Millisecond}})
	loading := must(store.OpenWriter(t.Context(), ""))
	written := make(chan answer)
	go func() { written <- server.update(insertion, bearer...) }()
	server.waitFor("the write", func() bool { return strings.Contains(server.get("/metrics").body, "ricograph_queries_running 1") })
	server.wantAsk("<urn:x:s> ?p ?o", "false")
	if err := loading.Close(); err != nil {
		t.Fatal(err)
	}
	receive(t, written, "the write's end").want(http.StatusNoContent)
	server.wantAsk("<urn:x:s> ?p ?o", "true")
}

func zipped(text string) string {
	var out bytes.Buffer
	zipper := gzip.NewWriter(&out)
	must(io.WriteString(zipper, text))
	zipper.Close()
	return out.String()
}

func TestBodyLimit(t *testing.T) {
	const limit = 1000
	server := start(t, storeOf(t), Options{Rules: guard.Rules{Token: token, MaxBodyBytes: limit}})
	post := func(body, encoding string) answer {
		return server.do(http.MethodPost, "/sparql", body, "Content-Type", "application/sparql-query", "Content-Encoding", encoding)
	}
	fits, over := fmt.Sprintf("%-*s", limit, "ASK {}"), fmt.Sprintf("%-*s", limit+1, "ASK {}")
	post(fits, "").want(http.StatusOK, "true")
	post(zipped(fits), "gzip").want(http.StatusOK, "true")
	post(over, "").want(http.StatusRequestEntityTooLarge, "1000 bytes")
	post(zipped(over), "gzip").want(http.StatusRequestEntityTooLarge)
	post(zipped(fits)[:30], "gzip").want(http.StatusBadRequest)
	post(fits, "br").want(http.StatusUnsupportedMediaType)
	server.do(http.MethodPut, "/gsp?default", zipped(over), append(bearer, "Content-Type", "text/turtle", "Content-Encoding", "gzip")...).
		want(http.StatusRequestEntityTooLarge)
	chunked := server.send(fmt.Sprintf("POST /sparql HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\nContent-Type: application/sparql-query\r\n"+
		"Transfer-Encoding: chunked\r\n\r\n%x\r\n%s\r\n0\r\n\r\n", len(over), over))
	if got, _ := io.ReadAll(chunked); !bytes.HasPrefix(got, []byte("HTTP/1.1 413")) {
		t.Errorf("a chunked body: %s", got)
	}
}

func TestSlowSendersAreCutOff(t *testing.T) {
	server := start(t, storeOf(t), Options{Rules: guard.Rules{Patience: 200 * time.Millisecond, TimeLimit: time.Millisecond}})
	const head = "POST /sparql HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/sparql-query\r\n"
	for _, unfinished := range []string{head, head + "Content-Length: 100\r\n\r\nASK {}"} {
		got, err := io.ReadAll(server.send(unfinished))
		if failure, ok := errors.AsType[net.Error](err); ok && failure.Timeout() || len(got) > 0 && !bytes.HasPrefix(got, []byte("HTTP/1.1 4")) {
			t.Errorf("%q: got %q, %v", unfinished, got, err)
		}
	}
}

func TestAClientThatStopsReadingLosesItsQuery(t *testing.T) {
	closed := make(chan struct{}, 1)
	server := start(t, streaming(repeated{count: math.MaxInt, closed: closed}), Options{Rules: guard.Rules{Patience: time.Second}})
	server.send("GET /sparql?query=SELECT HTTP/1.1\r\nHost: localhost\r\n\r\n")
	receive(t, closed, "the query's end")
	server.waitForLog(`"aborted":true`)
}

func TestADisconnectStopsTheQuery(t *testing.T) {
	server := start(t, storeOf(t, sampleFolder), Options{})
	for _, request := range []string{
		"GET " + queryPath(endless) + " HTTP/1.1\r\nHost: localhost\r\n\r\n",
		fmt.Sprintf("POST /sparql HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/sparql-query\r\nContent-Length: %d\r\n\r\n%s", len(endless), endless),
	} {
		connection := server.send(request)
		server.waitFor("the query", func() bool { return strings.Contains(server.get("/metrics").body, "ricograph_queries_running 1") })
		connection.Close()
		server.waitFor("its end", func() bool { return strings.Contains(server.get("/metrics").body, "ricograph_queries_running 0") })
	}
	server.waitForLog(`"status":499`)
}

func TestShutdownLetsAQueryFinish(t *testing.T) {
	store := newHeld()
	server := start(t, store, Options{Grace: eventually})
	answers := store.hold(server)
	server.stop()
	server.waitFor("new requests refused", func() bool { return server.get("/healthz").err != nil })
	close(store.release)
	receive(t, answers, "the answer").want(http.StatusOK, "true")
}

func TestShutdownStopsAQueryThatOutlastsTheGrace(t *testing.T) {
	store := newHeld()
	server := start(t, store, Options{Grace: time.Millisecond})
	answers := store.hold(server)
	server.stop()
	if got := receive(t, answers, "the answer"); got.err == nil {
		got.want(http.StatusServiceUnavailable, "shutting down")
	}
	server.waitForLog("the server is shutting down")
}
