package mapping

import (
	"iter"
	"slices"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/spill"
	"github.com/ricograph/ricograph/loader"
)

// foreignGraph keeps what RDF input says that bears on totals, until all of it
// is in. Its arrays hold numbers for pointers, so that a large one can spill to disk.
type foreignGraph struct {
	terms spill.Terms
	// resourceOf is by the places of terms. It, and a link to a fact, count from one.
	resourceOf []uint32
	resources  []description
	facts      []fact
	// files are positions without their number.
	files []loader.Position
	err   error
}

// termNumber is a term's place plus one. Zero is no term.
type termNumber uint32

type fact struct {
	role   role
	object termNumber
	next   uint32
}

// description is what is known of a resource.
type description struct {
	number              termNumber
	firstFact, lastFact uint32
	file, line          uint32
	// owners counts what has this resource as an extent.
	owners uint32
	class  foreignClass
	// mapped is set for what ricograph exported, which has its extents and must not get them again.
	mapped bool
	// instantiated and isParent say how other resources name this one.
	instantiated, isParent bool
	placement
}

// resource is a subject of RDF input: a record, an instantiation, an extent, or something that names one.
type resource struct {
	*description
	graph *foreignGraph
}

func (g *foreignGraph) number(term rdf.Term) termNumber {
	place, err := g.terms.Add(term)
	if err != nil {
		g.err = err
		return 0
	}
	if place == len(g.resourceOf) {
		g.resourceOf = spill.Append(g.terms.Area, g.resourceOf, 0)
	}
	return termNumber(place + 1)
}

func (g *foreignGraph) term(number termNumber) rdf.Term {
	if number == 0 {
		return rdf.Term{}
	}
	return g.terms.List().Copy(int(number - 1))
}

// mention returns a description that is valid until the next call.
func (g *foreignGraph) mention(term rdf.Term, at loader.Position) *description {
	number := g.number(term)
	if number == 0 {
		return &description{}
	}
	if g.resourceOf[number-1] == 0 {
		g.resources = spill.Append(g.terms.Area, g.resources, description{number: number})
		g.resourceOf[number-1] = uint32(len(g.resources))
		g.place(&g.resources[len(g.resources)-1], at)
	}
	return &g.resources[g.resourceOf[number-1]-1]
}

func (g *foreignGraph) place(d *description, at loader.Position) {
	d.line, at.Number = uint32(at.Number), 0
	if len(g.files) == 0 || g.files[len(g.files)-1] != at {
		g.files = append(g.files, at)
	}
	d.file = uint32(len(g.files) - 1)
}

func (g *foreignGraph) addFact(about *description, meaning role, object rdf.Term) {
	number := g.number(object)
	g.facts = spill.Append(g.terms.Area, g.facts, fact{role: meaning, object: number})
	added := uint32(len(g.facts))
	if about.lastFact == 0 {
		about.firstFact = added
	} else {
		g.facts[about.lastFact-1].next = added
	}
	about.lastFact = added
}

// at returns the resource that a term is, or nil.
func (g *foreignGraph) at(number termNumber) *resource {
	if number == 0 || g.resourceOf[number-1] == 0 {
		return nil
	}
	return &resource{&g.resources[g.resourceOf[number-1]-1], g}
}

func (g *foreignGraph) find(term rdf.Term) *resource {
	if place, found := g.terms.Lookup(term); found {
		return g.at(termNumber(place + 1))
	}
	return nil
}

// all yields the resources in the order they were first mentioned.
func (g *foreignGraph) all() iter.Seq[*resource] {
	return func(yield func(*resource) bool) {
		for i := 0; i < len(g.resources) && yield(&resource{&g.resources[i], g}); i++ {
		}
	}
}

func (r *resource) term() rdf.Term { return r.graph.term(r.number) }

func (r *resource) position() loader.Position {
	at := r.graph.files[r.file]
	at.Number = int(r.line)
	return at
}

// allFacts yields the facts in the order they came. r may be nil.
func (r *resource) allFacts() iter.Seq[fact] {
	return func(yield func(fact) bool) {
		if r == nil {
			return
		}
		for next := r.firstFact; next != 0 && yield(r.graph.facts[next-1]); {
			next = r.graph.facts[next-1].next
		}
	}
}

// links returns the distinct objects of the facts in any of the roles, by role. r may be nil.
func (r *resource) links(roles ...role) (found []termNumber) {
	seen := map[termNumber]bool{}
	for _, wanted := range roles {
		for known := range r.allFacts() {
			if known.role == wanted && !seen[known.object] {
				seen[known.object] = true
				found = append(found, known.object)
			}
		}
	}
	return found
}

// objects is links as terms.
func (r *resource) objects(roles ...role) (found []rdf.Term) {
	for _, number := range r.links(roles...) {
		found = append(found, r.graph.term(number))
	}
	return found
}

func (r *resource) has(roles ...role) bool {
	for known := range r.allFacts() {
		if slices.Contains(roles, known.role) {
			return true
		}
	}
	return false
}
