package value

import (
	"errors"
	"os"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/syntax"
)

var (
	operators = map[string]func(a, b Value) Value{
		"+": Add, "-": Subtract, "*": Multiply, "/": Divide,
		"=": Equal, "!=": NotEqual, "<": Less, "<=": LessOrEqual, ">": Greater, ">=": GreaterOrEqual,
	}
	unaryOperators = map[string]func(Value) Value{"!": Not, "negate": Negate, "plus": Plus}
	shortDatatype  = regexp.MustCompile(`\^\^(\w+)$`)
)

// parse reads a Turtle term, in which ^^date stands for ^^xsd:date, or the word "error".
func parse(t *testing.T, source string) Value {
	t.Helper()
	if source == "error" {
		return Value{}
	}
	term, err := syntax.ParseTerm([]byte(shortDatatype.ReplaceAllString(source, "^^<"+rdf.XSD+"$1>")))
	if err != nil {
		t.Fatal(err)
	}
	return FromTerm(term)
}

func evaluate(t *testing.T, environment *Environment, name string, arguments ...Value) (Value, error) {
	t.Helper()
	if operator, found := operators[name]; found {
		return operator(arguments[0], arguments[1]), nil
	}
	if operator, found := unaryOperators[name]; found {
		return operator(arguments[0]), nil
	}
	function, found := Builtin(name)
	if !found {
		if function, found = Cast(rdf.XSD + name); !found {
			t.Fatalf("no function %s", name)
		}
	}
	return function.Call(environment, arguments)
}

func testEnvironment() *Environment {
	return NewEnvironment("http://a.example/x/", time.Date(2024, 2, 29, 1, 2, 3, 0, time.FixedZone("", 3600)), nil)
}

func TestExpressions(t *testing.T) {
	table, err := os.ReadFile("testdata/expressions.txt")
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(table)) {
		if line = strings.TrimSpace(line); line == "" || line[0] == '#' {
			continue
		}
		call, want, _ := strings.Cut(line, " => ")
		fields := strings.Split(call, " | ")
		var arguments []Value
		for _, field := range fields[1:] {
			arguments = append(arguments, parse(t, field))
		}
		got, err := evaluate(t, testEnvironment(), fields[0], arguments...)
		if reason, refused := strings.CutPrefix(want, "refused: "); refused {
			if err == nil || !strings.Contains(err.Error(), reason) {
				t.Errorf("%s: got the error %v", line, err)
			}
		} else if err != nil || got.Term() != parse(t, want).Term() {
			t.Errorf("%s: got %s, %v", line, got.Term(), err)
		}
	}
}

func TestStringsCannotGrowWithoutLimit(t *testing.T) {
	half := String(strings.Repeat("é", MaxStringBytes/4+1))
	for name, arguments := range map[string][]Value{
		"CONCAT":         {half, half},
		"ENCODE_FOR_URI": {half},
		"REPLACE":        {String("aaa"), String("a"), half},
	} {
		if _, err := evaluate(t, testEnvironment(), name, arguments...); !errors.Is(err, ErrStringTooLong) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestFreshValues(t *testing.T) {
	environment := testEnvironment()
	call := func(name string, arguments ...Value) rdf.Term {
		result, _ := evaluate(t, environment, name, arguments...)
		return result.Term()
	}
	for _, name := range []string{"BNODE", "RAND", "UUID", "STRUUID"} {
		function, _ := Builtin(name)
		if first, second := call(name), call(name); first == second || function.Deterministic {
			t.Errorf("%s gives %s twice, or claims to be deterministic", name, first)
		}
	}
	if id := call("UUID").Value; !regexp.MustCompile(`^urn:uuid:\w{8}-\w{4}-4\w{3}-[89ab]\w{3}-\w{12}$`).MatchString(id) {
		t.Errorf("UUID gives %s", id)
	}
	named := call("BNODE", String("x"))
	if call("BNODE", String("x")) != named {
		t.Error("one name gives two nodes within a solution")
	}
	if environment.NextSolution(); call("BNODE", String("x")) == named {
		t.Error("two solutions share a node")
	}
	if testEnvironment().NewBlank() == testEnvironment().NewBlank() { //nolint:staticcheck // Each call is a new query.
		t.Error("two queries share a node")
	}
}

func TestOrder(t *testing.T) {
	// Values in one group tie.
	groups := [][]string{
		{"error"}, {"_:a"}, {"<a:a>"}, {"<a:b>"},
		{`"NaN"^^double`}, {`"-INF"^^float`}, {"-1" + strings.Repeat("0", 400)}, {"-1", "-1.0", "-1e0"},
		{"0.1", "0.1e0"}, {"0.10000000000000000001"}, {`"0.1"^^float`}, {"2"}, {`"10"^^int`}, {`"INF"^^double`},
		{`"-0044"^^gYear`}, {`"1949-12-31"^^date`}, {`"1950"^^gYear`}, {`"1950-01-01"^^date`},
		{`"1950-01-01T12:00:00Z"^^dateTime`, `"1950-01-01T13:00:00+01:00"^^dateTime`}, {`"1950-02"^^gYearMonth`},
		{`"P1M"^^duration`}, {`"P40D"^^duration`}, {"false"}, {"true", `"1"^^boolean`},
		{`"a"`}, {`"a"@en`}, {`"b"`}, {`"x"^^integer`},
	}
	for i, group := range groups {
		for j, other := range groups {
			for _, a := range group {
				for _, b := range other {
					if got := Order(parse(t, a), parse(t, b)); got != max(-1, min(1, i-j)) {
						t.Errorf("Order(%.30s, %.30s) = %d", a, b, got)
					}
				}
			}
		}
	}
}
