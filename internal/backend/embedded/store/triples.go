package store

import (
	"encoding/binary"
	"iter"
)

// tripleChunk is how many bytes of triples share a slice, so that a huge source is never copied to grow.
const tripleChunk = 1 << 18

// tripleList holds triples of term places in about five bytes each. A place is kept as
// its distance from the one in the triple before, which is short in a mapped record.
type tripleList struct {
	full    [][]byte
	filling []byte
	last    [3]int
	count   int
}

func (l *tripleList) add(triple [3]int) {
	if len(l.filling) > tripleChunk-len(triple)*binary.MaxVarintLen64 {
		l.full, l.filling = append(l.full, l.filling), make([]byte, 0, tripleChunk)
	}
	for column, place := range triple {
		l.filling = binary.AppendVarint(l.filling, int64(place-l.last[column]))
	}
	l.last = triple
	l.count++
}

func (l *tripleList) all() iter.Seq[[3]int] {
	return func(yield func([3]int) bool) {
		var triple [3]int
		for _, chunk := range append(l.full, l.filling) {
			for len(chunk) > 0 {
				for column := range triple {
					distance, width := binary.Varint(chunk)
					triple[column], chunk = triple[column]+int(distance), chunk[width:]
				}
				if !yield(triple) {
					return
				}
			}
		}
	}
}
