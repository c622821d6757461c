package spill

import (
	"strings"

	"github.com/ricograph/ricograph/internal/rdf"
)

// Text is kept in chunks that double from the first size to the last.
const (
	firstChunkSize = 1 << 10
	lastChunkSize  = 8 << 20
)

// Text is a constant, or a string that Texts has kept. A Pile's item can hold one.
type Text string

// String returns a copy, which outlives the area.
func (t Text) String() string { return strings.Clone(string(t)) }

// Term decodes a copy of what KeepTerm kept.
func (t Text) Term() rdf.Term { return Decode(t.String()) }

// Texts keeps strings for as long as it and its area last.
type Texts struct {
	Area *Area
	chunked
}

// Keep copies a string.
func (t *Texts) Keep(text string) Text {
	if text == "" {
		return ""
	}
	s := t.put(t.Area, text)
	return Text(aliasString(t.chunks[s.chunk][s.offset:][:s.length]))
}

// KeepTerm copies a term.
func (t *Texts) KeepTerm(term rdf.Term) Text {
	return t.Keep(Encode(make([]byte, 0, EncodedTermGuess), term))
}

// chunked is strings end to end.
type chunked struct {
	chunks [][]byte
	// room is the unused end of the last chunk.
	room []byte
	size int
}

func (c *chunked) put(area *Area, text string) spot {
	if len(text) > len(c.room) || c.chunks == nil {
		c.size = min(max(2*c.size, firstChunkSize), lastChunkSize)
		c.room = Make[byte](area, max(c.size, len(text)))
		c.chunks = append(c.chunks, c.room)
	}
	last := len(c.chunks) - 1
	s := spot{chunk: uint32(last), length: uint32(len(text)), offset: len(c.chunks[last]) - len(c.room)}
	c.room = c.room[copy(c.room, text):]
	return s
}
