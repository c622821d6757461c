package store

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"sync"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/backend/embedded/store/disk"
	"github.com/ricograph/ricograph/internal/backend/embedded/store/index"
)

// WriterOptions are the settings of OpenWriter.
type WriterOptions struct {
	// Base starts the IRIs that loads mint. Empty keeps the store's, and one that differs from the store's is an error.
	Base string
	// Waiting, if set, is told once who holds the store when the writer has to wait for it.
	Waiting func(holder string)
}

// Writer changes a store, which it holds until Close. It is a backend.Writer, and safe for concurrent use.
//
// A call that fails in the course of writing loses what was not flushed, so every later call fails too.
type Writer struct {
	base       string
	madeFolder bool
	layout     layout
	// leastRewrite is the constant of that name, which tests lower.
	leastRewrite int

	mutex  sync.Mutex
	keeper *keeper
	// sources include the batch's changes.
	sources catalogue
	// batch is nil when everything is flushed.
	batch *batch
	err   error
}

var _ backend.Writer = (*Writer)(nil)

// OpenWriter waits until it holds the store in a folder. If there is none, the first flushed change creates it.
func OpenWriter(ctx context.Context, dir string, options WriterOptions) (*Writer, error) {
	l := layout(dir)
	if err := l.admitWriter(); err != nil {
		return nil, err
	}
	w := &Writer{madeFolder: !disk.Exists(dir), layout: l, leastRewrite: leastRewrite}
	held, err := l.awaitLock(ctx, options.Waiting)
	if err != nil {
		return nil, err
	}
	w.keeper = &keeper{layout: l, lock: held}
	if err := w.keeper.open(ctx); err != nil {
		return nil, errors.Join(err, w.Close())
	}
	stored := w.keeper.view.Manifest().Base
	if stored != "" && options.Base != "" && stored != options.Base {
		return nil, errors.Join(fmt.Errorf("the store at %s has the base %s, which cannot change to %s", dir, stored, options.Base), w.Close())
	}
	w.base = cmp.Or(stored, options.Base, backend.DefaultBase)
	w.readSources()
	return w, nil
}

func (w *Writer) readSources() { w.sources = newCatalogue(w.keeper.view.Manifest().Sources) }

// Base is the start of the IRIs that loads mint. It is kept with the store from its first source on.
func (w *Writer) Base() string { return w.base }

// Sources lists what was loaded when the writer was opened or last flushed, by name.
func (w *Writer) Sources() []backend.Source {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if w.keeper == nil {
		return nil
	}
	return cloneSources(w.keeper.view.Manifest().Sources)
}

// Snapshot flushes, and returns the store as it then is. It rebuilds an index in which a read has met damage.
func (w *Writer) Snapshot(ctx context.Context) (*Snapshot, error) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	err := w.flush(ctx)
	if err == nil && w.keeper.view.Err() != nil {
		err = w.rebuild(ctx)
	}
	if err != nil {
		return nil, err
	}
	return newSnapshot(w.keeper.view.Retain()), nil
}

// Flush returns once everything committed, described and dropped is durable and visible.
func (w *Writer) Flush(ctx context.Context) error {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	return w.flushAndRest(ctx)
}

// flushAndRest is flush for when no more writing may follow, during which LevelDB could catch up.
func (w *Writer) flushAndRest(ctx context.Context) error {
	wrote := w.batch != nil
	err := w.flush(ctx)
	if wrote && err == nil {
		w.keeper.awaitCompaction(ctx)
	}
	return err
}

// Close lets go of the store, and of what was not flushed.
func (w *Writer) Close() error {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if w.keeper == nil {
		return nil
	}
	if w.batch != nil {
		_ = w.abandon(errClosed) // Giving up the batch is what the caller asks for.
	}
	err := w.keeper.close()
	if w.madeFolder {
		_ = os.Remove(string(w.keeper.layout)) // It goes only if it is empty.
	}
	w.keeper, w.err = nil, errClosed
	return err
}

// change plans a change to some graphs and adds it to the batch. If the index
// proves damaged or out of date, it is rebuilt and the change is planned again.
func (w *Writer) change(ctx context.Context, graphs []string, plan func(*planner) error) error {
	if err := cmp.Or(w.err, ctx.Err()); err != nil {
		return err
	}
	if w.batch != nil && !w.batch.admits(graphs) {
		if err := w.flush(ctx); err != nil {
			return err
		}
	}
	err := w.tryChange(graphs, plan)
	if !errors.Is(err, ErrDamaged) {
		return err
	}
	// The batch so far read only what was verified, so it can commit.
	if err := w.flush(ctx); err != nil {
		return err
	}
	if err := w.rebuild(ctx); err != nil {
		return err
	}
	return w.tryChange(graphs, plan)
}

func (w *Writer) tryChange(graphs []string, plan func(*planner) error) error {
	p := newPlanner(w.layout.newArea(), w.keeper.view, w.sources)
	defer p.area.Close()
	if w.batch != nil {
		p.batched = &w.batch.terms
	}
	err := plan(p)
	p.view.VerifyTerms(p.removed)
	if err := cmp.Or(p.view.Err(), err); err != nil || p.empty() {
		return err
	}
	if w.batch == nil {
		if err := w.keeper.readyForWrite(); errors.Is(err, ErrDamaged) {
			return err
		} else if err != nil {
			return w.abandon(err)
		}
		w.batch = newBatch(w.layout.newArea())
	}
	if err := w.batch.add(p.change, graphs); err != nil {
		return w.abandon(err)
	}
	w.sources.change(p.dropped, p.put)
	return nil
}

func (w *Writer) flush(ctx context.Context) error {
	if w.err != nil || w.batch == nil {
		return w.err
	}
	next := index.Manifest{Base: w.keeper.view.Manifest().Base, Sources: w.sources.sorted()}
	if len(next.Sources) > 0 {
		next.Base = w.base
	}
	if err := w.keeper.write(ctx, w.batch.delta(w.keeper.view), next, w.leastRewrite); err != nil {
		return w.abandon(err)
	}
	w.batch.area.Close()
	w.batch = nil
	if err := w.keeper.merge(ctx); err != nil {
		return w.abandon(err)
	}
	return nil
}

func (w *Writer) rebuild(ctx context.Context) error {
	if err := w.keeper.rebuild(ctx); err != nil {
		return w.abandon(err)
	}
	w.readSources()
	return nil
}

// abandon gives up the batch because of an error, which it returns, as will every later call.
func (w *Writer) abandon(err error) error {
	if w.batch != nil {
		w.batch.area.Close()
		w.batch = nil
	}
	w.keeper.abandon()
	w.err = fmt.Errorf("write to the store at %s: %w", w.keeper.layout, err)
	return w.err
}
