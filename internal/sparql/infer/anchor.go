package infer

import (
	"cmp"
	"maps"
	"slices"

	"github.com/ricograph/ricograph/internal/budget"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/sparql/algebra"
)

// Inference makes repeated paths, often with alternatives. Virtuoso matches
// such a path once for each route, refuses one that has no start, and takes no
// start from outside a SELECT DISTINCT. So for a remote store each is put in a
// SELECT DISTINCT with a start of its own. On a conforming store that changes nothing.

// starts has, for a variable, patterns that every value of it must match.
type starts map[algebra.Variable][]algebra.Pattern

// maxStarts bounds how many patterns are copied beside one path.
const maxStarts = 4

// Anchored returns what to write in place of each part of a pattern.
func Anchored(pattern algebra.Pattern, account *budget.Account) func(algebra.Pattern) algebra.Pattern {
	a := anchors{map[algebra.Pattern]algebra.Pattern{}, account}
	a.visit(pattern, startsIn(pattern, nil))
	return func(part algebra.Pattern) algebra.Pattern { return cmp.Or(a.instead[part], part) }
}

type anchors struct {
	instead map[algebra.Pattern]algebra.Pattern
	account *budget.Account
}

// startsIn adds to a copy of outer the triples and VALUES that a pattern's every solution matches.
func startsIn(pattern algebra.Pattern, outer starts) starts {
	found := starts{}
	maps.Copy(found, outer)
	note := func(variable algebra.Variable, start algebra.Pattern) {
		if variable != "" && len(found[variable]) < maxStarts {
			found[variable] = append(slices.Clip(found[variable]), start)
		}
	}
	for pending := []algebra.Pattern{pattern}; len(pending) > 0; pending = pending[1:] {
		switch p := pending[0].(type) {
		case *algebra.BGP:
			for _, triple := range p.Triples {
				start := algebra.Triple(triple.Subject, triple.Predicate, triple.Object)
				note(triple.Subject.Variable, start)
				note(triple.Object.Variable, start)
			}
		case *algebra.Values:
			if len(p.Variables) == 1 && !slices.ContainsFunc(p.Rows, func(row []rdf.Term) bool { return row[0].IsZero() }) {
				note(p.Variables[0], p)
			}
		case *algebra.Join:
			pending = append(pending, p.Left, p.Right)
		case *algebra.LeftJoin, *algebra.Minus, *algebra.Filter, *algebra.Extend:
			pending = append(pending, algebra.Children(p)[0])
		}
	}
	return found
}

// visit takes the starts that hold wherever the pattern's solutions count.
func (a anchors) visit(pattern algebra.Pattern, known starts) {
	if a.account.Work(16*len(known)+1) != nil {
		return // The request is over, and will fail at its next step.
	}
	for _, expression := range algebra.Expressions(pattern) {
		algebra.WalkExpression(expression, func(part algebra.Expression) {
			if exists, ok := part.(*algebra.Exists); ok {
				a.visit(exists.Pattern, startsIn(exists.Pattern, startsIn(algebra.Children(pattern)[0], nil)))
			}
		})
	}
	switch p := pattern.(type) {
	case *algebra.PathPattern:
		a.instead[p] = anchored(*p, known)
	case *algebra.Service:
	case *algebra.LeftJoin, *algebra.Minus:
		sides := algebra.Children(p)
		a.visit(sides[0], known)
		a.visit(sides[1], startsIn(sides[1], startsIn(sides[0], nil)))
	case *algebra.Join, *algebra.Filter, *algebra.Extend, *algebra.Distinct:
		for _, child := range algebra.Children(p) {
			a.visit(child, known)
		}
	case *algebra.Union:
		for _, branch := range p.Branches {
			a.visit(branch, startsIn(branch, known))
		}
	case *algebra.Project:
		shown := starts{}
		for _, variable := range p.Variables {
			shown[variable] = known[variable]
		}
		a.visit(p.Input, startsIn(p.Input, shown))
	default:
		for _, child := range algebra.Children(p) {
			a.visit(child, startsIn(child, nil))
		}
	}
}

// narrowness guesses how few values some starts leave.
func narrowness(patterns []algebra.Pattern) (score int) {
	for _, pattern := range patterns {
		bgp, isTriple := pattern.(*algebra.BGP)
		switch {
		case !isTriple:
			score = max(score, 4)
		case bgp.Triples[0].Subject.IsVariable() && bgp.Triples[0].Object.IsVariable():
			score = max(score, 1)
		case bgp.Triples[0].Predicate == isA:
			score = max(score, 2)
		default:
			score = max(score, 3)
		}
	}
	return score
}

func anchored(path algebra.PathPattern, known starts) algebra.Pattern {
	ends := algebra.InScope(&path)
	if !path.Subject.IsVariable() || !path.Object.IsVariable() {
		return algebra.Once(&path, ends)
	}
	from, other := path.Subject, algebra.Node{Variable: algebra.HiddenVariable("start#other")}
	if narrowness(known[path.Object.Variable]) > narrowness(known[from.Variable]) {
		from = path.Object
	}
	start := algebra.Joined(known[from.Variable]...)
	switch repeated, oneOrMore := path.Path.(*algebra.OneOrMore); {
	case len(known[from.Variable]) > 0:
	case oneOrMore:
		start = &algebra.PathPattern{Subject: from, Path: repeated.Path, Object: other}
	default:
		predicate := algebra.Node{Variable: algebra.HiddenVariable("start#predicate")}
		start = &algebra.Union{Branches: []algebra.Pattern{algebra.Triple(from, predicate, other), algebra.Triple(other, predicate, from)}}
	}
	return algebra.Once(algebra.Joined(algebra.Once(start, []algebra.Variable{from.Variable}), &path), ends)
}
