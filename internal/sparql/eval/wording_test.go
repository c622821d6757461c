package eval

import (
	"fmt"
	"strconv"
	"strings"
	"testing"
)

// TestWordingsOfAJoinTakeLinearWork counts looks at the context, of which comparing every pair would take a thousand.
func TestWordingsOfAJoinTakeLinearWork(t *testing.T) {
	const nodes, mostChecks = 2000, 300
	data := ring(nodes)
	var numbers, tests, iris []string
	for i := range nodes {
		numbers, tests = append(numbers, strconv.Itoa(i)), append(tests, fmt.Sprintf(`STR(?i) != "%d"`, i+1))
		iris = append(iris, fmt.Sprintf(`IRI(STR(:n%d))`, i))
	}
	for text, want := range map[string]int{
		`?a :number ?i . ?b :number ?j FILTER(?i = ?j)`:                                                                               nodes,
		`?a :number ?i . ?b :number ?j FILTER(?a != ?b && !(?j + 1 != ?i))`:                                                           nodes - 1,
		`?a :number ?i ; ?p ?x . ?b ?p ?y ; :number ?j FILTER(STR(?i) = STR(?j))`:                                                     2 * nodes,
		`?a :number ?i BIND(STR(?i) AS ?k) ?b :number ?j BIND(STR(?j) AS ?l) FILTER(?k = ?l)`:                                         nodes,
		`{ ?a :number ?i BIND(STR(?i) AS ?k) } { ?b :number ?j BIND(STR(?j) AS ?k) }`:                                                 nodes,
		`?a :number ?i OPTIONAL { ?b :number ?j FILTER(?i = ?j * 2) }`:                                                                nodes,
		`?a :number ?i OPTIONAL { ?b :number ?j } FILTER(?i = ?j * 2)`:                                                                nodes / 2,
		`?a :number ?i OPTIONAL { ?b :number ?j FILTER(?i = ?j * 2) } FILTER(!BOUND(?b))`:                                             nodes / 2,
		`?a :number ?i OPTIONAL { ?b :number ?j } FILTER(!BOUND(?b))`:                                                                 0,
		`?a :number ?i FILTER NOT EXISTS { ?b :number ?j FILTER(?i = ?j + 1) }`:                                                       1,
		`?a :next ?x FILTER EXISTS { ?b :number ?j FILTER(sameTerm(?b, ?x)) }`:                                                        nodes,
		`{ SELECT DISTINCT (STR(?i) AS ?k) { ?a :number ?i } } { SELECT DISTINCT (STR(?j) AS ?l) { ?b :number ?j } } FILTER(?k = ?l)`: nodes,
		`SELECT DISTINCT ?a { ?a ?p ?x . ?b ?p ?y . ?c ?p ?z }`:                                                                       nodes,
		`SELECT DISTINCT ?y { ?a ?p ?x . ?b ?p ?y . ?b :number ?j }`:                                                                  2 * nodes,
		`SELECT (COUNT(DISTINCT ?a) AS ?n) { ?a ?p ?x . ?b ?p ?y } GROUP BY ?p`:                                                       2,
		`?a :number ?i FILTER(?i NOT IN (` + strings.Join(numbers[1:], ",") + `))`:                                                    1,
		`?a :number ?i FILTER(` + strings.Join(tests, " && ") + `)`:                                                                   1,
		`?a :number ?i . ?b :number ?j FILTER(DATATYPE(?i) = DATATYPE(?j) && STR(?i) = STR(?j))`:                                      nodes,
		`?a :number ?i . ?b :number ?j FILTER(?i = ?j || ?i = ?j + 1)`:                                                                2*nodes - 1,
		`?a :number ?i . ?b :number ?j FILTER(xsd:float(?i) = ?j)`:                                                                    nodes,
		`?a :number ?i . ?b :number ?j BIND(IF(?i = ?j, 1, 0) AS ?same) FILTER(?same = 1)`:                                            nodes,
		`?a :number ?i . ?b :number ?j BIND(UUID() AS ?id) FILTER(?i = ?j)`:                                                           nodes,
		`{ SELECT DISTINCT ?i ?j { ?a :number ?i . ?b :number ?j } } FILTER(?i = ?j)`:                                                 nodes,
		`?a :next ?x OPTIONAL { ?a :number ?i } ?b :next ?y OPTIONAL { ?b :number ?j } FILTER(COALESCE(?i, ?a) = COALESCE(?j, ?b))`:   nodes,
		`?a :number ?i OPTIONAL { { SELECT (MAX(?j) AS ?k) { ?b :number ?j } GROUP BY ?b } FILTER(?i = ?k) }`:                         nodes,
		`?a ?p ?x OPTIONAL { ?b ?p ?y . ?c ?p ?z } FILTER(!BOUND(?b))`:                                                                0,
		`SELECT DISTINCT ?a { ?a ?p ?x OPTIONAL { ?b ?p ?y } { ?c ?p ?z } UNION { ?c :next ?a } }`:                                    nodes,
		`VALUES ?c { 1 } ?a :number ?i . ?b :number ?j FILTER(?i + ?c = ?j - ?c)`:                                                     nodes - 2,
		`?a :number ?i FILTER(?a IN (` + strings.Join(iris, ",") + `))`:                                                               nodes,
	} {
		if got, err := drain(&impatient{t.Context(), mostChecks}, t, data, "SELECT * { "+text+" }", Options{}); got != want || err != nil {
			t.Errorf("%.150s\ngot %d rows, %v; want %d", text, got, err, want)
		}
	}
}

func TestAValueFromBindIsNotKeptAfterItsRow(t *testing.T) {
	const pairs = `?a :number ?i . ?b :number ?j BIND(CONCAT(STR(?a), STR(?b)) AS ?k) `
	data := ring(200)
	for _, use := range []string{
		`FILTER(CONTAINS(?k, "zz"))`,
		`?c :next ?k`,
		`BIND(COALESCE(?k, "") AS ?l) FILTER(?l = "")`,
		`OPTIONAL { ?c :next ?k } FILTER(STRLEN(COALESCE(?c, ?k)) = 0)`,
		`FILTER EXISTS { ?a :next ?c FILTER(STRSTARTS(STR(?c), ?k)) }`,
	} {
		if got, err := drain(t.Context(), t, data, "SELECT * { "+pairs+use+" }", Options{MemoryLimit: 1 << 20}); got != 0 || err != nil {
			t.Errorf("%s: got %d rows, %v", use, got, err)
		}
	}
}

func TestPatternsThatTheStoreCannotMatchAreLeftOut(t *testing.T) {
	text := `SELECT * { { ?a :next ?b } UNION { ?a :absent ?b } OPTIONAL { ?a :absent+ ?c } MINUS { ?a :next :absent } FILTER NOT EXISTS { ?a :absent ?d } }`
	if plan := explain(t, ring(5), text, Options{}); strings.Count(plan, "\n") != 2 || !strings.Contains(plan, "5  Scan") {
		t.Errorf("the plan should be one scan:\n%s", plan)
	}
}
