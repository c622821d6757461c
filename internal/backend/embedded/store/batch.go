package store

import (
	"slices"

	"github.com/ricograph/ricograph/internal/backend/embedded/store/index"
	"github.com/ricograph/ricograph/internal/spill"
)

// batch is the changes that will commit together. All were planned against the published index, and no two touch one graph.
type batch struct {
	area           *spill.Area
	graphs         map[string]bool
	terms          spill.Terms
	added, removed *spill.Keys
}

func newBatch(area *spill.Area) *batch {
	return &batch{area: area, graphs: map[string]bool{}, terms: spill.Terms{Area: area}, added: spill.NewList(area), removed: spill.NewList(area)}
}

// admits reports whether a change to some graphs can join the batch.
func (b *batch) admits(graphs []string) bool {
	return !slices.ContainsFunc(graphs, func(graph string) bool { return b.graphs[graph] })
}

// add copies a change to some graphs. After an error, the batch is of no use.
func (b *batch) add(c change, graphs []string) error {
	for _, graph := range graphs {
		b.graphs[graph] = true
	}
	b.added.AddAll(c.added.All())
	b.removed.AddAll(c.removed.All())
	if err := b.terms.Adopt(c.terms); err != nil {
		return err
	}
	return b.area.Err()
}

// delta ends the batch, and returns the sum of its changes to a view.
func (b *batch) delta(view *index.View) index.Delta {
	return index.Delta{FirstID: view.LastID() + 1, Terms: b.terms.Finish(), Added: b.added, Removed: b.removed}
}
