package cayley

import "encoding/binary"

// node is what Cayley keeps for a value: its id and how many quads use it. Both are zero for an absent one.
type node struct {
	id, count uint32
}

// nodeKey is enough of a value's hash to tell it from all others. Its lowest bit is set, so that zero marks a free slot.
type nodeKey struct {
	high, low uint64
}

func nodeKeyOf(hash []byte) nodeKey {
	return nodeKey{binary.BigEndian.Uint64(hash), binary.BigEndian.Uint64(hash[8:]) | 1}
}

type nodeSlot struct {
	key nodeKey
	node
}

// nodeTable is a hash table with linear probing. Its keys are hashes already,
// so it finds a node in one visit to memory where a map takes three.
type nodeTable struct {
	slots []nodeSlot
	used  int
}

// slot returns the slot that has a key, or else the free one that it would take.
func (t *nodeTable) slot(key nodeKey) *nodeSlot {
	for i := int(key.high >> 32 * uint64(len(t.slots)) >> 32); ; i++ {
		if i == len(t.slots) {
			i = 0
		}
		if slot := &t.slots[i]; slot.key == key || slot.key.low == 0 {
			return slot
		}
	}
}

func (t *nodeTable) find(hash []byte) (n node, known bool) {
	if t.used == 0 {
		return node{}, false
	}
	slot := t.slot(nodeKeyOf(hash))
	return slot.node, slot.key.low != 0
}

// entry returns a node to change, which is zero if it is new. The pointer is valid until the next call.
func (t *nodeTable) entry(hash []byte) *node {
	if 4*t.used >= 3*len(t.slots) {
		old := t.slots
		t.slots = make([]nodeSlot, 2*t.used+16)
		for _, slot := range old {
			if slot.key.low != 0 {
				*t.slot(slot.key) = slot
			}
		}
	}
	key := nodeKeyOf(hash)
	slot := t.slot(key)
	if slot.key != key {
		slot.key = key
		t.used++
	}
	return &slot.node
}
