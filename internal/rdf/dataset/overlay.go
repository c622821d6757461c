package dataset

import (
	"cmp"
	"slices"

	"github.com/ricograph/ricograph/internal/rdf"
)

// overlayRunLength is how many keys an overlay's cursor merges at a time.
const overlayRunLength = 256

// Overlay records changes to a Dataset without touching it. Keys are in SPOG
// order. It and its views are for use by one goroutine at a time.
type Overlay struct {
	base   Dataset
	cursor Cursor
	// newIDs and newTerms continue the base's dictionary.
	newIDs   map[rdf.Term]ID
	newTerms []rdf.Term
	// extra is every key ever added that the base lacks, and removed hides keys of either.
	extra, removed map[Key]bool
	// sorted holds the extra keys in each order, but for those still unsorted.
	sorted   [OrderCount][]Key
	unsorted []Key
}

// NewOverlay starts with no changes.
func NewOverlay(base Dataset) *Overlay {
	return &Overlay{
		base: base, cursor: base.Cursor(SPOG),
		newIDs: map[rdf.Term]ID{}, extra: map[Key]bool{}, removed: map[Key]bool{},
	}
}

// Lookup finds a term's id. The zero Term, as the unnamed graph, has id zero.
func (o *Overlay) Lookup(term rdf.Term) (ID, bool) {
	if id, isNew := o.newIDs[term]; isNew || term.IsZero() {
		return id, true
	}
	return o.base.Lookup(term)
}

// Intern returns a term's id, and whether it had to make one.
func (o *Overlay) Intern(term rdf.Term) (id ID, made bool) {
	id, known := o.Lookup(term)
	if !known {
		o.newTerms = append(o.newTerms, term)
		id = o.lastID()
		o.newIDs[term] = id
	}
	return id, !known
}

func (o *Overlay) lastID() ID { return o.base.LastID() + ID(len(o.newTerms)) }

func (o *Overlay) term(id ID) rdf.Term {
	switch last := o.base.LastID(); {
	case id == 0:
		return rdf.Term{}
	case id > last:
		return o.newTerms[id-last-1]
	}
	return o.base.Term(id)
}

// couldBeInBase keeps the overlay's own ids away from the base.
func (o *Overlay) couldBeInBase(ids []ID) bool {
	return len(ids) == 0 || slices.Max(ids) <= o.base.LastID()
}

func (o *Overlay) everHeld(key Key) bool {
	if !o.couldBeInBase(key[:]) {
		return o.extra[key]
	}
	o.cursor.Seek(key, len(key))
	return len(o.cursor.Next()) > 0 || o.extra[key]
}

// Add adds a quad, if it is absent.
func (o *Overlay) Add(key Key) {
	delete(o.removed, key)
	if !o.everHeld(key) {
		o.extra[key] = true
		o.unsorted = append(o.unsorted, key)
	}
}

// Remove removes a quad, if it is present.
func (o *Overlay) Remove(key Key) {
	if o.everHeld(key) {
		o.removed[key] = true
	}
}

// Difference returns the quads that only the base holds, and those that only the overlay holds.
func (o *Overlay) Difference() (removed, added []rdf.Quad) {
	return o.quadsOnlyIn(o.removed, o.extra), o.quadsOnlyIn(o.extra, o.removed)
}

func (o *Overlay) quadsOnlyIn(set, other map[Key]bool) []rdf.Quad {
	var keys []Key
	for key := range set {
		if !other[key] {
			keys = append(keys, key)
		}
	}
	slices.SortFunc(keys, compareOverlayKeys)
	quads := make([]rdf.Quad, len(keys))
	for i, key := range keys {
		triple := rdf.Triple{Subject: o.term(key[0]), Predicate: o.term(key[1]), Object: o.term(key[2])}
		quads[i] = rdf.Quad{Triple: triple, Graph: o.term(key[3])}
	}
	return quads
}

// View returns the changed dataset, which is valid until the next Add or Remove.
func (o *Overlay) View() Dataset {
	if len(o.extra)+len(o.removed)+len(o.newTerms) == 0 {
		return o.base
	}
	arranged := make([]Key, len(o.unsorted))
	for order := range OrderCount {
		for i, key := range o.unsorted {
			arranged[i] = order.Arrange(key)
		}
		slices.SortFunc(arranged, compareOverlayKeys)
		o.sorted[order] = mergeInto(o.sorted[order], arranged)
	}
	o.unsorted = nil
	return &overlayView{overlay: o, last: o.lastID()}
}

func compareOverlayKeys(a, b Key) int {
	for i := range a {
		if a[i] != b[i] {
			return cmp.Compare(a[i], b[i])
		}
	}
	return 0
}

// mergeInto works from the back, so that each old key moves at most once.
func mergeInto(keys, more []Key) []Key {
	end := len(keys)
	keys = append(keys, more...)
	for i, key := range slices.Backward(more) {
		place, _ := slices.BinarySearchFunc(keys[:end], key, compareOverlayKeys)
		copy(keys[place+i+1:], keys[place:end])
		keys[place+i], end = key, place
	}
	return keys
}

// overlayView does not see terms interned after it was made. Its estimates
// count removed quads too.
type overlayView struct {
	overlay *Overlay
	last    ID
}

func (v *overlayView) Lookup(term rdf.Term) (ID, bool) {
	if id, known := v.overlay.Lookup(term); known && id != 0 && id <= v.last {
		return id, true
	}
	return 0, false
}

func (v *overlayView) Term(id ID) rdf.Term { return v.overlay.term(id) }
func (v *overlayView) LastID() ID          { return v.last }
func (v *overlayView) Err() error          { return v.overlay.base.Err() }

func (v *overlayView) Number(id ID) (Number, bool) {
	if id > v.overlay.base.LastID() {
		return ParseNumber(v.Term(id))
	}
	return v.overlay.base.Number(id)
}

func (v *overlayView) Estimate(order Order, prefix Key, length int) int {
	count := len(keysUnder(v.overlay.sorted[order], prefix[:length]))
	if v.overlay.couldBeInBase(prefix[:length]) {
		count += v.overlay.base.Estimate(order, prefix, length)
	}
	return count
}

func (v *overlayView) PredicateStats(predicate ID) PredicateStats {
	var stats PredicateStats
	if predicate <= v.overlay.base.LastID() {
		stats = v.overlay.base.PredicateStats(predicate)
	}
	extra := len(keysUnder(v.overlay.sorted[PSOG], []ID{predicate}))
	return PredicateStats{Quads: stats.Quads + extra, Subjects: stats.Subjects + extra, Objects: stats.Objects + extra}
}

func (v *overlayView) Cursor(order Order) Cursor {
	return &overlayCursor{overlay: v.overlay, order: order, base: v.overlay.base.Cursor(order)}
}

type overlayCursor struct {
	overlay            *Overlay
	order              Order
	base               Cursor
	baseHasMore        bool
	stored, extra, run []Key
}

func (c *overlayCursor) Seek(prefix Key, length int) {
	c.stored, c.extra = nil, keysUnder(c.overlay.sorted[c.order], prefix[:length])
	if c.baseHasMore = c.overlay.couldBeInBase(prefix[:length]); c.baseHasMore {
		c.base.Seek(prefix, length)
	}
}

func (c *overlayCursor) Next() []Key {
	for c.run = c.run[:0]; len(c.run) < overlayRunLength; {
		if len(c.stored) == 0 && c.baseHasMore {
			c.stored = c.base.Next()
			c.baseHasMore = len(c.stored) > 0
		}
		from := &c.stored
		if len(c.stored) == 0 || len(c.extra) > 0 && compareOverlayKeys(c.extra[0], c.stored[0]) < 0 {
			from = &c.extra
		}
		if len(*from) == 0 {
			break
		}
		if key := (*from)[0]; !c.overlay.removed[c.order.Restore(key)] {
			c.run = append(c.run, key)
		}
		*from = (*from)[1:]
	}
	return c.run
}
