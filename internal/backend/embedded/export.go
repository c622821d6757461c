package embedded

import (
	"context"
	"errors"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/backend/embedded/store"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
	"github.com/ricograph/ricograph/internal/spill"
)

// ExportOptions choose what Export gives.
type ExportOptions struct {
	// Source, if set, is the one source to export.
	Source string
	// Merged gives each triple once, in no graph.
	Merged bool
	// Without names a graph to leave out.
	Without string
}

// Export calls each with every quad, grouped by graph and then by subject.
func (b *Backend) Export(ctx context.Context, options ExportOptions, each func(rdf.Quad) error) error {
	defer spill.Frugal()()
	given := 0
	return b.withSnapshot(ctx, func(snapshot *store.Snapshot) error {
		if given > 0 {
			return errors.New("the index was damaged, so this export is incomplete; it is now rebuilt, so export again")
		}
		return export(ctx, snapshot, options, func(quad rdf.Quad) error {
			given++
			return each(quad)
		})
	})
}

func export(ctx context.Context, snapshot *store.Snapshot, options ExportOptions, each func(rdf.Quad) error) error {
	order, prefix, length := dataset.GSPO, dataset.Key{}, 0
	if options.Source != "" {
		source, err := backend.FindSource(snapshot.Sources(), options.Source)
		if err != nil {
			return err
		}
		graph, found := snapshot.Lookup(rdf.IRI(source.Graph))
		if !found {
			return snapshot.Err()
		}
		prefix, length = dataset.Key{graph}, 1
	} else if options.Merged {
		order = dataset.SPOG
	}
	without, leavesOut := snapshot.Lookup(rdf.IRI(options.Without))
	cursor := snapshot.Cursor(order)
	cursor.Seek(prefix, length)
	var previous dataset.Key
	var quad rdf.Quad
	places := [4]*rdf.Term{&quad.Subject, &quad.Predicate, &quad.Object, &quad.Graph}
	for run := cursor.Next(); len(run) > 0 && ctx.Err() == nil; run = cursor.Next() {
		for _, key := range run {
			if key = order.Restore(key); leavesOut && key[3] == without {
				continue
			}
			if options.Merged {
				key[3] = 0
			}
			if key == previous {
				continue
			}
			decodeChanged(snapshot, previous, key, places)
			previous = key
			if err := snapshot.Err(); err != nil {
				return err
			}
			if err := each(quad); err != nil {
				return err
			}
		}
	}
	return errors.Join(ctx.Err(), snapshot.Err())
}

func decodeChanged(data dataset.Dataset, previous, key dataset.Key, places [4]*rdf.Term) {
	for i, id := range key {
		if id == 0 {
			*places[i] = rdf.Term{}
		} else if id != previous[i] {
			*places[i] = data.Term(id)
		}
	}
}
