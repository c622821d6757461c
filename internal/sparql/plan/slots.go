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
	switch s.low |= other.low; {
	case s.high == "":
		s.high = other.high
	case other.high != "":
		s.high = combine(s.high, other.high, max(len(s.high), len(other.high)), func(a, b byte) byte { return a | b })
	}
	return s
}

func (s slotSet) intersect(other slotSet) slotSet {
	if s.high == "" || other.high == "" {
		return slotSet{low: s.low & other.low}
	}
	return slotSet{s.low & other.low, combine(s.high, other.high, min(len(s.high), len(other.high)), func(a, b byte) byte { return a & b })}
}

func (s slotSet) without(other slotSet) slotSet {
	if s.low &^= other.low; s.high != "" && other.high != "" {
		s.high = combine(s.high, other.high, len(s.high), func(a, b byte) byte { return a &^ b })
	}
	return s
}

func (s slotSet) overlaps(other slotSet) bool {
	for place := range min(len(s.high), len(other.high)) {
		if s.high[place]&other.high[place] != 0 {
			return true
		}
	}
	return s.low&other.low != 0
}

func (s slotSet) within(other slotSet) bool {
	for place := range len(s.high) {
		if s.high[place]&^byteAt(other.high, place) != 0 {
			return false
		}
	}
	return s.low&^other.low == 0
}

func (s slotSet) digest() uint64 {
	digest := s.low
	for place := range len(s.high) {
		digest = 131*digest + uint64(s.high[place])
	}
	return digest
}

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

// combine makes no new string where the result is one of the two, as it often is.
func combine(a, b string, size int, operator func(a, b byte) byte) string {
	result, length := make([]byte, size), 0
	for place := range result {
		if result[place] = operator(byteAt(a, place), byteAt(b, place)); result[place] != 0 {
			length = place + 1
		}
	}
	switch result = result[:length]; {
	case string(result) == a:
		return a
	case string(result) == b:
		return b
	}
	return string(result)
}
