package cayley

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"slices"

	"github.com/cayleygraph/cayley/graph"
	cayleykv "github.com/cayleygraph/cayley/graph/kv"
	"github.com/cayleygraph/quad"
	"github.com/syndtr/goleveldb/leveldb"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
	"github.com/ricograph/ricograph/internal/spill"
)

const (
	// batchSize is how many quads Cayley takes at a time: few enough that its maps stay in the processor's cache.
	batchSize = 2000
	// cachedValues is how many terms are kept in Cayley's form, since neighbouring quads share most of theirs.
	cachedValues = 1 << 12
)

// Write is one atomic change to the database: any number of calls to Add and
// Remove and to the catalogue, then Prepare, then Commit, then always Close.
// It is for one goroutine at a time. After an error, close the Database too.
type Write struct {
	database    *Database
	buffer      *buffer
	quads       graph.QuadStore
	transaction *leveldb.Transaction
	values      [cachedValues]struct {
		id    dataset.ID
		value quad.Value
	}
}

// Begin starts a write, which may keep a temporary file at spillPath.
func (d *Database) Begin(spillPath string) (*Write, error) {
	buffer, err := newBuffer(d, spillPath)
	if err != nil {
		return nil, err
	}
	// Cayley's own filters would cost a pass over the log, and the buffer does their job.
	quads, err := cayleykv.New(buffer, graph.Options{cayleykv.OptNoBloom: true})
	if err != nil {
		return nil, fmt.Errorf("open Cayley: %w", err)
	}
	return &Write{database: d, buffer: buffer, quads: quads}, nil
}

// Decoder gives the term for an id. An id must mean the same throughout a Write.
type Decoder func(dataset.ID) rdf.Term

// batches yields keys as Cayley takes them.
func batches(keys *spill.Keys) spill.Stretches {
	return func(yield func([]dataset.Key) bool) {
		for stretch := range keys.All() {
			for batch := range slices.Chunk(stretch, batchSize) {
				if !yield(batch) {
					return
				}
			}
		}
	}
}

// Add adds distinct SPOG keys, none of which the database holds or the write has added.
func (w *Write) Add(ctx context.Context, keys *spill.Keys, decode Decoder) error {
	w.buffer.removing = false
	quads := make([]quad.Quad, min(keys.Len(), batchSize))
	for batch := range batches(keys) {
		if err := ctx.Err(); err != nil {
			return err
		}
		for i, key := range batch {
			quads[i] = w.quad(key, decode)
		}
		writer, err := w.quads.NewQuadWriter()
		if err != nil {
			return err
		}
		_, err = writer.WriteQuads(quads[:len(batch)])
		if closeErr := writer.Close(); err != nil || closeErr != nil {
			return cmp.Or(err, closeErr)
		}
	}
	return nil
}

// Remove removes distinct SPOG keys, all of which the database held when the write began.
func (w *Write) Remove(ctx context.Context, keys *spill.Keys, decode Decoder) error {
	w.buffer.removing = true
	deltas := make([]graph.Delta, min(keys.Len(), batchSize))
	for batch := range batches(keys) {
		if err := ctx.Err(); err != nil {
			return err
		}
		for i, key := range batch {
			deltas[i] = graph.Delta{Action: graph.Delete, Quad: w.quad(key, decode)}
		}
		if err := w.quads.ApplyDeltas(deltas[:len(batch)], graph.IgnoreOpts{}); err != nil {
			return err
		}
	}
	return nil
}

func (w *Write) quad(key dataset.Key, decode Decoder) quad.Quad {
	var values [len(key)]quad.Value
	for column, id := range key {
		if id == 0 {
			continue
		}
		cached := &w.values[id%cachedValues]
		if cached.id != id {
			cached.id, cached.value = id, valueOf(decode(id))
		}
		values[column] = cached.value
	}
	return quad.Quad{Subject: values[0], Predicate: values[1], Object: values[2], Label: values[3]}
}

// Prepare writes everything to LevelDB tables that nothing reads yet, and
// returns the Stamp that the database will have after Commit.
func (w *Write) Prepare(ctx context.Context) (string, error) {
	w.buffer.settings[commitKey] = []byte(rand.Text())
	commits, err := counter(w.database.get, commitsKey)
	if err != nil {
		return "", err
	}
	w.buffer.settings[commitsKey] = counterValue(commits + 1)
	err = w.database.watch(func() (err error) {
		w.transaction, err = w.database.level.OpenTransaction()
		return err
	})
	if err == nil {
		err = w.buffer.drain(ctx, w.transaction)
	}
	if err != nil {
		return "", err
	}
	return stamp(w.buffer.setting)
}

// Commit makes the write durable. After an error, it is either wholly there or wholly absent, and Stamp tells which.
func (w *Write) Commit() error {
	if w.transaction == nil {
		return errors.New("a Cayley write was committed before it was prepared")
	}
	if err := w.database.watch(w.transaction.Commit); err != nil {
		return err
	}
	return w.database.updateWitness()
}

// Close removes the write's temporary file.
func (w *Write) Close() { w.buffer.changes.close() }
