package eval

import (
	"hash/maphash"
	"strings"

	"github.com/ricograph/ricograph/internal/rdf"
)

// The chunks of a textArena double from the first size to the last.
const (
	firstChunkSize = 256
	lastChunkSize  = 32 << 10
)

// formOverhead is about what a form takes beyond its text.
const formOverhead = 160

// textArena copies strings into shared chunks, so that many copies make few objects for the collector.
type textArena struct{ chunk strings.Builder }

func (a *textArena) copy(text string) string {
	if len(text) > lastChunkSize/8 {
		return strings.Clone(text)
	}
	if a.chunk.Cap()-a.chunk.Len() < len(text) {
		size := min(max(2*a.chunk.Cap(), firstChunkSize), lastChunkSize)
		a.chunk.Reset()
		a.chunk.Grow(max(size, len(text)))
	}
	start := a.chunk.Len()
	a.chunk.WriteString(text)
	return a.chunk.String()[start:]
}

// computedTerms numbers terms from zero, and keeps its own copy of their text.
type computedTerms struct {
	memory *allowance
	arena  textArena
	terms  []computedTerm
	// buckets is an open-addressed table of a term's hash above its number plus one.
	buckets []uint64
	// forms are terms without their Value. There are few, and lastForm is often the next.
	forms    map[rdf.Term]*rdf.Term
	lastForm *rdf.Term
}

type computedTerm struct {
	value string
	form  *rdf.Term
}

var termSeed = maphash.MakeSeed()

func hashOf(term *rdf.Term) uint32 {
	hash := maphash.String(termSeed, term.Value)
	if term.Datatype != "" || term.Language != "" {
		hash += 3*maphash.String(termSeed, term.Datatype) + 5*maphash.String(termSeed, term.Language)
	}
	return uint32(hash)
}

func (c *computedTerms) at(number int) rdf.Term {
	term := *c.terms[number].form
	term.Value = c.terms[number].value
	return term
}

// find returns a term's number, or -1.
func (c *computedTerms) find(term *rdf.Term, hash uint32) int {
	if len(c.buckets) == 0 {
		return -1
	}
	mask := len(c.buckets) - 1
	for place := int(hash) & mask; c.buckets[place] != 0; place = (place + 1) & mask {
		if number := int(uint32(c.buckets[place])) - 1; uint32(c.buckets[place]>>32) == hash && c.at(number) == *term {
			return number
		}
	}
	return -1
}

// add takes a term that find did not find.
func (c *computedTerms) add(term *rdf.Term, hash uint32) int {
	if old := c.buckets; 2*len(c.terms) >= len(old) {
		c.buckets = zeroed(c.memory, []uint64(nil), max(initialBuckets, 2*len(old)))
		c.memory.refund(8 * len(old))
		for _, entry := range old {
			if entry != 0 {
				c.place(entry)
			}
		}
	}
	c.memory.charge(len(term.Value))
	c.terms = push(c.memory, c.terms, computedTerm{c.arena.copy(term.Value), c.formOf(*term)})
	c.place(uint64(hash)<<32 | uint64(len(c.terms)))
	return len(c.terms) - 1
}

func (c *computedTerms) place(entry uint64) {
	mask := len(c.buckets) - 1
	place := int(entry>>32) & mask
	for c.buckets[place] != 0 {
		place = (place + 1) & mask
	}
	c.buckets[place] = entry
}

func (c *computedTerms) formOf(term rdf.Term) *rdf.Term {
	if term.Value = ""; c.lastForm != nil && *c.lastForm == term {
		return c.lastForm
	}
	if c.lastForm = c.forms[term]; c.lastForm == nil {
		c.memory.charge(formOverhead + len(term.Datatype) + len(term.Language))
		c.lastForm = &rdf.Term{Kind: term.Kind, Datatype: c.arena.copy(term.Datatype), Language: c.arena.copy(term.Language)}
		c.forms[*c.lastForm] = c.lastForm
	}
	return c.lastForm
}
