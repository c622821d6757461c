package index

import (
	"slices"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
)

// TermList is a list of terms in their encoded form. It has no pointer for
// each term, so millions of them cost the collector nothing. The zero value is empty.
type TermList struct {
	chunks [][]byte
	spots  []spot
}

// spot is where a term's text lies.
type spot struct {
	chunk, length uint32
	offset        int
}

// Len is the number of terms.
func (l TermList) Len() int { return len(l.spots) }

// Encoded returns the term at a place.
func (l TermList) Encoded(place int) string {
	s := l.spots[place]
	return aliasString(l.chunks[s.chunk][s.offset:][:s.length])
}

// At decodes the term at a place.
func (l TermList) At(place int) rdf.Term { return decodeTerm(l.Encoded(place)) }

// Filter returns the terms at the places that keep accepts, which it asks in order.
func (l TermList) Filter(keep func(place int) bool) TermList {
	kept := make([]spot, 0, len(l.spots))
	for place, s := range l.spots {
		if keep(place) {
			kept = append(kept, s)
		}
	}
	if len(kept) < cap(kept)/2 {
		kept = slices.Clone(kept)
	}
	return TermList{chunks: slices.Clip(l.chunks), spots: kept}
}

// join returns the list followed by another. Like append, it may use the list's spare room.
func (l TermList) join(more TermList) TermList {
	if l.Len() == 0 {
		return more
	}
	if more.Len() == 0 {
		return l
	}
	l.spots = slices.Grow(l.spots, more.Len())
	for _, s := range more.spots {
		s.chunk += uint32(len(l.chunks))
		l.spots = append(l.spots, s)
	}
	l.chunks = append(l.chunks, more.chunks...)
	return l
}

// Renumber gives the terms of quads new ids, from 1 in the order of first use,
// so that a record's terms lie together. It returns the terms in that order,
// which alias the view. The old ids are the view's, followed by those of more.
func (v *View) Renumber(quads []dataset.Key, more TermList) TermList {
	ids, count := make([]dataset.ID, int(v.lastID)+more.Len()+1), dataset.ID(0)
	for i := range quads {
		for column, old := range quads[i] {
			if old != 0 && ids[old] == 0 {
				count++
				ids[old] = count
			}
			quads[i][column] = ids[old]
		}
	}
	terms := TermList{chunks: slices.Clone(more.chunks), spots: make([]spot, count)}
	for place, id := range ids[v.lastID+1:] {
		if id != 0 {
			terms.spots[id-1] = more.spots[place]
		}
	}
	for _, s := range v.segments {
		for place, id := range ids[s.firstID:][:s.termCount()] {
			if id != 0 {
				start, end := s.locate(place)
				terms.spots[id-1] = spot{chunk: uint32(len(terms.chunks)), length: uint32(end - start), offset: start}
			}
		}
		terms.chunks = append(terms.chunks, s.text.items)
	}
	return terms
}
