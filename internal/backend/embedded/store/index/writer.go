package index

import (
	"context"
	"crypto/rand"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"math"
	"os"
	"path/filepath"
	"strings"

	"github.com/cespare/xxhash/v2"

	"github.com/ricograph/ricograph/internal/backend/embedded/store/disk"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
	"github.com/ricograph/ricograph/internal/spill"
)

// writeSize is how much of a segment goes to the file at a time: a whole number of blocks.
const writeSize = 64 * blockSize

// segmentWriter streams a segment to its file. After an error it writes nothing, and finish reports the error.
type segmentWriter struct {
	ctx        context.Context
	area       *spill.Area
	file       *disk.File
	name       string
	buffer     []byte
	size       uint64
	checksums  []uint32
	footer     footer
	predicates []predicateCounts
	err        error
}

func newSegmentWriter(ctx context.Context, folder string) (*segmentWriter, error) {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return nil, err
	}
	// A name is never used twice, so a reader cannot take a new file for the one its manifest lists.
	name := strings.ToLower(rand.Text()) + segmentSuffix
	file, err := disk.Create(filepath.Join(folder, name), "segment")
	if err != nil {
		return nil, err
	}
	return &segmentWriter{ctx: ctx, area: &spill.Area{Folder: folder}, file: file, name: name, buffer: make([]byte, 0, writeSize)}, nil
}

func write[Data string | []byte](w *segmentWriter, data Data) {
	w.size += uint64(len(data))
	for len(data) > 0 {
		count := copy(w.buffer[len(w.buffer):writeSize], data)
		w.buffer, data = w.buffer[:len(w.buffer)+count], data[count:]
		if len(w.buffer) == writeSize {
			w.flush()
		}
	}
}

func (w *segmentWriter) flush() {
	for start := 0; start < len(w.buffer); start += blockSize {
		w.checksums = append(w.checksums, crc32.Checksum(w.buffer[start:min(start+blockSize, len(w.buffer))], castagnoli))
	}
	if w.err == nil {
		w.err = w.ctx.Err()
	}
	if w.err == nil {
		_, w.err = w.file.Write(w.buffer)
	}
	w.buffer = w.buffer[:0]
}

// endSection closes the section that began at start.
func (w *segmentWriter) endSection(start uint64) section {
	s := section{Offset: start, Size: w.size - start}
	write(w, make([]byte, -w.size%sectionAlignment))
	return s
}

func writeArray[T any](w *segmentWriter, items []T) section {
	start := w.size
	write(w, aliasBytes(items))
	return w.endSection(start)
}

// writeTerms writes the dictionary of count encoded terms, and the index of their words.
func (w *segmentWriter) writeTerms(firstID dataset.ID, count int, term func(place int) string) {
	defer w.area.Close()
	starts, numbers, table := spill.Make[uint64](w.area, count+1), spill.Make[packedNumber](w.area, count), spill.NewSlots(w.area, count, count)
	words, start := spill.NewSet(w.area, len(wordKey{})), w.size
	for place := 0; place < count && w.err == nil; place++ {
		encoded := term(place)
		write(w, encoded)
		decoded := spill.Decode(encoded)
		starts[place+1], numbers[place] = w.size-start, packNumber(decoded)
		addWords(words, decoded, firstID+dataset.ID(place))
		if encoded != "" { // A damaged term, which fails the merge anyway, must not pile up in one slot.
			table.Insert(xxhash.Sum64String(encoded), place)
		}
	}
	w.footer.FirstID = uint64(firstID)
	w.footer.Text = w.endSection(start)
	w.footer.Starts = writeArray(w, starts)
	w.footer.Numbers = writeArray(w, numbers)
	w.footer.Slots, w.footer.End.HashMask = writeArray(w, table.Items), table.HashMask
	w.writeWords(words)
}

// writeAdded writes the added quads of an order. PSOG must come before POSG.
func (w *segmentWriter) writeAdded(order dataset.Order, sorted spill.Stretches) {
	defer w.area.Close()
	layout, groups := w.writeRun(sorted)
	w.footer.Added[order] = layout
	for i, g := range groups {
		if order == dataset.PSOG {
			w.predicates = append(w.predicates, predicateCounts{Predicate: g.first, Subjects: g.seconds})
		} else if order == dataset.POSG && i < len(w.predicates) {
			w.predicates[i].Objects = g.seconds
		}
	}
}

func (w *segmentWriter) writeRemoved(order dataset.Order, sorted spill.Stretches) {
	defer w.area.Close()
	w.footer.Removed[order], _ = w.writeRun(sorted)
}

// group is the keys of a run that share their first id: where they start, and how many second ids they have.
type group struct {
	first          dataset.ID
	start, seconds uint32
}

func (w *segmentWriter) writeRun(sorted spill.Stretches) (layout runLayout, groups []group) {
	start, count := w.size, uint64(0)
	var previous dataset.Key
	for keys := range sorted {
		write(w, aliasBytes(keys))
		for _, key := range keys {
			if count == 0 || key[0] != previous[0] {
				groups = spill.Append(w.area, groups, group{first: key[0], start: uint32(count), seconds: 1})
			} else if key[1] != previous[1] {
				groups[len(groups)-1].seconds++
			}
			previous = key
			count++
		}
		if count > math.MaxUint32 {
			w.err = errors.New("the index cannot hold more than 4,294,967,295 quads")
		}
		if w.err != nil {
			return layout, nil
		}
	}
	layout.Keys = w.endSection(start)
	if count > 0 {
		w.writeDirectory(&layout, groups, uint32(count))
	}
	return layout, groups
}

// writeDirectory gives each first id an entry of its own, unless that would make more entries than keys.
func (w *segmentWriter) writeDirectory(layout *runLayout, groups []group, count uint32) {
	least, most := groups[0].first, groups[len(groups)-1].first
	for uint32(most-least)>>layout.Shift >= count {
		layout.Shift++
	}
	directory := spill.Make[uint32](w.area, int((most-least)>>layout.Shift+2))[:0]
	for _, g := range groups {
		for entry := int((g.first - least) >> layout.Shift); len(directory) <= entry; {
			directory = append(directory, g.start)
		}
	}
	layout.Least, layout.Directory = uint32(least), writeArray(w, append(directory, count))
}

// finish makes the segment durable, or removes it.
func (w *segmentWriter) finish() (SegmentFile, error) {
	w.footer.Predicates = writeArray(w, w.predicates)
	w.flush()
	w.footer.Magic, w.footer.BodySize = footerMagic, w.size
	encoded, err := binary.Append(nil, binary.NativeEndian, &w.footer)
	tail := append(aliasBytes(w.checksums), encoded...)
	if err = errors.Join(w.err, err); err == nil {
		_, err = w.file.Write(tail)
	}
	if err == nil {
		err = w.file.Keep()
	}
	if err != nil {
		w.file.Discard()
		return SegmentFile{}, err
	}
	return SegmentFile{Name: w.name, Size: int64(w.size) + int64(len(tail)), Checksum: crc32.Checksum(encoded, castagnoli)}, nil
}
