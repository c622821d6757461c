package federation_test

import (
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/sparql/federation"
	"github.com/ricograph/ricograph/internal/sparql/results"
)

const turtle = `<#s> <x:p> "o" .`

func serve(t *testing.T, handler http.HandlerFunc) *httptest.Server {
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	return server
}

func clientFor(t *testing.T, servers ...*httptest.Server) *federation.Client {
	var hosts []string
	for _, server := range servers {
		hosts = append(hosts, server.Listener.Addr().String())
	}
	return &federation.Client{Allowed: mustAllow(t, hosts...)}
}

// echo answers with one solution: the request's method, its query, and its parameter "key".
func echo(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Content-Type", results.JSON.MediaType())
	row := []rdf.Term{rdf.String(r.Method + " " + r.FormValue("query") + " " + r.FormValue("key"))}
	if err := results.Write(w, results.JSON, &results.Result{Variables: []string{"v"}, Rows: results.RowsOf([][]rdf.Term{row})}); err != nil {
		http.Error(w, err.Error(), http.StatusInternalServerError)
	}
}

func redirectTo(address string, status int) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) { http.Redirect(w, r, address+"?"+r.URL.RawQuery, status) }
}

func selectOne(t *testing.T, client *federation.Client, endpoint, query string) (string, error) {
	result, err := client.Select(t.Context(), endpoint, query)
	if err != nil {
		return "", err
	}
	rows, err := results.Collect(result)
	if err != nil {
		return "", err
	}
	return rows[0][0].Value, nil
}

func loadSubject(t *testing.T, client *federation.Client, iri string) (subject string, err error) {
	err = client.Load(t.Context(), iri, func(quad rdf.Quad) error {
		subject = quad.Subject.Value
		return nil
	})
	return subject, err
}

func TestSelectSendsTheQueryAsItIs(t *testing.T) {
	endpoint := serve(t, echo)
	moved := serve(t, redirectTo(endpoint.URL, http.StatusPermanentRedirect))
	for method, query := range map[string]string{"GET": "a&b=#+é", "POST": strings.Repeat("a&b ", 1000)} {
		for _, address := range []string{endpoint.URL, moved.URL} {
			got, err := selectOne(t, clientFor(t, endpoint, moved), address+"?key=k", query)
			if want := method + " " + query + " k"; got != want || err != nil {
				t.Errorf("got %.40q, %v; want %.40q", got, err, want)
			}
		}
	}
}

func TestOtherHostsAreNeverReached(t *testing.T) {
	var reached atomic.Int32
	other := serve(t, func(http.ResponseWriter, *http.Request) { reached.Add(1) })
	allowed := serve(t, redirectTo(other.URL, http.StatusFound))
	toFile := serve(t, redirectTo(writeFile(t, "a.ttl"), http.StatusFound))
	client := clientFor(t, allowed, toFile)
	client.LocalFiles = true
	for _, address := range []string{other.URL, allowed.URL, toFile.URL} {
		_, selectErr := selectOne(t, client, address, "q")
		_, loadErr := loadSubject(t, client, address)
		if !errors.Is(selectErr, federation.ErrNotAllowed) || !errors.Is(loadErr, federation.ErrNotAllowed) {
			t.Errorf("%s: got %v and %v, want refusals", address, selectErr, loadErr)
		}
	}
	if reached.Load() != 0 {
		t.Error("a host that is not allowed was reached")
	}
}

func TestBadAnswers(t *testing.T) {
	reply := func(contentType, body string) http.HandlerFunc {
		return func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Content-Type", contentType)
			_, _ = io.WriteString(w, body)
		}
	}
	for want, handler := range map[string]http.HandlerFunc{
		`answered 400 Bad Request: "no"`: func(w http.ResponseWriter, _ *http.Request) { http.Error(w, "no", http.StatusBadRequest) },
		"not SPARQL results":             reply("text/html", "<p>"),
		"not that of a SELECT":           reply(results.JSON.MediaType(), `{"head":{},"boolean":true}`),
		"longer than 1000 bytes":         reply(results.TSV.MediaType(), "?v\n"+strings.Repeat("1\n", 10_000)),
		"more than 10 redirects":         redirectTo("/", http.StatusFound),
	} {
		server := serve(t, handler)
		client := clientFor(t, server)
		client.MaxBytes = 1000
		_, err := selectOne(t, client, strings.Replace(server.URL, "//", "//user:secret@", 1), "q")
		if message := fmt.Sprint(err); !strings.Contains(message, want) || !strings.HasPrefix(message, "SERVICE <") || strings.Contains(message, "secret") {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestStalledAnswerEnds(t *testing.T) {
	server := serve(t, func(w http.ResponseWriter, r *http.Request) {
		_, _ = io.WriteString(w, turtle)
		w.(http.Flusher).Flush()
		<-r.Context().Done()
	})
	client := clientFor(t, server)
	client.Timeout = 50 * time.Millisecond
	if _, err := loadSubject(t, client, server.URL); !strings.Contains(fmt.Sprint(err), "no complete answer within 50ms") {
		t.Errorf("got %v", err)
	}
}

func TestLoadResolvesAgainstTheFinalAddress(t *testing.T) {
	document := serve(t, func(w http.ResponseWriter, _ *http.Request) { _, _ = io.WriteString(w, turtle) })
	moved := serve(t, http.RedirectHandler(document.URL+"/new", http.StatusSeeOther).ServeHTTP)
	if got, err := loadSubject(t, clientFor(t, document, moved), moved.URL); got != document.URL+"/new#s" || err != nil {
		t.Errorf("got %q, %v", got, err)
	}
}

// writeFile returns the IRI of a new Turtle file.
func writeFile(t *testing.T, name string) string {
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(turtle), 0o600); err != nil {
		t.Fatal(err)
	}
	return (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}).String()
}

func TestLocalFilesNeedPermission(t *testing.T) {
	iri := writeFile(t, "two words.ttl")
	if got, err := loadSubject(t, &federation.Client{}, iri); got != "" || !errors.Is(err, federation.ErrNotAllowed) {
		t.Errorf("without permission: got %q, %v", got, err)
	}
	if got, err := loadSubject(t, &federation.Client{LocalFiles: true}, iri); got != iri+"#s" || err != nil {
		t.Errorf("with permission: got %q, %v", got, err)
	}
}

func TestAnAnswerMarkedAsCutShortIsAnError(t *testing.T) {
	for _, c := range []struct{ header, value, want string }{
		{"X-SPARQL-MaxRows", "7", "cut its answer short at 7 rows"}, {"X-SQL-State", "S1TAT", "stopped early"}, {"X-SQL-State", "00000", "<nil>"},
	} {
		server := serve(t, func(w http.ResponseWriter, r *http.Request) {
			w.Header().Set(c.header, c.value)
			echo(w, r)
		})
		result, err := clientFor(t, server).Select(t.Context(), server.URL, "SELECT * {}")
		if !strings.Contains(fmt.Sprint(err), c.want) {
			t.Errorf("%+v: got %v", c, err)
		}
		if err == nil {
			result.Close()
		}
	}
}
