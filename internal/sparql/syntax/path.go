package syntax

import (
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/sparql/algebra"
)

func (p *parser) path() algebra.Path {
	choices := separated(p, "|", p.pathSequence)
	if len(choices) == 1 {
		return choices[0]
	}
	p.countParts(len(choices))
	return &algebra.Alternative{Choices: choices}
}

func (p *parser) pathSequence() algebra.Path {
	steps := separated(p, "/", p.pathStep)
	if len(steps) == 1 {
		return steps[0]
	}
	p.countParts(len(steps))
	return &algebra.Sequence{Steps: steps}
}

func (p *parser) pathStep() algebra.Path {
	inverse := p.accept("^")
	path := p.pathPrimary()
	switch {
	case p.accept("*"):
		path = &algebra.ZeroOrMore{Path: path}
	case p.accept("+"):
		path = &algebra.OneOrMore{Path: path}
	case p.accept("?"):
		path = &algebra.ZeroOrOne{Path: path}
	}
	if inverse {
		return &algebra.Inverse{Path: path}
	}
	return path
}

func (p *parser) pathPrimary() algebra.Path {
	switch {
	case p.accept("!"):
		return p.negatedSet()
	case p.at("("):
		p.open("(")
		path := p.path()
		p.close(")")
		return path
	}
	return &algebra.Link{Predicate: p.predicate()}
}

func (p *parser) negatedSet() algebra.Path {
	var forward, backward algebra.NegatedSet
	member := func() {
		p.countParts(1)
		set := &forward
		if p.accept("^") {
			set = &backward
		}
		set.Predicates = append(set.Predicates, p.predicate())
	}
	if p.accept("(") {
		for more := !p.at(")"); more; more = p.accept("|") {
			member()
		}
		p.expect(")")
	} else {
		member()
	}
	switch inverse := (&algebra.Inverse{Path: &backward}); {
	case len(backward.Predicates) == 0:
		return &forward
	case len(forward.Predicates) == 0:
		return inverse
	default:
		return &algebra.Alternative{Choices: []algebra.Path{&forward, inverse}}
	}
}

func (p *parser) predicate() rdf.Term {
	if p.accept("a") {
		return rdf.IRI(rdf.RDFType)
	}
	return p.iri()
}
