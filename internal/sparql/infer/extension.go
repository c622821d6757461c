package infer

import (
	"slices"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/sparql/algebra"
)

// extension is how a property's triples follow from those that the store has.
type extension struct {
	// links give one each.
	links []link
	// chains give one for any run of their links: each is a transitive property.
	chains [][]link
}

func (r *rewriter) extensionOf(property string) extension {
	if isClass(property) || r.narrower[link{iri: property}] == nil {
		return extension{links: []link{{iri: property}}}
	}
	if _, known := r.extensions[property]; !known {
		r.extensions[property] = r.extension(link{iri: property})
	}
	return r.extensions[property]
}

// allBut is the extension of all known properties but these.
func (r *rewriter) allBut(excluded []rdf.Term) extension {
	if r.err != nil {
		return extension{}
	}
	return r.extension(slices.DeleteFunc(forwards(r.properties), func(l link) bool { return slices.Contains(excluded, rdf.IRI(l.iri)) })...)
}

func forwards(iris []string) []link {
	links := make([]link, len(iris))
	for i, iri := range iris {
		links[i].iri = iri
	}
	return links
}

// extension leaves out each link and chain that another chain covers.
func (r *rewriter) extension(properties ...link) (e extension) {
	all := r.within(properties...)
	e.links = r.held(all, r.holdings.Predicates)
	for _, l := range all {
		if !r.transitive[l.iri] {
			continue
		}
		chain := r.held(r.within(l), r.holdings.Predicates)
		if len(chain) > 0 && !slices.ContainsFunc(e.chains, func(other []link) bool { return covers(other, chain) }) {
			e.chains = append(slices.DeleteFunc(e.chains, func(other []link) bool { return covers(chain, other) }), chain)
			e.links = slices.DeleteFunc(e.links, func(l link) bool { return slices.Contains(chain, l) })
		}
	}
	return e
}

func covers(whole, part []link) bool {
	return !slices.ContainsFunc(part, func(l link) bool { return !slices.Contains(whole, l) })
}

func (l link) pattern(subject, object algebra.Node) algebra.Pattern {
	if l.inverse {
		subject, object = object, subject
	}
	return algebra.Triple(subject, iriNode(l.iri), object)
}

func chainPattern(subject algebra.Node, chain []link, object algebra.Node) algebra.Pattern {
	return &algebra.PathPattern{Subject: subject, Path: &algebra.OneOrMore{Path: anyOf(pathsOf(chain))}, Object: object}
}

// patterns each match a triple once, though two may match the same one.
func (e extension) patterns(subject, object algebra.Node) (ways []algebra.Pattern) {
	for _, l := range e.links {
		ways = append(ways, l.pattern(subject, object))
	}
	for _, chain := range e.chains {
		ways = append(ways, chainPattern(subject, chain, object))
	}
	return ways
}

func (e extension) paths(repeated bool) []algebra.Path {
	choices := pathsOf(e.links)
	for _, chain := range e.chains {
		if repeated {
			choices = append(choices, pathsOf(chain)...)
		} else {
			choices = append(choices, &algebra.OneOrMore{Path: anyOf(pathsOf(chain))})
		}
	}
	return choices
}

func pathsOf(links []link) []algebra.Path {
	paths := make([]algebra.Path, len(links))
	for i, l := range links {
		if paths[i] = (&algebra.Link{Predicate: rdf.IRI(l.iri)}); l.inverse {
			paths[i] = &algebra.Inverse{Path: paths[i]}
		}
	}
	return paths
}

func anyOf(choices []algebra.Path) algebra.Path {
	if len(choices) == 1 {
		return choices[0]
	}
	return &algebra.Alternative{Choices: choices}
}
