package store

// A write reaches Cayley in one of two ways. A small one amends the database
// through Cayley's own writer. A large one rewrites it in bulk, as Compact does.

import (
	"context"
	"errors"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/ricograph/ricograph/internal/backend/embedded/store/cayley"
	"github.com/ricograph/ricograph/internal/backend/embedded/store/index"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
)

const (
	// Cayley's writer takes as long to add a quad, or to remove one, as a rewrite takes for this many.
	additionCost, removalCost = 4, 8
	// leastRewrite is the fewest changed quads that are worth a new database.
	leastRewrite = 50_000
	// mostAmended bounds the memory of Cayley's writer, which holds every node that it touches.
	mostAmended = 2_000_000
)

func worthRewriting(view *index.View, delta index.Delta, least int) bool {
	added, removed := delta.Added.Len(), delta.Removed.Len()
	after := view.Estimate(dataset.SPOG, dataset.Key{}, 0) + added - removed
	return added+removed > mostAmended || added+removed >= least && additionCost*added+removalCost*removed > after
}

// write makes a change to the published index durable and visible. Next is the manifest after it, but for its stamp and segments.
func (k *keeper) write(ctx context.Context, delta index.Delta, next index.Manifest, leastRewrite int) (err error) {
	switch {
	case !k.layout.written():
		return k.rewrite(ctx, delta, next)
	// A rewrite copies the whole index, whereas planning the change has verified all that amending reads.
	case worthRewriting(k.view, delta, leastRewrite) && k.view.VerifyChecksums() == nil:
		area := k.layout.newArea()
		defer area.Close()
		view := k.view.Retain()
		defer view.Release()
		return k.rewrite(ctx, view.Restate(area, delta), next)
	}
	return k.amend(ctx, delta, next)
}

func catalogueOf(manifest index.Manifest) cayley.Catalogue {
	return cayley.Catalogue{Base: manifest.Base, Sources: manifest.Sources}
}

func (k *keeper) amend(ctx context.Context, delta index.Delta, next index.Manifest) error {
	if err := k.openCayley(); err != nil {
		return err
	}
	write, err := k.database.Begin(k.layout.path(spillName))
	if err != nil {
		return err
	}
	decode := func(id dataset.ID) rdf.Term {
		if id < delta.FirstID {
			return k.view.Term(id)
		}
		return delta.Term(id)
	}
	next.Segments = k.view.Manifest().Segments
	return k.commit(ctx, delta, next, write.Commit, func(ctx context.Context) (string, error) {
		defer write.Close()
		// Adding first keeps alive the nodes that the old and new quads share.
		err := write.Add(ctx, delta.Added, decode)
		if err == nil {
			err = write.Remove(ctx, delta.Removed, decode)
		}
		if err = errors.Join(err, write.SetCatalogue(catalogueOf(k.view.Manifest()), catalogueOf(next))); err != nil {
			return "", err
		}
		return write.Prepare(ctx)
	})
}

// rewrite replaces both Cayley and the index with new ones that hold just whole, a delta from the empty index.
func (k *keeper) rewrite(ctx context.Context, whole index.Delta, next index.Manifest) error {
	install := func() error {
		k.closeCayley()
		return k.layout.installCayley()
	}
	next.Segments = nil
	err := k.commit(ctx, whole, next, install, func(ctx context.Context) (string, error) {
		return cayley.Build(ctx, k.layout.path(newCayleyName), cayley.Content{
			Quads: whole.Added, LastID: dataset.ID(whole.Terms.Len()), Decode: whole.Term, Catalogue: catalogueOf(next),
		})
	})
	if err != nil {
		k.abandon()
	}
	return err
}

// commit prepares Cayley's tables and the index's segment side by side, records
// its intent, and has decide commit to Cayley. Prepare returns the stamp that Cayley will then have.
func (k *keeper) commit(ctx context.Context, delta index.Delta, next index.Manifest, decide func() error, prepare func(context.Context) (string, error)) error {
	// Keys are safe for concurrent use once they have been read.
	delta.Added.All()
	delta.Removed.All()
	group, groupCtx := errgroup.WithContext(ctx)
	group.Go(func() (err error) {
		next.Stamp, err = prepare(groupCtx)
		return err
	})
	if !delta.Empty() {
		group.Go(func() error {
			segment, err := delta.Write(groupCtx, k.indexFolder())
			next.Segments = append(slices.Clone(next.Segments), segment)
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	if err := index.Intend(k.indexFolder(), next); err != nil {
		return err
	}
	if err := decide(); err != nil {
		return err
	}
	if err := index.Settle(k.indexFolder(), next.Stamp); err != nil {
		return err
	}
	_ = k.layout.remove(oldCayleyName) // The write is done, and the next one tries again.
	err := k.refresh()
	if errors.Is(err, ErrDamaged) {
		return k.rebuild(ctx)
	}
	return err
}
