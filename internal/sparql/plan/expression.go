package plan

import (
	"fmt"
	"slices"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/sparql/algebra"
	"github.com/ricograph/ricograph/internal/sparql/value"
)

// Expression is an Operand, or a pointer to a Call, an Exists or a Memo.
type Expression interface{ isExpression() }

// Call applies an operator or a function.
type Call struct {
	// Name is an operator as written, a built-in's keyword, or a function's IRI.
	Name      string
	Arguments []Expression
}

// The calls that are not plain functions of their arguments' values.
const (
	Or       = "||"
	And      = "&&"
	Not      = "!"
	If       = "IF"
	Coalesce = "COALESCE"
	Bound    = "BOUND"
	SameTerm = "SAMETERM"
	// In tests its first argument against the rest.
	In = "IN"
)

// Exists is true if Body has a solution, with the row's Substituted variables as constants.
type Exists struct {
	Substituted []Slot
	Body        Node
}

// Memo evaluates an expression once for each distinct Key.
type Memo struct {
	Key        []Slot
	Expression Expression
}

func (Operand) isExpression()      {}
func (*Call) isExpression()        {}
func (*Exists) isExpression()      {}
func (*Memo) isExpression()        {}
func (*patternTest) isExpression() {}

func call(name string, arguments ...Expression) *Call { return &Call{name, arguments} }

func (t *translator) expression(expression algebra.Expression) Expression {
	t.use(bytesPerPart / 4)
	var name string
	switch e := expression.(type) {
	case algebra.Variable:
		return Operand{Slot: t.slot(e)}
	case *algebra.Constant:
		return Operand{ID: t.terms.Intern(e.Term)}
	case *algebra.Exists:
		if t.matchesNothing(e.Pattern) {
			return t.boolean(false)
		}
		defer func(outer Slot) { t.firstLocal = outer }(t.firstLocal)
		t.firstLocal = Slot(len(t.names))
		return &patternTest{t.pattern(e.Pattern)}
	case *algebra.Or:
		name = Or
	case *algebra.And:
		name = And
	case *algebra.In:
		name = In
	case *algebra.Unary:
		name = string(e.Operator)
	case *algebra.Binary:
		name = string(e.Operator)
	case *algebra.Call:
		name = e.Name
	case *algebra.IRICall:
		name = e.IRI
	default:
		panic(fmt.Sprintf("plan: unknown expression %T", expression))
	}
	translated := call(name)
	operands := algebra.Operands(expression)
	if t.optimise && (name == Or || name == And) {
		if operands = t.withLists(operands, name == And); len(operands) == 1 {
			return t.expression(operands[0])
		}
	}
	for _, operand := range operands {
		translated.Arguments = append(translated.Arguments, t.expression(operand))
	}
	switch {
	case !t.optimise:
		return translated
	case name == Or || name == And || name == Not:
		return t.decided(translated)
	}
	return t.folded(translated)
}

// folded replaces a cast, STR, IRI or a change of case of a constant with its result.
func (t *translator) folded(call *Call) Expression {
	if len(call.Arguments) != 1 {
		return call
	}
	constant, _ := call.Arguments[0].(Operand)
	term := t.terms.Term(constant.ID)
	function, known := value.Cast(call.Name)
	if call.Name == "LCASE" || call.Name == "UCASE" || call.Name == "STR" || call.Name == "IRI" && rdf.IsAbsoluteIRI(term.Value) {
		function, known = value.Builtin(call.Name)
	}
	if !known {
		return call
	}
	// These need nothing of the query's own environment.
	result, err := function.Call(&value.Environment{}, []value.Value{value.FromTerm(term)})
	if err != nil || result.IsZero() {
		return call
	}
	return Operand{ID: t.terms.Intern(result.Term())}
}

// variablesOf describes an expression that has not been planned.
func variablesOf(expression Expression) (v variables) {
	var slots []Slot
	var visit func(Expression)
	visit = func(expression Expression) {
		switch e := expression.(type) {
		case Operand:
			if e.Slot != NoSlot {
				slots = append(slots, e.Slot)
			}
		case *patternTest:
			v = v.joined(e.body.bindingNothing())
		case *Call:
			function, builtin := value.Builtin(e.Name)
			v.volatile = v.volatile || builtin && !function.Deterministic
			for _, argument := range e.Arguments {
				visit(argument)
			}
		}
	}
	visit(expression)
	v.mentioned = v.mentioned.union(setOf(slots...))
	return v
}

// expression plans an expression and adds its cost to total. One that costs
// more than a look-up is memoised on the variables that it depends on.
func (p *planner) expression(expression Expression, at situation, total *Estimate) Expression {
	before := total.cost
	planned := p.subexpression(expression, at, total)
	v := variablesOf(expression)
	if !p.optimise || v.volatile || at.once || total.cost-before < functionCost || testsOneTriple(planned) {
		return planned
	}
	return &Memo{Key: v.mentioned.intersect(at.possible).list(), Expression: planned}
}

func (p *planner) subexpression(expression Expression, at situation, total *Estimate) Expression {
	switch e := expression.(type) {
	case *patternTest:
		exists := e.plan(p, at)
		total.cost += exists.Body.estimate().untilFirst()
		total.setup += exists.Body.estimate().setup
		return exists
	case *Call:
		p.use(bytesPerPart/2 + 16*len(e.Arguments))
		total.cost += rowCost
		if !slices.Contains([]string{Or, And, Not, If, Coalesce, Bound, SameTerm}, e.Name) {
			total.cost += functionCost
		}
		planned := call(e.Name, slices.Clone(e.Arguments)...)
		for i, argument := range e.Arguments {
			planned.Arguments[i] = p.subexpression(argument, at, total)
		}
		return planned
	}
	return expression
}

type bind struct {
	slot       Slot
	expression Expression
}

func (g *group) addBind(slot Slot, expression Expression) {
	reads := variablesOf(expression)
	v := reads.joined(binding(slot))
	// Any other expression may fail, and leave the variable unbound.
	if operand, ok := expression.(Operand); !ok || operand.ID == 0 && !g.certain.has(operand.Slot) {
		v.certain = slotSet{}
	}
	g.add(&bind{slot, expression}, v, reads.mentioned)
}

func (b *bind) plan(p *planner, at situation) Node {
	node := &Bind{Estimate: Estimate{rows: 1, cost: rowCost}, Slot: b.slot, Unmatched: p.optimise && !p.matched.has(b.slot), Scanned: p.scanned.has(b.slot)}
	node.Expression = p.expression(b.expression, at, &node.Estimate)
	return node
}
