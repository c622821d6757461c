package index

import (
	"strings"

	"github.com/cespare/xxhash/v2"

	"github.com/ricograph/ricograph/internal/dataset"
	"github.com/ricograph/ricograph/internal/rdf"
)

// The text of terms is kept in chunks that double from the first size to the
// last, so that millions of terms make few objects for the collector.
const (
	firstChunkSize = 1 << 10
	lastChunkSize  = 1 << 20
)

// TermList is a list of terms in their encoded form.
type TermList []string

// At decodes the term at a place.
func (l TermList) At(place int) rdf.Term { return decodeTerm(l[place]) }

// Renumber gives the terms of quads new ids, from 1 in the order of first use,
// so that a record's terms lie together. It returns the terms in that order,
// which alias the view. The old ids are the view's, followed by those of more.
func (v *View) Renumber(quads []dataset.Key, more TermList) TermList {
	ids, count := make([]dataset.ID, int(v.lastID)+len(more)+1), dataset.ID(0)
	for i := range quads {
		for column, old := range quads[i] {
			if old != 0 && ids[old] == 0 {
				count++
				ids[old] = count
			}
			quads[i][column] = ids[old]
		}
	}
	terms := make(TermList, count)
	for old, id := range ids {
		if id != 0 && old <= int(v.lastID) {
			terms[id-1] = v.encoded(dataset.ID(old))
		} else if id != 0 {
			terms[id-1] = more[old-int(v.lastID)-1]
		}
	}
	return terms
}

// Terms numbers distinct terms from 0, in the order it first meets them. The zero value is empty.
type Terms struct {
	list    TermList
	slots   slots
	chunk   strings.Builder
	scratch []byte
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
	if t.chunk.Cap()-t.chunk.Len() < len(t.scratch) {
		size := min(max(2*t.chunk.Cap(), firstChunkSize), lastChunkSize)
		t.chunk.Reset()
		t.chunk.Grow(max(size, len(t.scratch)))
	}
	start := t.chunk.Len()
	t.chunk.Write(t.scratch)
	t.list = append(t.list, t.chunk.String()[start:])
	t.place(len(t.list) - 1)
	return len(t.list) - 1, nil
}

// Find returns the place of an encoded term.
func (t *Terms) Find(encoded string) (int, bool) {
	if len(t.slots) == 0 {
		return 0, false
	}
	for slot := t.slots.home(xxhash.Sum64String(encoded)); t.slots[slot] != 0; slot = t.slots.next(slot) {
		if place := int(t.slots[slot] - 1); t.list[place] == encoded {
			return place, true
		}
	}
	return 0, false
}

// Adopt adds distinct terms that Find does not find. It takes over their list.
func (t *Terms) Adopt(terms TermList) {
	placed := len(t.list)
	if placed > 0 {
		terms = append(t.list, terms...)
	}
	t.list = terms
	t.place(placed)
}

// place gives slots to the terms after the first placed.
func (t *Terms) place(placed int) {
	if slotsPerTerm*len(t.list) > len(t.slots) {
		t.slots, placed = newSlots(max(len(t.list), 2*placed)), 0
	}
	for place := placed; place < len(t.list); place++ {
		t.slots.insert(t.list[place], place)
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
