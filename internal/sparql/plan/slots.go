package plan

import "math/bits"

// slotSet is an immutable, comparable set of slots. The first 64 need no allocation.
type slotSet struct {
	low uint64
	// high has a bit for each further slot, and never ends with a zero byte.
	high string
}

func setOf(slots ...Slot) slotSet {
	var set slotSet
	var high []byte
	for _, slot := range slots {
		switch {
		case slot == NoSlot:
		case slot < 64:
			set.low |= 1 << slot
		default:
			place := int(slot-64) / 8
			high = append(high, make([]byte, max(0, place+1-len(high)))...)
			high[place] |= 1 << (slot % 8)
		}
	}
	set.high = string(high)
	return set
}

func (s slotSet) empty() bool { return s == slotSet{} }

func (s slotSet) has(slot Slot) bool {
	if slot < 64 {
		return s.low&(1<<slot) != 0
	}
	return byteAt(s.high, int(slot-64)/8)&(1<<(slot%8)) != 0
}

func (s slotSet) union(other slotSet) slotSet {
	return slotSet{s.low | other.low, combine(s.high, other.high, func(a, b byte) byte { return a | b })}
}

func (s slotSet) intersect(other slotSet) slotSet {
	return slotSet{s.low & other.low, combine(s.high, other.high, func(a, b byte) byte { return a & b })}
}

func (s slotSet) without(other slotSet) slotSet {
	return slotSet{s.low &^ other.low, combine(s.high, other.high, func(a, b byte) byte { return a &^ b })}
}

func (s slotSet) overlaps(other slotSet) bool { return !s.intersect(other).empty() }

func (s slotSet) within(other slotSet) bool { return s.without(other).empty() }

func (s slotSet) list() []Slot {
	var slots []Slot
	for word := s.low; word != 0; word &= word - 1 {
		slots = append(slots, Slot(bits.TrailingZeros64(word)))
	}
	for place := range len(s.high) {
		for word := s.high[place]; word != 0; word &= word - 1 {
			slots = append(slots, Slot(64+8*place+bits.TrailingZeros8(word)))
		}
	}
	return slots
}

func byteAt(text string, place int) byte {
	if place < len(text) {
		return text[place]
	}
	return 0
}

func combine(a, b string, operator func(a, b byte) byte) string {
	if a == "" && b == "" {
		return ""
	}
	result := make([]byte, max(len(a), len(b)))
	length := 0
	for place := range result {
		if result[place] = operator(byteAt(a, place), byteAt(b, place)); result[place] != 0 {
			length = place + 1
		}
	}
	return string(result[:length])
}
