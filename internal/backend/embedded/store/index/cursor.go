package index

import "github.com/ricograph/ricograph/internal/rdf/dataset"

// longestRun bounds what one Next verifies, so that a query that stops early does not pay for the rest.
const longestRun = 4096

// layer is a run that counts for (+1) or against (-1) the quads in it. A write
// adds only what is absent and removes only what is present, so a quad is there
// exactly when its count over all layers is one.
type layer struct {
	*run
	sign int
}

// reader is a cursor's place in one layer.
type reader struct {
	layer
	// ready is verified and not yet handed out. The keys from next up to end follow it.
	ready     []dataset.Key
	next, end int
}

// advance returns the keys from next on, verified, or nil if they are damaged.
func (r *reader) advance() []dataset.Key {
	start := r.next
	r.next = min(r.end, start+longestRun)
	if !r.keys.intact(start, r.next) {
		return nil
	}
	return r.keys.items[start:r.next:r.next]
}

// cursor merges layers. Each run it returns is a stretch of one layer, straight from the mapping.
type cursor struct {
	readers []reader
	// active are the readers with keys left under the prefix.
	active []*reader
}

func newCursor(layers []layer) *cursor {
	c := &cursor{readers: make([]reader, len(layers)), active: make([]*reader, 0, len(layers))}
	for i, l := range layers {
		c.readers[i].layer = l
	}
	return c
}

func (c *cursor) Seek(prefix dataset.Key, length int) {
	s := spanOf(&prefix, length)
	c.active = c.active[:0]
	for i := range c.readers {
		r := &c.readers[i]
		start, end, ok := r.find(&s, r.end)
		if !ok {
			c.active = c.active[:0]
			return
		}
		r.next, r.end = start, end
		if start < end {
			r.ready = nil
			c.active = append(c.active, r)
		}
	}
}

func (c *cursor) Next() []dataset.Key {
	if len(c.active) == 0 {
		return nil
	}
	// Most prefixes lie in one layer alone.
	if r := c.active[0]; len(c.active) == 1 && r.sign > 0 && len(r.ready) == 0 && r.next < r.end {
		keys := r.advance()
		if keys == nil || r.next == r.end {
			c.active = c.active[:0]
		}
		return keys
	}
	for c.refill() {
		if keys, count := c.takeLeast(); count > 0 {
			return keys
		}
	}
	return nil
}

// refill leaves only readers with keys ready, and reports whether there are any.
func (c *cursor) refill() bool {
	kept := c.active[:0]
	for _, r := range c.active {
		if len(r.ready) == 0 && r.next < r.end {
			if r.ready = r.advance(); r.ready == nil {
				kept = kept[:0]
				break
			}
		}
		if len(r.ready) > 0 {
			kept = append(kept, r)
		}
	}
	c.active = kept
	return len(kept) > 0
}

// takeLeast takes the least key with its count over all layers. If only one
// layer has it, it takes all that comes before any other layer's next key.
func (c *cursor) takeLeast() (keys []dataset.Key, count int) {
	leader := c.active[0]
	least, second := boundOf(&leader.ready[0]), prefixMasks[len(dataset.Key{})]
	for _, r := range c.active[1:] {
		if head := boundOf(&r.ready[0]); head.less(least) {
			leader, least, second = r, head, least
		} else if head.less(second) {
			second = head
		}
	}
	if least != second {
		length := gallop(leader.ready, 1, second)
		keys, leader.ready = leader.ready[:length:length], leader.ready[length:]
		return keys, leader.sign
	}
	keys = leader.ready[:1:1]
	for _, r := range c.active {
		if r.ready[0] == keys[0] {
			r.ready = r.ready[1:]
			count += r.sign
		}
	}
	return keys, count
}
