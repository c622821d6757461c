package remote

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/sparql/federation"
	"github.com/ricograph/ricograph/internal/sparql/results"
)

const (
	markedSelect    = "SELECT ?marked { }"
	markedConstruct = "CONSTRUCT WHERE { ?marked ?p ?o }"
	resultsStart    = `{"head":{"vars":["marked"]},"results":{"bindings":[{"marked":{"type":"literal","value":"1"}}`
	wholeResults    = resultsStart + "]}}"
)

// answering is a store that handles the marked queries in its own way.
func answering(t *testing.T, handler http.HandlerFunc) *Backend {
	upstream := newMemoryStore(t, true)
	return connectTo(t, func(w http.ResponseWriter, r *http.Request) {
		if !strings.Contains(r.FormValue("query"), "?marked") {
			upstream.ServeHTTP(w, r)
			return
		}
		w.Header().Set("Content-Type", results.JSON.MediaType())
		handler(w, r)
	})
}

func TestIncompleteAnswerIsAnError(t *testing.T) {
	for name, c := range map[string]struct {
		query, header, value, body, want string
		status                           int
		timeout, abort                   bool
	}{
		"anytime answer": {header: "X-SQL-State", value: "S1TAT", body: wholeResults, want: "raise MaxQueryExecutionTime", timeout: true},
		"partial":        {status: http.StatusPartialContent, body: wholeResults, want: "only a part"},
		"cut document":   {body: resultsStart, want: "cut short"},
		"cut connection": {body: resultsStart, abort: true, want: "cut short"},
		"late error":     {body: wholeResults + "## Query cancelled", want: "does not end"},
		"empty":          {want: "cut short"},
		"web page":       {header: "Content-Type", value: "text/html", body: "<html>Sign in", want: "is that its SPARQL endpoint"},
		"TSV":            {header: "Content-Type", value: "text/tab-separated-values", body: "?marked\n1\n", want: "in place of"},
		"another form":   {body: `{"head":{},"boolean":true}`, want: "another form"},
		"refusal":        {status: http.StatusBadRequest, body: "no\x1b[2J such\nthing", want: "400 Bad Request: no [2J such thing"},
		"gateway":        {status: http.StatusGatewayTimeout, want: "504", timeout: true},
		"cut graph":      {query: markedConstruct, header: "Content-Type", value: "application/n-triples", body: "<a:s> <a:p> <a:o> .\n", abort: true, want: "broken"},
		"page for graph": {query: markedConstruct, header: "Content-Type", value: "text/html", body: "<html>", want: "in place of RDF"},
	} {
		t.Run(name, func(t *testing.T) {
			store := answering(t, func(w http.ResponseWriter, _ *http.Request) {
				if c.header != "" {
					w.Header().Set(c.header, c.value)
				}
				w.WriteHeader(max(c.status, http.StatusOK))
				fmt.Fprint(w, c.body)
				if w.(http.Flusher).Flush(); c.abort {
					panic(http.ErrAbortHandler)
				}
			})
			if c.query == "" {
				c.query = markedSelect
			}
			_, err := ask(t.Context(), store, c.query)
			expectError(t, err, c.want)
			if failure, ok := errors.AsType[*backend.UpstreamError](err); !ok || failure.Timeout != c.timeout || errors.Is(err, io.EOF) {
				t.Errorf("got %#v", err)
			}
		})
	}
}

func TestRowsStreamAndTheStoreLearnsOfAnEnd(t *testing.T) {
	for _, ending := range []string{"cancel", "close"} {
		t.Run(ending, func(t *testing.T) {
			ended := make(chan struct{})
			store := answering(t, func(w http.ResponseWriter, r *http.Request) {
				fmt.Fprint(w, resultsStart+",")
				w.(http.Flusher).Flush()
				<-r.Context().Done()
				close(ended)
			})
			ctx, cancel := context.WithCancel(t.Context())
			defer cancel()
			result := must(store.Query(ctx, backend.Request{Text: markedSelect}))(t)
			if row := must(result.Next())(t); row[0].Value != "1" {
				t.Errorf("the first row is %v", row)
			}
			if ending == "cancel" {
				cancel()
				if _, err := result.Next(); !errors.Is(err, context.Canceled) {
					t.Errorf("got %v", err)
				}
			}
			result.Close()
			<-ended
		})
	}
}

func TestOnlyWhatIsSafeIsSentAgain(t *testing.T) {
	var requests atomic.Int32
	busy := func(w http.ResponseWriter, _ *http.Request) {
		if requests.Add(1) < 3 {
			w.WriteHeader(http.StatusTooManyRequests)
		}
		fmt.Fprint(w, wholeResults)
	}
	expectAnswer(t, answering(t, busy), markedSelect, "1")
	requests.Store(0)
	expectError(t, connectTo(t, busy).Update(t.Context(), backend.Request{Text: "CLEAR ALL"}), "429")
	if requests.Load() != 1 {
		t.Errorf("a user's update was sent %d times", requests.Load())
	}
}

func TestUpdateAnsweredWithAPageIsAnError(t *testing.T) {
	store := connectTo(t, func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, "<html>Sign in") })
	expectError(t, store.Update(t.Context(), backend.Request{Text: "CLEAR ALL"}), "text/html")
}

func TestRequestsAreVettedBeforeAnyIsSent(t *testing.T) {
	store := connectTo(t, func(http.ResponseWriter, *http.Request) { t.Error("a request was sent") })
	_, err := ask(t.Context(), store, "CLEAR ALL")
	expectError(t, err, "line 1")
	other := serve(t, http.NotFound)
	_, err = ask(t.Context(), store, "ASK { SERVICE <"+other+"> { } }")
	for _, err := range []error{err, store.Update(t.Context(), backend.Request{Text: "LOAD <" + other + ">"})} {
		if !errors.Is(err, federation.ErrNotAllowed) {
			t.Errorf("got %v", err)
		}
	}
}

func TestViewIsReadAgainWhenAWriteOvertakesIt(t *testing.T) {
	_, store := loadedStore(t)
	var totals []string
	check(t, store.View(t.Context(), func(view backend.Reader) error {
		if totals = append(totals, must(ask(t.Context(), view, totalByLabel))(t)); len(totals) == 1 {
			return load(t.Context(), store, "b", boxes("b", 1))
		}
		return nil
	}))
	if got := strings.Join(totals, ","); got != "Boxes 2,Boxes 3" {
		t.Errorf("the view gave %s", got)
	}
	err := store.View(t.Context(), func(backend.Reader) error { return load(t.Context(), store, "b", boxes("b", 1)) })
	expectError(t, err, "changed each time")
}

func TestTotalIsAskedAgainWhenAWriteOvertakesIt(t *testing.T) {
	upstream, direct := loadedStore(t)
	var overtake sync.Once
	store := connectTo(t, func(w http.ResponseWriter, r *http.Request) {
		if upstream.ServeHTTP(w, r); strings.Contains(r.FormValue("query"), "SUM") {
			overtake.Do(func() {
				if err := load(t.Context(), direct, "b", boxes("b", 1)); err != nil {
					t.Error(err)
				}
			})
		}
	})
	expectAnswer(t, store, totalByLabel, "Boxes 3")
}

func TestSeparateDefaultGraphOfAStoreLoadedByOtherMeans(t *testing.T) {
	const unnamed, named = `<a:r> rico:hasExtent <a:e> .`, `GRAPH <a:g> { <a:s> rico:hasExtent <a:f>, <a:h> }`
	for data, want := range map[string]string{unnamed: "1", named: "2", unnamed + `GRAPH <a:g> { <a:s> <a:p> 1 }`: "1", unnamed + named: ""} {
		upstream := newMemoryStore(t, false)
		check(t, upstream.update(t.Context(), "INSERT DATA { "+data+" }"))
		got, err := ask(t.Context(), connectTo(t, upstream.ServeHTTP), "SELECT (COUNT(*) AS ?n) { ?record rico:hasExtent ?extent }")
		if want == "" {
			expectError(t, err, "a total would miss some")
		} else if got != want {
			t.Errorf("%s: got %q, %v; want %s", data, got, err, want)
		}
	}
}

func TestLinesThatEndWithTheConnectionAreNotTrusted(t *testing.T) {
	upstream := newMemoryStore(t, true)
	store := connectTo(t, func(w http.ResponseWriter, r *http.Request) {
		if strings.Contains(r.Header.Get("Accept"), "sparql-results") {
			upstream.ServeHTTP(w, r)
			return
		}
		w.Header().Set("Content-Type", "application/n-triples")
		w.Header().Set("Transfer-Encoding", "identity")
		_, _ = w.Write([]byte("<a:s> <a:p> <a:o> .\n"))
	})
	_, err := ask(t.Context(), store, "CONSTRUCT WHERE { ?s <a:p> ?o }")
	expectError(t, err, "no stated length")
}
