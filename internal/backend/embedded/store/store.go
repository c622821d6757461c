// Package store keeps RDF quads on disk. Every write is all or nothing and
// survives a crash once reported done, and readers neither wait for a writer
// nor see part of its work.
//
// Cayley is the system of record, and reads use an index derived from it. A
// write prepares both, records its intent as the index's next manifest, commits
// to Cayley, and then publishes that manifest. See docs/storage.md.
package store

import (
	"context"
	"errors"
	"fmt"
	"sync"

	"github.com/ricograph/ricograph/internal/backend/embedded/store/index"
)

var (
	// ErrDamaged is wrapped by a Snapshot's Err when a read met damage in the
	// index. The next Snapshot rebuilds the index, so the read can be tried again.
	ErrDamaged = index.ErrDamaged

	errClosed = errors.New("the store is closed")
)

// Store reads a store. It is safe for concurrent use.
type Store struct {
	layout layout

	mutex  sync.Mutex
	latest *index.View
	closed bool
}

// Open opens the store in a folder for reading. It creates nothing.
func Open(dir string) (*Store, error) {
	if err := layout(dir).require(); err != nil {
		return nil, err
	}
	return &Store{layout: layout(dir)}, nil
}

// Snapshot returns the store as the latest complete write left it. It takes no
// lock unless the index is damaged: then it rebuilds it, after any other writer.
func (s *Store) Snapshot(ctx context.Context) (*Snapshot, error) {
	for repaired := false; ; {
		view, err := s.view()
		if err == nil {
			return newSnapshot(view), nil
		}
		if repaired || !errors.Is(err, ErrDamaged) {
			return nil, err
		}
		damage := err
		if repaired, err = s.repair(ctx); err != nil {
			return nil, fmt.Errorf("%v, and cannot be rebuilt: %w", damage, err) //nolint:errorlint // ErrDamaged would invite a retry.
		}
	}
}

// view returns the published view, for the caller to release.
func (s *Store) view() (*index.View, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.closed {
		return nil, errClosed
	}
	if s.latest == nil || !s.latest.Current() {
		// The store may have been removed, or upgraded by a newer program.
		if err := s.layout.require(); err != nil {
			return nil, err
		}
		view, err := index.Open(s.layout.path(indexName), s.latest)
		if err != nil {
			return nil, err
		}
		s.setLatest(view)
	}
	if err := s.latest.Err(); err != nil {
		return nil, err
	}
	return s.latest.Retain(), nil
}

func (s *Store) setLatest(view *index.View) {
	if s.latest != nil {
		s.latest.Release()
	}
	s.latest = view
}

// repair makes the index sound. If another holds the lock, and may be doing just that, it pauses and reports false.
func (s *Store) repair(ctx context.Context) (bool, error) {
	held, err := s.layout.tryLock()
	if err != nil {
		return false, err
	}
	if held == nil {
		return false, s.layout.pause(ctx)
	}
	k := &keeper{layout: s.layout, lock: held}
	if err = k.open(ctx); err == nil && k.view.VerifyChecksums() != nil {
		err = k.rebuild(ctx)
	}
	s.mutex.Lock()
	s.setLatest(nil)
	s.mutex.Unlock()
	return true, errors.Join(err, k.close())
}

// Close lets go of the store. Snapshots stay valid until they are closed themselves.
func (s *Store) Close() error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.setLatest(nil)
	s.closed = true
	return nil
}
