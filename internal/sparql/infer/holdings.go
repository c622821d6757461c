package infer

import (
	"fmt"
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

// termsPerProbe keeps a query within what stores take.
const termsPerProbe = 100

// Predicates implements Holdings.
func (r Remote) Predicates(candidates []string) ([]string, error) {
	return r.probe("?s <%s> ?o", candidates)
}

// Classes implements Holdings.
func (r Remote) Classes(candidates []string) ([]string, error) {
	return r.probe("?s a <%s>", candidates)
}

// probe asks for one match of each candidate, which a store finds without a scan.
func (r Remote) probe(pattern string, candidates []string) (used []string, err error) {
	for some := range slices.Chunk(candidates, termsPerProbe) {
		var branches []string
		for _, iri := range some {
			branches = append(branches, fmt.Sprintf("{ SELECT (<%s> AS ?term) { %s } LIMIT 1 }", iri, fmt.Sprintf(pattern, iri)))
		}
		result, err := r("SELECT ?term { " + strings.Join(branches, " UNION ") + " }")
		if err != nil {
			return nil, err
		}
		rows, err := results.Collect(result)
		if err != nil {
			return nil, err
		}
		for _, row := range rows {
			if len(row) == 1 {
				used = append(used, row[0].Value)
			}
		}
	}
	return used, nil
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
