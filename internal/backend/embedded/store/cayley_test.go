package store

import (
	"math"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/cayleygraph/cayley/graph"
	cayleykv "github.com/cayleygraph/cayley/graph/kv"
	cayleyleveldb "github.com/cayleygraph/cayley/graph/kv/leveldb"
	"github.com/cayleygraph/quad"

	"github.com/ricograph/ricograph/internal/rdf"
)

func openPlainCayley(t *testing.T, dir string) graph.QuadStore {
	database, err := cayleyleveldb.Open(filepath.Join(dir, cayleyName), nil)
	must(t, err)
	quads, err := cayleykv.New(database, graph.Options{cayleykv.OptNoBloom: true})
	must(t, err)
	return quads
}

func TestWhatAnotherProgramWroteThroughCayleyIsTakenInAndCanBeRemoved(t *testing.T) {
	for name, objects := range map[string]map[quad.Value]rdf.Term{
		"plain": {quad.String("damp"): rdf.String("damp")},
		"native": {
			quad.Int(-3):               rdf.Typed("-3", rdf.XSDInteger),
			quad.Float(1.5):            rdf.Typed("1.5E+00", rdf.XSDDouble),
			quad.Float(math.Inf(1)):    rdf.Typed("INF", rdf.XSDDouble),
			quad.Bool(true):            rdf.Typed("true", rdf.XSDBoolean),
			quad.Time(time.Unix(1, 0)): rdf.Typed("1970-01-01T00:00:01Z", rdf.XSDDateTime),
		},
		"one term in two forms": {
			quad.String("damp"): rdf.String("damp"),
			quad.TypedString{Value: "damp", Type: rdf.XSDString}: rdf.String("damp"),
			quad.LangString{Value: "damp", Lang: "en-GB"}:        rdf.Text("damp", "en-gb"),
		},
	} {
		t.Run(name, func(t *testing.T) {
			dir, model := storeFolder(t), newState()
			load(t, dir, model, "a", 1, 3)
			plain, added := openPlainCayley(t, dir), []rdf.Quad(nil)
			for value, term := range objects {
				written := quad.Quad{Subject: quad.IRI(example + "a/0"), Predicate: quad.IRI(example + "note"), Object: value}
				must(t, plain.ApplyDeltas([]graph.Delta{{Action: graph.Add, Quad: written}}, graph.IgnoreOpts{}))
				added = append(added, rdf.Quad{Triple: triple(iri("a/0"), iri("note"), term)})
			}
			must(t, plain.Close())
			model.apply(nil, added)

			checked := copyStore(t, dir)
			if report, err := Check(t.Context(), checked); err != nil || report.Problem == "" || report.Quads != len(model.quads) {
				t.Errorf("Check: %+v, %v", report, err)
			}
			load(t, dir, model.clone(), "b", 1, 3)
			must(t, withWriter(t.Context(), dir, func(w *Writer) error { return w.Drop(t.Context(), "b") }))
			emptied := model.clone()
			emptied.apply(added, nil)
			for _, dir := range []string{checked, dir} {
				requireState(t, readStore(t, dir), model)
				must(t, withWriter(t.Context(), dir, func(w *Writer) error { return w.Apply(t.Context(), added, nil) }))
				requireState(t, readStore(t, dir), emptied)
			}
		})
	}
}

func TestAWriteIsRefusedWhileAnotherProgramHasCayleyOpen(t *testing.T) {
	dir, model := storeFolder(t), newState()
	load(t, dir, model, "a", 1, 3)
	plain := openPlainCayley(t, dir)
	defer plain.Close()
	if err := loading("b").run(t.Context(), dir); err == nil || !strings.Contains(err.Error(), "another program") {
		t.Errorf("got %v", err)
	}
	requireState(t, readStore(t, dir), model)
}
