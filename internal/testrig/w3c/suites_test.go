package w3c_test

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"text/tabwriter"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/testrig/w3c"
)

var suites = []struct {
	name, manifest string
}{
	{"N-Triples", "rdf/rdf11/rdf-n-triples/manifest.ttl"},
	{"N-Quads", "rdf/rdf11/rdf-n-quads/manifest.ttl"},
	{"Turtle", "rdf/rdf11/rdf-turtle/manifest.ttl"},
	{"TriG", "rdf/rdf11/rdf-trig/manifest.ttl"},
	{"RDF-XML", "rdf/rdf11/rdf-xml/manifest.ttl"},
	{"SPARQL-1.0", "sparql/sparql10/manifest.ttl"},
	{"SPARQL-1.1-results", "sparql/sparql11/manifest-sparql11-results.ttl"},
	{"SPARQL-1.1-query", "sparql/sparql11/manifest-sparql11-query.ttl"},
	{"SPARQL-1.1-update", "sparql/sparql11/manifest-sparql11-update.ttl"},
	{"SPARQL-1.1-federation", "sparql/sparql11/manifest-sparql11-fed.ttl"},
}

// TestSuites runs every entry of every manifest. To run a few, name them:
//
//	go test ./internal/testrig/w3c -run 'TestSuites/SPARQL-1.1-query/bind/bind01'
func TestSuites(t *testing.T) {
	var counts strings.Builder
	table := tabwriter.NewWriter(&counts, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "suite\ttests\tpassed\tfailed")
	listed := map[rdf.Term]bool{}
	for _, suite := range suites {
		// The query suite includes the results suite, whose tests count once.
		tests := slices.DeleteFunc(w3c.ReadManifest(t, w3c.Root+suite.manifest), func(test w3c.Test) bool {
			repeated := listed[test.Term]
			listed[test.Term] = true
			return repeated
		})
		if len(tests) == 0 {
			t.Errorf("%s has no tests", suite.manifest)
		}
		var count tally
		t.Run(suite.name, func(t *testing.T) {
			for _, test := range tests {
				t.Run(test.Name, func(t *testing.T) {
					defer count.add(t)
					run(t, test)
				})
			}
		})
		fmt.Fprintf(table, "%s\t%d\t%d\t%d\n", suite.name, len(tests), count.passed, count.failed)
	}
	if err := table.Flush(); err != nil {
		t.Fatal(err)
	}
	fmt.Fprint(os.Stdout, counts.String())
}

type tally struct{ passed, failed int }

func (c *tally) add(t *testing.T) {
	if t.Failed() {
		c.failed++
	} else {
		c.passed++
	}
}

func run(t *testing.T, test w3c.Test) {
	switch {
	case strings.HasPrefix(test.Type, "Test"):
		runRDFSyntax(t, test)
	case strings.Contains(test.Type, "SyntaxTest"):
		runSPARQLSyntax(t, test)
	case test.Type == "QueryEvaluationTest" || test.Type == "CSVResultFormatTest":
		runQuery(t, test)
	case test.Type == "UpdateEvaluationTest":
		runUpdate(t, test)
	default:
		t.Fatalf("unknown type of test %q", test.Type)
	}
}
