package store

import (
	"context"
	"slices"

	"github.com/ricograph/ricograph/internal/backend/embedded/store/cayley"
	"github.com/ricograph/ricograph/internal/backend/embedded/store/index"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
)

// Cayley takes removalCost times as long to remove a quad as to add one, and
// keeps the removed quad in its log. So a change that removes much of the
// store writes what is left to a new database, as Compact does.
const removalCost = 2

// leastRewrite is the fewest removals that are worth a new database.
const leastRewrite = 50_000

func (p *planner) worthRewriting(removals int) bool {
	return removals >= p.leastRewrite && removalCost*removals > p.storeSize()-removals
}

// roomForRewrite is how many quads restate may add to a graph's new keys. Room made for them spares it a copy.
func (p *planner) roomForRewrite(graph dataset.ID) int {
	if old := p.graphSize(graph); p.worthRewriting(old) {
		return max(p.storeSize()-old, 0)
	}
	return 0
}

// restate turns the change into one that fills an empty store with what the
// store would hold after it. There must be no batch. The terms then alias the view.
func (p *planner) restate() {
	room := p.storeSize() - len(p.removed)
	for _, graph := range p.emptied {
		room -= p.graphSize(graph)
	}
	quads, removed := slices.Grow(p.added, max(room, 0)), sortedSet(p.removed)
	for run := range index.Runs(p.view.Cursor(dataset.SPOG), dataset.Key{}, 0) {
		for _, key := range run {
			if len(removed) > 0 && removed[0] == key {
				removed = removed[1:]
			} else if !slices.Contains(p.emptied, dataset.GSPO.Arrange(key)[0]) {
				quads = append(quads, key)
			}
		}
	}
	after := newCatalogue(p.sources.sorted())
	after.change(p.dropped, p.put)
	p.change = change{terms: p.view.Renumber(quads, p.terms), added: quads, put: after.sorted(), dropped: p.dropped}
}

// beginAnew starts a write to a new database, which its commit puts in the place of the old.
func (k *keeper) beginAnew(base string) (*cayley.Write, error) {
	k.closeCayley()
	database, err := cayley.Create(k.layout.path(newCayleyName))
	if err != nil {
		return nil, err
	}
	k.database = database
	write, err := database.Begin(k.layout.path(spillName))
	if err == nil {
		write.SetBase(base)
	}
	return write, err
}

// rewrite replaces both Cayley and the index with new ones that hold just c.
func (k *keeper) rewrite(ctx context.Context, c content) (err error) {
	defer func() {
		if err != nil {
			k.abandon()
		}
	}()
	write, err := k.beginAnew(c.manifest.Base)
	if err != nil {
		return err
	}
	defer write.Close()
	if err := write.Add(ctx, c.delta.Added, func(id dataset.ID) rdf.Term { return c.delta.Terms.At(int(id - 1)) }); err != nil {
		return err
	}
	for _, source := range c.manifest.Sources {
		if err := write.PutSource(source); err != nil {
			return err
		}
	}
	if err := k.commit(ctx, write, c.delta, c.manifest); err != nil {
		return err
	}
	k.awaitCompaction(ctx)
	return nil
}
