package server

import (
	"encoding/base64"
	"net/http"
	"net/http/httptest"
	"net/url"
	"path/filepath"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/ricograph/ricograph/internal/server/guard"
)

const insertion = "INSERT DATA { <urn:x:s> <urn:x:p> 1 }"

func basic(user, password string) []string {
	return []string{"Authorization", "Basic " + base64.StdEncoding.EncodeToString([]byte(user+":"+password))}
}

// wantWritesRefused tries every way to write, on a store that holds the graph urn:x:g.
func wantWritesRefused(server *running, status int, headers ...string) {
	server.Helper()
	server.update(insertion, headers...).want(status)
	server.do(http.MethodPost, "/sparql", insertion, slices.Concat(headers, []string{"Content-Type", "application/sparql-update"})...).want(status)
	for _, method := range []string{http.MethodPut, http.MethodPost, http.MethodDelete} {
		server.do(method, "/gsp?graph=urn:x:g", "<urn:x:s> <urn:x:p> 1 .", slices.Concat(headers, []string{"Content-Type", "text/turtle"})...).want(status)
	}
	server.wantAsk("<urn:x:s> ?p ?o", "false")
	server.wantAsk("GRAPH <urn:x:g> { ?s ?p ?o }", "true")
}

func startWithGraph(t *testing.T, rules guard.Rules) *running {
	store := storeOf(t)
	start(t, store, writable).update("INSERT DATA { GRAPH <urn:x:g> { <urn:x:kept> <urn:x:p> 1 } }", bearer...).want(http.StatusNoContent)
	return start(t, store, Options{Rules: rules})
}

func TestReadOnlyByDefault(t *testing.T) {
	server := startWithGraph(t, guard.Rules{})
	for _, headers := range [][]string{nil, bearer, basic("", ""), {"Authorization", "Bearer "}} {
		wantWritesRefused(server, http.StatusForbidden, headers...)
	}
}

func TestWritesNeedTheToken(t *testing.T) {
	server := startWithGraph(t, writable.Rules)
	for _, headers := range [][]string{nil, basic(token, ""), basic("me", token+"x"), {"Authorization", "Bearer " + token[1:]}, {"Authorization", token}} {
		wantWritesRefused(server, http.StatusUnauthorized, headers...)
	}
	server.update(insertion).wantHeader("WWW-Authenticate", `Basic realm="ricograph", charset="UTF-8"`)
	for _, headers := range [][]string{bearer, basic("anyone", token), {"Authorization", "bearer " + token}} {
		server.update(insertion, headers...).want(http.StatusNoContent)
		server.wantAsk("<urn:x:s> ?p ?o", "true")
		server.update("DELETE WHERE { <urn:x:s> ?p ?o }", headers...).want(http.StatusNoContent)
	}
}

func TestAnUpdateIsNeverRunAsAQueryOrByGet(t *testing.T) {
	server := startWithGraph(t, writable.Rules)
	server.query(insertion, bearer...).want(http.StatusBadRequest)
	server.get("/sparql?update="+url.QueryEscape(insertion), bearer...).want(http.StatusMethodNotAllowed)
	server.get("/query?query="+url.QueryEscape(insertion), bearer...).want(http.StatusBadRequest, "only reads")
	server.wantAsk("<urn:x:s> ?p ?o", "false")
}

func TestAnotherSitesFormCannotWrite(t *testing.T) {
	server := startWithGraph(t, guard.Rules{Token: token, Origins: []string{"*", "https://staff.example"}})
	remembered := basic("me", token)
	for _, headers := range [][]string{{"Sec-Fetch-Site", "cross-site"}, {"Sec-Fetch-Site", "same-site"}, {"Origin", "https://other.example"}, {"Origin", "null"}} {
		wantWritesRefused(server, http.StatusForbidden, slices.Concat(remembered, headers)...)
	}
	server.update(insertion, slices.Concat(remembered, []string{"Origin", server.url})...).want(http.StatusNoContent)
	server.update(insertion, slices.Concat(remembered, []string{"Origin", "https://staff.example", "Sec-Fetch-Site", "cross-site"})...).want(http.StatusNoContent)
}

func TestHostIsChecked(t *testing.T) {
	server := start(t, storeOf(t), Options{Rules: guard.Rules{Hosts: []string{"Data.Example:8080"}}})
	for _, path := range []string{"/", "/healthz", "/metrics", queryPath("ASK {}"), "/gsp?default", "/reports/collections", "/assets/site.css"} {
		for _, host := range []string{"localhost:7979", "LOCALHOST.", "127.0.0.1", "[::1]:7979", "data.example"} {
			server.get(path, "Host", host).want(http.StatusOK)
		}
		for _, host := range []string{"other.example", "localhost.other.example:7979", "127.0.0.1.other.example", "xdata.example"} {
			server.get(path, "Host", host).want(http.StatusForbidden, "--public-host")
		}
	}
	start(t, storeOf(t), Options{Rules: guard.Rules{Hosts: []string{"*"}}}).get("/", "Host", "other.example").want(http.StatusOK)
}

func TestCORSOnlyByOption(t *testing.T) {
	const allow, site = "Access-Control-Allow-Origin", "https://www.example"
	for _, test := range []struct {
		origins []string
		want    string
	}{{nil, ""}, {[]string{"https://other.example"}, ""}, {[]string{site + "/"}, site}, {[]string{"*"}, "*"}} {
		server := start(t, storeOf(t), Options{Rules: guard.Rules{Origins: test.origins}})
		server.query("ASK {}", "Origin", site).want(http.StatusOK).wantHeader(allow, test.want).wantHeader("Access-Control-Allow-Credentials", "")
		server.query("ASK {", "Origin", site).want(http.StatusBadRequest).wantHeader(allow, test.want)
		preflight := server.do(http.MethodOptions, "/sparql", "", "Origin", site, "Access-Control-Request-Method", "POST").want(http.StatusNoContent)
		if preflight.wantHeader(allow, test.want); (preflight.header.Get("Access-Control-Allow-Headers") != "") != (test.want != "") {
			t.Errorf("%v: the preflight's headers are %v", test.origins, preflight.header)
		}
	}
	for _, rules := range []guard.Rules{{Origins: []string{"www.example"}}, {Hosts: []string{site}}} {
		if _, err := New(nil, Options{Rules: rules}); err == nil {
			t.Errorf("%+v was accepted", rules)
		}
	}
}

func TestRequestsReachNoFileAndNoOtherServer(t *testing.T) {
	var reached atomic.Bool
	other := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { reached.Store(true) }))
	defer other.Close()
	file := "file://" + filepath.ToSlash(fileOf(t, "private.ttl", "<urn:x:s> <urn:x:p> 1 ."))
	server := start(t, storeOf(t), writable)
	server.update("LOAD <"+file+">", bearer...).want(http.StatusForbidden, "local file")
	server.update("LOAD SILENT <"+file+">", bearer...).want(http.StatusNoContent)
	server.update("LOAD <"+other.URL+">", bearer...).want(http.StatusForbidden)
	server.query("SELECT * { SERVICE <" + other.URL + "> { ?s ?p ?o } }").want(http.StatusForbidden)
	server.query("ASK FROM <"+file+"> FROM <"+other.URL+"> { ?s ?p ?o }").want(http.StatusOK, "false")
	if server.wantAsk("?s ?p ?o", "false"); reached.Load() {
		t.Error("the other server was reached")
	}
}
