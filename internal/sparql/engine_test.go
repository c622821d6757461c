package sparql_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
	"github.com/ricograph/ricograph/internal/sparql"
	"github.com/ricograph/ricograph/internal/sparql/algebra"
	"github.com/ricograph/ricograph/internal/sparql/federation"
	"github.com/ricograph/ricograph/internal/sparql/results"
)

// titled has the title "a" in the graph x:a, and "b" in x:b.
func titled() dataset.Dataset {
	var quads []rdf.Quad
	for _, name := range []string{"a", "b"} {
		triple := rdf.Triple{Subject: rdf.IRI("x:s"), Predicate: rdf.IRI(rdf.RiCO + "title"), Object: rdf.String(name)}
		quads = append(quads, rdf.Quad{Triple: triple, Graph: rdf.IRI("x:" + name)})
	}
	return dataset.NewMemory(quads)
}

func newEngine(t *testing.T) *sparql.Engine {
	t.Helper()
	engine, err := sparql.New(sparql.Options{UnionDefaultGraph: true, AllowedHosts: []string{"allowed.test"}})
	if err != nil {
		t.Fatal(err)
	}
	return engine
}

func TestDatasetParametersReplaceFrom(t *testing.T) {
	const where = ` { ?s rico:title ?t } ORDER BY ?t`
	for want, request := range map[string]sparql.Request{
		`[["a"] ["b"]]`: {Text: `SELECT ?t` + where},
		`[["a"]]`:       {Text: `SELECT ?t FROM <x:a>` + where},
		`[["b"]]`:       {Text: `SELECT ?t FROM <x:a>` + where, DefaultGraphs: []string{"x:b"}},
		`[]`:            {Text: `SELECT ?t FROM <x:a>` + where, NamedGraphs: []string{"x:b"}},
	} {
		result, err := newEngine(t).Query(t.Context(), titled(), request)
		if err != nil {
			t.Fatal(err)
		}
		if rows, err := results.Collect(result); fmt.Sprint(rows) != want || err != nil {
			t.Errorf("%v: got %v, %v; want %s", request, rows, err, want)
		}
	}
}

func TestDatasetParametersActAsUsing(t *testing.T) {
	request := sparql.Request{Text: `INSERT { ?s rdfs:label ?t } WHERE { ?s rico:title ?t }`, DefaultGraphs: []string{"x:b"}}
	changes, err := newEngine(t).Update(t.Context(), titled(), request)
	if err != nil || len(changes.Add) != 1 || changes.Add[0].Object != rdf.String("b") {
		t.Errorf("got %v, %v", changes, err)
	}
	for _, bad := range []sparql.Request{
		{Text: `WITH <x:a> ` + request.Text, DefaultGraphs: []string{"x:b"}},
		{Text: request.Text, NamedGraphs: []string{"relative"}},
	} {
		if _, err := newEngine(t).Update(t.Context(), titled(), bad); !errors.Is(err, sparql.ErrBadDataset) {
			t.Errorf("%v: got %v", bad, err)
		}
	}
}

func TestExplain(t *testing.T) {
	plan, err := newEngine(t).Explain(t.Context(), titled(), sparql.Request{Text: `SELECT * { ?s rico:title ?t }`})
	if err != nil || !strings.Contains(plan, "title") {
		t.Errorf("got %q, %v", plan, err)
	}
}

func TestForwardDeclaresPrefixes(t *testing.T) {
	const text = `ASK { SERVICE <https://allowed.test/> { ?s rico:title "\u00e9" } }`
	request, form, err := newEngine(t).ForwardQuery(t.Context(), sparql.Request{Text: text})
	if want := "PREFIX rico: <" + rdf.RiCO + "> " + text; request.Text != want || form != algebra.Ask || err != nil {
		t.Errorf("got %q, %v, %v", request.Text, form, err)
	}
}

func TestForwardRefusesOtherHosts(t *testing.T) {
	const other = `SERVICE SILENT <http://other.test/> {}`
	for _, group := range []string{
		other,
		`SERVICE ?endpoint {}`,
		`SERVICE <http://allowed.test/> {` + other + `}`,
		`SELECT * {} ORDER BY EXISTS {` + other + `}`,
		`# \u000A ` + other + "\n",
		`FILTER("\u0022) ` + other + ` FILTER(\u0022")`,
	} {
		_, _, queryErr := newEngine(t).ForwardQuery(t.Context(), sparql.Request{Text: `ASK {` + group + `}`})
		_, updateErr := newEngine(t).ForwardUpdate(t.Context(), sparql.Request{Text: `INSERT {} WHERE {` + group + `}`})
		if !errors.Is(queryErr, federation.ErrNotAllowed) || !errors.Is(updateErr, federation.ErrNotAllowed) {
			t.Errorf("%s: got %v and %v", group, queryErr, updateErr)
		}
	}
	for text, allowed := range map[string]bool{
		`LOAD <http://allowed.test/a>`:                                   true,
		`LOAD <http://other.test/a>`:                                     false,
		`LOAD SILENT <file:///a.ttl>`:                                    false,
		`INSERT DATA { <x:s> <x:p> "\u0022quoted" }`:                     true,
		`INSERT DATA { <x:s> <x:p> "Civil Service \u0022papers\u0022" }`: true,
	} {
		if _, err := newEngine(t).ForwardUpdate(t.Context(), sparql.Request{Text: text}); (err == nil) != allowed {
			t.Errorf("%s: got %v", text, err)
		}
	}
}

func TestWarnings(t *testing.T) {
	const slip = "rico:hasExtnt is not in RiC-O 1.1; did you mean rico:hasExtent?"
	for text, want := range map[string][]string{
		`ASK { ?s rico:hasExtent "rico:nonsense" } # rico:nonsense`:      nil,
		`PREFIX rico: <x:> ASK { ?s rico:nonsense ?o }`:                  nil,
		`ASK { ?s rico:hasExtnt/rico:hasExtnt ?o }`:                      {slip},
		`PREFIX r: <` + rdf.RiCO + `> DELETE WHERE { ?s r:hasExtnt ?o }`: {slip},
		`ASK { ?s rico:hasProvenance ?o }`: {
			"rico:hasProvenance is from RiC-O 0.2; in 1.1 it is rico:hasOrganicProvenance, and a query with inference understands both",
		},
		`ASK { FILTER (REGEX(?o, "x(") || REGEX(?o, "x(", "q") || REGEX(?o, "x(", ?flags)) }`: {
			`the regular expression "x(" is malformed (missing closing )), so REGEX with it gives no value, and a FILTER drops every row`,
		},
		`ASK { FILTER (<x:near>(xsd:integer("1")) || <x:near>(2)) }`: {
			"ricograph's engine has no function <x:near>, so a FILTER with it drops every row",
		},
		`PREFIX r: <http://www.ica.org/standards/RiC/ontology#> ASK { ?s r:title r:name }`: {
			"<http://www.ica.org/standards/RiC/ontology#> is not RiC-O's namespace; did you mean <" + rdf.RiCO + ">?",
		},
	} {
		if got := sparql.Warnings(t.Context(), sparql.Request{Text: text}); !slices.Equal(got, want) {
			t.Errorf("%s: got %q, want %q", text, got, want)
		}
	}
}
