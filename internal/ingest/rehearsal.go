package ingest

import (
	"context"
	"errors"
	"slices"
	"strings"
	"sync"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
	"github.com/ricograph/ricograph/internal/rdf/terms"
	"github.com/ricograph/ricograph/internal/sparql"
)

// rehearsal is a backend.Writer that writes nothing. It keeps in memory just
// the triples that totals depend on, so that a dry run can report as a load does.
type rehearsal struct {
	base     string
	existing []backend.Source

	mutex     sync.Mutex
	ids       map[rdf.Term]uint32
	terms     []rdf.Term
	committed []*rehearsedStage
}

// newRehearsal pretends to write to a store with this base and these sources.
func newRehearsal(base string, existing []backend.Source) *rehearsal {
	return &rehearsal{base: base, existing: existing, ids: map[rdf.Term]uint32{}}
}

func (r *rehearsal) Base() string { return r.base }

func (r *rehearsal) Sources() []backend.Source { return slices.Clone(r.existing) }

func (r *rehearsal) Stage(context.Context, string) (backend.Stage, error) {
	return &rehearsedStage{rehearsal: r}, nil
}

func (r *rehearsal) Describe(context.Context, backend.Source) error { return nil }

func (r *rehearsal) Drop(context.Context, string) error { return errors.ErrUnsupported }

func (r *rehearsal) Flush(context.Context) error { return nil }

func (r *rehearsal) Close() error { return nil }

// View answers totals over the sources committed.
func (r *rehearsal) View(_ context.Context, read func(backend.Reader) error) error {
	engine, err := sparql.New(sparql.Options{UnionDefaultGraph: true})
	if err != nil {
		return err
	}
	loaded := &backend.Fixed{Engine: engine}
	for _, stage := range r.committed {
		loaded.Loaded = append(loaded.Loaded, stage.source)
	}
	loaded.Data = dataset.CollectMemory(func(yield func(rdf.Quad) bool) {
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

func (r *rehearsal) intern(term rdf.Term) uint32 {
	id, known := r.ids[term]
	if !known {
		id = uint32(len(r.terms))
		r.ids[term], r.terms = id, append(r.terms, term)
	}
	return id
}

type rehearsedStage struct {
	rehearsal *rehearsal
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
