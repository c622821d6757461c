package store

import (
	"context"
	"fmt"

	"github.com/ricograph/ricograph/internal/backend/embedded/store/index"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
)

// content is all that Cayley holds: its quads as a delta from the empty index, and a manifest without segments.
type content struct {
	delta    index.Delta
	manifest index.Manifest
	// foreign is true if another program has left quads in a form by which this one could not remove them.
	foreign bool
}

func (k *keeper) readCayley(ctx context.Context) (c content, err error) {
	if c.manifest.Stamp, err = k.stamp(); err != nil {
		return c, err
	}
	var (
		terms index.Terms
		quads []dataset.Key
	)
	if c.manifest.Base, c.manifest.Sources, err = k.database.Catalogue(); err == nil {
		quads, c.foreign, err = k.database.Scan(ctx, func(term rdf.Term) (dataset.ID, error) {
			place, err := terms.Add(term)
			return dataset.ID(place + 1), err
		})
	}
	if err != nil {
		return c, k.unreadable(err)
	}
	c.delta = index.Delta{FirstID: 1, Terms: index.Empty("").Renumber(quads, terms.List())}
	c.delta.Added = sortedSet(quads)
	c.foreign = c.foreign || len(c.delta.Added) < len(quads)
	return c, nil
}

func (k *keeper) unreadable(err error) error {
	return fmt.Errorf("read %s: %w", k.layout.path(cayleyName), err)
}

// rebuild replaces the index with one made from Cayley.
func (k *keeper) rebuild(ctx context.Context) error {
	c, err := k.readCayley(ctx)
	if err != nil {
		return err
	}
	return k.adopt(ctx, c)
}

// adopt makes the index hold what was read from Cayley.
func (k *keeper) adopt(ctx context.Context, c content) error {
	if c.foreign {
		return k.rewrite(ctx, c)
	}
	segment, err := c.delta.Write(ctx, k.indexFolder())
	if err != nil {
		return err
	}
	c.manifest.Segments = []index.SegmentFile{segment}
	if err := index.Publish(k.indexFolder(), c.manifest); err != nil {
		return err
	}
	return k.refresh()
}
