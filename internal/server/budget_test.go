package server

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"log/slog"
	"math"
	"net"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/server/guard"
	"github.com/ricograph/ricograph/internal/sparql/results"
)

const postedQuery = "POST /sparql HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/sparql-query\r\n"

func (r *running) waitForTurns(count int) {
	r.Helper()
	want := fmt.Sprint("ricograph_queries_running ", count)
	r.waitFor(want, func() bool { return strings.Contains(r.get("/metrics").body, want) })
}

func statusLine(connection net.Conn) string {
	line, _ := bufio.NewReader(connection).ReadString('\n')
	return line
}

// Patience and the wait outlast the test, so only the time limit can end these.
func TestTheTimeLimitBindsEveryStage(t *testing.T) {
	rules := guard.Rules{MaxQueries: 1, TimeLimit: 300 * time.Millisecond, Patience: time.Hour, MaxWait: time.Hour}
	server := start(t, streaming(repeated{count: math.MaxInt}), Options{Rules: rules})
	for _, path := range []string{"/query?query=SELECT&format=xlsx", "/query?query=SELECT&format=csv", "/sparql?query=SELECT", "/reports/collections"} {
		if got := server.get(path); got.err == nil && got.status != http.StatusGatewayTimeout {
			t.Errorf("%s: status %d", path, got.status)
		}
		server.waitForTurns(0)
	}
	for _, stalled := range []string{"ASK {}", strings.Repeat(" ", 100_000)} {
		if got := statusLine(server.send(postedQuery + "Content-Length: 200000\r\n\r\n" + stalled)); !strings.Contains(got, "408") {
			t.Errorf("a sender who stalls after %d bytes got %q", len(stalled), got)
		}
	}
	deaf := server.send("GET /sparql?query=SELECT HTTP/1.1\r\nHost: localhost\r\n\r\n")
	statusLine(deaf)
	server.waitForTurns(0)
}

func TestTheWaitForATurnIsPartOfTheTimeLimit(t *testing.T) {
	store := newHeld()
	server := start(t, store, Options{Rules: guard.Rules{MaxQueries: 1, MaxWait: time.Hour}})
	store.hold(server)
	defer close(store.release)
	server.get(queryPath("ASK {}")+"&timeout=0.05").want(http.StatusServiceUnavailable, "busy")
}

func TestOnlyWorkNeedsATurn(t *testing.T) {
	store := newHeld()
	server := start(t, store, Options{Rules: guard.Rules{MaxQueries: 1, MaxWait: time.Millisecond}})
	server.send(postedQuery + "Content-Length: 100\r\n\r\nASK") // One who sends a small body slowly has no turn.
	store.hold(server)
	defer close(store.release)
	server.get("/assets/site.css").want(http.StatusOK)
	for _, path := range []string{"/favicon.ico", "/no/such/page", "/assets/none.css", "/reports/none"} {
		server.get(path).want(http.StatusNotFound)
	}
	// Neither body is whole, so a server that read it first would not answer so.
	for _, request := range []string{
		"Content-Length: 30000000\r\n\r\n" + strings.Repeat(" ", 400_000),
		"Content-Encoding: gzip\r\nContent-Length: 30\r\n\r\n" + zipped(strings.Repeat(" ", 400_000))[:30],
	} {
		connection := server.send(postedQuery + "Connection: close\r\n")
		go io.WriteString(connection, request) //nolint:errcheck // The server need not take it all.
		if got := statusLine(connection); !strings.Contains(got, "503") {
			t.Errorf("%.40q got %q", request, got)
		}
	}
}

func TestATimeoutParameterOnlyShortens(t *testing.T) {
	store := storeOf(t, sampleFolder)
	server := start(t, store, Options{})
	server.get(queryPath(endless)+"&timeout=50ms").want(http.StatusGatewayTimeout, "its own time limit of 50ms")
	server.get(queryPath(endless)+"&timeout=0.05").want(http.StatusGatewayTimeout, "50ms")
	server.get(queryPath("ASK {}")+"&timeout=soon").want(http.StatusBadRequest, "soon")
	server = start(t, store, Options{Rules: guard.Rules{TimeLimit: 50 * time.Millisecond}})
	for _, longer := range []string{"0", "3600", "1e30"} {
		server.get(queryPath(endless)+"&timeout="+longer).want(http.StatusGatewayTimeout, "server's time limit")
	}
}

func TestRowsThatAreHeldCountAgainstMemory(t *testing.T) {
	const rows = 10_000
	server := start(t, streaming(repeated{count: rows, end: io.EOF}), Options{Rules: guard.Rules{MaxMemory: 1 << 20}})
	server.get("/reports/collections").want(http.StatusUnprocessableEntity, "1 MiB")
	server.page("/query?query=SELECT&page=150").want(http.StatusOK, "7,451")
	if got := strings.Count(server.get("/query?query=SELECT&format=csv").want(http.StatusOK).body, "title"); got != rows {
		t.Errorf("the CSV has %d rows", got)
	}
	book := must(excelize.OpenReader(strings.NewReader(server.get("/query?query=SELECT&format=xlsx").body)))
	if got := must(book.GetRows("Report")); len(got) != rows+1 || got[rows][0] != "urn:x:" {
		t.Errorf("the workbook has %d rows, and ends %q", len(got), got[len(got)-1])
	}
}

func TestAMistakeIsNamed(t *testing.T) {
	server := start(t, storeOf(t, sampleFolder), Options{})
	server.get(queryPath(`SELECT ("\u0001" AS ?c) {}`)+"&format=xml").want(http.StatusNotAcceptable, "U+0001")
	server.get(queryPath(`CONSTRUCT { <urn:s> <urn:x:1> 1 } {}`) + "&format=rdfxml").want(http.StatusNotAcceptable)
	server.get(queryPath("ASK {}")+"&infer=perhaps").want(http.StatusBadRequest, "true or false")
	server.get("/reports/collections?sort=titel").want(http.StatusBadRequest, "titel", "title")
	server.page("/reports/collections?sort=-titel").want(http.StatusBadRequest, "titel")
}

func TestARequestsMarksReachTheStore(t *testing.T) {
	marks := make(chan [2]bool, 100)
	store := recording{marks: marks}
	for _, test := range []struct {
		path    string
		headers []string
		infer   bool
		// want is whether the work is a stranger's, and whether it infers.
		want [2]bool
	}{
		{"/sparql?query=ASK", nil, false, [2]bool{true, false}},
		{"/sparql?query=ASK", []string{"Authorization", "Bearer wrong"}, false, [2]bool{true, false}},
		{"/sparql?query=ASK&infer=true", bearer, false, [2]bool{false, true}},
		{"/sparql?query=ASK", nil, true, [2]bool{true, true}},
		{"/sparql?query=ASK&infer=false", nil, true, [2]bool{true, false}},
		{"/query?query=ASK&infer=true", nil, false, [2]bool{true, true}},
		{"/query?query=ASK", nil, true, [2]bool{true, true}},
		{"/reports/collections", nil, true, [2]bool{true, false}},
		{"/search?q=x", nil, true, [2]bool{true, false}},
	} {
		start(t, store, Options{Rules: writable.Rules, Infer: test.infer}).get(test.path, test.headers...)
		if got := receive(t, marks, test.path); got != test.want || len(marks) > 0 {
			t.Errorf("%+v: got %v, and %d more", test, got, len(marks))
		}
	}
	start(t, store, Options{}).query("ASK")
	if !receive(t, marks, "the query")[0] {
		t.Error("on a server with no token, a request with none is trusted")
	}
}

// recording is a store that notes how each query is marked, and fails it.
type recording struct {
	scripted
	marks chan<- [2]bool
}

func (r recording) Query(ctx context.Context, request backend.Request) (*results.Result, error) {
	r.marks <- [2]bool{backend.IsForStranger(ctx), request.Infer}
	return nil, cutShort
}

func (r recording) View(_ context.Context, read func(backend.Reader) error) error { return read(r) }

func TestAPublicAddressWarnsOfInternalRecords(t *testing.T) {
	const head = "legacyId,title,levelOfDescription,publicationStatus\n1,Fonds,Fonds,"
	drafts, published := storeOf(t, fileOf(t, "a.csv", head+"Draft\n")), storeOf(t, fileOf(t, "a.csv", head+"Published\n"))
	for _, test := range []struct {
		address net.IP
		store   backend.Backend
		warns   bool
	}{{net.IPv4zero, drafts, true}, {net.IPv6unspecified, drafts, true}, {net.IPv4zero, published, false}, {net.IPv6loopback, drafts, false}} {
		var log strings.Builder
		WarnIfExposed(t.Context(), &net.TCPAddr{IP: test.address}, test.store, slog.New(slog.NewTextHandler(&log, nil)))
		if strings.Contains(log.String(), "WARN") != test.warns || strings.Contains(log.String(), "--public-only") != test.warns {
			t.Errorf("on %v, the log is %q", test.address, &log)
		}
	}
}
