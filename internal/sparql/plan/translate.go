package plan

// Translation turns the algebra into groups. Every variable gets a slot, and
// those that a sub-query keeps to itself get slots of their own, so a
// projection needs no operator.

import (
	"fmt"
	"strconv"

	"github.com/ricograph/ricograph/internal/rdf/dataset"
	"github.com/ricograph/ricograph/internal/sparql/algebra"
)

type translator struct {
	meter
	*statistics
	terms    Terms
	optimise bool
	// names is by slot.
	names []algebra.Variable
	scope map[algebra.Variable]Slot
	// graphs is the active graph, and named what GRAPH may choose from.
	graphs, named *GraphSet
	patterns      int
	uses
	// firstLocal is the lowest slot that no enclosing EXISTS can substitute.
	firstLocal Slot
}

// uses tells how the whole query uses its variables.
type uses struct {
	// scanned are in a triple pattern, and assigned the target of a BIND.
	scanned, assigned slotSet
	// matched are joined on in any other way, or the target of more than one BIND.
	matched slotSet
}

func newTranslator(m meter, data dataset.Dataset, terms Terms, options Options) *translator {
	t := &translator{meter: m, statistics: newStatistics(data), terms: terms, optimise: !options.Unoptimised, names: []algebra.Variable{""}, scope: map[algebra.Variable]Slot{}}
	t.chooseGraphs(options)
	return t
}

// setBytes is about the size of the sets of slots that describe one pattern.
func (t *translator) setBytes() int { return len(t.names) }

func (t *translator) newSlot(name algebra.Variable) Slot {
	if len(t.names) > MaxVariables {
		refuseIf(ErrTooLarge)
	}
	t.names = append(t.names, name)
	return Slot(len(t.names) - 1)
}

// temporary returns a slot that the query cannot name.
func (t *translator) temporary(purpose string) Slot {
	return t.newSlot(algebra.HiddenVariable(purpose + strconv.Itoa(len(t.names))))
}

func (t *translator) slot(variable algebra.Variable) Slot {
	if _, known := t.scope[variable]; !known {
		t.scope[variable] = t.newSlot(variable)
	}
	return t.scope[variable]
}

func (t *translator) slots(names []algebra.Variable) []Slot {
	slots := make([]Slot, len(names))
	for i, name := range names {
		slots[i] = t.slot(name)
	}
	return slots
}

// enterScope makes all variables private but the shared ones, until leave is called.
func (t *translator) enterScope(shared []algebra.Variable) (leave func()) {
	outer, inner := t.scope, map[algebra.Variable]Slot{}
	for _, variable := range shared {
		inner[variable] = t.slot(variable)
	}
	t.scope = inner
	return func() { t.scope = outer }
}

func (t *translator) matchedSlots(names ...algebra.Variable) []Slot {
	slots := t.slots(names)
	t.matched = t.matched.union(setOf(slots...))
	return slots
}

func (t *translator) operand(node algebra.Node) Operand {
	if node.IsVariable() {
		return Operand{Slot: t.matchedSlots(node.Variable)[0]}
	}
	return Operand{ID: t.terms.Intern(node.Term)}
}

// place is operand for a triple pattern.
func (t *translator) place(node algebra.Node) Operand {
	if !node.IsVariable() {
		return t.operand(node)
	}
	slot := t.slot(node.Variable)
	t.scanned = t.scanned.union(setOf(slot))
	return Operand{Slot: slot}
}

// admit counts one more pattern.
func (t *translator) admit() {
	if t.patterns++; t.patterns > MaxPatterns {
		refuseIf(ErrTooLarge)
	}
	t.use(2*bytesPerPart + t.setBytes())
}

func (t *translator) pattern(pattern algebra.Pattern) *group {
	t.admit()
	switch p := pattern.(type) {
	case *algebra.BGP:
		g := t.newGroup()
		for _, triple := range p.Triples {
			t.addTriple(g, t.place(triple.Subject), t.place(triple.Predicate), t.place(triple.Object))
		}
		return g
	case *algebra.PathPattern:
		g := t.newGroup()
		t.addPath(g, t.operand(p.Subject), t.path(p.Path), t.operand(p.Object))
		return g
	case *algebra.Join:
		return t.join(t.pattern(p.Left), t.pattern(p.Right))
	case *algebra.LeftJoin:
		return t.leftJoin(p)
	case *algebra.Minus:
		return t.minus(p)
	case *algebra.Union:
		var branches []*group
		for i, branch := range p.Branches {
			if i == len(p.Branches)-1 && branches == nil || !t.matchesNothing(branch) {
				branches = append(branches, t.pattern(branch))
			}
		}
		return t.union(branches)
	case *algebra.Filter:
		g := t.pattern(p.Input)
		t.addFilters(g, t.conditions(p.Condition)...)
		return g
	case *algebra.Extend:
		g := t.pattern(p.Input)
		slot := t.slot(p.Variable)
		t.matched, t.assigned = t.matched.union(t.assigned.intersect(setOf(slot))), t.assigned.union(setOf(slot))
		g.addBind(slot, t.expression(p.Expression))
		return g
	case *algebra.Values:
		return t.values(p)
	case *algebra.Graph:
		return t.graph(p)
	case *algebra.Group:
		return t.grouping(p)
	case *algebra.Service:
		return t.service(p)
	case *algebra.Slice, *algebra.Distinct, *algebra.Reduced, *algebra.Project, *algebra.OrderBy:
		return t.selection(p)
	}
	panic(fmt.Sprintf("plan: unknown pattern %T", pattern))
}

func (t *translator) join(left, right *group) *group {
	if t.optimise {
		left.absorb(right)
	} else {
		left.nest(right)
	}
	return left
}

func (t *translator) values(p *algebra.Values) *group {
	t.use(len(p.Rows) * (bytesPerPart/4 + 4*len(p.Variables)))
	rows, cells := make([][]dataset.ID, len(p.Rows)), make([]dataset.ID, len(p.Rows)*len(p.Variables))
	for i, terms := range p.Rows {
		t.work(16 * len(terms))
		rows[i] = cells[i*len(terms):][:len(terms)]
		for column, term := range terms {
			switch cell := i*len(terms) + column; {
			case cell < len(p.IDs) && p.IDs[cell] != 0:
				rows[i][column] = dataset.ID(p.IDs[cell])
			case i > 0 && !term.IsZero() && term == p.Rows[i-1][column]:
				rows[i][column] = rows[i-1][column]
			default:
				rows[i][column] = t.terms.Intern(term)
			}
		}
	}
	g := t.newGroup()
	g.addValues(t.matchedSlots(p.Variables...), rows)
	return g
}

type table Values

func (g *group) addValues(columns []Slot, rows [][]dataset.ID) {
	v := binding(columns...)
	for _, row := range rows {
		for column, term := range row {
			if term == 0 {
				v.certain = v.certain.without(setOf(columns[column]))
			}
		}
	}
	g.add(&table{Columns: columns, Rows: rows}, v, slotSet{})
}

func (t *table) plan(_ *planner, at situation) Node {
	node := Values(*t)
	node.rows = float64(len(t.Rows))
	if setOf(t.Columns...).overlaps(at.possible) {
		node.rows = min(node.rows, filterSelectivity)
	}
	node.cost = probeCost + node.rows*rowCost
	return &node
}

type remote Service

func (t *translator) service(p *algebra.Service) *group {
	call := &remote{Endpoint: t.operand(p.Endpoint), Silent: p.Silent, Query: p.Query()}
	for _, variable := range algebra.InScope(p.Input) {
		if !variable.Hidden() {
			call.Variables, call.Columns = append(call.Variables, string(variable)), append(call.Columns, t.matchedSlots(variable)...)
		}
	}
	columns := setOf(call.Columns...)
	g := t.newGroup()
	g.add(call, variables{possible: columns, mentioned: columns.union(setOf(call.Endpoint.Slot)), correlated: p.Endpoint.IsVariable()}, slotSet{})
	return g
}

func (r *remote) plan(_ *planner, at situation) Node {
	node := Service(*r)
	node.rows = serviceRows
	if setOf(r.Columns...).overlaps(at.possible) {
		node.rows = 1
	}
	node.cost = probeCost + node.rows*rowCost
	return &node
}
