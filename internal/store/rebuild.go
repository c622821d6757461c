package store

import (
	"context"
	"fmt"

	"github.com/ricograph/ricograph/internal/dataset"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/store/index"
)

// content is all that Cayley holds: its quads as a delta from the empty index, and a manifest without segments.
type content struct {
	delta    index.Delta
	manifest index.Manifest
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
		quads, err = k.database.Scan(ctx, func(term rdf.Term) (dataset.ID, error) {
			place, err := terms.Add(term)
			return dataset.ID(place + 1), err
		})
	}
	if err != nil {
		return c, fmt.Errorf("read %s: %w", k.layout.path(cayleyName), err)
	}
	c.delta = index.Delta{FirstID: 1, Terms: renumber(terms.List(), quads), Added: quads}
	return c, nil
}

// renumber gives terms their ids in the order that quads first use them, as a
// load does, so that a record's terms lie together. It returns them in that order.
func renumber(terms index.TermList, quads []dataset.Key) index.TermList {
	ids, ordered := make([]dataset.ID, len(terms)+1), make(index.TermList, 0, len(terms))
	for i := range quads {
		for column, old := range quads[i] {
			if old != 0 && ids[old] == 0 {
				ordered = append(ordered, terms[old-1])
				ids[old] = dataset.ID(len(ordered))
			}
			quads[i][column] = ids[old]
		}
	}
	return ordered
}

// rebuild replaces the index with one made from Cayley.
func (k *keeper) rebuild(ctx context.Context) error {
	c, err := k.readCayley(ctx)
	if err != nil {
		return err
	}
	return k.replaceIndex(ctx, c)
}

func (k *keeper) replaceIndex(ctx context.Context, c content) error {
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
