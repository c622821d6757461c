package index

import (
	"context"
	"slices"

	"github.com/ricograph/ricograph/internal/rdf/dataset"
	"github.com/ricograph/ricograph/internal/spill"
)

// A segment is merged with all later ones unless it outweighs them tierFactor
// times and weighs more than lightWeight. So the number of segments grows with
// the logarithm of the store's size, and so does the average cost of a write.
const (
	tierFactor  = 8
	lightWeight = 4096
)

// Merge merges the newest segments if they are due, and publishes the result.
// It reports whether it did. The view must be the published one.
func (v *View) Merge(ctx context.Context) (bool, error) {
	first := v.firstDue()
	if v.LastIndexed() < v.lastID {
		first = 0 // A segment lacks its words.
	} else if len(v.segments)-first < 2 {
		return false, nil
	}
	w, err := newSegmentWriter(ctx, v.folder)
	if err != nil {
		return false, err
	}
	due := v.segments[first:]
	firstID := due[0].firstID
	w.writeTerms(firstID, int(v.lastID+1-firstID), func(place int) string { return v.encoded(firstID + dataset.ID(place)) })
	for order := range dataset.OrderCount {
		w.writeAdded(order, Runs(newCursor(layersOf(due, order, +1)), dataset.Key{}, 0))
		w.writeRemoved(order, Runs(newCursor(layersOf(due, order, -1)), dataset.Key{}, 0))
	}
	if err := v.Err(); err != nil {
		w.err = err
	}
	merged, err := w.finish()
	if err != nil {
		return false, err
	}
	manifest := v.Manifest()
	manifest.Segments = append(slices.Clone(manifest.Segments[:first]), merged)
	return true, Publish(v.folder, manifest)
}

func (v *View) firstDue() int {
	first, later := len(v.segments), 0
	for i, s := range slices.Backward(v.segments) {
		if s.weight() <= max(tierFactor*later, lightWeight) {
			first = i
		}
		later += s.weight()
	}
	return first
}

// Runs seeks a cursor and yields what it finds.
func Runs(c dataset.Cursor, prefix dataset.Key, length int) spill.Stretches {
	return func(yield func([]dataset.Key) bool) {
		c.Seek(prefix, length)
		for keys := c.Next(); len(keys) > 0; keys = c.Next() {
			if !yield(keys) {
				return
			}
		}
	}
}
