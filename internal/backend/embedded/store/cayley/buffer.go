package cayley

import (
	"context"
	"encoding/binary"
	"errors"
	"math"

	"github.com/cayleygraph/quad"
	"github.com/hidal-go/hidalgo/kv"
	"github.com/syndtr/goleveldb/leveldb"
)

// lastCayleyID lets a node's id take four bytes in memory. Compacting the store numbers afresh.
const lastCayleyID = math.MaxUint32

var errOutOfIDs = errors.New("the Cayley log is full: compact the store")

// buffer is the key-value store that Cayley sees during a Write. It holds back
// all changes, to hand them to LevelDB once and in order, which spares LevelDB
// nearly all compaction. Cayley reads three things back:
//
//   - Settings and nodes, which the buffer keeps in memory.
//   - When adding, lists of quads, to look for a duplicate and to extend them.
//     There is no duplicate, so lists read as empty, and what Cayley then puts is
//     appended to the true list in the end.
//   - When removing, lists and log entries of quads that were there before the
//     write, for which the committed data serves.
//
// Cayley's transactions mean nothing here: a Write stands or falls as a whole.
type buffer struct {
	database *Database
	// horizon is the last id that Cayley gave before this write.
	horizon  uint64
	removing bool
	// lastRead is the id of the log entry that Cayley read last.
	lastRead uint64
	// settings are changed keys outside the log, the lists and the nodes. Nil marks a deleted one.
	settings map[string][]byte
	nodes    nodeTable
	changes  *sorter
	flatKey  []byte
}

func newBuffer(database *Database, spillPath string) (*buffer, error) {
	horizon, err := counter(database.get, horizonKey)
	return &buffer{
		database: database,
		horizon:  horizon,
		settings: map[string][]byte{},
		changes:  &sorter{path: spillPath},
	}, err
}

func (b *buffer) Tx(context.Context, bool) (kv.Tx, error) { return b, nil }
func (b *buffer) Commit(context.Context) error            { return nil }
func (b *buffer) Close() error                            { return nil }

func (b *buffer) View(_ context.Context, read func(kv.Tx) error) error     { return read(b) }
func (b *buffer) Update(_ context.Context, change func(kv.Tx) error) error { return change(b) }

// Scan is not used by Cayley's writer, so it finds nothing and reports an error.
func (b *buffer) Scan(context.Context, ...kv.IteratorOption) kv.Iterator { return noScan{} }

type noScan struct{}

func (noScan) Next(context.Context) bool { return false }
func (noScan) Reset()                    {}
func (noScan) Key() kv.Key               { return nil }
func (noScan) Val() kv.Value             { return nil }
func (noScan) Close() error              { return nil }
func (noScan) Err() error                { return errors.ErrUnsupported }

// flatten is flat.KeyEscape without the allocations. The result is valid until the next call.
func (b *buffer) flatten(key kv.Key) []byte {
	flat := b.flatKey[:0]
	for i, part := range key {
		if i > 0 {
			flat = append(flat, separator)
		}
		flat = appendEscaped(flat, part...)
	}
	b.flatKey = flat
	return flat
}

func isNode(key kv.Key) bool {
	return len(key[0]) == nodeBucketLength && (key[0][0] == nodeIDLetter || key[0][0] == nodeCountLetter) &&
		len(key[1]) == quad.HashSize
}

func isList(key kv.Key) bool {
	return string(key[0]) == forwardBucket || string(key[0]) == backwardBucket
}

func (b *buffer) Get(_ context.Context, key kv.Key) (kv.Value, error) {
	value, err := b.get(key)
	if err == nil && value == nil {
		return nil, kv.ErrNotFound
	}
	return value, err
}

func (b *buffer) GetBatch(_ context.Context, keys []kv.Key) ([]kv.Value, error) {
	if b.removing && len(keys) == 2 && string(keys[0][0]) == forwardBucket && string(keys[1][0]) == backwardBucket {
		// Cayley intersects these two lists to find a quad. The second is part of
		// the first, which is as long as a record has children, so it serves for both.
		// The intersection of a list with itself keeps its order, whatever that is.
		list, err := b.get(keys[1])
		list = likeliestLast(list, b.lastRead)
		return []kv.Value{list, list}, err
	}
	values := make([]kv.Value, len(keys))
	for i, key := range keys {
		var err error
		if values[i], err = b.get(key); err != nil {
			return nil, err
		}
	}
	return values, nil
}

func (b *buffer) get(key kv.Key) ([]byte, error) {
	switch {
	case isList(key) && !b.removing:
		return nil, nil
	case isNode(key):
		return b.getNode(key)
	case string(key[0]) == logBucket && len(key[1]) == idSize:
		b.lastRead = binary.BigEndian.Uint64(key[1])
	}
	return b.setting(b.flatten(key))
}

// setting returns a key's value as changed in settings, or else as committed.
func (b *buffer) setting(key []byte) ([]byte, error) {
	if value, changed := b.settings[string(key)]; changed {
		return value, nil
	}
	return b.database.get(key)
}

func (b *buffer) getNode(key kv.Key) ([]byte, error) {
	n, known := b.nodes.find(key[1])
	if !known {
		var err error
		if n, err = b.loadNode(key[1]); err != nil {
			return nil, err
		}
	}
	number := *n.field(key)
	if number == 0 {
		return nil, nil
	}
	return binary.AppendUvarint(nil, uint64(number)), nil
}

func (n *node) field(key kv.Key) *uint32 {
	if key[0][0] == nodeIDLetter {
		return &n.id
	}
	return &n.count
}

func (b *buffer) loadNode(hash []byte) (node, error) {
	var n node
	for _, letter := range []byte{nodeIDLetter, nodeCountLetter} {
		key := kv.Key{{letter, hash[0], hash[1]}, hash}
		value, err := b.database.get(b.flatten(key))
		if err != nil || value == nil {
			return node{}, err
		}
		if err := n.set(key, value); err != nil {
			return node{}, err
		}
	}
	*b.nodes.entry(hash) = n
	return n, nil
}

func (n *node) set(key kv.Key, value []byte) error {
	number, _ := binary.Uvarint(value)
	if number > lastCayleyID {
		return errOutOfIDs
	}
	*n.field(key) = uint32(number)
	return nil
}

func (b *buffer) Put(_ context.Context, key kv.Key, value kv.Value) error {
	switch {
	case isList(key) && b.predatesWrite(key[1]):
		return b.changes.add(extendCommitted, b.flatten(key), value)
	case isList(key):
		return b.changes.add(extend, b.flatten(key), value)
	}
	return b.change(put, key, value)
}

func (b *buffer) Del(_ context.Context, key kv.Key) error { return b.change(remove, key, nil) }

func (b *buffer) change(action action, key kv.Key, value []byte) error {
	switch {
	case isNode(key):
		if err := b.nodes.entry(key[1]).set(key, value); err != nil {
			return err
		}
	case string(key[0]) == logBucket:
		if len(key[1]) == idSize && binary.BigEndian.Uint64(key[1]) > lastCayleyID {
			return errOutOfIDs
		}
	case action == put:
		b.settings[string(b.flatten(key))] = append([]byte{}, value...)
		return nil
	}
	return b.changes.add(action, b.flatten(key), value)
}

// predatesWrite reports whether all the ids in a list's key do, so that the list may be committed already.
func (b *buffer) predatesWrite(ids []byte) bool {
	for ; len(ids) >= idSize; ids = ids[idSize:] {
		if binary.BigEndian.Uint64(ids) > b.horizon {
			return false
		}
	}
	return true
}

// drain hands every changed key to a transaction, once and in order.
func (b *buffer) drain(ctx context.Context, transaction *leveldb.Transaction) error {
	b.nodes = nodeTable{}
	for key, value := range b.settings {
		action := put
		if value == nil {
			action = remove
		}
		if err := b.changes.add(action, []byte(key), value); err != nil {
			return err
		}
	}
	return b.changes.merge(ctx, b.database.get, func(key, value []byte, present bool) error {
		if present {
			return transaction.Put(key, value, nil)
		}
		return transaction.Delete(key, nil)
	})
}
