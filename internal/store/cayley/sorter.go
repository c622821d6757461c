package cayley

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/binary"
	"io"
	"slices"

	"github.com/ricograph/ricograph/internal/store/disk"
)

// spillSize is how many bytes of changes are sorted in memory. A larger write spills sorted runs of this size to a file.
var spillSize = 16 << 20

// spillBuffer is the size of each write to that file.
const spillBuffer = 1 << 20

// action is what a change does to its key's value.
type action byte

const (
	put action = iota
	remove
	// extend appends to the value that the write has given the key so far.
	extend
	// extendCommitted is extend for a key that may have had a value before the write.
	extendCommitted
)

// change is an encoded change: its action, the lengths of its key and value, and then those two.
type change []byte

const changeHeader = 1 + 4 + 4

func (c change) action() action { return action(c[0]) }
func (c change) keyEnd() int    { return changeHeader + int(binary.LittleEndian.Uint32(c[1:])) }
func (c change) size() int      { return c.keyEnd() + int(binary.LittleEndian.Uint32(c[5:])) }
func (c change) key() []byte    { return c[changeHeader:c.keyEnd()] }
func (c change) value() []byte  { return c[c.keyEnd():c.size()] }

// batch is changes in the order they were made.
type batch struct {
	data []byte
	// buckets are the changes by the first byte of their key. Cayley fills each in nearly sorted order.
	buckets [256][]place
}

// place is where a change starts in a batch. Lead is the part of its key that settles most comparisons.
type place struct {
	lead  [2]uint64
	start int
}

func (b *batch) add(action action, key, value []byte) {
	var lead [16]byte
	copy(lead[:], key[1:])
	b.buckets[key[0]] = append(b.buckets[key[0]], place{
		lead:  [2]uint64{binary.BigEndian.Uint64(lead[:]), binary.BigEndian.Uint64(lead[8:])},
		start: len(b.data),
	})
	data := append(b.data, byte(action))
	data = binary.LittleEndian.AppendUint32(data, uint32(len(key)))
	data = binary.LittleEndian.AppendUint32(data, uint32(len(value)))
	b.data = append(append(data, key...), value...)
}

// compare orders changes by key, and those of one key as they were made.
func (b *batch) compare(first, second place) int {
	if first.lead[0] != second.lead[0] {
		return cmp.Compare(first.lead[0], second.lead[0])
	}
	if first.lead[1] != second.lead[1] {
		return cmp.Compare(first.lead[1], second.lead[1])
	}
	return cmp.Or(bytes.Compare(change(b.data[first.start:]).key(), change(b.data[second.start:]).key()), first.start-second.start)
}

// moveTo writes the changes in order, and empties the batch.
func (b *batch) moveTo(out io.Writer) error {
	for i, bucket := range b.buckets {
		slices.SortFunc(bucket, b.compare)
		for _, p := range bucket {
			c := change(b.data[p.start:])
			if _, err := out.Write(c[:c.size()]); err != nil {
				return err
			}
		}
		b.buckets[i] = bucket[:0]
	}
	b.data = b.data[:0]
	return nil
}

// sorter sorts any number of changes in bounded memory. While one batch fills, another goroutine spills the last.
type sorter struct {
	path           string
	filling, spare batch
	file           *disk.File
	// runs are the spilled batches, oldest first, and size is their total.
	runs []io.Reader
	size int64
	// spilled gives the outcome of the spill in progress, if there is one.
	spilled chan error
}

func (s *sorter) add(action action, key, value []byte) error {
	s.filling.add(action, key, value)
	if len(s.filling.data) < spillSize {
		return nil
	}
	err := s.awaitSpill()
	if err == nil && s.file == nil {
		s.file, err = disk.Create(s.path, "spill")
	}
	if err != nil {
		return err
	}
	s.filling, s.spare = s.spare, s.filling
	s.runs = append(s.runs, io.NewSectionReader(s.file, s.size, int64(len(s.spare.data))))
	s.size += int64(len(s.spare.data))
	s.spilled = make(chan error, 1)
	go func() {
		out := bufio.NewWriterSize(s.file, spillBuffer)
		s.spilled <- cmp.Or(s.spare.moveTo(out), out.Flush())
	}()
	return nil
}

func (s *sorter) awaitSpill() error {
	if s.spilled == nil {
		return nil
	}
	err := <-s.spilled
	s.spilled = nil
	return err
}

// sortedRuns returns all changes as sorted runs, oldest first.
func (s *sorter) sortedRuns() ([]io.Reader, error) {
	last := bytes.NewBuffer(make([]byte, 0, len(s.filling.data)))
	err := cmp.Or(s.filling.moveTo(last), s.awaitSpill())
	s.filling, s.spare = batch{}, batch{}
	return append(s.runs, last), err
}

func (s *sorter) close() {
	_ = s.awaitSpill() // The file is about to go.
	if s.file != nil {
		s.file.Discard()
		s.file = nil
	}
}
