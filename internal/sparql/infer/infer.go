// Package infer rewrites a query so that it answers as if the data held what
// RiC-O entails: broader classes and properties, inverses, and symmetric and
// transitive properties. The result is standard algebra, and matches each
// entailed triple once however many ways it follows. Nothing is stored.
package infer

import (
	"cmp"
	"strconv"

	"github.com/ricograph/ricograph/internal/budget"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/sparql/algebra"
)

// bytesPerPattern is about what a pattern that the rewrite adds takes.
const bytesPerPattern = 512

type rewriter struct {
	*schema
	holdings Holdings
	account  *budget.Account
	// uses has the store's answer for each term that it was asked about.
	uses       map[string]bool
	extensions map[string]extension
	// anyProperty and anyClass are what a variable needs, once one has.
	anyProperty *entailments
	anyClass    [][]rdf.Term
	added       int
	changed     bool
	err         error
}

// Rewrite returns a pattern with inference built in, and whether that differs from the one given.
func Rewrite(pattern algebra.Pattern, holdings Holdings, account *budget.Account) (rewritten algebra.Pattern, changed bool, err error) {
	r := &rewriter{schema: builtInSchema(), holdings: holdings, account: account, uses: map[string]bool{}, extensions: map[string]extension{}}
	rewritten = algebra.Rewrite(pattern, func(part algebra.Pattern) algebra.Pattern {
		switch p := part.(type) {
		case *algebra.BGP:
			return r.triples(p)
		case *algebra.PathPattern:
			return algebra.Steps(p, r.fresh, r.step)
		}
		return part
	})
	return rewritten, r.changed, r.err
}

func (r *rewriter) use(bytes int) { r.err = cmp.Or(r.err, r.account.Use(bytes)) }

func (r *rewriter) fresh() algebra.Node {
	r.added++
	return algebra.Node{Variable: algebra.HiddenVariable("via#" + strconv.Itoa(r.added))}
}

// triples keeps together those that are still plain triples.
func (r *rewriter) triples(bgp *algebra.BGP) algebra.Pattern {
	plain := &algebra.BGP{}
	parts := []algebra.Pattern{plain}
	for _, triple := range bgp.Triples {
		part := r.triple(triple.Subject, triple.Predicate, triple.Object)
		if one, isPlain := part.(*algebra.BGP); isPlain {
			plain.Triples = append(plain.Triples, one.Triples...)
		} else {
			parts = append(parts, part)
		}
	}
	return algebra.Joined(parts...)
}

func iriNode(iri string) algebra.Node { return algebra.Node{Term: rdf.IRI(iri)} }

var isA = iriNode(rdf.RDFType)

func (r *rewriter) triple(subject, predicate, object algebra.Node) algebra.Pattern {
	var ways []algebra.Pattern
	written := algebra.TriplePattern{Subject: subject, Predicate: predicate, Object: object}
	switch {
	case r.err != nil:
	case predicate.IsVariable():
		ways = r.anyTriple(subject, predicate, object)
	case predicate == isA:
		ways = r.typings(subject, object)
	default:
		ways = r.extensionOf(predicate.Term.Value).patterns(subject, object)
	}
	r.use(len(ways) * bytesPerPattern)
	stated := algebra.Triple(subject, predicate, object)
	switch len(ways) {
	case 0:
		return stated
	case 1:
		one, isPlain := ways[0].(*algebra.BGP)
		r.changed = r.changed || !isPlain || one.Triples[0] != written
		return ways[0]
	}
	r.changed = true
	return algebra.Once(&algebra.Union{Branches: ways}, algebra.InScope(stated))
}

// typings are the ways in which a subject may be of a class.
func (r *rewriter) typings(subject, class algebra.Node) (ways []algebra.Pattern) {
	switch {
	case class.IsVariable():
		ways = append(ways, algebra.Triple(subject, isA, class))
		if pairs := r.classPairs(); len(pairs) > 0 {
			stated := r.fresh()
			ways = append(ways, mapped(algebra.Triple(subject, isA, stated), pairs, stated, class))
		}
	case class.Term.Kind != rdf.KindIRI || !isClass(class.Term.Value) || r.narrower[link{iri: class.Term.Value}] == nil:
		ways = append(ways, algebra.Triple(subject, isA, class))
	default:
		for _, narrower := range r.held(r.within(link{iri: class.Term.Value}), r.holdings.Classes) {
			ways = append(ways, algebra.Triple(subject, isA, iriNode(narrower.iri)))
		}
	}
	return ways
}

// mapped joins a pattern with rows of values for some variables.
func mapped(pattern algebra.Pattern, rows [][]rdf.Term, columns ...algebra.Node) algebra.Pattern {
	values := &algebra.Values{Rows: rows}
	for _, column := range columns {
		values.Variables = append(values.Variables, column.Variable)
	}
	return algebra.Joined(values, pattern)
}

// step rewrites a link, a negated set or a repetition.
func (r *rewriter) step(step *algebra.PathPattern) algebra.Pattern {
	switch p := step.Path.(type) {
	case *algebra.Link:
		return r.triple(step.Subject, algebra.Node{Term: p.Predicate}, step.Object)
	case *algebra.NegatedSet:
		predicate := r.fresh()
		return &algebra.Filter{Input: r.triple(step.Subject, predicate, step.Object), Condition: p.Excluding(predicate.Variable)}
	}
	return &algebra.PathPattern{Subject: step.Subject, Path: r.path(step.Path, false), Object: step.Object}
}

// path rewrites what is within a repetition, where it does no harm to match
// twice. If the path is itself repeated, a transitive property need not be.
func (r *rewriter) path(path algebra.Path, repeated bool) algebra.Path {
	switch p := path.(type) {
	case *algebra.Link:
		return r.widened(p, r.extensionOf(p.Predicate.Value).paths(repeated))
	case *algebra.NegatedSet:
		return r.widened(p, append(r.allBut(p.Predicates).paths(repeated), p))
	case *algebra.Inverse:
		return &algebra.Inverse{Path: r.path(p.Path, repeated)}
	case *algebra.Alternative:
		return &algebra.Alternative{Choices: r.paths(p.Choices, repeated)}
	case *algebra.Sequence:
		return &algebra.Sequence{Steps: r.paths(p.Steps, false)}
	case *algebra.ZeroOrMore:
		return &algebra.ZeroOrMore{Path: r.path(p.Path, true)}
	case *algebra.OneOrMore:
		return &algebra.OneOrMore{Path: r.path(p.Path, true)}
	case *algebra.ZeroOrOne:
		return &algebra.ZeroOrOne{Path: r.path(p.Path, repeated)}
	}
	return path
}

func (r *rewriter) paths(paths []algebra.Path, repeated bool) []algebra.Path {
	rewritten := make([]algebra.Path, len(paths))
	for i, path := range paths {
		rewritten[i] = r.path(path, repeated)
	}
	return rewritten
}

func (r *rewriter) widened(written algebra.Path, choices []algebra.Path) algebra.Path {
	if r.use(len(choices) * bytesPerPattern); len(choices) == 0 || r.err != nil {
		return written
	}
	r.changed = r.changed || len(choices) > 1 || choices[0].String() != written.String()
	return anyOf(choices)
}
