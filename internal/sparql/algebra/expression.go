package algebra

import (
	"fmt"

	"github.com/ricograph/ricograph/internal/rdf"
)

// Expression is a Variable, or a pointer to one of the structs in this file.
// String gives it in SPARQL, less the pattern of an EXISTS.
type Expression interface {
	fmt.Stringer
	isExpression()
}

// Constant is an IRI or a literal.
type Constant struct{ Term rdf.Term }

// Or is || over two or more operands.
type Or struct{ Operands []Expression }

// And is && over two or more operands.
type And struct{ Operands []Expression }

// Operator is an operator as SPARQL writes it.
type Operator string

// The operators. Add and Subtract are also the unary signs.
const (
	Not            Operator = "!"
	Equal          Operator = "="
	NotEqual       Operator = "!="
	Less           Operator = "<"
	LessOrEqual    Operator = "<="
	Greater        Operator = ">"
	GreaterOrEqual Operator = ">="
	Add            Operator = "+"
	Subtract       Operator = "-"
	Multiply       Operator = "*"
	Divide         Operator = "/"
)

// Unary is Not, Add or Subtract before an operand.
type Unary struct {
	Operator Operator
	Operand  Expression
}

// Binary is a comparison or arithmetic.
type Binary struct {
	Operator    Operator
	Left, Right Expression
}

// In is IN. NOT IN is a Not around it.
type In struct {
	Operand Expression
	List    []Expression
}

// Exists is EXISTS. NOT EXISTS is a Not around it.
type Exists struct{ Pattern Pattern }

// Call is a built-in with the right number of arguments. Name is its keyword
// in upper case, with URI given as IRI and ISURI as ISIRI. BOUND (of a
// Variable), IF and COALESCE are calls too, though they do not evaluate every argument.
type Call struct {
	Name      string
	Arguments []Expression
}

// IRICall is a cast or an extension function, with any number of arguments.
type IRICall struct {
	IRI       string
	Arguments []Expression
}

func (e *Constant) String() string { return e.Term.String() }
func (e *Or) String() string       { return list(e.Operands, " || ") }
func (e *And) String() string      { return list(e.Operands, " && ") }
func (e *Unary) String() string    { return string(e.Operator) + "(" + e.Operand.String() + ")" }
func (e *In) String() string       { return "(" + e.Operand.String() + " IN " + list(e.List, ", ") + ")" }
func (e *Exists) String() string   { return "EXISTS {…}" }
func (e *Call) String() string     { return e.Name + list(e.Arguments, ", ") }
func (e *IRICall) String() string  { return rdf.IRI(e.IRI).String() + list(e.Arguments, ", ") }
func (e *Binary) String() string {
	return list([]Expression{e.Left, e.Right}, " "+string(e.Operator)+" ")
}

func (Variable) isExpression()  {}
func (*Constant) isExpression() {}
func (*Or) isExpression()       {}
func (*And) isExpression()      {}
func (*Unary) isExpression()    {}
func (*Binary) isExpression()   {}
func (*In) isExpression()       {}
func (*Exists) isExpression()   {}
func (*Call) isExpression()     {}
func (*IRICall) isExpression()  {}
