package remote

// Each stand-in here is a conforming store with one habit of a real one.

import (
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/sparql/syntax"
)

// changingUpdates passes each update through change on its way to a store.
func changingUpdates(upstream http.Handler, change func(r *http.Request, text string) string) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		if isUpdate(r) {
			text, _ := io.ReadAll(r.Body)
			r.Body = io.NopCloser(strings.NewReader(change(r, string(text))))
		}
		upstream.ServeHTTP(w, r)
	}
}

func asLatin1(text string) string {
	var read []rune
	for _, c := range []byte(text) {
		read = append(read, rune(c))
	}
	return string(read)
}

func TestRDF4JKeepsTheContract(t *testing.T) {
	upstream := changingUpdates(newMemoryStore(t, true), func(r *http.Request, text string) string {
		if !strings.HasSuffix(r.Header.Get("Content-Type"), "; charset=UTF-8") {
			return asLatin1(text)
		}
		return text
	})
	address := serve(t, func(w http.ResponseWriter, r *http.Request) {
		if r.Method == http.MethodGet || r.URL.Query().Get("infer") != "false" {
			t.Errorf("%s %s would export the repository, or take in inferred triples", r.Method, r.URL)
		}
		upstream(w, r)
	}) + "/repositories/archive"
	testContract(t, connect(t, Options{QueryURL: address, UpdateURL: address + "/statements", Credentials: userAndPassword}))
}

func TestQLeverKeepsTheContract(t *testing.T) {
	upstream := changingUpdates(newMemoryStore(t, true), func(_ *http.Request, text string) string { return syntax.ExpandEscapes(text) })
	address := serve(t, func(w http.ResponseWriter, r *http.Request) {
		switch kind := r.Header.Get("Content-Type"); {
		case strings.HasPrefix(kind, formType):
			http.Error(w, "a form may have no parameters in its URL", http.StatusBadRequest)
			return
		case strings.HasPrefix(kind, "application/sparql-query"):
			text, _ := io.ReadAll(r.Body)
			r.URL.RawQuery += "&query=" + url.QueryEscape(syntax.ExpandEscapes(string(text)))
		}
		upstream(w, r)
	})
	testContract(t, connect(t, Options{QueryURL: address + "?timeout=300s"}))
}

func TestFusekiIsAskedForItsUnionByName(t *testing.T) {
	upstream := newMemoryStore(t, false)
	var byName atomic.Int32
	store := connectTo(t, func(w http.ResponseWriter, r *http.Request) {
		if text := r.FormValue("query"); slices.Equal(r.Form["default-graph-uri"], []string{jenaUnion}) {
			r.Form["default-graph-uri"] = []string{sourceNamed("a").Graph, sourceNamed("b").Graph, ownNamespace + "catalogue"}
			byName.Add(int32(strings.Count(text, "SUM")))
		}
		upstream.ServeHTTP(w, r)
	})
	if sharedTriplesCountOnce(t, store); byName.Load() != 2 {
		t.Errorf("%d totals of 2 named the union", byName.Load())
	}
}

func TestOxigraphIsNotToldOfItsUnionBesideGraphs(t *testing.T) {
	upstream, _ := loadedStore(t)
	store := connect(t, Options{QueryURL: serve(t, func(w http.ResponseWriter, r *http.Request) {
		if (r.FormValue("default-graph-uri") != "") == r.URL.Query().Has("union-default-graph") {
			http.Error(w, "give one or the other", http.StatusBadRequest)
			return
		}
		upstream.ServeHTTP(w, r)
	}) + "?union-default-graph"})
	expectAnswer(t, backend.OnlyGraphs(store, []string{sourceNamed("a").Graph}), totalByLabel, "Boxes 2")
}

func TestWhatWouldFailAgainIsNotRepeated(t *testing.T) {
	for _, c := range []struct {
		status         int
		body           string
		query, inALoad int32
		timeout        bool
	}{
		{503, "Query timed out", 1, 1, true},
		{503, "<html><p>Query evaluation took too long", 1, 1, true},
		{429, `{"exception": "Sort was canceled", "status": "ERROR"}`, 1, 1, true},
		{500, `{"code":"TimeLimitExceededException"}`, 1, 1, true},
		{500, `{"code":"ConcurrentModificationException"}`, 1, 8, false},
		{500, "the disk is full", 1, 3, false},
		{429, "slow down", 4, 8, false},
		{400, `near "took too long"`, 1, 1, false},
	} {
		var requests atomic.Int32
		refuse := func(w http.ResponseWriter, _ *http.Request) {
			requests.Add(1)
			w.Header().Set("Content-Type", http.DetectContentType([]byte(c.body)))
			w.WriteHeader(c.status)
			fmt.Fprint(w, c.body)
		}
		_, err := ask(t.Context(), answering(t, refuse), markedSelect)
		if failure, ok := errors.AsType[*backend.UpstreamError](err); !ok || failure.Timeout != c.timeout || failure.Status != c.status || requests.Swap(0) != c.query {
			t.Errorf("%+v: a query gave %v", c, err)
		}
		if err := connectTo(t, refuse).run(t.Context(), script{"CLEAR ALL"}); err == nil || requests.Load() != c.inALoad {
			t.Errorf("%+v: a load gave %v after %d requests", c, err, requests.Load())
		}
	}
}

func TestClientIsNotBlamedForRicographsOwnQuery(t *testing.T) {
	store := connectTo(t, func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusBadRequest) })
	_, err := ask(t.Context(), store, "ASK {}")
	if failure, ok := errors.AsType[*backend.UpstreamError](err); !ok || failure.Status != 0 {
		t.Errorf("got %#v", err)
	}
}

func TestNeptunesFailureAfterSuccess(t *testing.T) {
	trailers := func(w http.ResponseWriter, r *http.Request) {
		fmt.Fprint(w, wholeResults)
		if w.(http.Flusher).Flush(); r.Header.Get("TE") == "trailers" {
			w.Header().Set(http.TrailerPrefix+"X-Neptune-Status", "500 MemoryLimitExceededException")
		}
	}
	inBody := func(w http.ResponseWriter, _ *http.Request) {
		fmt.Fprint(w, `[{"type":"UpdateEvent"}`+"\n"+`{"code":"MemoryLimitExceededException","detailedMessage":"too much"}`)
	}
	for _, handler := range []http.HandlerFunc{trailers, inBody} {
		expectError(t, connectTo(t, handler).Update(t.Context(), backend.Request{Text: "CLEAR ALL"}), "did not finish", "MemoryLimitExceeded")
	}
	_, err := ask(t.Context(), answering(t, trailers), markedSelect)
	expectError(t, err, "MemoryLimitExceeded")
}

// without leaves out the operations of an update that hold a text.
func without(part string) func(*http.Request, string) string {
	return func(_ *http.Request, text string) string {
		operations := strings.Split(strings.TrimPrefix(text, prologue), " ;\n")
		return prologue + strings.Join(slices.DeleteFunc(operations, func(operation string) bool { return strings.Contains(operation, part) }), " ;\n")
	}
}

func TestSuccessThatChangedSomethingElseFailsTheLoad(t *testing.T) {
	for name, c := range map[string]struct {
		change      func(*http.Request, string) string
		want, total string
	}{
		"nothing applied": {without(""), "left as it was", "Boxes 2"},
		"garbled":         {func(_ *http.Request, text string) string { return asLatin1(text) }, "garbles text", "Boxes 2"},
		"replacement ignored": {func(_ *http.Request, text string) string {
			if strings.Contains(text, "own:unsettled") {
				return ""
			}
			return text
		}, "does not hold it", "Boxes 2"},
		"old graph kept":  {without("DROP SILENT"), "holds 23 triples of it, where 17 were sent", ""},
		"part not copied": {without("?standIn own:part-1"), "where 17 were sent", ""},
		"triple lost": {func(_ *http.Request, text string) string {
			return strings.ReplaceAll(text, "\n<http://example.org/new3>", "\n#")
		}, "holds 16 triples", ""},
	} {
		t.Run(name, func(t *testing.T) {
			upstream, direct := loadedStore(t)
			moved := sourceNamed("a")
			moved.Settings = "earlier"
			check(t, must(direct.OpenWriter(t.Context(), ""))(t).Describe(t.Context(), moved))
			expectError(t, load(t.Context(), connectTo(t, changingUpdates(upstream, c.change)), "a", boxes("new", 5)), c.want)
			if total, err := ask(t.Context(), direct, totalByLabel); total != c.total || (err != nil) != (c.total == "") {
				t.Errorf("the total is %q, %v", total, err)
			}
		})
	}
}

func TestOtherChangesAreReadBack(t *testing.T) {
	upstream, _ := loadedStore(t)
	deaf := connectTo(t, changingUpdates(upstream, without("")))
	expectError(t, deaf.Update(t.Context(), backend.Request{Text: "CLEAR ALL"}), "does not apply them")
	moved := sourceNamed("a")
	moved.Settings = "other"
	expectError(t, must(deaf.OpenWriter(t.Context(), ""))(t).Describe(t.Context(), moved), "does not hold it")
	keeping := connectTo(t, changingUpdates(upstream, without("DROP SILENT")))
	expectError(t, must(keeping.OpenWriter(t.Context(), ""))(t).Drop(t.Context(), "a"), "8 triples")
}

func TestTallyAllowsForRepeatsAndSpellings(t *testing.T) {
	var sent tally
	for _, object := range []rdf.Term{rdf.String("a"), rdf.String("a"), rdf.String("b"), rdf.Typed("1.0", rdf.XSDDecimal), rdf.Typed("1.00", rdf.XSDDecimal)} {
		sent.add(rdf.Triple{Subject: rdf.IRI("a:s"), Predicate: rdf.IRI("a:p"), Object: object})
	}
	if least, most := sent.bounds(); least != 3 || most != 4 {
		t.Errorf("got %d to %d", least, most)
	}
}
