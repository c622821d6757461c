package embedded

import (
	"context"
	"errors"
	"slices"
	"strings"
	"sync"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/dataset"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/sparql"
	"github.com/ricograph/ricograph/internal/terms"
)

// Rehearsal is a backend.Writer that writes nothing. It keeps in memory just
// the triples that totals depend on, so that a dry run can report as a load does.
type Rehearsal struct {
	base     string
	existing []backend.Source

	mutex     sync.Mutex
	ids       map[rdf.Term]uint32
	terms     []rdf.Term
	committed []*rehearsedStage
}

// NewRehearsal pretends to write to a store with this base and these sources.
func NewRehearsal(base string, existing []backend.Source) *Rehearsal {
	return &Rehearsal{base: base, existing: existing, ids: map[rdf.Term]uint32{}}
}

// Base implements backend.Writer.
func (r *Rehearsal) Base() string { return r.base }

// Sources implements backend.Writer.
func (r *Rehearsal) Sources() []backend.Source { return slices.Clone(r.existing) }

// Stage implements backend.Writer.
func (r *Rehearsal) Stage(context.Context, string) (backend.Stage, error) {
	return &rehearsedStage{rehearsal: r}, nil
}

// Describe implements backend.Writer.
func (r *Rehearsal) Describe(context.Context, backend.Source) error { return nil }

// Drop implements backend.Writer.
func (r *Rehearsal) Drop(context.Context, string) error { return errors.ErrUnsupported }

// Flush implements backend.Writer.
func (r *Rehearsal) Flush(context.Context) error { return nil }

// Close implements backend.Writer.
func (r *Rehearsal) Close() error { return nil }

// View answers totals over the sources committed.
func (r *Rehearsal) View(_ context.Context, read func(backend.Reader) error) error {
	engine, err := sparql.New(sparql.Options{UnionDefaultGraph: true})
	if err != nil {
		return err
	}
	loaded := &view{engine: engine}
	for _, stage := range r.committed {
		loaded.sources = append(loaded.sources, stage.source)
	}
	loaded.data = dataset.CollectMemory(func(yield func(rdf.Quad) bool) {
		for _, stage := range r.committed {
			for _, ids := range stage.triples {
				triple := rdf.Triple{Subject: r.terms[ids[0]], Predicate: r.terms[ids[1]], Object: r.terms[ids[2]]}
				if !yield(rdf.Quad{Triple: triple, Graph: rdf.IRI(stage.source.Graph)}) {
					return
				}
			}
		}
	})
	return read(loaded)
}

func (r *Rehearsal) intern(term rdf.Term) uint32 {
	id, known := r.ids[term]
	if !known {
		id = uint32(len(r.terms))
		r.ids[term], r.terms = id, append(r.terms, term)
	}
	return id
}

type rehearsedStage struct {
	rehearsal *Rehearsal
	source    backend.Source
	triples   [][3]uint32
}

func bearsOnTotals(predicate rdf.Term) bool {
	switch predicate {
	case terms.Type, terms.Label, terms.HasExtent, terms.HasExtentType, terms.IsDirectlyIncludedIn, terms.IsDirectConstituentOf:
		return true
	}
	return predicate != terms.Position && strings.HasPrefix(predicate.Value, rdf.Ricograph)
}

func (s *rehearsedStage) Add(triple rdf.Triple) error {
	if r := s.rehearsal; bearsOnTotals(triple.Predicate) {
		r.mutex.Lock()
		defer r.mutex.Unlock()
		s.triples = append(s.triples, [3]uint32{r.intern(triple.Subject), r.intern(triple.Predicate), r.intern(triple.Object)})
	}
	return nil
}

func (s *rehearsedStage) Commit(_ context.Context, source backend.Source) error {
	s.rehearsal.mutex.Lock()
	defer s.rehearsal.mutex.Unlock()
	s.source, s.rehearsal.committed = source, append(s.rehearsal.committed, s)
	return nil
}

func (s *rehearsedStage) Discard() {}
