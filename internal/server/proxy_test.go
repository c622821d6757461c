package server

import (
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/backend/remote"
	"github.com/ricograph/ricograph/internal/server/guard"
	"github.com/ricograph/ricograph/internal/testrig/suites"
	"github.com/ricograph/ricograph/internal/testrig/virtuoso"
)

func remoteStore(t *testing.T, options remote.Options) backend.Backend {
	options.Engine = newEngine()
	store := must(remote.New(options))
	t.Cleanup(func() { store.Close() })
	return store
}

func TestInFrontOfVirtuoso(t *testing.T) {
	suites.Program(t, virtuoso.ServerProgram)
	upstream := must(virtuoso.Start(t.Context(), t.TempDir(), virtuoso.Options{}))
	defer upstream.Stop()
	store := remoteStore(t, remote.Options{
		QueryURL: upstream.Endpoint, UpdateURL: upstream.AuthEndpoint, Credentials: remote.Credentials{User: virtuoso.User, Password: virtuoso.Password},
	})
	load(t, store, "", sampleFolder)
	server := start(t, store, writable)
	// Package remote compares every report on Virtuoso.
	checkSamplePages(server, "/reports/")
	server.page("/reports/collections?source=kestrel-bay").want(http.StatusOK, "13.75")
	checkSearchBeyondASCII(server)
	checkGraphStore(server)

	// Virtuoso finds this literal wrong only as it writes it, and does not undo what it has done by then.
	const refused = `<urn:x:s> <urn:x:p> "no shape"^^<http://www.openlinksw.com/schemas/virtrdf#Geometry> .`
	put := func(body string) answer {
		return server.do(http.MethodPut, "/gsp?graph=urn:x:g", body, append(bearer, "Content-Type", "text/turtle")...)
	}
	put(`<urn:x:s> <urn:x:p> "old" .`).want(http.StatusCreated)
	put(strings.Repeat(`<urn:x:s> <urn:x:p> "new" .`, 1000) + refused).want(http.StatusBadGateway)
	server.query("SELECT ?o { GRAPH ?g { <urn:x:s> ?p ?o } }").want(http.StatusOK, `"old"`).without(`"new"`)

	upstream.Stop()
	server.query("ASK {}").want(http.StatusBadGateway)
	server.page("/").want(http.StatusBadGateway, "The remote store failed")
}

func TestInFrontOfAnotherRicograph(t *testing.T) {
	upstream := start(t, storeOf(t), Options{Rules: guard.Rules{Token: "the upstream's own"}})
	store := remoteStore(t, remote.Options{QueryURL: upstream.url + "/sparql", Credentials: remote.Credentials{Token: "the upstream's own"}})
	load(t, store, "", sampleFolder)
	server := start(t, store, writable)
	server.page("/").want(http.StatusOK, "16.80")
	checkGraphStore(server)
}

func TestTheProxyKeepsItsGuards(t *testing.T) {
	var requests atomic.Int32
	upstream := httptest.NewServer(http.HandlerFunc(func(writer http.ResponseWriter, request *http.Request) {
		if requests.Add(1); request.Header.Get("Authorization")+request.Header.Get("Cookie") != "" {
			t.Errorf("the client's credentials were passed on: %v", request.Header)
		}
		writer.Header().Set("Content-Type", "application/sparql-results+json")
		must(io.WriteString(writer, `{"head":{},"boolean":true}`))
	}))
	defer upstream.Close()
	server := start(t, remoteStore(t, remote.Options{QueryURL: upstream.URL}), writable)
	server.update(insertion).want(http.StatusUnauthorized)
	server.query(insertion, bearer...).want(http.StatusBadRequest)
	server.query("SELECT * { SERVICE <" + upstream.URL + "> { ?s ?p ?o } }").want(http.StatusForbidden)
	server.update("LOAD <file://"+fileOf(t, "private.ttl", "")+">", bearer...).want(http.StatusForbidden)
	if requests.Load() > 0 {
		t.Error("a refused request reached the upstream")
	}
	server.query("ASK {}", append(bearer, "Cookie", "session=1")...).want(http.StatusOK, "true")
}

func TestASilentUpstreamIsATimeout(t *testing.T) {
	done := make(chan struct{})
	upstream := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { <-done }))
	defer upstream.Close()
	defer close(done)
	store := remoteStore(t, remote.Options{QueryURL: upstream.URL})
	start(t, store, Options{Rules: guard.Rules{TimeLimit: 50 * time.Millisecond}}).query("ASK {}").want(http.StatusGatewayTimeout)
}
