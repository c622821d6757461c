package index

import (
	"github.com/ricograph/ricograph/internal/rdf/dataset"
	"github.com/ricograph/ricograph/internal/spill"
)

// dictionary is a segment's terms. What it cannot verify, it does not find.
type dictionary struct {
	firstID dataset.ID
	text    array[byte]
	// starts holds where each term starts in text, and then where the last one ends.
	starts  array[uint64]
	numbers array[packedNumber]
	slots   array[uint32]
	// hashMask is that of spill.Slots.
	hashMask uint32
}

func (d *dictionary) termCount() int { return len(d.numbers.items) }

// locate returns where the term at a place lies in text, or an empty stretch if it is damaged.
func (d *dictionary) locate(place int) (start, end int) {
	if !d.starts.intact(place, place+2) {
		return 0, 0
	}
	start, end = int(d.starts.items[place]), int(d.starts.items[place+1])
	if !d.text.intact(start, end) {
		return 0, 0
	}
	return start, end
}

// encoded returns the term at a place. It aliases the mapping.
func (d *dictionary) encoded(place int) string {
	start, end := d.locate(place)
	return aliasString(d.text.items[start:end])
}

func (d *dictionary) number(place int) packedNumber {
	if !d.numbers.intact(place, place+1) {
		return 0
	}
	return d.numbers.items[place]
}

func (d *dictionary) find(encoded string, hash uint64) (dataset.ID, bool) {
	table := spill.Slots{Items: d.slots.items, HashMask: d.hashMask}
	if len(table.Items) == 0 {
		return 0, false
	}
	for slot := table.Home(hash); d.slots.intact(slot, slot+1) && table.Items[slot] != 0; slot = table.Next(slot) {
		if place, likely := table.Place(slot, hash); likely && d.encoded(place) == encoded {
			return d.firstID + dataset.ID(place), true
		}
	}
	return 0, false
}
