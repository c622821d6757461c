package spill

import (
	"slices"
	"strings"

	"github.com/ricograph/ricograph/internal/rdf"
)

// TermList is a list of encoded terms. It has no pointer for each term, so
// millions of them cost the collector nothing. The zero value is empty.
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

// Encoded returns the term at a place. It aliases the list's area.
func (l TermList) Encoded(place int) string {
	s := l.spots[place]
	return aliasString(l.chunks[s.chunk][s.offset:][:s.length])
}

// At decodes the term at a place. It aliases the list's area.
func (l TermList) At(place int) rdf.Term { return Decode(l.Encoded(place)) }

// Copy is At for a term that outlives the area.
func (l TermList) Copy(place int) rdf.Term { return Decode(strings.Clone(l.Encoded(place))) }

// Filter returns the terms at the places that keep accepts, which it asks in order. It shares their text.
func (l TermList) Filter(area *Area, keep func(place int) bool) TermList {
	kept := Make[spot](area, len(l.spots))[:0]
	for place, s := range l.spots {
		if keep(place) {
			kept = append(kept, s)
		}
	}
	return TermList{chunks: slices.Clip(l.chunks), spots: kept}
}
