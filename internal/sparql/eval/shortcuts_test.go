package eval

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unsafe"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
	"github.com/ricograph/ricograph/internal/sparql/results"
)

func agreesWithReference(t *testing.T, quads []rdf.Quad, text string) {
	t.Helper()
	want, ok := referenceLines(t, quads, text, Options{})
	if got := lines(t, dataset.NewMemory(quads), text, Options{}); !ok || !slices.Equal(slices.Sorted(slices.Values(got)), want) {
		t.Errorf("%s\ngot  %.200q\nwant %.200q", text, got, want)
	}
}

// BIND wants a value and so takes the general path, where IF wants a truth.
func TestTextSearchAgreesWithTheFunctions(t *testing.T) {
	data := load(t, `:s :p "Railroad", "RAILROAD"@en, "railroad"@en, "railroad", "Old railroad bridge at Z@[", "Königs-RAILROAD", "", "\u212Ailn",
		"railroad"^^:type, :railroad, 12, [], "`+strings.Repeat("X", longestSearched)+`Railroad"`)
	for _, test := range []string{"CONTAINS(%s, %s)", "STRSTARTS(%s, %s)", "STRENDS(%s, %s)", "(%s = %s)"} {
		for _, text := range []string{"?o", "STR(?o)", "LCASE(?o)", "LCASE(STR(?o))", "STR(LCASE(?o))", "?unbound"} {
			for _, sought := range []string{`"railroad"`, `"railroad"@en`, `LCASE("Z@[")`, `""`, `"kiln"`, `"12"`, `12`, `?o`} {
				condition := fmt.Sprintf(test, text, sought)
				got := lines(t, data, `SELECT ?o (IF(`+condition+`, true, false) AS ?is) { :s :p ?o }`, Options{})
				want := lines(t, data, `SELECT ?o (`+condition+` AS ?is) { :s :p ?o }`, Options{Unoptimised: true})
				if !slices.Equal(got, want) {
					t.Errorf("%s\ngot  %.40q\nwant %.40q", condition, got, want)
				}
			}
		}
	}
}

func TestLargeSortsWithTiesAndComputedKeys(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	var quads []rdf.Quad
	for i := range ticksPerCheck + 100 {
		number := rdf.Typed(strconv.Itoa(random.IntN(40)), []string{rdf.XSDInteger, rdf.XSDDecimal}[i%2])
		quads = append(quads, quad(iri("n"+strconv.Itoa(i)), iri("p"), number, rdf.Term{}))
	}
	for _, order := range []string{"DESC(?o) STR(?s)", "(?o < 20) DESC(?o + 1) ?unbound DESC(?s)"} {
		for _, slice := range []string{"LIMIT 5 OFFSET 300", "LIMIT 9000 OFFSET 4100"} {
			agreesWithReference(t, quads, "SELECT ?s { ?s :p ?o } ORDER BY "+order+" "+slice)
		}
	}
}

// counting is a dataset that counts the keys that are read from it.
type counting struct {
	dataset.Dataset
	keys int
}

type countingCursor struct {
	dataset.Cursor
	keys *int
}

func (c *counting) Cursor(order dataset.Order) dataset.Cursor {
	return countingCursor{c.Dataset.Cursor(order), &c.keys}
}

func (c countingCursor) Next() []dataset.Key {
	run := c.Cursor.Next()
	*c.keys += len(run)
	return run
}

func TestAnEarlyLimitBuildsNoTable(t *testing.T) {
	const nodes = 20_000
	data := &counting{Dataset: ring(nodes)}
	const text = `SELECT * { ?a :number ?i OPTIONAL { ?a ?p ?b . ?b :number ?j } }`
	if plan := explain(t, data, text, Options{}); !strings.Contains(plan, "HashJoin") {
		t.Fatalf("without a LIMIT the plan should store the OPTIONAL:\n%s", plan)
	}
	data.keys = 0
	// The first pattern's range comes as one run.
	if got := lines(t, data, text+" LIMIT 3", Options{}); len(got) != 3 || data.keys > nodes+100 {
		t.Errorf("%d rows from %d keys", len(got), data.keys)
	}
}

func TestASubqueryThatRunsMoreOftenThanEstimatedIsStored(t *testing.T) {
	// Each filter is guessed to pass few rows, and passes all.
	text := `SELECT (SUM(?n) AS ?total) { { SELECT ?a { ?a :number ?i ` + strings.Repeat("FILTER(?i >= 0) ", 4) + `} LIMIT 9999 }
		OPTIONAL { SELECT ?a (COUNT(*) AS ?n) { ?a :next/:next+ ?b } GROUP BY ?a } }`
	data := ring(300)
	if plan := explain(t, data, text, Options{}); !strings.Contains(plan, "Cache") || !strings.Contains(plan, "HashJoin") {
		t.Errorf("the plan should start sideways and end by hash:\n%s", plan)
	}
	if got := lines(t, data, text, Options{}); !slices.Equal(got, []string{"90000"}) {
		t.Errorf("got %v", got)
	}
}

// lending is a dataset whose borrowed text can be spoilt, as a closed store's is.
type lending struct {
	dataset.Dataset
	lent [][]byte
}

func (l *lending) Borrow(id dataset.ID) rdf.Term {
	term := l.Term(id)
	for _, text := range []*string{&term.Value, &term.Datatype, &term.Language} {
		bytes := []byte(*text)
		*text, l.lent = unsafe.String(unsafe.SliceData(bytes), len(bytes)), append(l.lent, bytes)
	}
	return term
}

func TestAnswersOutliveBorrowedText(t *testing.T) {
	plain := load(t, `:s :p "Title"@en, "1.50"^^xsd:decimal, :o`)
	const text = `SELECT ?o (STR(?o) AS ?a) (SUBSTR(?o, 2) AS ?b) (STRDT("1", DATATYPE(?o)) AS ?c) { :s :p ?o } ORDER BY ?o`
	rowsOf := func(data dataset.Dataset) [][]rdf.Term {
		result, err := Query(t.Context(), data, parse(t, text), Options{})
		if err != nil {
			t.Fatal(err)
		}
		rows, err := results.Collect(result)
		if err != nil {
			t.Fatal(err)
		}
		return rows
	}
	lender := &lending{Dataset: plain}
	got := rowsOf(lender)
	for _, bytes := range lender.lent {
		clear(bytes)
	}
	if want := rowsOf(plain); len(lender.lent) == 0 || !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestPartsThatMeetInAnEqualityAreJoinedByHash(t *testing.T) {
	const nodes = 20_000
	text := `SELECT (COUNT(*) AS ?n) { ?a :number ?i . ?b :number ?j ; :next ?c FILTER(?a != ?c && STR(?i) = STR(?j + 2)) }`
	// A cross product would look at its context a hundred thousand times.
	if _, err := drain(&impatient{t.Context(), 5000}, t, ring(nodes), text, Options{}); err != nil {
		t.Fatal(err)
	}
	if got := lines(t, ring(nodes), text, Options{}); !slices.Equal(got, []string{strconv.Itoa(nodes - 2)}) {
		t.Errorf("got %v", got)
	}
}

func TestEqualityJoinsAndLateBindsAgreeWithTheSpecification(t *testing.T) {
	defer func(usual int) { lastingValues = usual }(lastingValues)
	lastingValues = 0
	var quads []rdf.Quad
	for i, object := range []rdf.Term{
		rdf.String("1"), rdf.String("1"), rdf.Text("1", "en"), rdf.Typed("1", rdf.XSDInteger), rdf.Typed("1.0", rdf.XSDDecimal),
		rdf.Typed("0", rdf.XSDInteger), rdf.Typed("NaN", rdf.XSDDouble), rdf.Typed("1", namespace), iri("n1"), rdf.Blank("b"),
	} {
		quads = append(quads, quad(iri("n"+strconv.Itoa(i)), iri("p"), object, rdf.Term{}), quad(iri("n"+strconv.Itoa(i/2)), iri("q"), object, iri("g")))
	}
	for _, text := range []string{
		`SELECT * { ?a :p ?x . ?b :q ?y FILTER(?x = ?y) }`,
		`SELECT * { ?a :p ?x . ?b :q ?y FILTER(?a != ?b) FILTER(STR(?x) = STR(?y)) }`,
		`SELECT * { ?a :p ?x OPTIONAL { ?x :q ?z } ?b :q ?y . :n0 :p ?w FILTER(!BOUND(?z) && sameTerm(?x + 0, ?y + 0)) }`,
		`SELECT * { ?a :p ?x FILTER EXISTS { ?a :q ?y . ?c :p ?z FILTER(?y = ?z && ?c != ?a) } }`,
		`SELECT * { ?a :p ?x { ?a :q ?y . ?c :p ?z FILTER(?y = ?z) } }`,
		`SELECT * { ?a :p ?x BIND(EXISTS { ?a :q ?y BIND(isIRI(?y) AS ?u) FILTER(?u) } AS ?v) }`,
		`SELECT ?u ?v { ?a :p ?x BIND(isIRI(?x) AS ?u) BIND(!?u AS ?v) } ORDER BY DESC(?a) LIMIT 3`,
		`SELECT ?a (isIRI(?x) AS ?u) (isBlank(?x) AS ?v) { ?a :p ?x } ORDER BY DESC(?u) ?a LIMIT 3`,
		`SELECT ?a ?x { ?a :p ?x { BIND("1" AS ?x) } } ORDER BY DESC(?a) LIMIT 1`,
		`SELECT * { ?b :q ?u { SELECT ?a (?x AS ?u) { ?a :p ?x } ORDER BY ?a LIMIT 3 } }`,
	} {
		agreesWithReference(t, quads, text)
	}
}
