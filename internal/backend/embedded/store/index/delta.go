package index

import (
	"context"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
	"github.com/ricograph/ricograph/internal/spill"
)

// Terms is a list of encoded terms.
type Terms interface {
	Len() int
	Encoded(place int) string
}

// Delta is what a write changes in the index.
type Delta struct {
	// Terms are new to the index, and take the ids from FirstID on.
	FirstID dataset.ID
	Terms   Terms
	// Added are absent from the index and Removed are present. Both are distinct SPOG keys, in any order.
	Added, Removed *spill.Keys
}

// Empty reports whether the delta needs no segment.
func (d Delta) Empty() bool { return d.Terms.Len()+d.Added.Len()+d.Removed.Len() == 0 }

// Term decodes one of the delta's own ids. The term is valid as long as the delta.
func (d Delta) Term(id dataset.ID) rdf.Term {
	return spill.Decode(d.Terms.Encoded(int(id - d.FirstID)))
}

// Write writes the delta as a segment that no manifest lists yet.
func (d Delta) Write(ctx context.Context, folder string) (SegmentFile, error) {
	w, err := newSegmentWriter(ctx, folder)
	if err != nil {
		return SegmentFile{}, err
	}
	w.writeTerms(d.FirstID, d.Terms.Len(), d.Terms.Encoded)
	for order, keys := range spill.InEachOrder(w.area, d.Added) {
		if w.writeAdded(order, keys); w.err != nil {
			break
		}
	}
	for order, keys := range spill.InEachOrder(w.area, d.Removed) {
		if w.writeRemoved(order, keys); w.err != nil {
			break
		}
	}
	return w.finish()
}

// Restate returns all that the index would hold after a delta, as a delta from the
// empty index. It numbers the terms in the order of their first use, so that a
// record's terms lie together. The result is valid as long as the view, d and area.
func (v *View) Restate(area *spill.Area, d Delta) Delta {
	passing := area.Within()
	defer passing.Close()
	count := int(v.lastID) + d.Terms.Len()
	ids, quads := spill.Make[dataset.ID](passing, count+1), spill.NewList(area)
	terms := &renumbered{view: v, more: d.Terms, old: spill.Make[dataset.ID](area, count)[:0]}
	add := func(quad dataset.Key) {
		for column, old := range quad {
			if old != 0 && ids[old] == 0 {
				terms.old = append(terms.old, old)
				ids[old] = dataset.ID(len(terms.old))
			}
			quad[column] = ids[old]
		}
		quads.Add(quad)
	}
	removed := spill.NewSet(passing, len(dataset.Key{}))
	for quad := range spill.Each(d.Removed.All()) {
		removed.Add(dataset.GSPO.Arrange(quad))
	}
	for key := range spill.Differences(Runs(v.Cursor(dataset.GSPO), dataset.Key{}, 0), removed.All()) {
		add(dataset.GSPO.Restore(key))
	}
	for quad := range spill.Each(d.Added.All()) {
		add(quad)
	}
	return Delta{FirstID: 1, Terms: terms, Added: quads}
}

// renumbered picks terms by their old ids, which are a view's and then those of more.
type renumbered struct {
	view *View
	more Terms
	old  []dataset.ID
}

func (r *renumbered) Len() int { return len(r.old) }

func (r *renumbered) Encoded(place int) string {
	if id := r.old[place]; id > r.view.lastID {
		return r.more.Encoded(int(id - r.view.lastID - 1))
	}
	return r.view.encoded(r.old[place])
}
