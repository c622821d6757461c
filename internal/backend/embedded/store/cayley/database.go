// Package cayley keeps quads in an ordinary Cayley LevelDB database, with the
// store's catalogue beside them under keys that Cayley never reads. Build makes
// a database in bulk. A Write changes one through Cayley's own writer, all or nothing.
package cayley

import (
	"encoding/binary"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/syndtr/goleveldb/leveldb"
	"github.com/syndtr/goleveldb/leveldb/filter"
	"github.com/syndtr/goleveldb/leveldb/opt"
	"github.com/syndtr/goleveldb/leveldb/storage"
)

const (
	// tableBuffer is the data in each table of a write. Tables this small compact in moments.
	tableBuffer = 4 * opt.MiB
	// Level n holds levelBase times levelGrowth to the n. Every few small writes rewrite level 1, so it is kept small.
	levelBase   = 100 * opt.KiB
	levelGrowth = 16
	// blockCache holds the tables' indexes and filters, and the blocks that neighbouring keys share.
	blockCache = 64 * opt.MiB
	// filterBits per key let a search pass over 99 in 100 of the tables that lack the key.
	filterBits = 10
	// openTables stays well under macOS's default limit of 256 open files.
	openTables = 128
	// troubledClose is how long Close waits for a LevelDB that may never close.
	troubledClose = 500 * time.Millisecond
)

// Cayley's counters: the last id it gave to a node or quad, and how many quads it holds.
const (
	horizonKey = "meta/horizon"
	sizeKey    = "meta/size"
)

// Database is an open Cayley database, for one process at a time.
type Database struct {
	folder  string
	level   *leveldb.DB
	options *opt.Options
	files   *guardedFiles
	// troubled is true once a transaction has failed to open or commit, which can leave LevelDB's locks held for ever.
	troubled bool
}

// Open opens the database in a folder. It refuses one that has lost a commit, and leaves its files as they are.
func Open(folder string, expected Expected) (*Database, error) {
	if err := requireWhole(folder, expected); err != nil {
		return nil, err
	}
	d, err := open(folder, false)
	if err != nil {
		return nil, err
	}
	if err := d.updateWitness(); err != nil {
		d.Close()
		return nil, err
	}
	return d, nil
}

func open(folder string, readOnly bool) (*Database, error) {
	plain, err := storage.OpenFile(folder, readOnly)
	if err != nil {
		return nil, fmt.Errorf("open %s (is another program using it?): %w", folder, err)
	}
	files := guard(plain)
	options := &opt.Options{
		ErrorIfMissing:                true,
		ReadOnly:                      readOnly,
		WriteBuffer:                   tableBuffer,
		CompactionTotalSize:           levelBase,
		CompactionTotalSizeMultiplier: levelGrowth,
		BlockCacheCapacity:            blockCache,
		OpenFilesCacheCapacity:        openTables,
		Filter:                        filter.NewBloomFilter(filterBits),
	}
	level, err := leveldb.Open(files, options)
	if err != nil {
		_ = files.Close()
		return nil, fmt.Errorf("open %s: %w", folder, err)
	}
	return &Database{folder: folder, level: level, options: options, files: files}, nil
}

// Close closes the database, and undoes a Write that is not committed.
func (d *Database) Close() {
	// Commits are durable already, and the only errors left are those of compactions, which are safe to give up.
	closed := make(chan struct{})
	go func() {
		defer close(closed)
		_ = d.level.Close()
	}()
	var patience <-chan time.Time
	if d.troubled {
		patience = time.After(troubledClose)
	}
	select {
	case <-closed:
	case <-patience:
	}
	_ = d.files.Close()
}

// get returns a key's committed value, or nil.
func (d *Database) get(key []byte) ([]byte, error) {
	value, err := d.level.Get(key, nil)
	if errors.Is(err, leveldb.ErrNotFound) {
		return nil, nil
	}
	return value, err
}

// Stamp names the database's state. Every commit changes it, and so does another program's write through Cayley.
func (d *Database) Stamp() (string, error) { return stamp(d.get) }

func stamp(get func(key []byte) ([]byte, error)) (string, error) {
	commit, commitErr := get([]byte(commitKey))
	horizon, horizonErr := counter(get, horizonKey)
	size, sizeErr := counter(get, sizeKey)
	return fmt.Sprintf("%s-%d-%d", commit, horizon, size), errors.Join(commitErr, horizonErr, sizeErr)
}

// horizonOf returns the length of the log that a stamp names, or zero.
func horizonOf(stamp string) (horizon uint64) {
	if parts := strings.Split(stamp, "-"); len(parts) == 3 {
		horizon, _ = strconv.ParseUint(parts[1], 10, 64)
	}
	return horizon
}

func counterValue(count uint64) []byte { return binary.LittleEndian.AppendUint64(nil, count) }

func counter(get func(key []byte) ([]byte, error), key string) (uint64, error) {
	value, err := get([]byte(key))
	if err != nil || value == nil {
		return 0, err
	}
	var count uint64
	if _, err := binary.Decode(value, binary.LittleEndian, &count); err != nil {
		return 0, fmt.Errorf("read Cayley's %s: %w", key, err)
	}
	return count, nil
}
