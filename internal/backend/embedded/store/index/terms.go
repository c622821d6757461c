package index

import (
	"github.com/cespare/xxhash/v2"

	"github.com/ricograph/ricograph/internal/rdf"
)

// The text of terms is kept in chunks that double from the first size to the last.
const (
	firstChunkSize = 1 << 10
	lastChunkSize  = 1 << 20
)

// Terms numbers distinct terms from 0, in the order it first meets them. The zero value is empty.
type Terms struct {
	list  TermList
	slots slots
	// room is the unused end of the last chunk.
	room      []byte
	chunkSize int
	scratch   []byte
}

// List returns the terms so far. Later additions leave it as it is.
func (t *Terms) List() TermList { return t.list }

// Add returns a term's place. It fails for a term that CheckTerm refuses.
func (t *Terms) Add(term rdf.Term) (int, error) {
	if !wellFormed(term) {
		return 0, CheckTerm(term)
	}
	t.scratch = appendTerm(t.scratch[:0], term)
	if place, found := t.Find(aliasString(t.scratch)); found {
		return place, nil
	}
	if err := CheckTerm(term); err != nil {
		return 0, err
	}
	if len(t.scratch) > len(t.room) {
		t.chunkSize = min(max(2*t.chunkSize, firstChunkSize), lastChunkSize)
		t.room = make([]byte, max(t.chunkSize, len(t.scratch)))
		t.list.chunks = append(t.list.chunks, t.room)
	}
	chunk, place := len(t.list.chunks)-1, t.list.Len()
	t.list.spots = append(t.list.spots, spot{chunk: uint32(chunk), length: uint32(len(t.scratch)), offset: len(t.list.chunks[chunk]) - len(t.room)})
	t.room = t.room[copy(t.room, t.scratch):]
	t.place(place)
	return place, nil
}

// Find returns the place of an encoded term.
func (t *Terms) Find(encoded string) (int, bool) {
	if len(t.slots) == 0 {
		return 0, false
	}
	for slot := t.slots.home(xxhash.Sum64String(encoded)); t.slots[slot] != 0; slot = t.slots.next(slot) {
		if place := int(t.slots[slot] - 1); t.list.Encoded(place) == encoded {
			return place, true
		}
	}
	return 0, false
}

// Adopt adds distinct terms that Find does not find. It takes over their list.
func (t *Terms) Adopt(terms TermList) {
	placed := t.list.Len()
	t.list, t.room = t.list.join(terms), nil
	t.place(placed)
}

// place gives slots to the terms after the first placed.
func (t *Terms) place(placed int) {
	if slotsPerTerm*t.list.Len() > len(t.slots) {
		t.slots, placed = newSlots(max(t.list.Len(), 2*placed)), 0
	}
	for place := placed; place < t.list.Len(); place++ {
		t.slots.insert(t.list.Encoded(place), place)
	}
}

// slotsPerTerm keeps a hash table half empty, so that a search compares one or two terms.
const slotsPerTerm = 2

// slots is a hash table with linear probing. Each slot holds a term's place plus one, or zero.
type slots []uint32

func newSlots(terms int) slots { return make(slots, slotsPerTerm*terms) }

func (s slots) home(hash uint64) int { return int(hash >> 32 * uint64(len(s)) >> 32) }

func (s slots) next(slot int) int {
	if slot+1 == len(s) {
		return 0
	}
	return slot + 1
}

func (s slots) insert(encoded string, place int) {
	slot := s.home(xxhash.Sum64String(encoded))
	for s[slot] != 0 {
		slot = s.next(slot)
	}
	s[slot] = uint32(place + 1)
}
