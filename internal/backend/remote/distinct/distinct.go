// Package distinct rewrites a query for a store whose default graph gives a triple once for each graph
// that holds it. Every source holds the labels of its ExtentTypes, so on such a store a sum by label
// would be multiplied by the number of sources.
//
// Over a set of triples, a basic graph pattern has no solution twice. So SELECT DISTINCT around one
// changes nothing on a conforming store, and mends the answer on the others.
package distinct

import (
	"slices"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/sparql/algebra"
)

// Triples are those that a pattern may match. A zero term stands for any.
type Triples struct {
	Predicate, Object rdf.Term
}

// Rewrite returns standard SPARQL for the query, in which repeated triples count once. It returns ""
// if the query can go as written. repeats is asked only about triples whose number matters.
func Rewrite(query *algebra.Query, repeats func(Triples) (bool, error)) (string, error) {
	search := &search{repeats: repeats, affected: map[algebra.Pattern]bool{}}
	search.visit(query.Pattern, query.Form == algebra.Select || makesBlankNodes(query.Template))
	if search.err != nil || len(search.affected) == 0 {
		return "", search.err
	}
	return write(query, search.affected)
}

func makesBlankNodes(template []algebra.TriplePattern) bool {
	return slices.ContainsFunc(template, func(triple algebra.TriplePattern) bool {
		return triple.Subject.Term.Kind == rdf.KindBlank || triple.Object.Term.Kind == rdf.KindBlank
	})
}

type search struct {
	repeats  func(Triples) (bool, error)
	affected map[algebra.Pattern]bool
	err      error
}

// visit takes counted to say whether repeating one of the pattern's solutions could change the answer.
func (s *search) visit(pattern algebra.Pattern, counted bool) {
	switch p := pattern.(type) {
	case *algebra.BGP:
		s.note(p, counted && slices.ContainsFunc(p.Triples, func(triple algebra.TriplePattern) bool {
			return s.ask(Triples{Predicate: triple.Predicate.Term, Object: triple.Object.Term})
		}))
	case *algebra.PathPattern:
		s.note(p, counted && s.pathRepeats(p.Path))
	case *algebra.Join:
		// Virtuoso cannot follow a path of any length apart from the triples that bind its start.
		if parts := setParts(p); counted && slices.ContainsFunc(parts, s.isRepeatedClosure) {
			s.note(p, true)
			return
		}
	case *algebra.Graph, *algebra.Service:
		return
	case *algebra.Minus:
		s.visit(p.Left, counted)
		s.visit(p.Right, false)
		return
	case *algebra.Distinct, *algebra.Reduced:
		counted = false
	case *algebra.Slice:
		counted = true
	case *algebra.Group:
		counted = slices.ContainsFunc(p.Aggregates, func(aggregate algebra.Aggregate) bool {
			return !aggregate.Distinct && !slices.Contains([]string{"MIN", "MAX", "SAMPLE"}, aggregate.Function)
		})
	}
	for _, child := range algebra.Children(pattern) {
		s.visit(child, counted)
	}
	for _, expression := range algebra.Expressions(pattern) {
		algebra.WalkExpression(expression, func(part algebra.Expression) {
			if exists, ok := part.(*algebra.Exists); ok {
				s.visit(exists.Pattern, false)
			}
		})
	}
}

func (s *search) note(pattern algebra.Pattern, affected bool) {
	if affected {
		s.affected[pattern] = true
	}
}

func (s *search) ask(triples Triples) (repeated bool) {
	if s.err == nil {
		repeated, s.err = s.repeats(triples)
	}
	return repeated
}

func (s *search) pathRepeats(path algebra.Path) bool {
	switch p := path.(type) {
	case *algebra.Link:
		return s.ask(Triples{Predicate: p.Predicate})
	case *algebra.NegatedSet:
		return s.ask(Triples{})
	case *algebra.Inverse:
		return s.pathRepeats(p.Path)
	case *algebra.Sequence:
		return slices.ContainsFunc(p.Steps, s.pathRepeats)
	case *algebra.Alternative:
		return slices.ContainsFunc(p.Choices, s.pathRepeats)
	}
	return s.pathRepeats(closed(path))
}

// closed returns what is under a *, + or ?, and nil for any other path. Those give each pair of ends once.
func closed(path algebra.Path) algebra.Path {
	switch p := path.(type) {
	case *algebra.ZeroOrMore:
		return p.Path
	case *algebra.OneOrMore:
		return p.Path
	case *algebra.ZeroOrOne:
		return p.Path
	}
	return nil
}

// setParts returns the parts of a join, if none of them can rightly have a solution twice.
func setParts(pattern algebra.Pattern) []algebra.Pattern {
	switch p := pattern.(type) {
	case *algebra.BGP:
		return []algebra.Pattern{p}
	case *algebra.PathPattern:
		if closed(p.Path) != nil {
			return []algebra.Pattern{p}
		}
	case *algebra.Join:
		if left, right := setParts(p.Left), setParts(p.Right); left != nil && right != nil {
			return append(left, right...)
		}
	}
	return nil
}

func (s *search) isRepeatedClosure(pattern algebra.Pattern) bool {
	path, isPath := pattern.(*algebra.PathPattern)
	return isPath && s.pathRepeats(path.Path)
}
