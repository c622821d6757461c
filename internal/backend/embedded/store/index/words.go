package index

// A segment indexes the words of its own terms, and a term never changes. So no
// write can put the index of words out of date: the quads say who has a literal.

import (
	"encoding/binary"
	"math"
	"math/bits"
	"slices"
	"sort"

	"github.com/cespare/xxhash/v2"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
	"github.com/ricograph/ricograph/internal/spill"
)

// wordsVersion changes with dataset.Words. The words of any other version are not used, and are written again.
const wordsVersion = 1

// wordStart is how many bytes of a word its key spells out.
const wordStart = 8

// wordKey stands for a word: its start, which puts words with a prefix together, and a hash of it all.
type wordKey [3]dataset.ID

func keyOf(word []byte) wordKey {
	var start [wordStart]byte
	key := wordKey{}
	if copy(start[:], word) < len(word) {
		key[2] = dataset.ID(xxhash.Sum64(word)) | 1
	}
	key[0], key[1] = dataset.ID(binary.BigEndian.Uint32(start[:])), dataset.ID(binary.BigEndian.Uint32(start[4:]))
	return key
}

// wordEntry leads to the postings of a word: the ids of its literals, each as a varint of the step from the last.
type wordEntry struct {
	key   wordKey
	_     uint32
	start uint64
}

// wordIndex is a segment's words in the order of their keys, and then an entry for the end of the postings.
type wordIndex struct {
	current  bool
	words    array[wordEntry]
	postings array[byte]
}

func addWords(words *spill.Keys, term rdf.Term, id dataset.ID) {
	for word := range dataset.Words(term) {
		key := keyOf(word)
		words.Add(dataset.Key{key[0], key[1], key[2], id})
	}
}

func (w *segmentWriter) writeWords(words *spill.Keys) {
	var (
		entries []wordEntry
		last    dataset.ID
		step    [binary.MaxVarintLen32]byte
	)
	start := w.size
	for posting := range spill.Each(words.All()) {
		if key := wordKey(posting[:]); len(entries) == 0 || key != entries[len(entries)-1].key {
			entries, last = spill.Append(w.area, entries, wordEntry{key: key, start: w.size - start}), 0
		}
		write(w, binary.AppendUvarint(step[:0], uint64(posting[3]-last)))
		last = posting[3]
	}
	entries = spill.Append(w.area, entries, wordEntry{start: w.size - start})
	w.footer.End.Postings = w.endSection(start)
	w.footer.End.Words, w.footer.End.WordsVersion = writeArray(w, entries), wordsVersion
}

// between returns the entries from one key to another, both included, and the entry after them. It is nil if they are damaged.
func (x *wordIndex) between(from, to wordKey) []wordEntry {
	sound := true
	search := func(key wordKey, least int) int {
		return sort.Search(len(x.words.items)-1, func(i int) bool {
			sound = sound && x.words.intact(i, i+1)
			return slices.Compare(x.words.items[i].key[:], key[:]) >= least
		})
	}
	start, end := search(from, 0), search(to, 1)
	if !sound || !x.words.intact(start, end+1) {
		return nil
	}
	return x.words.items[start : end+1]
}

// literals appends the ids of the literals that have any of some words, in ascending order.
func (s *segment) literals(ids []dataset.ID, from, to wordKey) []dataset.ID {
	entries := s.between(from, to)
	if len(entries) < 2 || !s.postings.intact(int(entries[0].start), int(entries[len(entries)-1].start)) {
		return ids
	}
	first := len(ids)
	for i, entry := range entries[:len(entries)-1] {
		var id dataset.ID
		for steps := s.postings.items[entry.start:entries[i+1].start]; len(steps) > 0; {
			step, width := binary.Uvarint(steps)
			id, steps = id+dataset.ID(step), steps[width:]
			ids = append(ids, id)
		}
	}
	if len(entries) == 2 {
		return ids
	}
	set := make([]uint64, s.termCount()/64+1)
	for _, id := range ids[first:] {
		set[(id-s.firstID)/64] |= 1 << ((id - s.firstID) % 64)
	}
	ids = ids[:first]
	for i, members := range set {
		for ; members != 0; members &= members - 1 {
			ids = append(ids, s.firstID+dataset.ID(64*i+bits.TrailingZeros64(members)))
		}
	}
	return ids
}

var _ dataset.WordIndex = (*View)(nil)

// LastIndexed implements dataset.WordIndex.
func (v *View) LastIndexed() dataset.ID {
	for _, s := range v.segments {
		if !s.current {
			return s.firstID - 1
		}
	}
	return v.lastID
}

// TextLength implements dataset.WordIndex.
func (v *View) TextLength(id dataset.ID) int {
	if d, place := v.locate(id); d != nil {
		if packed := d.number(place); packed != 0 && !packed.isNumber() {
			return int(packed >> numberFlagBits)
		}
	}
	return len(v.Borrow(id).Value)
}

// FindWord implements dataset.WordIndex. It takes two words for one if they share their start and 31 bits of hash.
func (v *View) FindWord(word string, prefix bool) (literals []dataset.ID, exact bool) {
	from := keyOf([]byte(word))
	to := from
	if prefix {
		to = keyOf(append([]byte(word), slices.Repeat([]byte{math.MaxUint8}, wordStart)...))
		from[2], to[2] = 0, math.MaxUint32
	}
	for _, s := range v.segments {
		if !s.current {
			break
		}
		literals = s.literals(literals, from, to)
	}
	return literals, !prefix || len(word) <= wordStart
}
