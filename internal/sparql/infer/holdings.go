package infer

import (
	"slices"
	"strings"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
	"github.com/ricograph/ricograph/internal/sparql/results"
)

// Holdings tells which of some predicates and classes a store uses, in any
// graph. A general property has hundreds of narrower ones, of which data has a few.
type Holdings interface {
	Predicates(candidates []string) ([]string, error)
	Classes(candidates []string) ([]string, error)
}

// Local is the Holdings of a dataset.
type Local struct{ Data dataset.Dataset }

// Predicates implements Holdings.
func (l Local) Predicates(candidates []string) ([]string, error) {
	return l.following(nil, candidates), nil
}

// Classes implements Holdings.
func (l Local) Classes(candidates []string) ([]string, error) {
	isA, found := l.Data.Lookup(rdf.IRI(rdf.RDFType))
	if !found {
		return nil, nil
	}
	return l.following([]dataset.ID{isA}, candidates), nil
}

// following keeps the candidates that come after a prefix in some key, by predicate and then object.
func (l Local) following(prefix []dataset.ID, candidates []string) (used []string) {
	var key dataset.Key
	length := copy(key[:], prefix)
	for _, iri := range candidates {
		var found bool
		if key[length], found = l.Data.Lookup(rdf.IRI(iri)); found && l.Data.Estimate(dataset.POSG, key, length+1) > 0 {
			used = append(used, iri)
		}
	}
	return used
}

// Everything is the Holdings of a store that may use any term.
type Everything struct{}

// Predicates implements Holdings.
func (Everything) Predicates(candidates []string) ([]string, error) { return candidates, nil }

// Classes implements Holdings.
func (Everything) Classes(candidates []string) ([]string, error) { return candidates, nil }

// Remote is the Holdings of a store that answers SELECT queries.
type Remote func(query string) (*results.Result, error)

// Predicates implements Holdings.
func (r Remote) Predicates(candidates []string) ([]string, error) {
	return r.probe("?s ?term ?o", candidates)
}

// Classes implements Holdings.
func (r Remote) Classes(candidates []string) ([]string, error) {
	return r.probe("?s a ?term", candidates)
}

// probe asks only whether each candidate has a match, which a store finds without a scan.
func (r Remote) probe(pattern string, candidates []string) (used []string, err error) {
	result, err := r("SELECT ?term { VALUES ?term { <" + strings.Join(candidates, "> <") + "> } FILTER EXISTS { " + pattern + " } }")
	if err != nil {
		return nil, err
	}
	rows, err := results.Collect(result)
	for _, term := range slices.Concat(rows...) {
		used = append(used, term.Value)
	}
	return used, err
}

// held keeps the links that the store uses. It asks about each term once.
func (r *rewriter) held(links []link, ask func([]string) ([]string, error)) []link {
	var unknown []string
	for _, l := range links {
		if _, known := r.uses[l.iri]; !known {
			r.uses[l.iri], unknown = false, append(unknown, l.iri)
		}
	}
	if len(unknown) > 0 && r.err == nil {
		var used []string
		used, r.err = ask(unknown)
		for _, iri := range used {
			r.uses[iri] = true
		}
	}
	r.use(len(links))
	return slices.DeleteFunc(slices.Clone(links), func(l link) bool { return !r.uses[l.iri] })
}
