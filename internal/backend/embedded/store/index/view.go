// Package index is the store's derived read structure: a term dictionary and
// sorted quads of ids, in immutable, checksummed, memory-mapped segment files
// that a manifest lists. Nothing is answered from a block before its checksum
// has passed, and opening an index reads only the manifest and the footers.
package index

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/cespare/xxhash/v2"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
	"github.com/ricograph/ricograph/internal/spill"
)

// ErrDamaged is wrapped by the error for an index that is missing, truncated or corrupted.
var ErrDamaged = errors.New("the index is damaged")

// View is the index as one manifest describes it. It is a dataset.Dataset.
type View struct {
	// manifest has its sources once Manifest has read them.
	manifest    Manifest
	sources     []byte
	sourcesRead sync.Once
	sourcesErr  atomic.Pointer[error]
	version     manifestVersion
	folder      string
	segments    []*segment
	layers      [dataset.OrderCount][]layer
	lastID      dataset.ID
	users       atomic.Int32
}

// Empty returns the view of an index that nothing has been written to.
func Empty(folder string) *View {
	v := &View{folder: folder}
	v.users.Store(1)
	return v
}

// Open opens the index in a folder. It shares the segments that it has in
// common with previous, which may be nil, along with what is verified of them.
func Open(folder string, previous *View) (*View, error) {
	for {
		v := Empty(folder)
		var err error
		if v.manifest, v.sources, v.version, err = readManifest(folder, manifestName); err != nil {
			return nil, err
		}
		if err = v.openSegments(previous); err == nil {
			return v, nil
		}
		v.Release()
		// Otherwise a writer has replaced the manifest since it was read, and may have swept a segment.
		if !errors.Is(err, ErrDamaged) || v.version.current(folder) {
			return nil, err
		}
	}
}

func (v *View) openSegments(previous *View) (err error) {
	for _, file := range v.manifest.Segments {
		s := previous.share(file)
		if s == nil {
			if s, err = openSegment(v.folder, file); err != nil {
				return err
			}
		}
		v.segments = append(v.segments, s)
		if s.firstID != v.lastID+1 {
			return fmt.Errorf("%w: %s does not follow the segment before it", ErrDamaged, file.Name)
		}
		v.lastID += dataset.ID(s.termCount())
	}
	for order := range dataset.OrderCount {
		v.layers[order] = layersOf(v.segments, order, +1)
	}
	return nil
}

func (v *View) share(file SegmentFile) *segment {
	if v == nil {
		return nil
	}
	for _, s := range v.segments {
		if s.file == file && s.untouched(v.folder) {
			s.users.Add(1)
			return s
		}
	}
	return nil
}

// layersOf lists the runs of an order, counting additions by sign and removals against it.
func layersOf(segments []*segment, order dataset.Order, sign int) []layer {
	var layers []layer
	for _, s := range segments {
		layers = append(layers, layer{&s.added[order], sign}, layer{&s.removed[order], -sign})
	}
	return slices.DeleteFunc(layers, func(l layer) bool { return len(l.keys.items) == 0 })
}

// Current reports whether the files on disk are still those that the view was opened from.
func (v *View) Current() bool {
	for _, s := range v.segments {
		if !s.untouched(v.folder) {
			return false
		}
	}
	return v.version.current(v.folder)
}

// Manifest returns the view's manifest, whose slices are read-only.
func (v *View) Manifest() Manifest {
	v.sourcesRead.Do(func() {
		if v.sources != nil && json.Unmarshal(v.sources, &v.manifest.Sources) != nil {
			v.sourcesErr.Store(new(fmt.Errorf("%w: its sources cannot be read", ErrDamaged)))
		}
	})
	return v.manifest
}

// Retain adds a user, who must call Release.
func (v *View) Retain() *View {
	v.users.Add(1)
	return v
}

// Release lets go of the view. The last user's call unmaps the segments that no other view shares.
func (v *View) Release() {
	if v.users.Add(-1) == 0 {
		for _, s := range v.segments {
			s.release()
		}
	}
}

// Err returns the damage that reads have met so far.
func (v *View) Err() error {
	if err := v.sourcesErr.Load(); err != nil {
		return *err
	}
	for _, s := range v.segments {
		if err := s.err(); err != nil {
			return err
		}
	}
	return nil
}

// LastID is the highest id in use.
func (v *View) LastID() dataset.ID { return v.lastID }

// Lookup finds a term's id.
func (v *View) Lookup(term rdf.Term) (dataset.ID, bool) {
	encoded := spill.Encode(make([]byte, 0, spill.EncodedTermGuess), term)
	if encoded == "" {
		return 0, false
	}
	return v.Find(encoded, xxhash.Sum64String(encoded))
}

// Find is Lookup for an encoded term, given its xxHash.
func (v *View) Find(encoded string, hash uint64) (dataset.ID, bool) {
	for _, s := range v.segments {
		if id, found := s.find(encoded, hash); found {
			return id, true
		}
	}
	return 0, false
}

// locate returns the dictionary that holds an id, or nil, and the id's place in it.
func (v *View) locate(id dataset.ID) (*dictionary, int) {
	for _, s := range v.segments {
		if place := id - s.firstID; place < dataset.ID(s.termCount()) {
			return &s.dictionary, int(place)
		}
	}
	return nil, 0
}

func (v *View) encoded(id dataset.ID) string {
	if d, place := v.locate(id); d != nil {
		return d.encoded(place)
	}
	return ""
}

// Term decodes an id. The term is a copy, which outlives the view.
func (v *View) Term(id dataset.ID) rdf.Term { return spill.Decode(strings.Clone(v.encoded(id))) }

// VerifyTerms verifies the terms of quads. Unless Err reports damage afterwards, Term will decode them.
func (v *View) VerifyTerms(quads *spill.Keys) {
	for quad := range spill.Each(quads.All()) {
		for _, id := range quad {
			v.encoded(id)
		}
	}
}

// Number returns the value of a small exact number, without decoding its term.
func (v *View) Number(id dataset.ID) (dataset.Number, bool) {
	d, place := v.locate(id)
	if d == nil {
		return dataset.Number{}, false
	}
	packed := d.number(place)
	if !packed.isNumber() {
		return dataset.Number{}, false
	}
	if packed&numberTooLong != 0 {
		return dataset.ParseNumber(spill.Decode(d.encoded(place)))
	}
	return packed.unpack(), true
}

// Cursor returns a new cursor.
func (v *View) Cursor(order dataset.Order) dataset.Cursor { return newCursor(v.layers[order]) }

// Estimate is exactly how many keys share the first length ids of prefix.
func (v *View) Estimate(order dataset.Order, prefix dataset.Key, length int) int {
	s, count := spanOf(&prefix, length), 0
	for _, l := range v.layers[order] {
		start, end, ok := l.find(&s, 0)
		if !ok {
			return 0
		}
		count += l.sign * (end - start)
	}
	return count
}

// PredicateStats describes a predicate. Subjects and Objects are exact in an index of one segment, and upper bounds otherwise.
func (v *View) PredicateStats(predicate dataset.ID) dataset.PredicateStats {
	quads, subjects, objects := v.Estimate(dataset.PSOG, dataset.Key{predicate}, 1), 0, 0
	for _, s := range v.segments {
		all := s.predicates.items
		if len(all) == 0 || !s.predicates.intact(0, len(all)) {
			continue
		}
		place, found := slices.BinarySearchFunc(all, predicate, func(counts predicateCounts, id dataset.ID) int {
			return cmp.Compare(counts.Predicate, id)
		})
		if found {
			subjects += int(all[place].Subjects)
			objects += int(all[place].Objects)
		}
	}
	return dataset.PredicateStats{Quads: quads, Subjects: min(subjects, quads), Objects: min(objects, quads)}
}

// VerifyChecksums verifies every block.
func (v *View) VerifyChecksums() error {
	for _, s := range v.segments {
		s.verify(0, uint(len(s.body)))
	}
	return v.Err()
}
