package plan

// Property paths. Links, sequences and alternatives become triple patterns and
// unions, which the planner can reorder. Only a repetition stays a path, and is
// walked from whichever end is known, or from the end with less fan-out.

import (
	"fmt"
	"slices"

	"github.com/ricograph/ricograph/internal/rdf/dataset"
	"github.com/ricograph/ricograph/internal/sparql/algebra"
)

// PathKind tells the forms of Path apart.
type PathKind uint8

// The forms of Path.
const (
	// Link follows its one predicate, and Negated any but its Predicates.
	Link PathKind = iota
	Negated
	// Chain follows its Parts in turn, and Choice each of them.
	Chain
	Choice
	// Repeat follows its one part once, and also as Zero and Many allow.
	Repeat
)

// Path is a property path, with its inversions moved down to the predicates.
type Path struct {
	Kind       PathKind
	Predicates []dataset.ID
	Inverse    bool
	Parts      []*Path
	Zero, Many bool
}

// Reversed returns the path from the other end.
func (p *Path) Reversed() *Path {
	reversed := *p
	reversed.Inverse, reversed.Parts = !p.Inverse, nil
	for _, part := range slices.Backward(p.Parts) {
		reversed.Parts = append(reversed.Parts, part.Reversed())
	}
	return &reversed
}

// MayBeEmpty reports whether the path can match with no steps.
func (p *Path) MayBeEmpty() bool {
	if p.Kind == Chain {
		return !slices.ContainsFunc(p.Parts, func(part *Path) bool { return !part.MayBeEmpty() })
	}
	return p.Zero || slices.ContainsFunc(p.Parts, (*Path).MayBeEmpty)
}

func (t *translator) path(path algebra.Path) *Path {
	switch p := path.(type) {
	case *algebra.Link:
		return &Path{Kind: Link, Predicates: []dataset.ID{t.terms.Intern(p.Predicate)}}
	case *algebra.NegatedSet:
		negated := &Path{Kind: Negated}
		for _, predicate := range p.Predicates {
			negated.Predicates = append(negated.Predicates, t.terms.Intern(predicate))
		}
		return negated
	case *algebra.Inverse:
		return t.path(p.Path).Reversed()
	case *algebra.Sequence:
		return &Path{Kind: Chain, Parts: t.paths(p.Steps...)}
	case *algebra.Alternative:
		return &Path{Kind: Choice, Parts: t.paths(p.Choices...)}
	case *algebra.ZeroOrMore:
		return repeat(t.path(p.Path), true, true)
	case *algebra.OneOrMore:
		return repeat(t.path(p.Path), false, true)
	case *algebra.ZeroOrOne:
		return repeat(t.path(p.Path), true, false)
	}
	panic(fmt.Sprintf("plan: unknown path %T", path))
}

func (t *translator) paths(paths ...algebra.Path) []*Path {
	parts := make([]*Path, len(paths))
	for i, path := range paths {
		parts[i] = t.path(path)
	}
	return parts
}

// repeat folds a repetition of a repetition into one, since each level would multiply the work.
func repeat(part *Path, zero, many bool) *Path {
	if part.Kind == Repeat {
		return repeat(part.Parts[0], zero || part.Zero, many || part.Many)
	}
	return &Path{Kind: Repeat, Parts: []*Path{part}, Zero: zero || part.MayBeEmpty(), Many: many}
}

func (t *translator) addPath(g *group, subject Operand, path *Path, object Operand) {
	if path.Inverse && len(path.Parts) == 0 {
		subject, object = object, subject
	}
	switch path.Kind {
	case Link:
		t.addTriple(g, subject, Operand{ID: path.Predicates[0]}, object)
	case Negated:
		predicate := Operand{Slot: t.temporary("predicate")}
		t.addTriple(g, subject, predicate, object)
		for _, excluded := range path.Predicates {
			t.addFilters(g, call(Not, call(SameTerm, predicate, Operand{ID: excluded})))
		}
	case Chain:
		for _, part := range path.Parts[:len(path.Parts)-1] {
			middle := Operand{Slot: t.temporary("step")}
			t.addPath(g, subject, part, middle)
			subject = middle
		}
		t.addPath(g, subject, path.Parts[len(path.Parts)-1], object)
	case Choice:
		branches := make([]*group, len(path.Parts))
		for i, part := range path.Parts {
			branches[i] = t.newGroup()
			t.addPath(branches[i], subject, part, object)
		}
		g.absorb(t.union(branches))
	case Repeat:
		walk := &repetition{subject: subject, object: object, path: path, graphs: t.graphs}
		g.add(walk, binding(subject.Slot, object.Slot, t.graphs.Slot), setOf(t.graphs.Slot))
	}
}

type repetition struct {
	subject, object Operand
	path            *Path
	graphs          *GraphSet
	inGraph         bool
}

// markPathsInGraph finds the paths with an end that a triple pattern of the group also has.
func (g *group) markPathsInGraph() {
	for _, e := range g.elements {
		if r, ok := e.content.(*repetition); ok {
			r.inGraph = slices.ContainsFunc(e.mentioned.list(), func(end Slot) bool { return g.scans(r.graphs, end) })
		}
	}
}

func (r *repetition) plan(p *planner, at situation) Node {
	node := &Closure{Subject: r.subject, Object: r.object, Path: r.path, Graphs: r.graphs, InGraph: r.inGraph}
	forward, backward := p.walk(r.path, at.calls), p.walk(r.path.Reversed(), at.calls)
	switch subject, object := at.knows(r.subject), at.knows(r.object); {
	case subject && object:
		node.Estimate, node.Backward = forward, backward.cost < forward.cost
		if node.Backward {
			node.Estimate = backward
		}
		node.rows = filterSelectivity
	case subject:
		node.Estimate = forward
	case object:
		node.Estimate = backward
	default:
		starts := p.pathStarts(r.path)
		node.Estimate = Estimate{rows: starts, cost: starts * rowCost}.then(p.walk(r.path, starts*at.calls))
	}
	return node
}

// walk estimates following a path from one node.
func (p *planner) walk(path *Path, calls float64) Estimate {
	switch path.Kind {
	case Link:
		stats := p.predicate(path.Predicates[0])
		sources := stats.Subjects
		if path.Inverse {
			sources = stats.Objects
		}
		rows := float64(stats.Quads) / float64(max(sources, 1))
		return Estimate{rows: rows, cost: lookupCost(float64(stats.Quads), calls*pathDepth) + rows*rowCost}
	case Negated:
		return Estimate{rows: triplesPerSubject, cost: seekCost + triplesPerSubject*rowCost}
	case Repeat:
		step := p.walk(path.Parts[0], calls)
		if path.Many {
			step.rows *= pathDepth
			step.cost *= 1 + step.rows
		}
		if path.Zero {
			step.rows++
		}
		return Estimate{rows: min(step.rows, hugeEstimate), cost: min(step.cost, hugeEstimate)}
	}
	whole := p.walk(path.Parts[0], calls)
	for _, part := range path.Parts[1:] {
		if step := p.walk(part, calls); path.Kind == Chain {
			whole = whole.then(step)
		} else {
			whole = Estimate{rows: max(whole.rows, step.rows), cost: whole.cost + step.cost}
		}
	}
	return whole
}

// pathStarts estimates how many nodes a path can start from.
func (p *planner) pathStarts(path *Path) float64 {
	links, ok := path.FirstLinks()
	if !ok {
		return p.quads / triplesPerObject
	}
	starts := 0.0
	for _, link := range links {
		starts += float64(p.predicate(link.Predicates[0]).Quads)
	}
	return starts
}

// FirstLinks returns the links that the path can begin with; ok is false if it can begin at any node.
func (p *Path) FirstLinks() (links []*Path, ok bool) {
	if p.Kind == Link {
		return []*Path{p}, true
	}
	if p.Kind == Negated || p.Zero {
		return nil, false
	}
	parts := p.Parts
	if p.Kind == Chain {
		parts = parts[:1]
	}
	for _, part := range parts {
		first, ok := part.FirstLinks()
		if !ok {
			return nil, false
		}
		links = append(links, first...)
	}
	return links, true
}
