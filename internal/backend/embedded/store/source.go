package store

import (
	"context"
	"errors"
	"fmt"
	"unicode/utf8"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
	"github.com/ricograph/ricograph/internal/spill"
)

var errStageEnded = errors.New("the stage is committed or discarded")

// stage numbers its terms itself, so that it needs no lock and a discarded one leaves no trace.
type stage struct {
	writer *Writer
	graph  string
	// terms starts with the graph, and is nil once the stage has ended.
	terms *spill.Terms
	// triples are places in terms.
	triples *spill.Keys
	// subject is that of the last triple, which the next one usually shares.
	subject      rdf.Term
	subjectPlace int
}

// Stage starts collecting the new content of a source's graph.
func (w *Writer) Stage(ctx context.Context, graph string) (backend.Stage, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	area := w.layout.newArea()
	s := &stage{writer: w, graph: graph, terms: &spill.Terms{Area: area}, triples: spill.NewList(area), subject: rdf.IRI(graph)}
	if _, err := s.terms.Add(s.subject); err != nil {
		return nil, err
	}
	return s, nil
}

func (s *stage) Add(triple rdf.Triple) error {
	if s.terms == nil {
		return errStageEnded
	}
	if triple.Subject != s.subject {
		place, err := s.terms.Add(triple.Subject)
		if err != nil {
			return err
		}
		s.subject, s.subjectPlace = s.terms.List().At(place), place
	}
	predicate, err := s.terms.Add(triple.Predicate)
	if err != nil {
		return err
	}
	object, err := s.terms.Add(triple.Object)
	if err != nil {
		return err
	}
	s.triples.Add(dataset.Key{dataset.ID(s.subjectPlace), dataset.ID(predicate), dataset.ID(object)})
	return nil
}

func (s *stage) Discard() {
	if s.terms != nil {
		s.terms.Area.Close()
	}
	*s = stage{}
}

func (s *stage) Commit(ctx context.Context, source backend.Source) error {
	if s.terms == nil {
		return errStageEnded
	}
	w, graph, terms, triples := s.writer, s.graph, s.terms.Finish(), s.triples
	defer s.Discard()
	if source.Graph != "" && source.Graph != graph {
		return fmt.Errorf("source %q names the graph %s, but was staged for %s", source.Name, source.Graph, graph)
	}
	if source.Name == "" || !utf8.ValidString(source.Name) {
		return fmt.Errorf("%q cannot name a source: a name is text in UTF-8", source.Name)
	}
	source.Graph = graph
	w.mutex.Lock()
	defer w.mutex.Unlock()
	graphs := []string{graph}
	if old, loaded := w.sources.byName[source.Name]; loaded && old.Graph != graph {
		graphs = append(graphs, old.Graph)
	}
	return w.change(ctx, graphs, func(p *planner) error {
		for _, left := range graphs[1:] {
			p.emptyGraph(left)
		}
		return p.load(source, terms, triples)
	})
}

// load makes triples the content of a source's graph, which is the first of terms.
func (p *planner) load(source backend.Source, terms spill.TermList, triples *spill.Keys) error {
	ids, err := p.number(terms)
	if err != nil {
		return err
	}
	keys := spill.NewSet(p.area, len(dataset.Key{}))
	for triple := range spill.Each(triples.All()) {
		keys.Add(dataset.Key{ids[0], ids[triple[0]], ids[triple[1]], ids[triple[2]]})
	}
	p.replaceGraph(ids[0], keys)
	if name, taken := p.sources.nameOf[source.Graph]; taken && name != source.Name {
		p.dropped = append(p.dropped, name)
	}
	p.describe(source)
	return nil
}

// Describe replaces the entry of a loaded source and leaves its graph alone.
func (w *Writer) Describe(ctx context.Context, source backend.Source) error {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	return w.change(ctx, nil, func(p *planner) error {
		old, loaded := p.sources.byName[source.Name]
		if !loaded {
			return fmt.Errorf("%w: %s", backend.ErrNoSource, source.Name)
		}
		if source.Graph != old.Graph {
			return fmt.Errorf("source %q is in the graph %s, not %s", source.Name, old.Graph, source.Graph)
		}
		p.describe(source)
		return nil
	})
}

// Drop removes a source and its graph.
func (w *Writer) Drop(ctx context.Context, name string) error {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	return w.change(ctx, []string{w.sources.byName[name].Graph}, func(p *planner) error {
		source, loaded := p.sources.byName[name]
		if !loaded {
			return fmt.Errorf("%w: %s", backend.ErrNoSource, name)
		}
		p.emptyGraph(source.Graph)
		p.dropped = []string{name}
		return nil
	})
}
