package cayley

import (
	"bytes"
	"encoding/binary"
	"io"
	"slices"
)

// action is what a change does to its key's value.
type action byte

const (
	put action = iota
	remove
	// extend appends to the value that the write has given the key so far.
	extend
	// extendCommitted is extend for a key that may have had a value before the write.
	extendCommitted
)

// change is an encoded change: its action, the lengths of its key and value, and then those two.
type change []byte

const changeHeader = 1 + 4 + 4

func (c change) action() action { return action(c[0]) }
func (c change) keyEnd() int    { return changeHeader + int(binary.LittleEndian.Uint32(c[1:])) }
func (c change) size() int      { return c.keyEnd() + int(binary.LittleEndian.Uint32(c[5:])) }
func (c change) key() []byte    { return c[changeHeader:c.keyEnd()] }
func (c change) value() []byte  { return c[c.keyEnd():c.size()] }

// batch is changes in the order they were made.
type batch struct {
	data []byte
	// buckets are the changes by the first byte of their key. Cayley fills each in nearly sorted order.
	buckets [256][]place
	spare   []place
}

// place is where a change starts in a batch. Lead is the part of its key that settles most comparisons.
type place struct {
	lead  [2]uint64
	start int
}

func (b *batch) add(action action, key, value []byte) {
	var lead [16]byte
	copy(lead[:], key[1:])
	b.buckets[key[0]] = append(b.buckets[key[0]], place{
		lead:  [2]uint64{binary.BigEndian.Uint64(lead[:]), binary.BigEndian.Uint64(lead[8:])},
		start: len(b.data),
	})
	data := binary.LittleEndian.AppendUint32(append(b.data, byte(action)), uint32(len(key)))
	data = binary.LittleEndian.AppendUint32(data, uint32(len(value)))
	b.data = append(append(data, key...), value...)
}

// before orders changes by key, and those of one key newest first.
func (b *batch) before(first, second *place) bool {
	if first.lead[0] != second.lead[0] {
		return first.lead[0] < second.lead[0]
	}
	if first.lead[1] != second.lead[1] {
		return first.lead[1] < second.lead[1]
	}
	order := bytes.Compare(change(b.data[first.start:]).key(), change(b.data[second.start:]).key())
	return order < 0 || order == 0 && first.start > second.start
}

// sort merges the stretches that are in order already, which here is several times faster than slices.SortFunc.
func (b *batch) sort(places []place) []place {
	var ends []int
	for i := range places {
		if i+1 == len(places) || b.before(&places[i+1], &places[i]) {
			ends = append(ends, i+1)
		}
	}
	b.spare = slices.Grow(b.spare[:0], len(places))
	for spare := b.spare[:len(places)]; len(ends) > 1; places, spare = spare, places {
		start := 0
		for i := 0; i < len(ends); i += 2 {
			middle, end := ends[i], ends[min(i+1, len(ends)-1)]
			b.merge(spare[start:end], places[start:middle], places[middle:end])
			start, ends[i/2] = end, end
		}
		ends = ends[:(len(ends)+1)/2]
	}
	return places
}

func (b *batch) merge(merged, left, right []place) {
	i, j := 0, 0
	for i < len(left) && j < len(right) {
		if b.before(&right[j], &left[i]) {
			merged[i+j] = right[j]
			j++
		} else {
			merged[i+j] = left[i]
			i++
		}
	}
	copy(merged[i+j:], left[i:])
	copy(merged[len(left)+j:], right[j:])
}

// moveTo writes the changes by descending key, those of one key oldest first, and empties the batch.
func (b *batch) moveTo(out io.Writer) error {
	for i, bucket := range slices.Backward(b.buckets[:]) {
		for _, p := range slices.Backward(b.sort(bucket)) {
			c := change(b.data[p.start:])
			if _, err := out.Write(c[:c.size()]); err != nil {
				return err
			}
		}
		b.buckets[i] = bucket[:0]
	}
	b.data = b.data[:0]
	return nil
}
