package store

import (
	"errors"
	"testing"

	"github.com/ricograph/ricograph/internal/rdf"
)

func TestReplacingMostOfAStoreLeavesNothingOfTheOld(t *testing.T) {
	dir, model := storeFolder(t), newState()
	load(t, dir, model, "a", 1, 1000)
	load(t, dir, model, "b", 1, 10)
	before, err := layout(dir).sizes()
	must(t, err)
	moved := entry("elsewhere", 2)
	moved.Name = "a"
	must(t, withWriter(t.Context(), dir, func(w *Writer) error {
		w.leastRewrite = 100
		return errors.Join(
			commit(t.Context(), w, entry("c", 1), records("c", 1, 3)),
			commit(t.Context(), w, moved, records("a", 2, 5)),
			commit(t.Context(), w, entry("b", 2), records("b", 2, 3)))
	}))
	model.drop("a")
	model.load(entry("c", 1), records("c", 1, 3))
	model.load(moved, records("a", 2, 5))
	model.load(entry("b", 2), records("b", 2, 3))
	requireState(t, readStore(t, dir), model)
	after, err := layout(dir).sizes()
	must(t, err)
	if after.Cayley > before.Cayley/10 || after.Index > before.Index/10 || layout(dir).interrupted() {
		t.Errorf("from %+v to %+v:\n%s", before, after, describeFiles(t, dir))
	}
}

func TestARewriteCopiesNothingFromADamagedIndex(t *testing.T) {
	t.Parallel()
	original, model := layeredStore(t)
	model.drop("a")
	for place := range int64(4) {
		dir := copyStore(t, original)
		path := segmentPaths(t, dir)[0]
		spoil(t, path, fileSize(t, path)*place/4)
		must(t, withWriter(t.Context(), dir, func(w *Writer) error {
			w.leastRewrite = 100
			return w.Drop(t.Context(), "a")
		}))
		requireState(t, readStore(t, dir), model)
	}
}

func TestAStoreRewrittenEmptyKeepsItsBase(t *testing.T) {
	dir, model := storeFolder(t), newState()
	w, err := OpenWriter(t.Context(), dir, WriterOptions{Base: example})
	must(t, err)
	w.leastRewrite = 1
	var quads []rdf.Quad
	for _, triple := range records("a", 1, 3) {
		quads = append(quads, rdf.Quad{Triple: triple, Graph: rdf.IRI(entry("a", 1).Graph)})
	}
	must(t, errors.Join(commit(t.Context(), w, entry("a", 1), records("a", 1, 3)), w.Apply(t.Context(), quads, nil), w.Close()))
	requireState(t, readStore(t, dir), model)
	if snapshot := takeSnapshot(t, openStore(t, dir)); snapshot.Base() != example || snapshot.LastID() != 0 {
		t.Errorf("the base is %q, and %d terms are left", snapshot.Base(), snapshot.LastID())
	}
}
