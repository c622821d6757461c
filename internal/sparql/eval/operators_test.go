package eval

import (
	"slices"
	"strings"
	"testing"

	"github.com/ricograph/ricograph/internal/sparql/algebra"
	"github.com/ricograph/ricograph/internal/sparql/results"
	"github.com/ricograph/ricograph/internal/sparql/syntax"
)

const sampleData = `
	:fonds :title "Papers"@en ; :metres 2.50 ; :note [ :text "damp" ] .
	:series :in :fonds ; :metres 1 .
	:file :in :series ; :metres 0.25 .
	:item :in :file ; :title "Letter" .
	:x :next :y . :y :next :z . :z :next :x .
	GRAPH :g { :file :in :series . :g :about :g . :other :metres 1.0 }
	GRAPH :h { :file :in :series }`

type example struct{ name, query, want string }

// check runs each example with the optimiser on and off. Rows are separated by "|".
func check(t *testing.T, options Options, examples []example) {
	t.Helper()
	data := load(t, sampleData)
	for _, e := range examples {
		for _, options.Unoptimised = range []bool{false, true} {
			if got := strings.Join(lines(t, data, e.query, options), "|"); got != e.want {
				t.Errorf("%s (unoptimised: %t)\n got %s\nwant %s", e.name, options.Unoptimised, got, e.want)
			}
		}
	}
}

func TestJoins(t *testing.T) {
	check(t, Options{}, []example{
		{"chain", `SELECT ?a ?c { ?a :in ?b . ?b :in ?c }`, "file fonds|item series"},
		{"repeated variable", `SELECT ?a { ?a ?p ?a }`, "g"},
		{"unknown term", `SELECT ?a { ?a :in :absent }`, ""},
		{"empty group", `SELECT (1 AS ?n) {}`, "1"},
		{"terms, not values", `SELECT ?a { ?a :metres 1 }`, "series"},
		{"union keeps repeats", `SELECT ?a { { ?a :in :fonds } UNION { ?a :metres 1 } }`, "series|series"},
		{"values with UNDEF", `SELECT ?a ?b { ?a :in ?b VALUES (?a ?b) { (:item UNDEF) (UNDEF :fonds) (:file :x) } }`, "item file|series fonds"},
		{"computed term joins", `SELECT ?a { BIND(2 - 1 AS ?m) ?a :metres ?m }`, "series"},
		{"failed bind", `SELECT ?a ?m { BIND(1/0 AS ?m) ?a :metres ?m ; :in :fonds }`, "series 1"},
		{"ask", `ASK { :item :in ?b }`, "true"},
		{"ask in vain", `ASK { :fonds :in ?b }`, ""},
	})
}

func TestScopes(t *testing.T) {
	check(t, Options{}, []example{
		{"optional", `SELECT ?a ?t { ?a :in ?b OPTIONAL { ?a :title ?t } }`, "file -|item Letter|series -"},
		{"optional sees the left", `SELECT ?a ?m { ?a :in ?b OPTIONAL { ?b :metres ?m FILTER(?a = :file) } }`, "file 1|item -|series -"},
		{"nested filter does not", `SELECT ?a { ?a :in ?b { FILTER(BOUND(?a)) } }`, ""},
		{"nested optional", `SELECT ?a ?b { ?a :in :fonds OPTIONAL { ?b :in :series OPTIONAL { ?a :in :file } } }`, "series -"},
		{"optional before a join", `SELECT ?t { OPTIONAL { :item :title ?t } :fonds :title ?t }`, ""},
		{"minus", `SELECT ?a { ?a :in ?b MINUS { ?a :metres ?m } }`, "item"},
		{"minus with nothing shared", `SELECT ?a { ?a :in :fonds MINUS { ?b :metres ?m } }`, "series"},
		{"minus with nothing bound", `SELECT ?a { ?a :in ?b OPTIONAL { ?a :title ?t } MINUS { ?c :title ?t } }`, "file|series"},
		{"not exists with nothing shared", `SELECT ?a { ?a :in :fonds FILTER NOT EXISTS { ?b :metres ?m } }`, ""},
		{"exists reaches inner filters", `SELECT ?a { ?a :metres ?m FILTER NOT EXISTS { { ?b :metres ?n FILTER(?n > ?m) } } }`, "fonds"},
		{"sub-query hides", `SELECT ?a { ?a :in :fonds { SELECT ?m { ?a :metres ?m ; :title ?t } } }`, "series"},
		{"limit comes before the join", `SELECT ?a { ?a :in ?b { SELECT ?a { ?a :metres ?m } ORDER BY DESC(?m) LIMIT 1 } }`, ""},
	})
}

func TestPaths(t *testing.T) {
	check(t, Options{}, []example{
		{"ancestors", `SELECT ?b { :item :in+ ?b }`, "file|fonds|series"},
		{"descendants", `SELECT ?a { ?a :in* :series }`, "file|item|series"},
		{"cycle", `SELECT ?b { :x :next+ ?b }`, "x|y|z"},
		{"on a cycle", `SELECT ?a { ?a (:next|:in)+ ?a }`, "x|y|z"},
		{"at most one step", `SELECT ?b { :item :in? ?b }`, "file|item"},
		{"two steps at a time", `SELECT ?b { :item (:in/:in)* ?b }`, "item|series"},
		{"no steps from an unknown constant", `SELECT ?b { :absent :in* ?b }`, "absent"},
		{"no steps from an unknown value", `SELECT ?b { VALUES ?a { :absent :fonds } ?a :in* ?b }`, "fonds"},
		{"alternatives keep repeats", `SELECT ?b { :item :in|:in ?b }`, "file|file"},
		{"negated", `SELECT ?b { :series !(:metres|^:title) ?b }`, "file|fonds"},
		{"nearest statement wins", `SELECT ?a { ?a :metres ?m FILTER NOT EXISTS { ?a :in+/:metres ?n } }`, "fonds|other"},
		{"test on a cycle", `SELECT ?a { ?a :next ?b FILTER EXISTS { ?a :next+ ?c . ?c :next :x } }`, "x|y|z"},
	})
}

func TestGraphs(t *testing.T) {
	check(t, Options{}, []example{
		{"union has no repeats", `SELECT ?a { ?a :in :series }`, "file"},
		{"each named graph", `SELECT ?g { GRAPH ?g { ?a :in :series } }`, "g|h"},
		{"names", `SELECT ?g { GRAPH ?g {} }`, "g|h"},
		{"not a graph", `SELECT ?g { VALUES ?g { :g :file } GRAPH ?g {} }`, "g"},
		{"name within", `SELECT ?g { GRAPH ?g { ?g ?p ?o } }`, "g"},
		{"count in each", `SELECT ?g ?n { GRAPH ?g { SELECT (COUNT(*) AS ?n) { ?a :metres ?m } } }`, "g 1|h 0"},
		{"from merges", `SELECT ?a FROM :g FROM :h { ?a :in ?b }`, "file"},
		{"from leaves no named graphs", `SELECT ?g FROM :g { GRAPH ?g { ?a ?p ?b } }`, ""},
		{"from named leaves no default", `SELECT ?g FROM NAMED :h { { ?a :in ?b } UNION { GRAPH ?g { ?a :in ?b } } }`, "h"},
	})
	check(t, Options{UnnamedDefaultGraph: true}, []example{{"unnamed default", `SELECT ?a { ?a :metres ?m }`, "file|fonds|series"}})
}

func TestAggregates(t *testing.T) {
	check(t, Options{}, []example{
		{"exact", `SELECT (SUM(?m) AS ?s) (AVG(?m) AS ?v) (MIN(?m) AS ?l) (MAX(?m) AS ?h) { ?a :metres ?m }`, "4.75 1.1875 0.25 2.50"},
		{"beyond 64 bits", `SELECT (SUM(?n) AS ?s) { VALUES ?n { 9223372036854775807 999999999999999999 0.5 } }`, "10223372036854775806.5"},
		{"no rows", `SELECT (COUNT(*) AS ?n) (SUM(?m) AS ?s) (MAX(?m) AS ?h) (GROUP_CONCAT(?m) AS ?c) { ?a :absent ?m }`, "0 0 - "},
		{"no groups", `SELECT (COUNT(*) AS ?n) { ?a :absent ?m } GROUP BY ?a`, ""},
		{"unbound", `SELECT (SUM(?m) AS ?s) (COUNT(?m) AS ?n) { ?a :in ?b OPTIONAL { ?a :metres ?m } }`, "- 2"},
		{"distinct in each group", `SELECT ?k (COUNT(DISTINCT ?v) AS ?n) { VALUES (?k ?v) { (1 1) (2 1) (2 1) (2 2) (1 1) } } GROUP BY ?k`, "1 1|2 2"},
		{"having", `SELECT ?p { ?a ?p ?b } GROUP BY ?p HAVING (COUNT(*) > 3)`, "metres"},
		{"by expression", `SELECT ?big (COUNT(*) AS ?n) { ?a :metres ?m } GROUP BY (?m >= 1 AS ?big)`, "false 1|true 3"},
		{"concatenation", `SELECT (GROUP_CONCAT(?t; SEPARATOR=", ") AS ?c) { VALUES ?t { "" "a" 1 } }`, ", a, 1"},
		{"sample", `SELECT (SAMPLE(?t) AS ?s) { ?a :in ?b OPTIONAL { ?a :title ?t } }`, "Letter"},
	})
}

func TestModifiers(t *testing.T) {
	check(t, Options{}, []example{
		{"equal values tie", `SELECT ?a { ?a :metres ?m } ORDER BY DESC(?m) ?a`, "fonds|other|series|file"},
		{"unbound first", `SELECT ?a { ?a :in ?b OPTIONAL { ?a :metres ?m } } ORDER BY ?m`, "item|file|series"},
		{"by expression, sliced", `SELECT ?a { ?a :metres ?m } ORDER BY (-?m) ?a OFFSET 1 LIMIT 2`, "other|series"},
		{"distinct after a hidden key", `SELECT DISTINCT ?k { VALUES (?k ?v) { (1 9) (2 2) (1 1) (1 0) } } ORDER BY ?v LIMIT 2`, "1|2"},
		{"limit zero", `SELECT ?a { ?a ?p ?b } LIMIT 0`, ""},
		{"huge slice", `SELECT ?a { ?a :in ?b } ORDER BY ?a OFFSET 2 LIMIT 9223372036854775807`, "series"},
	})
}

func TestExpressions(t *testing.T) {
	check(t, Options{}, []example{
		{"errors in logic", `SELECT (?u || true AS ?a) (?u && false AS ?b) (?u || false AS ?c) (!?u AS ?d) {}`, "true false - -"},
		{"equality of values", `SELECT ?a { ?a :metres ?m FILTER(?m = 1) }`, "other|series"},
		{"in", `SELECT (1 IN (?u, 1.0) AS ?a) (1 IN (?u, 2) AS ?b) (?u NOT IN () AS ?c) {}`, "true - true"},
		{"lexical forms survive", `SELECT (STR(?m) AS ?a) (COALESCE(?u, ?m) AS ?b) (STR(IF(true, ?m, 0)) AS ?c) { :fonds :metres ?m }`, "2.50 2.50 2.50"},
		{"unknown function", `SELECT (:f(1) AS ?a) {}`, "-"},
		{"fresh for each row", `SELECT (COUNT(DISTINCT ?u) AS ?n) { ?a :in ?b BIND(UUID() AS ?u) }`, "3"},
		{"fresh once", `SELECT (COUNT(DISTINCT ?u) AS ?n) { ?a :in ?b { BIND(UUID() AS ?u) } }`, "1"},
		{"named blank nodes", `SELECT (COUNT(DISTINCT ?u) AS ?n) { ?a :in ?b BIND(BNODE("n") AS ?u) BIND(BNODE("n") AS ?v) FILTER(?u = ?v) }`, "3"},
	})
}

func TestGraphForms(t *testing.T) {
	check(t, Options{}, []example{
		{"no repeats", `CONSTRUCT { :all :have ?p } { ?a ?p ?b FILTER(?p = :in) }`, "all have in"},
		{"short form", `CONSTRUCT WHERE { ?a :in :series }`, "file in series"},
		{"illegal and unbound triples", `CONSTRUCT { ?m :of ?a . ?a ?m 1 . ?a :p ?u . ?a :is :ok } { ?a :metres ?m ; :in :fonds }`, "series is ok"},
		{"fresh blank nodes", `CONSTRUCT { [] :p 1 } { ?a :in ?b }`, "_ p 1|_ p 1|_ p 1"},
		{"describe follows blank nodes", `DESCRIBE :fonds`, "_ text damp|fonds metres 2.50|fonds note _|fonds title Papers"},
		{"describe once", `DESCRIBE ?a :file :absent { ?a :in :series }`, "file in series|file metres 0.25"},
	})
}

func TestWhereReadsTheGraphsOfAnUpdate(t *testing.T) {
	for text, want := range map[string]string{
		`DELETE { ?a :p 1 } WHERE { ?a :metres [] }`:                               "file|fonds|other|series",
		`WITH :g DELETE { ?a :p 1 } WHERE { ?a :metres [] }`:                       "other",
		`WITH :g DELETE { ?a :p 1 } WHERE { GRAPH :h { ?a :in [] } }`:              "file",
		`WITH :g DELETE { ?a :p 1 } USING :h WHERE { ?a :in|:metres [] }`:          "file",
		`DELETE { ?a :p 1 } USING NAMED :g WHERE { GRAPH :h { ?a :in|:metres []}}`: "",
	} {
		update, err := syntax.ParseUpdate(text, syntaxOptions)
		if err != nil {
			t.Fatal(err)
		}
		result, err := Where(t.Context(), load(t, sampleData), update.Operations[0].(*algebra.Modify), Options{})
		if err != nil {
			t.Fatal(err)
		}
		rows, err := results.Collect(result)
		if got := strings.Join(slices.Sorted(slices.Values(linesOf(rows))), "|"); got != want || err != nil {
			t.Errorf("%s\n got %s, %v\nwant %s", text, got, err, want)
		}
	}
}
