package store

import (
	"cmp"
	"context"
	"slices"

	"github.com/ricograph/ricograph/internal/backend/embedded/store/cayley"
	"github.com/ricograph/ricograph/internal/backend/embedded/store/index"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
)

// queuedChanges is how far those who stage may run ahead of Cayley: enough to
// keep it busy, and little enough that their progress is close to the truth.
const queuedChanges = 16

// batch is the changes that will commit together. It feeds them to Cayley, which
// is the slowest part of a write, on a goroutine of its own as they come.
type batch struct {
	write *cayley.Write
	// view is the index that the changes were planned against. No two of them touch the same graph.
	view *index.View
	// anew is true if the batch replaces the whole store. Its view is then empty.
	anew           bool
	graphs         map[string]bool
	terms          index.Terms
	added, removed [][]dataset.Key
	quadCount      int

	// huge is a change that fills the batch alone. It waits for finish, by when its reader's memory is free for Cayley to use.
	huge *queued

	queue chan queued
	stop  context.CancelFunc
	// fed is closed when the goroutine ends, with err.
	fed chan struct{}
	err error
}

// queued is a change on its way to Cayley, with all the batch's terms up to its own.
type queued struct {
	change
	batched index.TermList
}

// newBatch takes over a use of view.
func newBatch(write *cayley.Write, view *index.View, anew bool) *batch {
	ctx, stop := context.WithCancel(context.Background())
	b := &batch{
		write:  write,
		view:   view,
		anew:   anew,
		graphs: map[string]bool{},
		queue:  make(chan queued, queuedChanges),
		stop:   stop,
		fed:    make(chan struct{}),
	}
	go func() {
		defer close(b.fed)
		for b.err == nil {
			select {
			case q, more := <-b.queue:
				if !more {
					return
				}
				b.err = b.feed(ctx, q)
			case <-ctx.Done():
				b.err = ctx.Err()
			}
		}
	}()
	return b
}

func (b *batch) feed(ctx context.Context, q queued) error {
	decode := func(id dataset.ID) rdf.Term {
		if id <= b.view.LastID() {
			return b.view.Term(id)
		}
		return q.batched.At(int(id - b.view.LastID() - 1))
	}
	// Adding first keeps alive the nodes that the old and new quads share.
	if err := b.write.Add(ctx, q.added, decode); err != nil {
		return err
	}
	if err := b.write.Remove(ctx, q.removed, decode); err != nil {
		return err
	}
	for _, name := range q.dropped {
		b.write.DeleteSource(name)
	}
	for _, source := range q.put {
		if err := b.write.PutSource(source); err != nil {
			return err
		}
	}
	return nil
}

// admits reports whether a change to some graphs can join the batch.
func (b *batch) admits(graphs []string) bool {
	return !b.anew && !slices.ContainsFunc(graphs, func(graph string) bool { return b.graphs[graph] })
}

// add takes a change to some graphs. After an error, the batch is of no use.
func (b *batch) add(ctx context.Context, c change, graphs []string, huge bool) error {
	b.terms.Adopt(c.terms)
	c.terms = index.TermList{}
	b.added, b.removed = append(b.added, c.added), append(b.removed, c.removed)
	b.quadCount += len(c.added) + len(c.removed)
	for _, graph := range graphs {
		b.graphs[graph] = true
	}
	q := queued{change: c, batched: b.terms.List()}
	if huge {
		b.huge = &q
		return nil
	}
	return b.send(ctx, q)
}

func (b *batch) send(ctx context.Context, q queued) error {
	select {
	case b.queue <- q:
		return nil
	case <-b.fed:
		return b.err
	case <-ctx.Done():
		return ctx.Err()
	}
}

// finish waits until Cayley has had every change, and returns their sum.
func (b *batch) finish(ctx context.Context) (index.Delta, error) {
	terms := b.terms.List()
	b.terms = index.Terms{}
	if huge := b.huge; huge != nil {
		b.huge = nil
		collectIfHuge(len(huge.added))
		if err := b.send(ctx, *huge); err != nil {
			return index.Delta{}, err
		}
	}
	close(b.queue)
	defer context.AfterFunc(ctx, b.stop)()
	<-b.fed
	if err := cmp.Or(ctx.Err(), b.err); err != nil {
		return index.Delta{}, err
	}
	delta := index.Delta{FirstID: b.view.LastID() + 1, Terms: terms, Added: join(b.added), Removed: join(b.removed)}
	b.added, b.removed = nil, nil
	return delta, nil
}

// join is slices.Concat, without a copy of a lone list.
func join(lists [][]dataset.Key) []dataset.Key {
	if len(lists) == 1 {
		return lists[0]
	}
	return slices.Concat(lists...)
}

func (b *batch) close() {
	b.stop()
	<-b.fed
	b.write.Close()
	b.view.Release()
}
