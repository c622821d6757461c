package infer

import (
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/ricoterms"
	"github.com/ricograph/ricograph/internal/rdf/syntax"
	"github.com/ricograph/ricograph/ontology"
)

// link is a property, followed forwards or backwards. A class is a link too, and only ever forwards.
type link struct {
	iri     string
	inverse bool
}

func (l link) reversed() link { return link{l.iri, !l.inverse} }

// schema says which links imply which.
type schema struct {
	// narrower has the links that directly imply each.
	narrower   map[link][]link
	transitive map[string]bool
	// classes and properties are all that imply or are implied, sorted.
	classes, properties []string
}

var builtInSchema = sync.OnceValue(func() *schema {
	s := &schema{narrower: map[link][]link{}, transitive: map[string]bool{}}
	for _, term := range ricoterms.Terms() {
		for _, broader := range term.Broader {
			s.addBroader(rdf.RiCO+term.Name, rdf.RiCO+broader)
		}
		for _, inverse := range term.Inverses {
			s.addInverse(rdf.RiCO+term.Name, rdf.RiCO+inverse)
		}
		s.transitive[rdf.RiCO+term.Name] = term.Transitive
	}
	for former, successors := range ricoterms.Former() {
		for _, successor := range successors {
			if s.addBroader(rdf.RiCO+successor, rdf.RiCO+former); len(successors) == 1 {
				s.addBroader(rdf.RiCO+former, rdf.RiCO+successor)
			}
		}
	}
	// A title is a name. SKOS makes prefLabel a label, but that would give an ExtentType one in each language, and multiply its totals.
	s.addBroader(rdf.RiCO+"name", rdf.RDFS+"label")
	s.addBroader(rdf.RiCO+"name", rdf.SKOS+"prefLabel")
	if err := syntax.Parse(strings.NewReader(ontology.Namespace), syntax.Turtle, syntax.Options{}, s.addOwn); err != nil {
		panic(err) // The text is part of the program.
	}
	s.classes, s.properties = sortedSet(s.classes), sortedSet(s.properties)
	for _, links := range s.narrower {
		slices.SortFunc(links, func(a, b link) int { return strings.Compare(a.iri, b.iri) })
	}
	return s
})

func sortedSet(iris []string) []string {
	slices.Sort(iris)
	return slices.Compact(iris)
}

func (s *schema) addOwn(quad rdf.Quad, _ int) error {
	subject, object := quad.Subject.Value, quad.Object.Value
	switch predicate := quad.Predicate.Value; {
	case quad.Subject.Kind != rdf.KindIRI || quad.Object.Kind != rdf.KindIRI:
	case predicate == rdf.RDFS+"subClassOf" || predicate == rdf.RDFS+"subPropertyOf":
		s.addBroader(subject, object)
	case predicate == rdf.OWL+"inverseOf":
		s.addInverse(subject, object)
	}
	return nil
}

// isClass goes by the capital with which both ontologies start the name of one.
func isClass(iri string) bool {
	local := iri[strings.LastIndexAny(iri, "#/")+1:]
	return local != "" && unicode.IsUpper(rune(local[0]))
}

func (s *schema) addBroader(narrow, broad string) {
	s.imply(link{iri: narrow}, link{iri: broad})
}

func (s *schema) addInverse(property, inverse string) {
	s.imply(link{property, true}, link{iri: inverse})
	s.imply(link{inverse, true}, link{iri: property})
}

func (s *schema) imply(narrow, broad link) {
	s.narrower[broad] = append(s.narrower[broad], narrow)
	if isClass(narrow.iri) {
		s.classes = append(s.classes, narrow.iri, broad.iri)
		return
	}
	s.properties = append(s.properties, narrow.iri, broad.iri)
	s.narrower[broad.reversed()] = append(s.narrower[broad.reversed()], narrow.reversed())
}

// within returns some links, and then all that imply one of them, nearest first.
func (s *schema) within(links ...link) []link {
	seen := map[link]bool{}
	for _, l := range links {
		seen[l] = true
	}
	for i := 0; i < len(links); i++ {
		for _, narrower := range s.narrower[links[i]] {
			if !seen[narrower] {
				seen[narrower], links = true, append(links, narrower)
			}
		}
	}
	return links
}
