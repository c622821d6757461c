package store

import (
	"context"
	"fmt"

	"github.com/ricograph/ricograph/internal/backend/embedded/store/index"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
	"github.com/ricograph/ricograph/internal/spill"
)

// content is all that Cayley holds: its quads as a delta from the empty index, and a manifest without segments.
type content struct {
	area     *spill.Area
	delta    index.Delta
	manifest index.Manifest
	// foreign is true if another program has left quads in a form by which this one could not remove them.
	foreign bool
}

// readCayley returns content that is valid as long as area.
func (k *keeper) readCayley(ctx context.Context, area *spill.Area) (content, error) {
	stamp, err := k.stamp()
	if err != nil {
		return content{}, err
	}
	catalogue, err := k.database.Catalogue()
	if err != nil {
		return content{}, k.unreadable(err)
	}
	terms := spill.Terms{Area: area}
	quads, foreign, err := k.database.Scan(ctx, area, func(term rdf.Term) (dataset.ID, error) {
		place, err := terms.Add(term)
		return dataset.ID(place + 1), err
	})
	if err != nil {
		return content{}, k.unreadable(err)
	}
	if distinct := withoutRepeats(area, quads); distinct != quads {
		quads, foreign = distinct, true
	}
	return content{
		area: area, delta: index.Delta{FirstID: 1, Terms: terms.Finish(), Added: quads}, foreign: foreign,
		manifest: index.Manifest{Stamp: stamp, Base: catalogue.Base, Sources: catalogue.Sources},
	}, nil
}

// withoutRepeats returns quads itself if it has none.
func withoutRepeats(area *spill.Area, quads *spill.Keys) *spill.Keys {
	passing := area.Within()
	defer passing.Close()
	set, count := spill.NewSet(passing, len(dataset.Key{})).AddAll(quads.All()), 0
	for keys := range set.All() {
		count += len(keys)
	}
	if count == quads.Len() {
		return quads
	}
	return spill.NewList(area).AddAll(set.All())
}

// renumbered is the content's delta, with each record's terms together.
func (c content) renumbered() index.Delta { return index.Empty("").Restate(c.area, c.delta) }

func (k *keeper) unreadable(err error) error {
	return fmt.Errorf("read %s: %w", k.layout.path(cayleyName), err)
}

// rebuild replaces the index with one made from Cayley.
func (k *keeper) rebuild(ctx context.Context) error {
	area := k.layout.newArea()
	defer area.Close()
	c, err := k.readCayley(ctx, area)
	if err != nil {
		return err
	}
	return k.adopt(ctx, c)
}

// adopt makes the index hold what was read from Cayley.
func (k *keeper) adopt(ctx context.Context, c content) error {
	if c.foreign {
		return k.rewrite(ctx, c.renumbered(), c.manifest)
	}
	segment, err := c.renumbered().Write(ctx, k.indexFolder())
	if err != nil {
		return err
	}
	c.manifest.Segments = []index.SegmentFile{segment}
	if err := index.Publish(k.indexFolder(), c.manifest); err != nil {
		return err
	}
	return k.refresh()
}
