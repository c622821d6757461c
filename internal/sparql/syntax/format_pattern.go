package syntax

import (
	"cmp"
	"slices"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/sparql/algebra"
)

func (w *writer) group(pattern algebra.Pattern) {
	w.write("{\n")
	if filter, ok := pattern.(*algebra.Filter); ok {
		w.elements(filter.Input)
		w.filter(filter.Condition)
	} else {
		w.elements(pattern)
	}
	w.write("}")
}

func (w *writer) filter(condition algebra.Expression) {
	if condition != nil {
		w.write("FILTER ")
		w.list("", condition)
		w.write("\n")
	}
}

func (w *writer) replaced(pattern algebra.Pattern) algebra.Pattern {
	if w.instead == nil {
		return pattern
	}
	return w.instead(pattern)
}

// elements writes a pattern as the first part of a group, with no FILTER that would reach the rest.
func (w *writer) elements(pattern algebra.Pattern) { w.element(w.replaced(pattern)) }

func (w *writer) element(pattern algebra.Pattern) {
	switch p := pattern.(type) {
	case *algebra.BGP:
		w.triples(p.Triples)
	case *algebra.PathPattern:
		w.node(p.Subject)
		w.write(" ", p.Path.String(), " ")
		w.node(p.Object)
		w.write(" .\n")
	case *algebra.Join:
		w.elements(p.Left)
		w.joined(w.replaced(p.Right))
	case *algebra.LeftJoin:
		w.elements(p.Left)
		w.write("OPTIONAL {\n")
		w.elements(p.Right)
		w.filter(p.Condition)
		w.write("}\n")
	case *algebra.Minus:
		w.elements(p.Left)
		w.write("MINUS ")
		w.group(p.Right)
	case *algebra.Extend:
		w.elements(p.Input)
		w.write("BIND (")
		w.expression(p.Expression)
		w.write(" AS ", w.name(p.Variable), ")\n")
	case *algebra.Filter:
		w.group(p)
	case *algebra.Union:
		writeEach(w, p.Branches, " UNION ", w.group)
	case *algebra.Graph:
		w.write("GRAPH ")
		w.nodeAndGroup(p.Name, p.Input)
	case *algebra.Service:
		w.write("SERVICE ")
		w.writeIf(p.Silent, "SILENT ")
		w.nodeAndGroup(p.Endpoint, p.Input)
	case *algebra.Values:
		w.values(p)
	case *algebra.Group:
		w.grouping(p)
	default:
		s := selectionOf(pattern)
		w.write("{ ")
		w.selectClause(s)
		w.whereClause(s)
		w.write(" }\n")
	}
}

// joined writes a pattern after others, in braces if a part of it would otherwise apply to them.
func (w *writer) joined(pattern algebra.Pattern) {
	switch pattern.(type) {
	case *algebra.LeftJoin, *algebra.Minus, *algebra.Extend, *algebra.Join:
		w.write("{\n")
		defer w.write("}\n")
	}
	w.element(pattern)
}

func (w *writer) nodeAndGroup(node algebra.Node, pattern algebra.Pattern) {
	w.node(node)
	w.write(" ")
	w.group(pattern)
}

func (w *writer) values(values *algebra.Values) {
	w.write("VALUES (")
	writeEach(w, values.Variables, " ", w.variable)
	w.write(") {")
	writeEach(w, values.Rows, "", func(row []rdf.Term) {
		w.write(" (")
		writeEach(w, row, " ", func(term rdf.Term) { w.write(cmp.Or(term.String(), "UNDEF")) })
		w.write(")")
	})
	w.write(" }\n")
}

func (w *writer) grouping(group *algebra.Group) {
	input := group.Input
	w.write("{ SELECT ")
	writeEach(w, group.Keys, " ", w.variable)
	for _, aggregate := range group.Aggregates {
		w.write(" (", aggregate.Function, "(")
		w.writeIf(aggregate.Distinct, "DISTINCT ")
		w.writeIf(aggregate.Argument == nil, "*")
		w.expression(aggregate.Argument)
		w.writeIf(aggregate.Function == "GROUP_CONCAT", "; SEPARATOR="+rdf.String(aggregate.Separator).String())
		w.write(") AS ", w.name(aggregate.Variable), ")")
		if aggregate.Distinct && aggregate.Argument == nil {
			// COUNT(DISTINCT *) must not see the variables that were hidden.
			visible := slices.DeleteFunc(algebra.InScope(group.Input), func(variable algebra.Variable) bool {
				return variable.Hidden() && !slices.Contains(group.Keys, variable)
			})
			input = &algebra.Project{Input: group.Input, Variables: visible}
		}
	}
	w.write(" WHERE ")
	w.group(input)
	w.writeIf(len(group.Keys) > 0, " GROUP BY ")
	writeEach(w, group.Keys, " ", w.variable)
	w.write(" }\n")
}
