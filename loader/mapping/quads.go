package mapping

import (
	"errors"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/extent"
	"github.com/ricograph/ricograph/ontology"
)

// The RDF that a Mapper gives.
type (
	// Term is an IRI or a literal, by its Kind. Its String is its form in N-Triples.
	Term = rdf.Term
	// Triple is a Subject, a Predicate and an Object.
	Triple = rdf.Triple
	// Quad is a Triple in a Graph.
	Quad = rdf.Quad
)

// The Kinds of Term that a catalogue gives.
const (
	KindIRI     = rdf.KindIRI
	KindLiteral = rdf.KindLiteral
)

// Quads reads one source's files and returns its graph, each quad once. It ignores options.Emit, and
// options.Parser and options.Warn may be nil. To stream a large source, give its records to a Mapper instead.
func Quads(format loader.Format, files []loader.File, reading loader.Options, options Options) ([]Quad, error) {
	if err := CheckBase(options.Base); err != nil {
		return nil, err
	}
	if options.Parser == nil {
		options.Parser = extent.NewParser(ontology.Default())
	}
	reading.PublicOnly = options.PublicOnly
	found, warn := &collector{}, options.Warn
	options.Emit, options.Warn = found.add, found.Warn
	for mapper := New(options); ; mapper = mapper.Again() {
		*found = collector{mapper: mapper, graph: rdf.IRI(GraphIRI(options.Base, options.Source)), seen: map[Triple]bool{}}
		err := format.Read(files, reading, found)
		if err == nil {
			_, err = mapper.Finish()
		}
		if errors.Is(err, ErrReadAgain) {
			continue
		}
		if err != nil {
			return nil, err
		}
		for i := 0; i < len(found.warnings) && warn != nil; i++ {
			warn(found.warnings[i].at, found.warnings[i].message)
		}
		return found.quads, nil
	}
}

// collector is the loader.Sink of one reading.
type collector struct {
	mapper   *Mapper
	graph    Term
	seen     map[Triple]bool
	quads    []Quad
	warnings []warning
}

type warning struct {
	at      loader.Position
	message string
}

func (c *collector) add(triple Triple) error {
	if !c.seen[triple] {
		c.seen[triple] = true
		c.quads = append(c.quads, Quad{Triple: triple, Graph: c.graph})
	}
	return nil
}

func (c *collector) Record(record *loader.Record) error { return c.mapper.Record(record) }

func (c *collector) Warn(at loader.Position, message string) {
	c.warnings = append(c.warnings, warning{at, message})
}

func (c *collector) Inform(loader.Position, string) {}
