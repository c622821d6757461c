package w3c_test

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"fmt"
	"path"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/isomorphism"
	"github.com/ricograph/ricograph/internal/sparql/algebra"
	"github.com/ricograph/ricograph/internal/sparql/results"
	"github.com/ricograph/ricograph/internal/testrig/w3c"
)

const resultSet = "http://www.w3.org/2001/sw/DataAccess/tests/result-set#"

// answer is a whole result in memory.
type answer struct {
	kind      results.Kind
	boolean   bool
	variables []string
	rows      [][]rdf.Term
}

func (a answer) String() string {
	if a.kind == results.Boolean {
		return strconv.FormatBool(a.boolean)
	}
	text := fmt.Sprintln(a.variables)
	for _, row := range a.rows {
		text += fmt.Sprintln(" ", row)
	}
	return text
}

func collect(t *testing.T, result *results.Result) answer {
	rows, err := results.Collect(result)
	check(t, err)
	return answer{kind: result.Kind, boolean: result.Boolean, variables: result.Variables, rows: rows}
}

func expectedAnswer(t *testing.T, file string, form algebra.Form) answer {
	if format, known := resultFormats[path.Ext(file)]; known {
		return decodeAnswer(t, w3c.ReadFile(t, file), format)
	}
	quads := w3c.ReadQuads(t, file, "")
	if form == algebra.Select || form == algebra.Ask {
		return decodeResultSet(w3c.OfType(quads, resultSet+"ResultSet"))
	}
	graph := answer{kind: results.Graph}
	for _, quad := range quads {
		graph.rows = append(graph.rows, []rdf.Term{quad.Subject, quad.Predicate, quad.Object})
	}
	return graph
}

// decodeResultSet reads the RDF form in which the older tests give their solutions.
func decodeResultSet(set w3c.Node) answer {
	if boolean := set.Get(resultSet + "boolean"); !boolean.IsZero() {
		return answer{kind: results.Boolean, boolean: boolean.Value == "true"}
	}
	var decoded answer
	for _, variable := range set.All(resultSet + "resultVariable") {
		decoded.variables = append(decoded.variables, variable.Value)
	}
	index := func(solution w3c.Node) int {
		number, _ := strconv.Atoi(solution.Get(resultSet + "index").Value) // Without one, the order is free.
		return number
	}
	solutions := set.All(resultSet + "solution")
	slices.SortStableFunc(solutions, func(a, b w3c.Node) int { return cmp.Compare(index(a), index(b)) })
	for _, solution := range solutions {
		row := make([]rdf.Term, len(decoded.variables))
		for _, binding := range solution.All(resultSet + "binding") {
			row[slices.Index(decoded.variables, binding.Get(resultSet+"variable").Value)] = binding.Get(resultSet + "value").Term
		}
		decoded.rows = append(decoded.rows, row)
	}
	return decoded
}

// decodeCSV takes every cell as text, but for the labels of blank nodes.
func decodeCSV(t *testing.T, document []byte) answer {
	records, err := csv.NewReader(bytes.NewReader(document)).ReadAll()
	check(t, err)
	decoded := answer{variables: records[0]}
	for _, record := range records[1:] {
		row := make([]rdf.Term, len(record))
		for i, cell := range record {
			row[i] = rdf.String(cell)
			if label, isBlank := strings.CutPrefix(cell, "_:"); isBlank {
				row[i] = rdf.Blank(label)
			}
		}
		decoded.rows = append(decoded.rows, row)
	}
	return decoded
}

// comparison says when two answers are the same. Terms must be identical, up to
// one renaming of blank nodes.
type comparison struct {
	ordered bool
	// repeatsMayDrop is for REDUCED.
	repeatsMayDrop bool
	// numbersByValue is for respelledNumbers. Datatypes must still be identical.
	numbersByValue bool
}

func (c comparison) same(got, want answer) bool {
	if got.kind != want.kind || got.boolean != want.boolean {
		return false
	}
	if got.kind == results.Solutions && !slices.Equal(slices.Sorted(slices.Values(got.variables)), slices.Sorted(slices.Values(want.variables))) {
		return false
	}
	if c.repeatsMayDrop {
		return len(got.rows) <= len(want.rows) && isomorphism.Equal(c.encode(distinct(got)), c.encode(distinct(want)))
	}
	return len(got.rows) == len(want.rows) && isomorphism.Equal(c.encode(got), c.encode(want))
}

func distinct(all answer) answer {
	seen := map[string]bool{}
	all.rows = slices.DeleteFunc(slices.Clone(all.rows), func(row []rdf.Term) bool {
		key := fmt.Sprint(row)
		repeated := seen[key]
		seen[key] = true
		return repeated
	})
	return all
}

// encode makes a graph of an answer, in which a solution is a blank node unless its place matters.
func (c comparison) encode(a answer) []rdf.Quad {
	var quads []rdf.Quad
	for i, row := range a.rows {
		if a.kind == results.Graph {
			quads = append(quads, quadOf(row[0], row[1], row[2]))
			continue
		}
		solution := rdf.Blank("solution " + strconv.Itoa(i))
		if c.ordered {
			solution.Kind = rdf.KindIRI
		}
		for column, term := range row {
			if c.numbersByValue {
				term = respelled(term)
			}
			quads = append(quads, quadOf(solution, rdf.IRI(a.variables[column]), term))
		}
	}
	return quads
}

func checkQuads(t *testing.T, got, want []rdf.Quad) {
	t.Helper()
	if !isomorphism.Equal(got, want) {
		t.Errorf("got  %v\nwant %v", got, want)
	}
}
