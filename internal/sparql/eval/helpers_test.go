package eval

import (
	"slices"
	"strings"
	"testing"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
	"github.com/ricograph/ricograph/internal/sparql/algebra"
	"github.com/ricograph/ricograph/internal/sparql/results"
	"github.com/ricograph/ricograph/internal/sparql/syntax"
)

const namespace = "http://example.org/"

var syntaxOptions = syntax.Options{Prefixes: append(rdf.WellKnownPrefixes(), rdf.Prefix{Namespace: namespace})}

func iri(name string) rdf.Term { return rdf.IRI(namespace + name) }

func parse(t testing.TB, text string) *algebra.Query {
	t.Helper()
	query, err := syntax.ParseQuery(text, syntaxOptions)
	if err != nil {
		t.Fatalf("%v in\n%s", err, text)
	}
	return query
}

// load reads quads written as the body of an INSERT DATA.
func load(t testing.TB, text string) *dataset.Memory {
	t.Helper()
	update, err := syntax.ParseUpdate("INSERT DATA {"+text+"}", syntaxOptions)
	if err != nil {
		t.Fatal(err)
	}
	var quads []rdf.Quad
	for _, q := range update.Operations[0].(*algebra.Modify).Insert {
		quads = append(quads, quad(q.Subject.Term, q.Predicate.Term, q.Object.Term, q.Graph.Term))
	}
	return dataset.NewMemory(quads)
}

func quad(subject, predicate, object, graph rdf.Term) rdf.Quad {
	return rdf.Quad{Triple: rdf.Triple{Subject: subject, Predicate: predicate, Object: object}, Graph: graph}
}

// line shows a row briefly: local names, lexical forms, "_" for a blank node and "-" for unbound.
func line(row []rdf.Term) string {
	cells := make([]string, len(row))
	for i, term := range row {
		switch term.Kind {
		case rdf.KindNone:
			cells[i] = "-"
		case rdf.KindBlank:
			cells[i] = "_"
		default:
			cells[i] = strings.TrimPrefix(term.Value, namespace)
		}
	}
	return strings.Join(cells, " ")
}

func linesOf(rows [][]rdf.Term) (all []string) {
	for _, row := range rows {
		all = append(all, line(row))
	}
	return all
}

// lines runs a query. The lines are sorted unless the query has an ORDER BY at its end.
func lines(t testing.TB, data dataset.Dataset, text string, options Options) []string {
	t.Helper()
	result, err := Query(t.Context(), data, parse(t, text), options)
	if err != nil {
		t.Fatalf("%v in\n%s", err, text)
	}
	rows, err := results.Collect(result)
	if err != nil {
		t.Fatalf("%v in\n%s", err, text)
	}
	all := linesOf(rows)
	if result.Boolean {
		all = append(all, "true")
	}
	if !strings.Contains(text[strings.LastIndex(text, "}")+1:], "ORDER BY") {
		slices.Sort(all)
	}
	return all
}

func explain(t testing.TB, data dataset.Dataset, text string, options Options) string {
	t.Helper()
	explained, err := Explain(t.Context(), data, parse(t, text), options)
	if err != nil {
		t.Fatalf("%v in\n%s", err, text)
	}
	return explained
}
