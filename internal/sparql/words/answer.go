package words

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/ricograph/ricograph/internal/budget"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
	"github.com/ricograph/ricograph/internal/sparql/algebra"
)

// cellSize is the most bytes that a cell of a table takes.
const cellSize = 72

// Graphs are those that a pattern reads.
type Graphs struct {
	// Dataset is that of FROM or USING, or nil.
	Dataset *algebra.Dataset
	// Without a Dataset, the default graph is With if that is set, and else the union of all unless Unnamed is.
	With    rdf.Term
	Unnamed bool
}

// scope is where a triple pattern looks.
type scope struct {
	// listed are the graphs, unless all is set.
	listed []rdf.Term
	all    bool
	// each is true within GRAPH ?g, which reads the named graphs one by one. Variable is ?g, unless a sub-select hides it.
	each     bool
	variable algebra.Variable
}

func (g Graphs) defaultScope() scope {
	if g.Dataset != nil {
		return scope{listed: g.Dataset.Default}
	}
	return scope{listed: []rdf.Term{g.With}, all: g.With.IsZero() && !g.Unnamed}
}

func (g Graphs) namedScope(name algebra.Node) scope {
	switch {
	case name.IsVariable() && g.Dataset == nil:
		return scope{all: true, each: true, variable: name.Variable}
	case name.IsVariable():
		return scope{listed: g.Dataset.Named, each: true, variable: name.Variable}
	case g.Dataset == nil || slices.Contains(g.Dataset.Named, name.Term):
		return scope{listed: []rdf.Term{name.Term}}
	}
	return scope{}
}

// noteScopes records the scope of each group of triples, by the place of its first, which a Rewrite keeps.
func (g Graphs) noteScopes(pattern algebra.Pattern, within scope, scopes map[*algebra.TriplePattern]scope) {
	algebra.Walk(pattern, func(part algebra.Pattern) bool {
		switch p := part.(type) {
		case *algebra.BGP:
			if len(p.Triples) > 0 {
				scopes[&p.Triples[0]] = within
			}
		case *algebra.Graph:
			g.noteScopes(p.Input, g.namedScope(p.Name), scopes)
			return false
		case *algebra.Project:
			inner := within
			inner.variable = ""
			g.noteScopes(p.Input, inner, scopes)
			return false
		}
		return true
	})
}

// Answer replaces each text:query with its hits in data, which it charges to account.
func Answer(account *budget.Account, data dataset.Dataset, pattern algebra.Pattern, graphs Graphs) (algebra.Pattern, error) {
	if !Used(pattern) {
		return pattern, nil
	}
	scopes := map[*algebra.TriplePattern]scope{}
	graphs.noteScopes(pattern, graphs.defaultScope(), scopes)
	return rewrite(pattern, func(s *search, among []algebra.TriplePattern) (algebra.Pattern, error) {
		f := newFinder(account, data, s, scopes[&among[0]])
		hits, err := f.find()
		if err != nil {
			return nil, err
		}
		table, err := f.table(hits)
		return table, cmp.Or(data.Err(), err)
	})
}

// column is one of a table of hits, after that of their scores.
type column struct {
	variable algebra.Variable
	cell     func(hit) dataset.ID
}

// table writes hits as inline data. Within GRAPH ?g, a triple pattern ties each to its graph.
func (f *finder) table(hits []hit) (algebra.Pattern, error) {
	literalOf := func(h hit) dataset.ID { return h.literal }
	columns := []column{{f.resource.Variable, func(h hit) dataset.ID { return h.resource }}, {f.literal, literalOf}}
	tie := &algebra.BGP{}
	if f.scope.each {
		property, literal := f.hidden("property"), f.hidden("literal")
		columns = append(columns, column{literal, literalOf}, column{property, func(h hit) dataset.ID { return h.property }})
		if !slices.Contains([]algebra.Variable{f.resource.Variable, f.score, f.literal}, f.scope.variable) {
			columns = append(columns, column{f.scope.variable, func(h hit) dataset.ID { return h.graph }})
		}
		tie.Triples = []algebra.TriplePattern{{Subject: f.resource, Predicate: algebra.Node{Variable: property}, Object: algebra.Node{Variable: literal}}}
	}
	columns = slices.DeleteFunc(columns, func(c column) bool { return c.variable == "" })
	width := 1 + len(columns)
	if err := f.account.Use(len(hits) * width * cellSize); err != nil {
		return nil, err
	}
	table := &algebra.Values{Variables: []algebra.Variable{f.score}, Rows: make([][]rdf.Term, len(hits)), IDs: make([]uint32, len(hits)*width)}
	for _, c := range columns {
		table.Variables = append(table.Variables, c.variable)
	}
	for i, h := range hits {
		// Only the score is a term, so hits of one score share their row.
		if i > 0 && h.score == hits[i-1].score {
			table.Rows[i] = table.Rows[i-1]
		} else {
			table.Rows[i] = make([]rdf.Term, width)
			table.Rows[i][0] = rdf.Typed(strconv.FormatFloat(float64(h.score)/fullScore, 'f', -1, 64), rdf.XSDDecimal)
		}
		for j, c := range columns {
			table.IDs[i*width+1+j] = uint32(c.cell(h))
		}
	}
	if f.scope.each && f.scope.variable == "" {
		return algebra.Joined(&algebra.Distinct{Input: &algebra.Project{Input: table, Variables: table.Variables}}, tie), nil
	}
	return algebra.Joined(table, tie), nil
}
