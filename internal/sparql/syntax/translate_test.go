package syntax_test

import (
	"fmt"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/sparql/algebra"
	"github.com/ricograph/ricograph/internal/sparql/syntax"
)

var options = syntax.Options{Prefixes: []rdf.Prefix{{Name: "", Namespace: "x:"}, {Name: "other", Namespace: "y:"}}}

var serialNumbers = regexp.MustCompile(`#\d+`)

func mustParse(t *testing.T, text string) *algebra.Query {
	t.Helper()
	query, err := syntax.ParseQuery(text, options)
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return query
}

// sketch writes a pattern as Name(its own details, its expressions, its children).
func sketch(pattern algebra.Pattern) string {
	var parts []string
	switch p := pattern.(type) {
	case *algebra.BGP:
		parts = append(parts, strings.Trim(fmt.Sprint(p.Triples), "[]"))
	case *algebra.PathPattern:
		parts = append(parts, fmt.Sprint(p.Subject, p.Path, p.Object))
	case *algebra.Project:
		parts = append(parts, fmt.Sprint(p.Variables))
	case *algebra.Group:
		parts = append(parts, fmt.Sprint(p.Keys))
	case *algebra.Extend:
		parts = append(parts, p.Variable.String())
	case *algebra.Slice:
		parts = append(parts, fmt.Sprint(p.Offset, p.Limit))
	}
	for _, expression := range algebra.Expressions(pattern) {
		parts = append(parts, expression.String())
	}
	for _, child := range algebra.Children(pattern) {
		parts = append(parts, sketch(child))
	}
	return reflect.TypeOf(pattern).Elem().Name() + "(" + serialNumbers.ReplaceAllString(strings.Join(parts, ", "), "") + ")"
}

func TestTranslation(t *testing.T) {
	for text, want := range map[string]string{
		`ASK { ?a :p ?b FILTER(?x) ?b :q ?c FILTER(?y) }`: `Filter((?x && ?y), BGP({?a <x:p> ?b} {?b <x:q> ?c}))`,
		`ASK { OPTIONAL { ?a :p ?b FILTER(?x) } }`:        `LeftJoin(?x, BGP(), BGP({?a <x:p> ?b}))`,
		`ASK { OPTIONAL { { ?a :p ?b FILTER(?x) } } }`:    `LeftJoin(BGP(), Filter(?x, BGP({?a <x:p> ?b})))`,
		`ASK { ?a ^:p/:q* [] }`:                           `Join(BGP({_:step <x:p> ?a}), PathPattern(_:step (<x:q>*) _:node))`,
		`ASK { ?a !(:p|^:q) ?b }`:                         `PathPattern(?a (!(<x:p>)|(^!(<x:q>))) ?b)`,
		`ASK { {} UNION {} UNION {} MINUS {} }`:           `Minus(Union(BGP(), BGP(), BGP()), BGP())`,
		`ASK { FILTER(?a - ?b * -?c NOT IN (?d)) }`:       `Filter(!(((?a - (?b * -(?c))) IN (?d))), BGP())`,
		`ASK { FILTER isUri(uri(?a)) }`:                   `Filter(ISIRI(IRI(?a)), BGP())`,
		`ASK { ?\u0061 :\u0070 :a\.b.c\.. }`:              `BGP({?a <x:p> <x:a.b.c.>})`,
		`ASK {} OFFSET 2 LIMIT 99999999999999999999`:      `Slice(2 9223372036854775807, BGP())`,

		`ASK { FILTER(?a -1*?b) }`:                         `Filter((?a - ("1"^^<` + rdf.XSDInteger + `> * ?b)), BGP())`,
		`SELECT * { ?z ^:p [ :q ?a ] }`:                    `Project([?z ?a], BGP({_:node <x:q> ?a} {_:node <x:p> ?z}))`,
		`SELECT DISTINCT ?a {} ORDER BY ?b LIMIT 1`:        `Slice(0 1, Distinct(Project([?a], OrderBy(?b, BGP()))))`,
		`SELECT ?a ?a { MINUS { ?b ?b ?b } } VALUES ?a {}`: `Project([?a], Join(Minus(BGP(), BGP({?b ?b ?b})), Values()))`,
		`SELECT (SUM(?v) AS ?n) {} GROUP BY STR(?k) HAVING SUM(?v)`: `Project([?n], Extend(?n, _:sum, Filter(_:sum, ` +
			`Group([_:key], ?v, Extend(_:key, STR(?k), BGP())))))`,
	} {
		if got := sketch(mustParse(t, text).Pattern); got != want {
			t.Errorf("%s\n got %s\nwant %s", text, got, want)
		}
	}
}

func TestTermsComeBackAsWritten(t *testing.T) {
	pieces := rapid.SampledFrom([]string{`\`, `"`, `'`, `u0022`, `\u005C`, `U00000022`, "\n", "\x00", "}", "#", "é", "\uFFFD"})
	rapid.Check(t, func(t *rapid.T) {
		text := strings.Join(rapid.SliceOf(rapid.OneOf(pieces, rapid.String())).Draw(t, "pieces"), "")
		term := rapid.SampledFrom([]rdf.Term{rdf.String(text), rdf.Text(text, "en-GB"), rdf.Typed(text, rdf.XSDDate)}).Draw(t, "term")
		query, err := syntax.ParseQuery("ASK { VALUES ?x { "+term.String()+" } }", options)
		if err != nil {
			t.Fatal(err)
		}
		if rows := query.Pattern.(*algebra.Values).Rows; len(rows) != 1 || rows[0][0] != term {
			t.Fatalf("%v came back as %v", term, rows)
		}
	})
}

func TestDeclarationWinsAndUndeclaredPrefixesAreTold(t *testing.T) {
	query := mustParse(t, `PREFIX other: <z:> ASK { :a other:b :c }`)
	if got, want := sketch(query.Pattern), `BGP({<x:a> <z:b> <x:c>})`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if !slices.Equal(query.Undeclared, options.Prefixes[:1]) {
		t.Errorf("undeclared: %v", query.Undeclared)
	}
}

func TestServiceKeepsItsTextAndWhatThatNeeds(t *testing.T) {
	const group = "{ ?a <p> ?b # note\n SERVICE <e2> { ?b other:q 1.50 } }"
	service := mustParse(t, `BASE <http://h/> PREFIX unused: <u:> ASK { SERVICE :e `+group+` }`).Pattern.(*algebra.Service)
	if got, want := service.Query(), `BASE <http://h/> PREFIX other: <y:> SELECT * WHERE `+group; got != want {
		t.Errorf("got %s\nwant %s", got, want)
	}
}

func TestWithFillsInTemplates(t *testing.T) {
	update, err := syntax.ParseUpdate(`WITH :g DELETE { ?a :p ?b GRAPH :h { ?a :p ?b } ?a :q ?b } WHERE {}`, options)
	if err != nil {
		t.Fatal(err)
	}
	var graphs []string
	for _, quad := range update.Operations[0].(*algebra.Modify).Delete {
		graphs = append(graphs, quad.Graph.Term.Value)
	}
	if want := []string{"x:g", "x:h", "x:g"}; !slices.Equal(graphs, want) {
		t.Errorf("got %v, want %v", graphs, want)
	}
}
