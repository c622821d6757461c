// Package embedded joins the store on disk and the SPARQL engine into a backend.Backend.
package embedded

import (
	"context"
	"errors"
	"sync"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/backend/embedded/store"
	"github.com/ricograph/ricograph/internal/sparql"
	"github.com/ricograph/ricograph/internal/sparql/results"
)

// Backend is the store in a folder, which need not exist until the first write.
type Backend struct {
	Folder string
	Engine *sparql.Engine
	// Waiting, if set, is told who holds the store when a write has to wait.
	Waiting func(holder string)

	mutex  sync.Mutex
	opened *store.Store
}

var _ backend.Backend = (*Backend)(nil)

func (b *Backend) snapshot(ctx context.Context) (*store.Snapshot, error) {
	b.mutex.Lock()
	var err error
	if b.opened == nil {
		b.opened, err = store.Open(b.Folder)
	}
	opened := b.opened
	b.mutex.Unlock()
	if err != nil {
		return nil, err
	}
	return opened.Snapshot(ctx)
}

// withSnapshot runs read a second time if it met damage in the index, which the second snapshot repairs.
func (b *Backend) withSnapshot(ctx context.Context, read func(*store.Snapshot) error) error {
	attempt := func() error {
		snapshot, err := b.snapshot(ctx)
		if err != nil {
			return err
		}
		defer snapshot.Close()
		return read(snapshot)
	}
	if err := attempt(); !errors.Is(err, store.ErrDamaged) {
		return err
	}
	return attempt()
}

// View implements backend.Backend. read may be run twice, and its results end with it.
func (b *Backend) View(ctx context.Context, read func(backend.Reader) error) error {
	return b.withSnapshot(ctx, func(snapshot *store.Snapshot) error {
		return read(&backend.Fixed{Data: snapshot, Loaded: snapshot.Sources(), Engine: b.Engine})
	})
}

// Query implements backend.Reader. It finds the first rows before it returns, so
// that most failures come before any output and damage can still be repaired.
func (b *Backend) Query(ctx context.Context, request backend.Request) (*results.Result, error) {
	result, err := b.query(ctx, request)
	if errors.Is(err, store.ErrDamaged) {
		return b.query(ctx, request)
	}
	return result, err
}

func (b *Backend) query(ctx context.Context, request backend.Request) (*results.Result, error) {
	snapshot, err := b.snapshot(ctx)
	if err != nil {
		return nil, err
	}
	result, err := b.Engine.Query(ctx, snapshot, request)
	if err != nil {
		return nil, errors.Join(err, snapshot.Close())
	}
	if result.Rows, err = readAhead(result.Rows, snapshot); err != nil {
		return nil, err
	}
	return result, nil
}

// Explain runs a query, and returns its plan with estimated and actual rows.
func (b *Backend) Explain(ctx context.Context, request backend.Request) (plan string, err error) {
	err = b.withSnapshot(ctx, func(snapshot *store.Snapshot) error {
		plan, err = b.Engine.Explain(ctx, snapshot, request)
		return err
	})
	return plan, err
}

// Sources implements backend.Reader.
func (b *Backend) Sources(ctx context.Context) (sources []backend.Source, err error) {
	err = b.withSnapshot(ctx, func(snapshot *store.Snapshot) error {
		sources = snapshot.Sources()
		return snapshot.Err()
	})
	return sources, err
}

// Base implements backend.Backend.
func (b *Backend) Base(ctx context.Context) (base string, err error) {
	err = b.withSnapshot(ctx, func(snapshot *store.Snapshot) error {
		base = snapshot.Base()
		return nil
	})
	return base, err
}

func (b *Backend) openWriter(ctx context.Context, base string) (*store.Writer, error) {
	return store.OpenWriter(ctx, b.Folder, store.WriterOptions{Base: base, Waiting: b.Waiting})
}

// OpenWriter implements backend.Backend.
func (b *Backend) OpenWriter(ctx context.Context, base string) (backend.Writer, error) {
	writer, err := b.openWriter(ctx, base)
	if err != nil {
		return nil, err
	}
	return writer, nil
}

// Update implements backend.Backend. It holds the store from its first read to its write.
func (b *Backend) Update(ctx context.Context, request backend.Request) (err error) {
	writer, err := b.openWriter(ctx, "")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, writer.Close()) }()
	if err = b.update(ctx, writer, request); errors.Is(err, store.ErrDamaged) {
		return b.update(ctx, writer, request)
	}
	return err
}

func (b *Backend) update(ctx context.Context, writer *store.Writer, request backend.Request) error {
	snapshot, err := writer.Snapshot(ctx)
	if err != nil {
		return err
	}
	changes, err := b.Engine.Update(ctx, snapshot, request)
	if err = errors.Join(err, snapshot.Close()); err != nil {
		return err
	}
	return writer.Apply(ctx, changes.Remove, changes.Add)
}

// Close implements backend.Backend.
func (b *Backend) Close() error {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if b.opened == nil {
		return nil
	}
	return b.opened.Close()
}
