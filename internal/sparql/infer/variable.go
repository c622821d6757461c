package infer

import (
	"slices"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/sparql/algebra"
)

// A variable in the place of a predicate or a class is joined with a table of
// what the store's own predicates and classes imply.

// entailments are the ways in which triples of any property follow from the store's.
type entailments struct {
	// forward and backward pair a stored predicate with a property that it implies, read that way.
	forward, backward [][]rdf.Term
	chains            []impliedChain
}

type impliedChain struct {
	links []link
	// properties has a row for each that a run of the links implies.
	properties [][]rdf.Term
}

// classPairs pairs each class in the store with each broader one.
func (r *rewriter) classPairs() [][]rdf.Term {
	if r.anyClass != nil {
		return r.anyClass
	}
	r.anyClass = [][]rdf.Term{}
	r.held(forwards(r.classes), r.holdings.Classes)
	for _, class := range r.classes {
		for _, narrower := range r.held(r.within(link{iri: class})[1:], r.holdings.Classes) {
			r.anyClass = append(r.anyClass, []rdf.Term{rdf.IRI(narrower.iri), rdf.IRI(class)})
		}
	}
	return r.anyClass
}

func (r *rewriter) entailments() *entailments {
	if r.anyProperty != nil {
		return r.anyProperty
	}
	all := &entailments{}
	r.held(forwards(r.properties), r.holdings.Predicates)
	for _, property := range r.properties {
		e := r.extensionOf(property)
		for _, l := range e.links {
			if pair := []rdf.Term{rdf.IRI(l.iri), rdf.IRI(property)}; l.inverse {
				all.backward = append(all.backward, pair)
			} else if l.iri != property {
				all.forward = append(all.forward, pair)
			}
		}
		for _, chain := range e.chains {
			at := slices.IndexFunc(all.chains, func(c impliedChain) bool { return covers(c.links, chain) && covers(chain, c.links) })
			if at < 0 {
				at, all.chains = len(all.chains), append(all.chains, impliedChain{links: chain})
			}
			all.chains[at].properties = append(all.chains[at].properties, []rdf.Term{rdf.IRI(property)})
		}
	}
	r.anyProperty = all
	return all
}

// anyTriple gives the ways in which a triple with a variable predicate may hold.
func (r *rewriter) anyTriple(subject, predicate, object algebra.Node) []algebra.Pattern {
	all, stated := r.entailments(), r.fresh()
	ways := []algebra.Pattern{algebra.Triple(subject, predicate, object)}
	if len(all.forward) > 0 {
		ways = append(ways, mapped(algebra.Triple(subject, stated, object), all.forward, stated, predicate))
	}
	if len(all.backward) > 0 {
		ways = append(ways, mapped(algebra.Triple(object, stated, subject), all.backward, stated, predicate))
	}
	for _, chain := range all.chains {
		ways = append(ways, mapped(chainPattern(subject, chain.links, object), chain.properties, predicate))
	}
	for _, typing := range r.typings(subject, object) {
		if one, isPlain := typing.(*algebra.BGP); !isPlain || one.Triples[0].Object != object {
			ways = append(ways, mapped(typing, [][]rdf.Term{{isA.Term}}, predicate))
		}
	}
	return ways
}
