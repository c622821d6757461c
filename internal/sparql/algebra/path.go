package algebra

import (
	"fmt"
	"strings"

	"github.com/ricograph/ricograph/internal/rdf"
)

// Path is a property path: a pointer to one of the structs in this file.
// String gives it in SPARQL.
type Path interface {
	fmt.Stringer
	isPath()
}

// Link follows one predicate.
type Link struct{ Predicate rdf.Term }

// Inverse follows a path backwards.
type Inverse struct{ Path Path }

// Sequence follows two or more paths, one after another.
type Sequence struct{ Steps []Path }

// Alternative follows each of two or more paths.
type Alternative struct{ Choices []Path }

// ZeroOrMore is path*.
type ZeroOrMore struct{ Path Path }

// OneOrMore is path+.
type OneOrMore struct{ Path Path }

// ZeroOrOne is path?.
type ZeroOrOne struct{ Path Path }

// NegatedSet follows, forwards, any predicate but these. The inverse members
// of a set as written are a second NegatedSet, under an Inverse.
type NegatedSet struct{ Predicates []rdf.Term }

func (p *Link) String() string        { return p.Predicate.String() }
func (p *Inverse) String() string     { return "(^" + p.Path.String() + ")" }
func (p *Sequence) String() string    { return list(p.Steps, "/") }
func (p *Alternative) String() string { return list(p.Choices, "|") }
func (p *ZeroOrMore) String() string  { return "(" + p.Path.String() + "*)" }
func (p *OneOrMore) String() string   { return "(" + p.Path.String() + "+)" }
func (p *ZeroOrOne) String() string   { return "(" + p.Path.String() + "?)" }
func (p *NegatedSet) String() string  { return "!" + list(p.Predicates, "|") }

// list writes items between parentheses.
func list[T fmt.Stringer](items []T, separator string) string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = item.String()
	}
	return "(" + strings.Join(texts, separator) + ")"
}

func (*Link) isPath()        {}
func (*Inverse) isPath()     {}
func (*Sequence) isPath()    {}
func (*Alternative) isPath() {}
func (*ZeroOrMore) isPath()  {}
func (*OneOrMore) isPath()   {}
func (*ZeroOrOne) isPath()   {}
func (*NegatedSet) isPath()  {}
