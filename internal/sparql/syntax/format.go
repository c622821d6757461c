package syntax

import (
	"cmp"
	"crypto/rand"
	"fmt"
	"strings"

	"github.com/ricograph/ricograph/internal/budget"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/sparql/algebra"
)

// Format writes a query as SPARQL 1.1 that needs no prefixes and has the same
// answer. Unless instead is nil, it is given each pattern, outermost first, and
// returns the one to write. The error is for a text over MaxQueryBytes.
func Format(query *algebra.Query, instead func(algebra.Pattern) algebra.Pattern) (string, error) {
	// Hidden variables are given names that start with a mark, as no other does.
	for mark := "?hidden"; ; mark += "_" + strings.ToLower(rand.Text()[:4]) {
		w := &writer{instead: instead, mark: mark, names: map[algebra.Variable]string{}, labels: map[string]string{}}
		w.query(query)
		if w.text.Len() > MaxQueryBytes {
			return "", budget.Exceeded("the query is longer than the limit of %d MiB once rewritten for the remote store", MaxQueryBytes>>20)
		}
		if !w.clash {
			return w.text.String(), nil
		}
	}
}

type writer struct {
	text    strings.Builder
	instead func(algebra.Pattern) algebra.Pattern
	mark    string
	clash   bool
	names   map[algebra.Variable]string
	labels  map[string]string
}

func (w *writer) write(pieces ...string) {
	for _, piece := range pieces {
		if w.text.Len() <= MaxQueryBytes {
			w.text.WriteString(piece)
		}
	}
}

func (w *writer) writeIf(wanted bool, piece string) {
	if wanted {
		w.write(piece)
	}
}

func writeEach[T any](w *writer, items []T, separator string, write func(T)) {
	for i := 0; i < len(items) && w.text.Len() <= MaxQueryBytes; i++ {
		w.writeIf(i > 0, separator)
		write(items[i])
	}
}

func (w *writer) query(query *algebra.Query) {
	w.writeIf(query.Base != "", "BASE "+rdf.IRI(query.Base).String()+"\n")
	s := selectionOf(query.Pattern)
	if query.Form != algebra.Select && s.project != nil {
		s = selection{where: query.Pattern} // The modifiers are those of a sub-query.
	}
	switch query.Form {
	case algebra.Select:
		w.selectClause(s)
	case algebra.Ask:
		w.write("ASK")
	case algebra.Construct:
		w.write("CONSTRUCT {\n")
		w.triples(query.Template)
		w.write("}")
	case algebra.Describe:
		w.write("DESCRIBE ")
		w.writeIf(len(query.Described) == 0, w.name(algebra.HiddenVariable("#none")))
		writeEach(w, query.Described, " ", w.node)
	}
	if graphs := query.Dataset; graphs != nil {
		writeEach(w, graphs.Default, "", func(graph rdf.Term) { w.write(" FROM ", graph.String()) })
		writeEach(w, graphs.Named, "", func(graph rdf.Term) { w.write(" FROM NAMED ", graph.String()) })
	}
	w.whereClause(s)
}

// selection is a pattern with its modifiers taken off.
type selection struct {
	slice   *algebra.Slice
	keyword string
	project *algebra.Project
	order   []algebra.OrderKey
	where   algebra.Pattern
}

func selectionOf(pattern algebra.Pattern) (s selection) {
	if slice, ok := pattern.(*algebra.Slice); ok {
		s.slice, pattern = slice, slice.Input
	}
	switch p := pattern.(type) {
	case *algebra.Distinct:
		s.keyword, pattern = "DISTINCT ", p.Input
	case *algebra.Reduced:
		s.keyword, pattern = "REDUCED ", p.Input
	}
	if project, ok := pattern.(*algebra.Project); ok {
		s.project, pattern = project, project.Input
	}
	if order, ok := pattern.(*algebra.OrderBy); ok {
		s.order, pattern = order.Keys, order.Input
	}
	s.where = pattern
	return s
}

func (w *writer) selectClause(s selection) {
	w.write("SELECT ", s.keyword)
	if s.project == nil {
		s.project = &algebra.Project{Variables: algebra.InScope(s.where)}
	}
	if len(s.project.Variables) == 0 { // SPARQL cannot write no columns, so a spare one stands for them.
		w.write("(1 AS ", w.name(algebra.HiddenVariable(fmt.Sprint("#", len(w.names)))), ")")
	}
	writeEach(w, s.project.Variables, " ", w.variable)
}

func (w *writer) whereClause(s selection) {
	w.write(" WHERE ")
	w.group(s.where)
	w.writeIf(len(s.order) > 0, " ORDER BY ")
	writeEach(w, s.order, " ", func(key algebra.OrderKey) {
		w.writeIf(key.Descending, "DESC")
		w.writeIf(!key.Descending, "ASC")
		w.list("", key.Expression)
	})
	if s.slice != nil {
		w.writeIf(s.slice.Limit != algebra.NoLimit, fmt.Sprint(" LIMIT ", s.slice.Limit))
		w.writeIf(s.slice.Offset > 0, fmt.Sprint(" OFFSET ", s.slice.Offset))
	}
}

func (w *writer) triples(triples []algebra.TriplePattern) {
	writeEach(w, triples, "", func(triple algebra.TriplePattern) {
		writeEach(w, []algebra.Node{triple.Subject, triple.Predicate, triple.Object}, " ", w.node)
		w.write(" .\n")
	})
}

func (w *writer) node(node algebra.Node) {
	switch label := node.Term.Value; {
	case node.IsVariable():
		w.variable(node.Variable)
	case node.Term.Kind == rdf.KindBlank: // The parser's own labels cannot be written.
		w.labels[label] = cmp.Or(w.labels[label], fmt.Sprint("_:b", len(w.labels)))
		w.write(w.labels[label])
	default:
		w.write(node.Term.String())
	}
}

func (w *writer) variable(variable algebra.Variable) { w.write(w.name(variable)) }

func (w *writer) name(variable algebra.Variable) string {
	if !variable.Hidden() {
		w.clash = w.clash || strings.HasPrefix(variable.String(), w.mark)
		return variable.String()
	}
	if w.names[variable] == "" {
		w.names[variable] = fmt.Sprint(w.mark, len(w.names))
	}
	return w.names[variable]
}

func (w *writer) list(separator string, expressions ...algebra.Expression) {
	w.write("(")
	writeEach(w, expressions, separator, w.expression)
	w.write(")")
}

func (w *writer) expression(expression algebra.Expression) {
	switch e := expression.(type) {
	case algebra.Variable:
		w.variable(e)
	case *algebra.Constant:
		w.write(e.Term.String())
	case *algebra.Or:
		w.list(" || ", e.Operands...)
	case *algebra.And:
		w.list(" && ", e.Operands...)
	case *algebra.Unary:
		w.write("(", string(e.Operator))
		w.list("", e.Operand)
		w.write(")")
	case *algebra.Binary:
		w.list(" "+string(e.Operator)+" ", e.Left, e.Right)
	case *algebra.In:
		w.write("(")
		w.expression(e.Operand)
		w.write(" IN ")
		w.list(", ", e.List...)
		w.write(")")
	case *algebra.Exists:
		w.write("EXISTS ")
		w.group(e.Pattern)
	case *algebra.Call:
		w.write(e.Name)
		w.list(", ", e.Arguments...)
	case *algebra.IRICall:
		w.write(rdf.IRI(e.IRI).String())
		w.list(", ", e.Arguments...)
	}
}
