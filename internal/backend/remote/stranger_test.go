package remote

import (
	"cmp"
	"errors"
	"net/http"
	"strings"
	"sync"
	"testing"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/sparql"
	"github.com/ricograph/ricograph/internal/sparql/federation"
)

// recorder keeps the credentials and the form of each query that reaches a store.
type recorder struct {
	mutex sync.Mutex
	seen  strings.Builder
}

func record(t *testing.T) (*recorder, string) {
	upstream, _ := loadedStore(t)
	log := &recorder{}
	return log, serve(t, func(w http.ResponseWriter, r *http.Request) {
		text := r.FormValue("query")
		log.mutex.Lock()
		log.seen.WriteString(r.Header.Get("Authorization") + " " + text + strings.Join(r.Form["default-graph-uri"], " ") + "\n")
		log.mutex.Unlock()
		upstream.ServeHTTP(w, r)
	})
}

func (r *recorder) take() string {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	defer r.seen.Reset()
	return r.seen.String()
}

// notStandard gives, for each query, what its refusal must name.
var notStandard = map[string]string{
	`SELECT (bif:length("a") AS ?n) {}`:                                       "bif:length",
	`SELECT (<bif:length>("a") AS ?n) {}`:                                     "bif:length",
	`SELECT (<\u0062if:length>("a") AS ?n) {}`:                                "bif:length",
	`BASE <bif:> ASK { FILTER (<length>(1)) }`:                                "length",
	`PREFIX xsd: <sql:> ASK { FILTER (xsd:integer(1)) }`:                      "sql:integer",
	`SELECT * { ?s ?p ?o } ORDER BY <http://example.org/f>(?o)`:               "http://example.org/f",
	`SELECT (SUM(xsd:other(?o)) AS ?n) { ?s ?p ?o }`:                          "other",
	`SELECT ?k { ?s ?p ?o } GROUP BY (sql:f(?o) AS ?k)`:                       "sql:f",
	`SELECT ?s { ?s ?p ?o } GROUP BY ?s HAVING (sql:f(?s))`:                   "sql:f",
	`ASK { FILTER NOT EXISTS { { SELECT (STR(sql:f()) AS ?n) {} } } }`:        "sql:f",
	`ASK { ?s ?p ?o . ?o bif:contains "box" }`:                                "bif:contains",
	`ASK { ?s (rdfs:label|<BIF:contains>)+ "box" }`:                           "BIF:contains",
	`ASK { VALUES ?p { <http://jena.apache.org/ARQ/property#str> } ?s ?p 1 }`: "property#str",
	`CONSTRUCT { ?s ?p "a"^^<bif:length> } { ?s ?p ?o }`:                      "bif:length",
}

func TestStrangerIsLentNoFunction(t *testing.T) {
	log, address := record(t)
	stranger := backend.ForStranger(t.Context())
	for _, options := range []Options{
		{QueryURL: address, Credentials: bearer}, {QueryURL: withUser(t, address)}, {QueryURL: address + "?access-token=a"},
		{QueryURL: address, ReaderCredentials: bearer}, {QueryURL: address, Credentials: bearer, AllowedFunctions: []string{"bif:upper"}},
	} {
		store := connect(t, options)
		for query, name := range notStandard {
			_, err := ask(stranger, store, query)
			expectError(t, err, name, "--allow-function PREFIX")
			if sent := log.take(); sent != "" {
				t.Errorf("%s: sent %s", query, sent)
			}
		}
		err := store.View(stranger, func(view backend.Reader) error {
			_, err := ask(stranger, view, `ASK { FILTER (<bif:length>("a")) }`)
			return err
		})
		if log.take(); !errors.Is(err, federation.ErrNotAllowed) {
			t.Errorf("in a view: got %v", err)
		}
	}
}

func TestFunctionsThatAreNotLentPass(t *testing.T) {
	log, address := record(t)
	const query = `ASK { FILTER (<bif:length>("a")) }`
	stranger := backend.ForStranger(t.Context())
	must(ask(t.Context(), connect(t, Options{QueryURL: address, Credentials: bearer}), query))(t)
	must(ask(stranger, connect(t, Options{QueryURL: address + "?timeout=5"}), query))(t)
	if sent := log.take(); strings.Count(sent, query) != 2 {
		t.Errorf("with the token, or with no credentials, the query should go as written: %s", sent)
	}
	allowing := connect(t, Options{QueryURL: address, Credentials: bearer, AllowedFunctions: []string{"bif:len"}})
	must(ask(stranger, allowing, `ASK { FILTER (bif:length("a")) }`))(t)
	_, err := ask(stranger, allowing, `ASK { FILTER (<bif:length(1)+upper>("a")) }`)
	expectError(t, err, "--allow-function")
}

// standardQueries hold each sort of token, and have the answers given on a store with boxes("old", 2).
var standardQueries = map[string]string{
	totalByLabel: "Boxes 2",
	`SELECT (xsd:integer("4") -1 AS ?n) (xsd:string(1.5) AS $text) {}`:                                                       "3 1.5",
	"PREFIX bif: <" + rdf.XSD + "> SELECT (bif:integer('7') AS ?n) {} # \\u000A bif:length":                                  "7",
	`BASE <http://example.org/> ASK { <old0> rico:hasExtent _:e.1 . _:e.1 rico:quantity ?n FILTER (?n<2 && TRUE) }`:          "true",
	`SELECT (COUNT(*) AS ?n) { <http://example.org/old0> rico:hasExtent?/rico:hasExtentType [ rdfs:label """Boxes"""@en ] }`: "1",
	`SELECT ?text { BIND ("a\u0022b\\u0022 # c" AS ?text) }`:                                                                 `a"b\u0022 # c`,
}

func TestStrangersQueryGoesInPlainWords(t *testing.T) {
	log, address := record(t)
	store := connect(t, Options{QueryURL: address, Credentials: bearer})
	for query, want := range standardQueries {
		if got := must(ask(backend.ForStranger(t.Context()), store, query))(t); got != want {
			t.Errorf("%s: got %q, want %q", query, got, want)
		}
	}
	if sent := log.take(); strings.Contains(sent, "bif") {
		t.Errorf("a store could read a prefix or a comment its own way: %s", sent)
	}
}

func TestStrangerCannotMakeTheStoreFetch(t *testing.T) {
	log, address := record(t)
	elsewhere := serve(t, func(http.ResponseWriter, *http.Request) { t.Error("the address was fetched") })
	store := connect(t, Options{QueryURL: address, Credentials: bearer})
	store.engine = must(sparql.New(sparql.Options{AllowedHosts: []string{"127.0.0.1"}}))(t)
	stranger, source := backend.ForStranger(t.Context()), []string{sourceNamed("a").Graph}
	for _, request := range []backend.Request{
		{Text: "ASK FROM <" + elsewhere + "> {}"}, {Text: "ASK FROM NAMED <" + elsewhere + "> {}", DefaultGraphs: source},
		{DefaultGraphs: []string{elsewhere}}, {NamedGraphs: []string{elsewhere}}, {Text: "ASK { SERVICE <" + elsewhere + "> {} }"},
	} {
		request.Text = cmp.Or(request.Text, "ASK {}")
		if _, err := store.Query(stranger, request); !errors.Is(err, federation.ErrNotAllowed) || strings.Contains(log.take(), elsewhere) {
			t.Errorf("%+v: got %v", request, err)
		}
	}
	testDatasetsOfAStranger(t, store)
	if err := store.Update(stranger, backend.Request{Text: "CLEAR ALL"}); !errors.Is(err, federation.ErrNotAllowed) {
		t.Errorf("an update: got %v", err)
	}
}

// testDatasetsOfAStranger takes a store with source "a", of two boxes.
func testDatasetsOfAStranger(t *testing.T, store *Backend) {
	for _, other := range []string{testBase + "corrections", "urn:other"} {
		dataset, stranger := backend.OnlyGraphs(store, []string{sourceNamed("a").Graph, other}), backend.ForStranger(t.Context())
		_, err := ask(stranger, dataset, totalByLabel)
		expectError(t, err, "has no graph <"+other)
		check(t, store.Update(t.Context(), backend.Request{Text: "INSERT DATA { GRAPH <" + other + "> { <a:s> <a:p> 1 } }"}))
		if got := must(ask(stranger, dataset, totalByLabel))(t); got != "Boxes 2" {
			t.Errorf("beside %s: got %q", other, got)
		}
		check(t, store.Update(t.Context(), backend.Request{Text: "DROP SILENT GRAPH <" + other + ">"}))
	}
}

func TestReadersHaveTheirOwnCredentials(t *testing.T) {
	log, address := record(t)
	store := connect(t, Options{QueryURL: address, Credentials: Credentials{Token: "owner"}, ReaderCredentials: Credentials{Token: "reader"}})
	for _, who := range []struct{ sent, kept string }{{"reader", "owner"}, {"owner", "reader"}} {
		ctx := t.Context()
		if who.sent == "reader" {
			ctx = backend.ForStranger(ctx)
		}
		must(ask(ctx, store, totalByLabel))(t)
		must(store.Sources(ctx))(t)
		must(store.Base(ctx))(t)
		check(t, store.View(ctx, func(view backend.Reader) error { _, err := view.Sources(ctx); return err }))
		if sent := log.take(); !strings.Contains(sent, "Bearer "+who.sent) || strings.Contains(sent, "Bearer "+who.kept) {
			t.Errorf("for the %s: sent %s", who.sent, sent)
		}
	}
}
