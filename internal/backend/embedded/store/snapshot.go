package store

import (
	"cmp"
	"slices"
	"sync"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/backend/embedded/store/index"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
)

// view lets Snapshot have the index's read methods with no call between, and no field that others can reach.
type view = index.View

// Snapshot is one unchanging state of a store, and a dataset.Dataset. It is safe for concurrent use.
type Snapshot struct {
	*view
	once sync.Once
}

var _ dataset.Dataset = (*Snapshot)(nil)

func newSnapshot(retained *index.View) *Snapshot { return &Snapshot{view: retained} }

// Sources lists what is loaded, by name.
func (s *Snapshot) Sources() []backend.Source { return cloneSources(s.Manifest().Sources) }

// Base is the start of the IRIs that loads mint.
func (s *Snapshot) Base() string { return cmp.Or(s.Manifest().Base, backend.DefaultBase) }

// Close releases the snapshot's files. Neither it, its cursors nor their runs may be used afterwards; its terms may.
func (s *Snapshot) Close() error {
	s.once.Do(s.Release)
	return nil
}

func cloneSources(sources []backend.Source) []backend.Source {
	sources = slices.Clone(sources)
	for i := range sources {
		sources[i].Files = slices.Clone(sources[i].Files)
	}
	return sources
}
