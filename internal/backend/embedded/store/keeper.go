package store

import (
	"context"
	"errors"
	"fmt"

	"github.com/ricograph/ricograph/internal/backend/embedded/store/cayley"
	"github.com/ricograph/ricograph/internal/backend/embedded/store/index"
)

// keeper holds a store's lock, and keeps the index in step with Cayley.
type keeper struct {
	layout layout
	lock   *lock
	// view is the published index.
	view *index.View
	// database is nil until something needs Cayley, since opening it changes its files.
	database *cayley.Database
}

func (k *keeper) indexFolder() string { return k.layout.path(indexName) }

// open finishes or undoes an interrupted write, and opens the index, which it rebuilds if it will not open.
func (k *keeper) open(ctx context.Context) error {
	err := k.recover()
	if errors.Is(err, ErrDamaged) {
		return k.rebuild(ctx)
	}
	return err
}

// recover finishes or undoes an interrupted write, and opens the index.
func (k *keeper) recover() error {
	if _, err := k.layout.marked(); err != nil {
		return err
	}
	if err := k.layout.tidy(); err != nil {
		return err
	}
	if !k.layout.written() {
		k.setView(index.Empty(k.indexFolder()))
		return k.layout.remove(indexName)
	}
	if index.Unsettled(k.indexFolder()) {
		stamp, err := k.stamp()
		if err != nil {
			return err
		}
		if err := index.Settle(k.indexFolder(), stamp); err != nil {
			return err
		}
	}
	return k.refresh()
}

// refresh opens the published index, and removes the files it does not use.
func (k *keeper) refresh() error {
	view, err := index.Open(k.indexFolder(), k.view)
	if err != nil {
		return err
	}
	k.setView(view)
	view.Sweep()
	view.Manifest() // Its sources may prove unreadable.
	return view.Err()
}

func (k *keeper) setView(view *index.View) {
	if k.view != nil {
		k.view.Release()
	}
	k.view = view
}

func (k *keeper) openCayley() (err error) {
	if k.database != nil {
		return nil
	}
	if !k.layout.has(cayleyName) {
		return fmt.Errorf("%s is missing: restore the store from a backup", k.layout.path(cayleyName))
	}
	expected := cayley.Expected{Stamp: index.PublishedStamp(k.indexFolder()), Interrupted: index.Unsettled(k.indexFolder())}
	k.database, err = cayley.Open(k.layout.path(cayleyName), expected)
	switch {
	case !errors.Is(err, cayley.ErrLost):
		return err
	case expected.Stamp != "":
		return fmt.Errorf("%w; nothing was changed, and the index still answers: restore a backup, or export each source and load those into a new store", err)
	}
	return fmt.Errorf("%w; nothing was changed: restore a backup, or load the files into a new store", err)
}

func (k *keeper) closeCayley() {
	if k.database != nil {
		k.database.Close()
		k.database = nil
	}
}

func (k *keeper) stamp() (string, error) {
	if err := k.openCayley(); err != nil {
		return "", err
	}
	return k.database.Stamp()
}

// readyForWrite comes before a batch. The error wraps ErrDamaged if the index is of another state than Cayley's.
func (k *keeper) readyForWrite() error {
	if !k.layout.written() {
		return k.layout.mark()
	}
	return k.compareStamps()
}

func (k *keeper) compareStamps() error {
	stamp, err := k.stamp()
	if err == nil && stamp != k.view.Manifest().Stamp {
		return fmt.Errorf("%w: it was made from another state of Cayley", ErrDamaged)
	}
	return err
}

// merge keeps the segments few. The write before it is safe, so a merge that fails is left to the next write.
func (k *keeper) merge(ctx context.Context) error {
	merged, err := k.view.Merge(ctx)
	switch {
	case errors.Is(err, ErrDamaged) || k.view.Err() != nil:
		return k.rebuild(ctx)
	case merged:
		return k.refresh()
	}
	return nil
}

// awaitCompaction lets LevelDB finish what a write has given it to do. The write is safe either way.
func (k *keeper) awaitCompaction(ctx context.Context) {
	if k.openCayley() == nil && !k.database.AwaitCompaction(ctx) {
		k.closeCayley()
	}
}

// abandon clears up after a write that failed. What it cannot do now, the next holder of the lock does.
func (k *keeper) abandon() {
	k.closeCayley()
	_ = k.recover()
}

// close lets go of the lock. If the store has had no write, it removes all that was made for one.
func (k *keeper) close() error {
	k.closeCayley()
	k.setView(nil)
	marked, err := k.layout.marked()
	if err != nil || k.layout.written() {
		return k.lock.release()
	}
	if marked {
		err = k.layout.remove(spillName, newCayleyName, indexName, formatName)
	}
	return errors.Join(err, k.lock.releaseAndRemove())
}
