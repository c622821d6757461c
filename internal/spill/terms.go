package spill

import (
	"math/bits"

	"github.com/cespare/xxhash/v2"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
)

// Terms numbers distinct terms from 0, in the order it first meets them. The zero value is empty, and on the heap.
type Terms struct {
	Area    *Area
	list    TermList
	slots   Slots
	text    chunked
	scratch []byte
}

// List returns the terms so far. Later additions leave it as it is.
func (t *Terms) List() TermList { return t.list }

// Finish returns the terms, and leaves t empty.
func (t *Terms) Finish() TermList {
	list := t.list
	t.Area.freeTable(t.slots.Items)
	*t = Terms{Area: t.Area}
	return list
}

// Add returns a term's place. It fails for a term that could not be read back as it is, and once the area has failed.
func (t *Terms) Add(term rdf.Term) (int, error) {
	if !wellFormed(term) {
		return 0, checkTerm(term)
	}
	t.scratch = appendTerm(t.scratch[:0], term)
	encoded := aliasString(t.scratch)
	hash := xxhash.Sum64String(encoded)
	if place, found := t.Find(encoded, hash); found {
		return place, nil
	}
	if err := checkTerm(term); err != nil {
		return 0, err
	}
	return t.add(encoded, hash), t.Area.Err()
}

// Lookup returns a term's place.
func (t *Terms) Lookup(term rdf.Term) (int, bool) {
	encoded := Encode(make([]byte, 0, EncodedTermGuess), term)
	return t.Find(encoded, xxhash.Sum64String(encoded))
}

// Find returns the place of an encoded term, given its xxHash.
func (t *Terms) Find(encoded string, hash uint64) (int, bool) {
	if len(t.slots.Items) == 0 {
		return 0, false
	}
	for slot := t.slots.Home(hash); t.slots.Items[slot] != 0; slot = t.slots.Next(slot) {
		if place, likely := t.slots.Place(slot, hash); likely && t.list.Encoded(place) == encoded {
			return place, true
		}
	}
	return 0, false
}

// Adopt copies distinct terms that Find does not find.
func (t *Terms) Adopt(terms TermList) error {
	t.reserve(terms.Len())
	for place := range terms.Len() {
		t.add(terms.Encoded(place), xxhash.Sum64String(terms.Encoded(place)))
		if err := t.Area.Err(); err != nil {
			return err
		}
	}
	return nil
}

func (t *Terms) add(encoded string, hash uint64) (place int) {
	t.reserve(1)
	place = t.list.Len()
	t.list.spots = append(t.list.spots, t.text.put(t.Area, encoded))
	t.list.chunks = t.text.chunks
	t.slots.Insert(hash, place)
	return place
}

// reserve makes room for the spots and slots of more terms.
func (t *Terms) reserve(more int) {
	count := t.list.Len()
	if count+more <= cap(t.list.spots) {
		return
	}
	t.Area.freeTable(t.slots.Items)
	capacity := max(count+more, 2*count, 64)
	t.list.spots, t.slots = grown(t.Area, t.list.spots, capacity), NewSlots(t.Area, capacity, capacity/3)
	for place := range count {
		t.slots.Insert(xxhash.Sum64String(t.list.Encoded(place)), place)
	}
}

// Slots is a hash table with linear probing. A slot holds zero, or a term's place
// plus one. The bits that no place needs hold some of its hash, so that a search seldom reads a wrong term.
type Slots struct {
	Items    []uint32
	HashMask uint32
}

// NewSlots has room for some terms, and spare slots that keep a search short.
func NewSlots(area *Area, terms, spare int) Slots {
	return Slots{Items: area.makeTable(terms + spare), HashMask: ^uint32(0) << bits.Len(uint(terms))}
}

// Home is the slot where the search for a hash starts.
func (s Slots) Home(hash uint64) int { return int(hash >> 32 * uint64(len(s.Items)) >> 32) }

// Next is the slot where a search goes on.
func (s Slots) Next(slot int) int {
	if slot+1 == len(s.Items) {
		return 0
	}
	return slot + 1
}

// Place reads a slot that is in use, and reports whether its term could have a hash.
func (s Slots) Place(slot int, hash uint64) (place int, likely bool) {
	return int(s.Items[slot]&^s.HashMask - 1), (s.Items[slot]^uint32(hash))&s.HashMask == 0
}

// Insert adds a term that is not there yet.
func (s Slots) Insert(hash uint64, place int) {
	slot := s.Home(hash)
	for s.Items[slot] != 0 {
		slot = s.Next(slot)
	}
	s.Items[slot] = uint32(hash)&s.HashMask | uint32(place+1)
}

// Dataset indexes SPOG keys in the area of some terms, whose ids are their places plus one.
func (t *Terms) Dataset(quads *Keys) dataset.Dataset {
	var sorted [dataset.OrderCount][]dataset.Key
	for order, keys := range InEachOrder(t.Area, quads) {
		sorted[order] = Make[dataset.Key](t.Area, quads.Len())[:0]
		for stretch := range keys {
			sorted[order] = append(sorted[order], stretch...)
		}
	}
	return dataset.FromSorted(dictionary{t}, sorted)
}

type dictionary struct{ terms *Terms }

func (d dictionary) Lookup(term rdf.Term) (dataset.ID, bool) {
	if place, found := d.terms.Lookup(term); found {
		return dataset.ID(place + 1), true
	}
	return 0, false
}

func (d dictionary) Term(id dataset.ID) rdf.Term {
	if id == 0 {
		return rdf.Term{}
	}
	return d.terms.list.Copy(int(id - 1))
}

func (d dictionary) LastID() dataset.ID { return dataset.ID(d.terms.list.Len()) }
