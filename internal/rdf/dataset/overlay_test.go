package dataset_test

import (
	"maps"
	"slices"
	"strconv"
	"testing"

	"pgregory.net/rapid"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
)

type quadSet map[rdf.Quad]bool

// TestOverlayActsAsASet compares an overlay with a map after each of some changes.
func TestOverlayActsAsASet(t *testing.T) {
	term := rapid.Map(rapid.IntRange(0, 3), func(n int) rdf.Term { return rdf.IRI("x:" + strconv.Itoa(n)) })
	quads := rapid.Custom(func(t *rapid.T) rdf.Quad {
		triple := rdf.Triple{Subject: term.Draw(t, "s"), Predicate: term.Draw(t, "p"), Object: term.Draw(t, "o")}
		return rdf.Quad{Triple: triple, Graph: rapid.OneOf(term, rapid.Just(rdf.Term{})).Draw(t, "g")}
	})
	rapid.Check(t, func(t *rapid.T) {
		stored := rapid.SliceOf(quads).Draw(t, "stored")
		overlay, before := dataset.NewOverlay(dataset.NewMemory(stored)), quadSetOf(stored)
		want := maps.Clone(before)
		t.Repeat(map[string]func(*rapid.T){
			"add": func(t *rapid.T) {
				for _, quad := range rapid.SliceOf(quads).Draw(t, "added") {
					overlay.Add(internQuad(overlay, quad))
					want[quad] = true
				}
			},
			"remove": func(t *rapid.T) {
				quad := quads.Draw(t, "removed")
				overlay.Remove(internQuad(overlay, quad))
				delete(want, quad)
			},
			"": func(t *rapid.T) {
				checkOverlayView(t, overlay, want)
				removed, added := overlay.Difference()
				if !maps.Equal(quadSetOf(removed), before.without(want)) || !maps.Equal(quadSetOf(added), want.without(before)) {
					t.Fatalf("wrong difference: removed %v, added %v", removed, added)
				}
			},
		})
	})
}

func quadSetOf(quads []rdf.Quad) quadSet {
	set := quadSet{}
	for _, quad := range quads {
		set[quad] = true
	}
	return set
}

func (s quadSet) without(other quadSet) quadSet {
	rest := maps.Clone(s)
	maps.DeleteFunc(rest, func(quad rdf.Quad, _ bool) bool { return other[quad] })
	return rest
}

func internQuad(overlay *dataset.Overlay, quad rdf.Quad) (key dataset.Key) {
	for place, term := range []rdf.Term{quad.Subject, quad.Predicate, quad.Object, quad.Graph} {
		key[place], _ = overlay.Intern(term)
	}
	return key
}

func checkOverlayView(t *rapid.T, overlay *dataset.Overlay, quads quadSet) {
	order := dataset.Order(rapid.IntRange(0, int(dataset.OrderCount)-1).Draw(t, "order"))
	length := rapid.IntRange(0, 2).Draw(t, "length")
	prefix := dataset.Key{dataset.ID(rapid.IntRange(0, 4).Draw(t, "first")), dataset.ID(rapid.IntRange(0, 4).Draw(t, "second"))}
	var got, want []dataset.Key
	for quad := range quads {
		if key := order.Arrange(internQuad(overlay, quad)); slices.Equal(key[:length], prefix[:length]) {
			want = append(want, key)
		}
	}
	slices.SortFunc(want, func(a, b dataset.Key) int { return slices.Compare(a[:], b[:]) })
	view := overlay.View()
	cursor := view.Cursor(order)
	cursor.Seek(prefix, length)
	for run := cursor.Next(); len(run) > 0; run = cursor.Next() {
		got = append(got, run...)
	}
	if estimate := view.Estimate(order, prefix, length); !slices.Equal(got, want) || estimate < len(want) {
		t.Fatalf("got %v (estimate %d), want %v", got, estimate, want)
	}
}
