package spill

import (
	"iter"
	"math/bits"
)

// A pile's chunks double from the first size to the last, in items.
const (
	firstPileBits = 4
	lastPileBits  = 18
)

// Pile is a list whose items never move. The collector cannot see into it, so an item may
// refer only to what outlives the pile anyway: a Text, or an item of a pile in the same area.
type Pile[T any] struct {
	Area   *Area
	chunks [][]T
	count  int
}

// Len is the number of items.
func (p *Pile[T]) Len() int { return p.count }

func chunkOf(place int) (chunk, offset int) {
	if place >= 1<<lastPileBits {
		return lastPileBits - firstPileBits + place>>lastPileBits, place % (1 << lastPileBits)
	}
	if chunk = bits.Len(uint(place >> firstPileBits)); chunk > 0 {
		place -= 1 << (firstPileBits + chunk - 1)
	}
	return chunk, place
}

// At returns the item at a place.
func (p *Pile[T]) At(place int) *T {
	chunk, offset := chunkOf(place)
	return &p.chunks[chunk][offset]
}

// Add returns where the item now lies.
func (p *Pile[T]) Add(item T) *T {
	if _, offset := chunkOf(p.count); offset == 0 {
		p.chunks = append(p.chunks, Make[T](p.Area, min(max(p.count, 1<<firstPileBits), 1<<lastPileBits)))
	}
	added := p.At(p.count)
	*added = item
	p.count++
	return added
}

// All yields the items in the order they came.
func (p *Pile[T]) All() iter.Seq[*T] {
	return func(yield func(*T) bool) {
		for place := 0; place < p.count && yield(p.At(place)); place++ {
		}
	}
}
