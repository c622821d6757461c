package plan

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/ricograph/ricograph/internal/rdf"
)

// Explain shows the plan as an indented tree, with the rows that each operator
// was expected to give, and those it gave.
func (p *Plan) Explain(actual func(Node) int64) string {
	var text strings.Builder
	e := &explainer{Plan: p, actual: actual, table: tabwriter.NewWriter(&text, 0, 0, 2, ' ', tabwriter.AlignRight)}
	fmt.Fprint(e.table, "estimated\tactual\t  operator\n")
	e.node(p.Root, 1, 0)
	e.table.Flush()
	return text.String()
}

type explainer struct {
	*Plan
	actual func(Node) int64
	table  *tabwriter.Writer
	// bodies gathers the patterns of each EXISTS in the line being written.
	bodies []Node
}

func (e *explainer) node(node Node, calls float64, depth int) {
	if whole, ok := node.(*Sequence); ok && len(whole.Steps) > 0 {
		for _, step := range whole.Steps {
			e.node(step, calls, depth)
			calls *= step.estimate().rows
		}
		return
	}
	e.bodies = nil
	label, children := e.describe(node)
	estimated := math.Ceil(min(calls*node.estimate().rows, hugeEstimate))
	fmt.Fprintf(e.table, "%.10g\t%d\t  %s%s\n", estimated, e.actual(node), strings.Repeat("  ", depth), strings.TrimSpace(label))
	switch node.(type) {
	case *HashJoin, *Lookup:
		calls = 1
	}
	_, isUnion := node.(*Union)
	for i, child := range append(children, e.bodies...) {
		if isUnion {
			fmt.Fprintf(e.table, "\t\t  %sbranch %d\n", strings.Repeat("  ", depth+1), i+1)
			e.node(child, calls, depth+2)
		} else {
			e.node(child, calls, depth+1)
		}
	}
}

func (e *explainer) describe(node Node) (label string, children []Node) {
	switch n := node.(type) {
	case *Scan:
		return "Scan " + e.operand(n.Triple[0]) + " " + e.operand(n.Triple[1]) + " " + e.operand(n.Triple[2]) + e.graphs(n.Graphs), nil
	case *GraphNames:
		return "Graphs " + e.operand(n.Name), nil
	case *Closure:
		return "Path " + e.operand(n.Subject) + " " + e.path(n.Path) + " " + e.operand(n.Object) + e.graphs(n.Graphs), nil
	case *Reach:
		return "Reach " + e.operand(n.From) + " " + e.path(n.Path) + " " + e.operand(n.To) + e.graphs(n.Graphs), []Node{n.Test}
	case *Values:
		return "Values " + e.slots(n.Columns), nil
	case *Union:
		return "Union", n.Branches
	case *Optional:
		return "Optional", []Node{n.Body}
	case *Minus:
		return "Minus", []Node{n.Body}
	case *Filter:
		return "Filter " + e.expression(n.Condition), nil
	case *Bind:
		return "Bind " + e.names[n.Slot].String() + " := " + e.expression(n.Expression), nil
	case *Isolate:
		return "Isolate " + e.slots(n.Hidden), []Node{n.Body}
	case *HashJoin:
		return "HashJoin " + e.slots(n.Columns), []Node{n.Body}
	case *Lookup:
		return "Lookup " + e.slots(n.Columns) + " by " + joined(n.Ways, " || ", e.equalities), []Node{n.Body}
	case *Switch:
		// Switches nest, so showing the plans that gave nothing could double the text at each level.
		switch {
		case e.actual(n.Stored.Body) == 0:
			return "Switch", []Node{n.Sideways}
		case e.actual(n.Sideways) == 0:
			return "Switch", []Node{n.Stored}
		}
		return "Switch", []Node{n.Sideways, n.Stored}
	case *Cache:
		return "Cache " + e.slots(n.Key), []Node{n.Body}
	case *Group:
		return strings.TrimSpace("Group "+e.slots(n.Keys)) + " " + joined(n.Aggregates, " ", e.aggregate), []Node{n.Body}
	case *Order:
		return "Order " + joined(n.Keys, " ", e.orderKey) + amount(" top ", n.Keep), []Node{n.Body}
	case *Distinct:
		return "Distinct " + e.slots(n.Columns), []Node{n.Body}
	case *Slice:
		return "Slice" + amount(" offset ", n.Offset) + amount(" limit ", n.Limit), []Node{n.Body}
	case *Service:
		return "Service " + e.operand(n.Endpoint), nil
	}
	return "Pass", nil
}

func amount(label string, number int64) string {
	if number == Unlimited {
		return ""
	}
	return label + strconv.FormatInt(number, 10)
}

func joined[T any](items []T, separator string, text func(T) string) string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = text(item)
	}
	return strings.Join(texts, separator)
}

func (e *explainer) slots(slots []Slot) string {
	return joined(slots, " ", func(slot Slot) string { return e.names[slot].String() })
}

func (e *explainer) operand(operand Operand) string {
	if operand.Slot != NoSlot {
		return e.names[operand.Slot].String()
	}
	term := e.terms.Term(operand.ID)
	switch {
	case term.Kind == rdf.KindIRI:
		return shortIRI(term.Value)
	case term.Datatype != "":
		return rdf.String(term.Value).String() + "^^" + shortIRI(term.Datatype)
	}
	return term.String()
}

func shortIRI(iri string) string {
	for _, prefix := range rdf.WellKnownPrefixes() {
		if local, ok := strings.CutPrefix(iri, prefix.Namespace); ok {
			return prefix.Name + ":" + local
		}
	}
	return rdf.IRI(iri).String()
}

func (e *explainer) graphs(graphs *GraphSet) string {
	switch {
	case graphs.Slot != NoSlot:
		return " in " + e.names[graphs.Slot].String()
	case graphs != e.DefaultGraph && len(graphs.IDs) == 1:
		return " in " + e.operand(Operand{ID: graphs.IDs[0]})
	}
	return ""
}

func (e *explainer) path(path *Path) string {
	switch path.Kind {
	case Chain:
		return "(" + joined(path.Parts, "/", e.path) + ")"
	case Choice:
		return "(" + joined(path.Parts, "|", e.path) + ")"
	case Repeat:
		return e.path(path.Parts[0]) + map[[2]bool]string{{true, true}: "*", {false, true}: "+", {true, false}: "?"}[[2]bool{path.Zero, path.Many}]
	}
	var names []string
	for _, predicate := range path.Predicates {
		names = append(names, e.operand(Operand{ID: predicate}))
	}
	text := strings.Join(names, "|")
	if path.Kind == Negated {
		text = "!(" + text + ")"
	}
	if path.Inverse {
		return "^" + text
	}
	return text
}

func (e *explainer) equalities(way []Equality) string {
	return joined(way, " && ", func(pair Equality) string { return e.expression(pair.Key) + " = " + e.expression(pair.Probe) })
}

func (e *explainer) orderKey(key OrderKey) string {
	if key.Descending {
		return "DESC(" + e.expression(key.Expression) + ")"
	}
	return e.expression(key.Expression)
}

func (e *explainer) aggregate(aggregate Aggregate) string {
	argument := "*"
	if aggregate.Argument != nil {
		argument = e.expression(aggregate.Argument)
	}
	if aggregate.Distinct {
		argument = "DISTINCT " + argument
	}
	return "(" + aggregate.Function + "(" + argument + ") AS " + e.names[aggregate.Slot].String() + ")"
}

func (e *explainer) expression(expression Expression) string {
	switch x := expression.(type) {
	case Operand:
		return e.operand(x)
	case *Memo:
		return e.expression(x.Expression) + " [once per (" + e.slots(x.Key) + ")]"
	case *Exists:
		e.bodies = append(e.bodies, x.Body)
		return "EXISTS"
	case *Call:
		isOperator := strings.Trim(x.Name, "|&!=<>+-*/") == ""
		switch {
		case isOperator && len(x.Arguments) > 1:
			return "(" + joined(x.Arguments, " "+x.Name+" ", e.expression) + ")"
		case isOperator:
			return x.Name + e.expression(x.Arguments[0])
		case strings.Contains(x.Name, ":"):
			return shortIRI(x.Name) + "(" + joined(x.Arguments, ", ", e.expression) + ")"
		}
		return x.Name + "(" + joined(x.Arguments, ", ", e.expression) + ")"
	}
	return ""
}
