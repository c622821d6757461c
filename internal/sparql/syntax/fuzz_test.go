package syntax_test

import (
	"strings"
	"testing"

	"github.com/ricograph/ricograph/internal/sparql/algebra"
	"github.com/ricograph/ricograph/internal/sparql/syntax"
)

var seeds = []string{
	`BASE <http://h/> PREFIX p: <a#> SELECT DISTINCT ?s (GROUP_CONCAT(DISTINCT ?o; SEPARATOR="|") AS ?all) FROM <g> FROM NAMED p:h
	 WHERE { ?s a/^p:x*|!(p:y|^a) ?o, [ ?p (1 -2.5 3e0 true) ]; p:z+ _:b . OPTIONAL { ?s :q """long\n"""@en-GB FILTER(!BOUND(?o)) } }
	 GROUP BY ?s (STR(?o) AS ?k) HAVING(COUNT(*) > 1) ORDER BY DESC(?all) ?s LIMIT 5 OFFSET 1 VALUES (?s ?t) { (UNDEF 'x'^^:t) }`,
	`CONSTRUCT { ?s :p [] } { { SELECT * { ?s ?p $o } } UNION { GRAPH ?g { BIND(?a -1 * 2 AS ?b) } } MINUS { ?s :a\-b%20 "\u00e9" } }`,
	`ASK { SERVICE SILENT ?e { ?s other:p ?o FILTER NOT EXISTS { FILTER(?o NOT IN (1, :f(2)) || REGEX(?o, "a") && ?o <= 3) } } } # end`,
	`DESCRIBE * WHERE { ?s :p? ?o }`, `CONSTRUCT WHERE { [] :p ?o }`,
	`INSERT DATA { :s :p _:a GRAPH :g { :s :p (1) } }; DELETE DATA { :s :p 1 }; DELETE WHERE { GRAPH ?g { ?s ?p ?o } };`,
	`WITH :g DELETE { ?s :p ?o } INSERT { ?s :q [] } USING :a USING NAMED :b WHERE { SERVICE :e { ?s :p ?o } }`,
	`LOAD SILENT :a INTO GRAPH :g; CLEAR NAMED; DROP SILENT GRAPH :g; CREATE GRAPH :g; ADD DEFAULT TO :g; MOVE GRAPH :a TO :b`,
}

// FuzzParse wants a well-formed error, or else a request of which what is sent on stands by itself.
func FuzzParse(f *testing.F) {
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		text = strings.TrimLeft(text, "\uFEFF")
		if query, err := syntax.ParseQuery(text, options); err != nil {
			checkWellFormed(t, text, err)
		} else {
			checkStandsAlone(t, syntax.ParseQuery, syntax.Declarations(query.Undeclared)+text)
			checkServices(t, query.Pattern)
		}
		if update, err := syntax.ParseUpdate(text, options); err != nil {
			checkWellFormed(t, text, err)
		} else {
			checkStandsAlone(t, syntax.ParseUpdate, syntax.Declarations(update.Undeclared)+text)
		}
	})
}

func checkWellFormed(t *testing.T, text string, err error) {
	failure := syntaxError(t, text, err)
	if failure.Line < 1 || failure.Column < 1 || strings.ContainsAny(failure.Error(), "\r\n") || strings.Count(failure.Excerpt(), "\n") != 1 {
		t.Errorf("ill-formed error %q with excerpt %q", failure, failure.Excerpt())
	}
}

func checkServices(t *testing.T, pattern algebra.Pattern) {
	algebra.Walk(pattern, func(inner algebra.Pattern) bool {
		if service, ok := inner.(*algebra.Service); ok {
			checkStandsAlone(t, syntax.ParseQuery, service.Query())
		}
		return true
	})
}

func checkStandsAlone[T any](t *testing.T, parse func(string, syntax.Options) (T, error), text string) {
	if _, err := parse(text, syntax.Options{}); err != nil {
		t.Errorf("%s: %v", text, err)
	}
}

func BenchmarkParseQuery(b *testing.B) {
	b.SetBytes(int64(len(seeds[0])))
	for b.Loop() {
		if _, err := syntax.ParseQuery(seeds[0], options); err != nil {
			b.Fatal(err)
		}
	}
}
