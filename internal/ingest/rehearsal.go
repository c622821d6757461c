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
	"github.com/ricograph/ricograph/internal/spill"
)

// rehearsal is a backend.Writer that writes nothing. It keeps just
// the triples that totals depend on, so that a dry run can report as a load does.
type rehearsal struct {
	base     string
	existing []backend.Source

	mutex     sync.Mutex
	terms     spill.Terms
	quads     *spill.Keys
	committed []backend.Source
}

// newRehearsal pretends to write to a store with this base and these sources.
func newRehearsal(base string, existing []backend.Source) *rehearsal {
	area := &spill.Area{}
	return &rehearsal{base: base, existing: existing, terms: spill.Terms{Area: area}, quads: spill.NewList(area)}
}

func (r *rehearsal) Base() string { return r.base }

func (r *rehearsal) Sources() []backend.Source { return slices.Clone(r.existing) }

func (r *rehearsal) Stage(_ context.Context, graph string) (backend.Stage, error) {
	area := r.terms.Area.Within()
	return &rehearsedStage{rehearsal: r, graph: rdf.IRI(graph), area: area, quads: spill.NewList(area)}, nil
}

func (r *rehearsal) Describe(context.Context, backend.Source) error { return nil }

func (r *rehearsal) Drop(context.Context, string) error { return errors.ErrUnsupported }

func (r *rehearsal) Flush(context.Context) error { return nil }

func (r *rehearsal) Close() error { return nil }

// View answers totals over the sources committed, once.
func (r *rehearsal) View(_ context.Context, read func(backend.Reader) error) error {
	defer r.terms.Area.Close()
	engine, err := sparql.New(sparql.Options{UnionDefaultGraph: true})
	if err != nil {
		return err
	}
	return read(&backend.Fixed{Engine: engine, Loaded: r.committed, Data: r.terms.Dataset(r.quads)})
}

type rehearsedStage struct {
	rehearsal *rehearsal
	graph     rdf.Term
	area      *spill.Area
	quads     *spill.Keys
}

func bearsOnTotals(predicate rdf.Term) bool {
	switch predicate {
	case terms.Type, terms.Label, terms.HasExtent, terms.HasExtentType, terms.IsDirectlyIncludedIn, terms.IsDirectConstituentOf:
		return true
	}
	return strings.HasPrefix(predicate.Value, rdf.Ricograph)
}

func (s *rehearsedStage) Add(triple rdf.Triple) error {
	if !bearsOnTotals(triple.Predicate) {
		return nil
	}
	s.rehearsal.mutex.Lock()
	defer s.rehearsal.mutex.Unlock()
	var quad dataset.Key
	for column, term := range [...]rdf.Term{triple.Subject, triple.Predicate, triple.Object, s.graph} {
		place, err := s.rehearsal.terms.Add(term)
		if err != nil {
			return err
		}
		quad[column] = dataset.ID(place + 1)
	}
	s.quads.Add(quad)
	return nil
}

func (s *rehearsedStage) Commit(_ context.Context, source backend.Source) error {
	defer s.Discard()
	s.rehearsal.mutex.Lock()
	defer s.rehearsal.mutex.Unlock()
	s.rehearsal.committed = append(s.rehearsal.committed, source)
	s.rehearsal.quads.AddAll(s.quads.All())
	return nil
}

func (s *rehearsedStage) Discard() {
	s.area.Close()
	s.quads = nil
}
