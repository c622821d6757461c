package distinct

import (
	"fmt"
	"strings"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/sparql/algebra"
)

// writer turns algebra back into SPARQL.
type writer struct {
	affected map[algebra.Pattern]bool
	// names are those given to hidden variables. They start with mark, which nothing in the query holds.
	names map[algebra.Variable]string
	mark  string
	added int
}

func write(query *algebra.Query, affected map[algebra.Pattern]bool) string {
	attempt := func(mark string) string {
		return (&writer{affected: affected, names: map[algebra.Variable]string{}, mark: mark}).query(query)
	}
	mark := "?hidden"
	for unmarked := attempt("?"); strings.Contains(unmarked, mark); {
		mark += "_"
	}
	return attempt(mark)
}

func joined[T any](items []T, separator string, text func(T) string) string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = text(item)
	}
	return strings.Join(texts, separator)
}

func (w *writer) query(query *algebra.Query) string {
	var base, dataset string
	if query.Base != "" {
		base = "BASE " + rdf.IRI(query.Base).String() + "\n"
	}
	if graphs := query.Dataset; graphs != nil {
		dataset = joined(graphs.Default, "", func(graph rdf.Term) string { return " FROM " + graph.String() }) +
			joined(graphs.Named, "", func(graph rdf.Term) string { return " FROM NAMED " + graph.String() })
	}
	form, rest := w.selection(query.Pattern)
	switch query.Form {
	case algebra.Ask:
		form = "ASK"
	case algebra.Construct:
		form = "CONSTRUCT {\n" + w.triples(query.Template) + "}"
	case algebra.Describe:
		form = "DESCRIBE " + joined(query.Described, " ", w.node)
	case algebra.Select:
	}
	return base + form + dataset + rest
}

// selection returns a SELECT clause, and all from WHERE on.
func (w *writer) selection(pattern algebra.Pattern) (clause, rest string) {
	clause = "SELECT "
	if slice, ok := pattern.(*algebra.Slice); ok {
		if pattern = slice.Input; slice.Limit != algebra.NoLimit {
			rest = fmt.Sprintf(" LIMIT %d", slice.Limit)
		}
		if slice.Offset > 0 {
			rest += fmt.Sprintf(" OFFSET %d", slice.Offset)
		}
	}
	switch p := pattern.(type) {
	case *algebra.Distinct:
		clause, pattern = clause+"DISTINCT ", p.Input
	case *algebra.Reduced:
		clause, pattern = clause+"REDUCED ", p.Input
	}
	if project, ok := pattern.(*algebra.Project); ok {
		clause, pattern = clause+w.projection(project.Variables), project.Input
	}
	if order, ok := pattern.(*algebra.OrderBy); ok {
		rest, pattern = " ORDER BY "+joined(order.Keys, " ", w.orderKey)+rest, order.Input
	}
	return clause, " WHERE " + w.group(pattern) + rest
}

// projection has a spare variable stand for none, which SPARQL cannot write.
func (w *writer) projection(variables []algebra.Variable) string {
	if len(variables) == 0 {
		return "(1 AS " + w.node(w.fresh()) + ")"
	}
	return joined(variables, " ", w.variable)
}

func (w *writer) orderKey(key algebra.OrderKey) string {
	if key.Descending {
		return "DESC(" + w.expression(key.Expression) + ")"
	}
	return "ASC(" + w.expression(key.Expression) + ")"
}

func (w *writer) group(pattern algebra.Pattern) string {
	if filter, ok := pattern.(*algebra.Filter); ok {
		return "{\n" + w.elements(filter.Input) + w.filter(filter.Condition) + "}"
	}
	return "{\n" + w.elements(pattern) + "}"
}

func (w *writer) filter(condition algebra.Expression) string {
	if condition == nil {
		return ""
	}
	return "FILTER (" + w.expression(condition) + ")\n"
}

// elements writes a pattern as the first part of a group, with no FILTER that would reach the rest.
func (w *writer) elements(pattern algebra.Pattern) string {
	switch p := pattern.(type) {
	case *algebra.BGP:
		if w.affected[p] {
			return w.once(p, w.triples(p.Triples))
		}
		return w.triples(p.Triples)
	case *algebra.PathPattern:
		return w.path(p, w.affected[p])
	case *algebra.Join:
		if w.affected[p] {
			return w.once(p, joined(setParts(p), "", w.elements))
		}
		switch p.Right.(type) {
		case *algebra.LeftJoin, *algebra.Minus, *algebra.Extend, *algebra.Join:
			return w.elements(p.Left) + w.group(p.Right) + "\n"
		}
		return w.elements(p.Left) + w.elements(p.Right)
	case *algebra.LeftJoin:
		return w.elements(p.Left) + "OPTIONAL {\n" + w.elements(p.Right) + w.filter(p.Condition) + "}\n"
	case *algebra.Minus:
		return w.elements(p.Left) + "MINUS " + w.group(p.Right) + "\n"
	case *algebra.Extend:
		return w.elements(p.Input) + "BIND (" + w.expression(p.Expression) + " AS " + w.variable(p.Variable) + ")\n"
	case *algebra.Filter:
		return w.group(p) + "\n"
	case *algebra.Union:
		return joined(p.Branches, " UNION ", w.group) + "\n"
	case *algebra.Graph:
		return "GRAPH " + w.node(p.Name) + " " + w.group(p.Input) + "\n"
	case *algebra.Service:
		return "SERVICE " + keyword("SILENT ", p.Silent) + w.node(p.Endpoint) + " " + w.group(p.Input) + "\n"
	case *algebra.Values:
		return "VALUES (" + joined(p.Variables, " ", w.variable) + ") {" + joined(p.Rows, "", valuesRow) + " }\n"
	case *algebra.Group:
		return w.grouping(p)
	}
	clause, rest := w.selection(pattern)
	return "{ " + clause + rest + " }\n"
}

func keyword(text string, wanted bool) string {
	if wanted {
		return text
	}
	return ""
}

func valuesRow(row []rdf.Term) string {
	return " (" + joined(row, " ", func(term rdf.Term) string { return term.String() + keyword("UNDEF", term.IsZero()) }) + ")"
}

func (w *writer) grouping(group *algebra.Group) string {
	keys := joined(group.Keys, " ", w.variable)
	aggregates := joined(group.Aggregates, "", func(aggregate algebra.Aggregate) string {
		argument := "*"
		if aggregate.Argument != nil {
			argument = w.expression(aggregate.Argument)
		}
		argument += keyword("; SEPARATOR="+rdf.String(aggregate.Separator).String(), aggregate.Function == "GROUP_CONCAT")
		return " (" + aggregate.Function + "(" + keyword("DISTINCT ", aggregate.Distinct) + argument + ") AS " + w.variable(aggregate.Variable) + ")"
	})
	return "{ SELECT " + keys + aggregates + " WHERE " + w.group(group.Input) + keyword(" GROUP BY "+keys, keys != "") + " }\n"
}

func (w *writer) triples(triples []algebra.TriplePattern) string {
	return joined(triples, "", func(triple algebra.TriplePattern) string {
		return w.node(triple.Subject) + " " + w.node(triple.Predicate) + " " + w.node(triple.Object) + " .\n"
	})
}

// once gives each solution of a pattern, written as text, once.
func (w *writer) once(pattern algebra.Pattern, text string) string {
	return "{ SELECT DISTINCT " + w.projection(algebra.InScope(pattern)) + " WHERE {\n" + text + "} }\n"
}

// path spells out a path's steps if its triples are repeated, since the path itself may rightly match twice.
func (w *writer) path(pattern *algebra.PathPattern, affected bool) string {
	from, to := pattern.Subject, pattern.Object
	whole := w.node(from) + " " + pattern.Path.String() + " " + w.node(to) + " .\n"
	if !affected {
		return whole
	}
	step := func(from algebra.Node, path algebra.Path, to algebra.Node) string {
		return w.path(&algebra.PathPattern{Subject: from, Path: path, Object: to}, true)
	}
	link := func(predicate algebra.Node, filter string) string {
		triple := []algebra.TriplePattern{{Subject: from, Predicate: predicate, Object: to}}
		return w.once(&algebra.BGP{Triples: triple}, w.triples(triple)+filter)
	}
	switch p := pattern.Path.(type) {
	case *algebra.Link:
		return link(algebra.Node{Term: p.Predicate}, "")
	case *algebra.NegatedSet:
		predicate := w.fresh()
		return link(predicate, "FILTER ("+w.node(predicate)+" NOT IN ("+joined(p.Predicates, ", ", rdf.Term.String)+"))\n")
	case *algebra.Inverse:
		return step(to, p.Path, from)
	case *algebra.Alternative:
		return joined(p.Choices, " UNION ", func(choice algebra.Path) string { return "{ " + step(from, choice, to) + "}" }) + "\n"
	case *algebra.Sequence:
		steps := ""
		for _, first := range p.Steps[:len(p.Steps)-1] {
			next := w.fresh()
			steps, from = steps+step(from, first, next), next
		}
		return steps + step(from, p.Steps[len(p.Steps)-1], to)
	}
	return w.once(pattern, whole)
}

func (w *writer) fresh() algebra.Node {
	w.added++
	return algebra.Node{Variable: algebra.HiddenVariable(fmt.Sprint(" added ", w.added))}
}

func (w *writer) node(node algebra.Node) string {
	if node.IsVariable() {
		return w.variable(node.Variable)
	}
	return node.Term.String()
}

func (w *writer) variable(variable algebra.Variable) string {
	if !variable.Hidden() {
		return variable.String()
	}
	if w.names[variable] == "" {
		w.names[variable] = fmt.Sprint(w.mark, len(w.names))
	}
	return w.names[variable]
}

func (w *writer) expression(expression algebra.Expression) string {
	list := func(operands []algebra.Expression, separator string) string {
		return "(" + joined(operands, separator, w.expression) + ")"
	}
	switch e := expression.(type) {
	case algebra.Variable:
		return w.variable(e)
	case *algebra.Or:
		return list(e.Operands, " || ")
	case *algebra.And:
		return list(e.Operands, " && ")
	case *algebra.Unary:
		return "(" + string(e.Operator) + "(" + w.expression(e.Operand) + "))"
	case *algebra.Binary:
		return list([]algebra.Expression{e.Left, e.Right}, " "+string(e.Operator)+" ")
	case *algebra.In:
		return "(" + w.expression(e.Operand) + " IN " + list(e.List, ", ") + ")"
	case *algebra.Exists:
		return "EXISTS " + w.group(e.Pattern)
	case *algebra.Call:
		return e.Name + list(e.Arguments, ", ")
	case *algebra.IRICall:
		return rdf.IRI(e.IRI).String() + list(e.Arguments, ", ")
	}
	return expression.String()
}
