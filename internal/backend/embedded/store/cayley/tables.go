package cayley

// A new database is written as LevelDB's own files: tables of sorted keys, and a
// manifest that lists them. That spares each key a skip list and any compaction.

import (
	"bufio"
	"bytes"
	"context"
	"encoding/binary"
	"path/filepath"
	"sync"

	"github.com/syndtr/goleveldb/leveldb/comparer"
	"github.com/syndtr/goleveldb/leveldb/filter"
	"github.com/syndtr/goleveldb/leveldb/journal"
	"github.com/syndtr/goleveldb/leveldb/opt"
	"github.com/syndtr/goleveldb/leveldb/storage"
	"github.com/syndtr/goleveldb/leveldb/table"

	"github.com/ricograph/ricograph/internal/backend/embedded/store/disk"
)

// keySuffix follows each key in a table: it is a value, not a deletion, and has sequence number 1.
const keySuffix = "\x01\x01\x00\x00\x00\x00\x00\x00"

// The tags of a manifest's fields.
const (
	tagComparer = 1
	tagJournal  = 2
	tagNextFile = 3
	tagSequence = 4
	tagTable    = 7
)

// tableSet is the tables of a new database, no two of which may overlap. It is safe for concurrent use.
type tableSet struct {
	ctx    context.Context
	folder string

	mutex    sync.Mutex
	lastFile int64
	written  []writtenTable
}

type writtenTable struct {
	listedTable
	first, last []byte
}

func (s *tableSet) newFile(kind storage.FileType) storage.FileDesc {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.lastFile++
	return storage.FileDesc{Type: kind, Num: s.lastFile}
}

// tableWriter writes ascending keys to one table after another. After an error it writes nothing, and cut reports the error.
type tableWriter struct {
	set     *tableSet
	options *opt.Options
	file    *disk.File
	out     *bufio.Writer
	table   *table.Writer
	current writtenTable
	err     error
}

// writer starts some tables. Hashed keys do not compress, and are the only ones that are sought when they are absent.
func (s *tableSet) writer(hashed bool) *tableWriter {
	options := &opt.Options{Comparer: suffixedComparer{comparer.DefaultComparer}}
	if hashed {
		options.Compression, options.Filter = opt.NoCompression, suffixedFilter{filter.NewBloomFilter(filterBits)}
	}
	return &tableWriter{set: s, options: options, out: bufio.NewWriterSize(nil, spillBuffer)}
}

func (w *tableWriter) put(key, value []byte) {
	w.current.last = append(append(w.current.last[:0], key...), keySuffix...)
	if w.file == nil && w.err == nil {
		w.begin()
	}
	if w.err != nil {
		return
	}
	if w.err = w.table.Append(w.current.last, value); w.table.BytesLen() >= tableBuffer {
		w.err = w.cut()
	}
}

func (w *tableWriter) begin() {
	if w.err = w.set.ctx.Err(); w.err != nil {
		return
	}
	name := w.set.newFile(storage.TypeTable)
	w.file, w.err = disk.Create(filepath.Join(w.set.folder, name.String()), "LevelDB table")
	w.out.Reset(w.file)
	w.table, w.current.number, w.current.first = table.NewWriter(w.out, w.options), name.Num, bytes.Clone(w.current.last)
}

// cut ends the table, and makes it durable. The next key may be any that no table spans.
func (w *tableWriter) cut() error {
	if w.file == nil {
		return w.err
	}
	file := w.file
	w.file = nil
	for _, step := range []func() error{w.table.Close, w.out.Flush, file.Keep} {
		if w.err == nil {
			w.err = step()
		}
	}
	if w.err != nil {
		file.Discard()
		return w.err
	}
	w.current.size = int64(w.table.BytesLen())
	w.set.mutex.Lock()
	defer w.set.mutex.Unlock()
	w.set.written, w.current = append(w.set.written, w.current), writtenTable{}
	return nil
}

// writeManifest makes the tables a database. They go on the first level that has room for as much again.
func (s *tableSet) writeManifest() error {
	var total int64
	for _, t := range s.written {
		total += t.size
	}
	level := uint64(1)
	for room := int64(levelBase * levelGrowth); room < 2*total; room *= levelGrowth {
		level++
	}
	name := s.newFile(storage.TypeManifest)
	record := appendText(appendNumbers(nil, tagComparer), comparer.DefaultComparer.Name())
	record = appendNumbers(record, tagJournal, 0, tagNextFile, uint64(name.Num+1), tagSequence, 1)
	for _, t := range s.written {
		record = appendText(appendText(appendNumbers(record, tagTable, level, uint64(t.number), uint64(t.size)), t.first), t.last)
	}
	var manifest bytes.Buffer
	records := journal.NewWriter(&manifest)
	out, err := records.Next()
	if err == nil {
		_, err = out.Write(record)
	}
	if err == nil {
		err = records.Close()
	}
	if err == nil {
		err = disk.WriteFile(filepath.Join(s.folder, name.String()), manifest.Bytes())
	}
	if err != nil {
		return err
	}
	return disk.WriteFile(filepath.Join(s.folder, "CURRENT"), []byte(name.String()+"\n"))
}

func appendNumbers(out []byte, numbers ...uint64) []byte {
	for _, number := range numbers {
		out = binary.AppendUvarint(out, number)
	}
	return out
}

func appendText[Text string | []byte](out []byte, text Text) []byte {
	return append(binary.AppendUvarint(out, uint64(len(text))), text...)
}

func unsuffixed(key []byte) []byte { return key[:len(key)-len(keySuffix)] }

// suffixedComparer orders the keys of a table, and shortens none for its index.
type suffixedComparer struct{ comparer.Comparer }

func (suffixedComparer) Compare(a, b []byte) int         { return bytes.Compare(unsuffixed(a), unsuffixed(b)) }
func (suffixedComparer) Separator(_, _, _ []byte) []byte { return nil }
func (suffixedComparer) Successor(_, _ []byte) []byte    { return nil }

type suffixedFilter struct{ filter.Filter }

func (f suffixedFilter) NewGenerator() filter.FilterGenerator {
	return suffixedGenerator{f.Filter.NewGenerator()}
}

type suffixedGenerator struct{ filter.FilterGenerator }

func (g suffixedGenerator) Add(key []byte) { g.FilterGenerator.Add(unsuffixed(key)) }
