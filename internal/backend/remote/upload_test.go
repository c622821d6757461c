package remote

import (
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/testrig/virtuoso"
)

// testUploads loads a new source through a gateway that meddles with the upload of its graph.
func testUploads(t *testing.T, server *virtuoso.Server, direct *Backend) {
	upstream := httputil.NewSingleHostReverseProxy(must(url.Parse(strings.TrimSuffix(server.Endpoint, "/sparql")))(t))
	illFormed := rdf.Triple{Subject: rdf.IRI("urn:a"), Predicate: rdf.IRI("urn:b"), Object: rdf.Typed("abc", rdf.XSDInteger)}
	expectError(t, load(t.Context(), direct, "a", append(boxes("new", 1), illFormed)), "left as it was")
	for name, c := range map[string]struct {
		// arrives, refused and down say what becomes of the upload, of its answer, and of every later request.
		arrives, refused, down bool
		total, failure         string
	}{
		"taken":                 {arrives: true, total: "Boxes 5"},
		"refused":               {refused: true, total: "Boxes 5"},
		"its answer lost":       {arrives: true, refused: true, total: "Boxes 5"},
		"load ends before it":   {down: true, failure: "load it again"},
		"load ends after it":    {arrives: true, down: true, total: "Boxes 5", failure: "load it again"},
		"accepted, not applied": {failure: "holds 0 triples"},
	} {
		t.Run(name, func(t *testing.T) {
			var met atomic.Bool
			gateway := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
				graph := r.URL.Query().Get("graph-uri")
				switch {
				case met.Load() && c.down:
					w.WriteHeader(http.StatusForbidden)
				case graph == "" || strings.HasPrefix(graph, stagePrefix):
					upstream.ServeHTTP(w, r)
				default:
					if met.Store(true); c.arrives {
						upstream.ServeHTTP(httptest.NewRecorder(), r)
					}
					if c.refused {
						w.WriteHeader(http.StatusBadGateway)
					}
				}
			}))
			defer gateway.Close()
			store := connect(t, Options{QueryURL: gateway.URL + "/sparql-auth", Credentials: Credentials{User: virtuoso.User, Password: virtuoso.Password}})
			store.sizes = defaultSizes
			err := load(t.Context(), store, "a", slices.Repeat(boxes("new", 5), 2))
			if !met.Load() {
				t.Fatalf("nothing was uploaded: %v", err)
			}
			if c.failure == "" {
				check(t, err)
			} else {
				expectError(t, err, c.failure)
			}
			if c.arrives || c.refused || c.down {
				expectAnswer(t, direct, totalByLabel, c.total)
			}
			check(t, load(t.Context(), direct, "a", boxes("last", 2)))
			expectAnswer(t, direct, totalByLabel, "Boxes 2")
			check(t, must(direct.OpenWriter(t.Context(), ""))(t).Drop(t.Context(), "a"))
		})
	}
}
