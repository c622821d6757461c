package distinct

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
	rdfsyntax "github.com/ricograph/ricograph/internal/rdf/syntax"
	"github.com/ricograph/ricograph/internal/sparql"
	"github.com/ricograph/ricograph/internal/sparql/algebra"
	"github.com/ricograph/ricograph/internal/sparql/results"
	"github.com/ricograph/ricograph/internal/sparql/syntax"
	"github.com/ricograph/ricograph/internal/testrig/suites"
)

const prefix = "PREFIX : <a:> "

func parse(t *testing.T, text string) *algebra.Query {
	t.Helper()
	query, err := syntax.ParseQuery(text, syntax.Options{})
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	return query
}

func always(Triples) (bool, error) { return true, nil }

func TestOnlyTriplesWhoseNumberMattersAreAskedAbout(t *testing.T) {
	for text, want := range map[string]string{
		"SELECT * { ?s :p ?o FILTER EXISTS { ?s :q ?o } MINUS { ?s :r ?o } GRAPH ?g { ?s :t ?o } }": "p",
		"SELECT * { ?s :p|^:q ?o ; :r+ ?o }":                                          "p q r",
		"SELECT DISTINCT ?s { ?s :p ?o { SELECT ?s { ?s :q ?o } LIMIT 2 } }":          "q",
		"SELECT (MIN(?o) AS ?a) (COUNT(DISTINCT ?o) AS ?b) { ?s :p ?o }":              "",
		"SELECT (MIN(?n) AS ?a) { ?s :p ?o { SELECT (SUM(?o) AS ?n) { ?s :q ?o } } }": "q",
		"ASK { ?s :p ?o FILTER EXISTS { SELECT (COUNT(*) AS ?n) { ?s :q ?o } } }":     "q",
		"CONSTRUCT WHERE { ?s :p ?o }":                                                "",
		"CONSTRUCT { [] :p ?o } WHERE { ?s :p ?o }":                                   "p",
	} {
		var asked []string
		rewritten, err := Rewrite(parse(t, prefix+text), func(triples Triples) (bool, error) {
			asked = append(asked, strings.TrimPrefix(triples.Predicate.Value, "a:"))
			return false, nil
		})
		if slices.Sort(asked); strings.Join(slices.Compact(asked), " ") != want || rewritten != "" || err != nil {
			t.Errorf("%s: asked about %v, want %s; got %q, %v", text, asked, want, rewritten, err)
		}
	}
}

func answer(t *testing.T, data dataset.Dataset, text string) []string {
	t.Helper()
	engine, err := sparql.New(sparql.Options{UnionDefaultGraph: true})
	if err != nil {
		t.Fatal(err)
	}
	result, err := engine.Query(t.Context(), data, backend.Request{Text: text})
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	rows, err := results.Collect(result)
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	lines := []string{fmt.Sprint(result.Boolean, result.Variables)}
	for _, row := range rows {
		lines = append(lines, fmt.Sprint(row))
	}
	return lines
}

func TestRewriteKeepsTheAnswer(t *testing.T) {
	quads, err := rdfsyntax.ReadAll(strings.NewReader(prefix+`:a :p :b, :c ; :q :b . :b :p :d ; :n 1, 2 . :c :p :d ; :n 2 . :g { :d :n 4 }`), rdfsyntax.TriG, rdfsyntax.Options{})
	if err != nil {
		t.Fatal(err)
	}
	data := dataset.NewMemory(quads)
	for _, text := range []string{
		"SELECT ?s { ?s :p [ :n ?hidden0 ] } ORDER BY DESC(?hidden0) ?s LIMIT 4 OFFSET 1",
		"SELECT ?s ?o { ?s :p|:q ?o } ORDER BY ?s ?o",
		"SELECT ?s ?o { ?s (:p/:p)|^:q|!(:p|:n) ?o } ORDER BY ?s ?o",
		"SELECT (SUM(?n) AS ?sum) { :a :p* ?o . ?o :n ?n }",
		"SELECT (COUNT(*) AS ?count) { { :a :p :b } UNION { :a :p :b } :a :p+ ?o }",
		`SELECT ?k (GROUP_CONCAT(1; SEPARATOR="\"") AS ?all) { ?s :n ?n } GROUP BY (-?n * 2 AS ?k) HAVING (SUM(?n) NOT IN (1, 7)) ORDER BY ?k`,
		"SELECT ?s ?n { VALUES ?s { :a :b UNDEF } ?s :p ?o OPTIONAL { ?o :n ?n FILTER (?s = :a) } MINUS { ?s :n 1 } } ORDER BY ?s ?n",
		"SELECT ?s ?n { ?s :p ?o OPTIONAL { { ?o :n ?n FILTER (BOUND(?s)) } } } ORDER BY ?s",
		"SELECT (COUNT(DISTINCT *) AS ?n) (COUNT(*) AS ?m) { ?s :p [] }",
		"SELECT ?n FROM :g FROM NAMED :g { ?s :n ?n GRAPH ?g { ?s ?p ?n } }",
		"BASE <http://example.org/> SELECT (IRI('x') AS ?x) { :a :q ?o FILTER NOT EXISTS { ?o :q [] } }",
		"CONSTRUCT { ?s :total ?sum } { SELECT ?s (SUM(?n) AS ?sum) { ?s :n ?n } GROUP BY ?s ORDER BY ?s LIMIT 1 }",
		"ASK { { SELECT (COUNT(*) AS ?n) { ?s :n ?o } } FILTER (?n = 4) }",
	} {
		text = prefix + text
		rewritten, err := Rewrite(parse(t, text), always)
		if err != nil || !strings.Contains(rewritten, "SELECT DISTINCT") {
			t.Fatalf("%s: got %q, %v", text, rewritten, err)
		}
		if got, want := answer(t, data, rewritten), answer(t, data, text); !slices.Equal(got, want) {
			t.Errorf("%s\nbecame %s\nwhich gives %v, want %v", text, rewritten, got, want)
		}
	}
}

// TestRewriteKeepsTheAnswersOfW3CQueries runs each SELECT whose answer is certain over all the small data in its folder.
func TestRewriteKeepsTheAnswersOfW3CQueries(t *testing.T) {
	compared, folders := 0, map[string]dataset.Dataset{}
	err := filepath.WalkDir(suites.Path(t, "w3c"), func(path string, _ fs.DirEntry, err error) error {
		if err != nil || filepath.Ext(path) != ".rq" {
			return err
		}
		content, err := os.ReadFile(path)
		text := "BASE <http://example.org/>\n" + string(content)
		query, invalid := syntax.ParseQuery(text, syntax.Options{})
		if invalid != nil || query.Form != algebra.Select || len(query.Variables) == 0 || uncertain.MatchString(text) {
			return err
		}
		rewritten, err := Rewrite(query, always)
		if rewritten == "" {
			return err
		}
		folder := filepath.Dir(path)
		if folders[folder] == nil {
			folders[folder] = dataIn(folder)
		}
		got, want := answer(t, folders[folder], rewritten), answer(t, folders[folder], text)
		if compared++; !slices.Equal(slices.Sorted(slices.Values(got)), slices.Sorted(slices.Values(want))) {
			t.Errorf("%s became\n%s\nwhich gives %d rows, not the same %d", path, rewritten, len(got), len(want))
		}
		return nil
	})
	if err != nil || compared < 300 {
		t.Errorf("%d queries were compared: %v", compared, err)
	}
}

var uncertain = regexp.MustCompile(`(?i)SERVICE|LIMIT|OFFSET|REDUCED|SAMPLE|GROUP_CONCAT|BNODE|UUID|RAND|NOW`)

func dataIn(folder string) dataset.Dataset {
	const maxQuads = 150
	var all []rdf.Quad
	paths, _ := filepath.Glob(filepath.Join(folder, "*.ttl"))
	for _, path := range paths {
		content, _ := os.ReadFile(path)
		if !strings.Contains(string(content), "result-set#") && !strings.Contains(path, "manifest") {
			quads, _ := rdfsyntax.ReadAll(strings.NewReader(string(content)), rdfsyntax.Turtle, rdfsyntax.Options{Base: "http://example.org/"})
			all = append(all, quads...)
		}
	}
	return dataset.NewMemory(all[:min(len(all), maxQuads)])
}
