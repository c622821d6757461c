package index

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io/fs"
	"os"
	"path/filepath"
	"sync/atomic"

	"github.com/edsrzf/mmap-go"

	"github.com/ricograph/ricograph/internal/backend/embedded/store/disk"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
	"github.com/ricograph/ricograph/internal/spill"
)

// footerMagic starts a footer. A machine of the other byte order reads it wrong, and so rebuilds the index.
const footerMagic = 0x31_67_65_73_6f_63_69_72

// footer ends a segment file, after the body and a checksum for each of the body's blocks.
type footer struct {
	Magic    uint64
	BodySize uint64
	// FirstID is the id of the first term. The others follow without gaps.
	FirstID                      uint64
	Text, Starts, Numbers, Slots section
	Added, Removed               [dataset.OrderCount]runLayout
	Predicates                   section
	End                          footerEnd
}

// footerEnd is missing from the segments of older programs, which read as if it were zero.
type footerEnd struct {
	// WordsVersion is zero for a segment with no index of words.
	WordsVersion, HashMask uint32
	Words, Postings        section
}

// SegmentFile is a manifest's entry for a segment.
type SegmentFile struct {
	Name string `json:"name"`
	Size int64  `json:"size"`
	// Checksum is that of the footer.
	Checksum uint32 `json:"checksum"`
}

// predicateCounts describes one predicate among a segment's added quads.
type predicateCounts struct {
	Predicate         dataset.ID
	Subjects, Objects uint32
}

// segment is an open segment file: the terms that some writes brought, the
// quads they added, and the quads of earlier segments that they removed.
type segment struct {
	mapping
	dictionary
	wordIndex
	added, removed [dataset.OrderCount]run
	predicates     array[predicateCounts]

	file   SegmentFile
	info   fs.FileInfo
	mapped mmap.MMap
	users  atomic.Int32
}

func openSegment(folder string, entry SegmentFile) (*segment, error) {
	file, err := disk.Open(filepath.Join(folder, entry.Name))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%w: %s is missing", ErrDamaged, entry.Name)
	} else if err != nil {
		return nil, err
	}
	defer file.Close()
	s := &segment{mapping: mapping{name: entry.Name}, file: entry}
	if s.info, err = file.Stat(); err != nil {
		return nil, err
	}
	if size := s.info.Size(); size != entry.Size || size < int64(binary.Size(footer{})-binary.Size(footerEnd{})) {
		return nil, fmt.Errorf("%w: %s has %d bytes, not %d", ErrDamaged, entry.Name, size, entry.Size)
	}
	if s.mapped, err = spill.MapFile(file, mmap.RDONLY); err != nil {
		return nil, fmt.Errorf("map %s: %w", file.Name(), err)
	}
	s.users.Store(1)
	s.readFooter()
	if err := s.err(); err != nil {
		s.release()
		return nil, err
	}
	return s, nil
}

func (s *segment) readFooter() {
	var f footer
	encoded := make([]byte, binary.Size(f))
	start := len(s.mapped) - len(encoded)
	if start < 0 || crc32.Checksum(s.mapped[start:], castagnoli) != s.file.Checksum {
		start += binary.Size(footerEnd{})
	}
	copy(encoded, s.mapped[start:])
	_, err := binary.Decode(encoded, binary.NativeEndian, &f)
	blocks := (f.BodySize + blockSize - 1) / blockSize
	if err != nil || crc32.Checksum(s.mapped[start:], castagnoli) != s.file.Checksum ||
		f.Magic != footerMagic || f.BodySize+blocks*crc32.Size != uint64(start) {
		s.report("the footer fails its checksum")
		return
	}
	m := &s.mapping
	m.body, m.checksums = s.mapped[:f.BodySize], aliasItems[uint32](s.mapped[f.BodySize:start])
	m.verified = make([]atomic.Bool, blocks)
	s.dictionary = dictionary{
		firstID:  dataset.ID(f.FirstID),
		text:     arrayAt[byte](m, f.Text),
		starts:   arrayAt[uint64](m, f.Starts),
		numbers:  arrayAt[packedNumber](m, f.Numbers),
		slots:    arrayAt[uint32](m, f.Slots),
		hashMask: f.End.HashMask,
	}
	s.wordIndex = wordIndex{current: f.End.WordsVersion == wordsVersion, words: arrayAt[wordEntry](m, f.End.Words), postings: arrayAt[byte](m, f.End.Postings)}
	for order := range dataset.OrderCount {
		s.added[order], s.removed[order] = runAt(m, f.Added[order]), runAt(m, f.Removed[order])
	}
	s.predicates = arrayAt[predicateCounts](m, f.Predicates)
}

func (s *segment) err() error {
	if err := s.damage.Load(); err != nil {
		return *err
	}
	return nil
}

// untouched reports whether the file is still the one that was opened, so that what was verified still holds.
func (s *segment) untouched(folder string) bool {
	info, err := os.Stat(filepath.Join(folder, s.name))
	return err == nil && sameContent(info, s.info)
}

func sameContent(a, b fs.FileInfo) bool {
	return os.SameFile(a, b) && a.Size() == b.Size() && a.ModTime().Equal(b.ModTime())
}

// weight is what it costs to merge the segment.
func (s *segment) weight() int {
	return len(s.added[dataset.SPOG].keys.items) + len(s.removed[dataset.SPOG].keys.items) + s.termCount()
}

func (s *segment) release() {
	if s.users.Add(-1) == 0 {
		spill.Unmap(&s.mapped)
	}
}
