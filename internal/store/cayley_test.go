package store

import (
	"path/filepath"
	"slices"
	"testing"

	"github.com/cayleygraph/cayley/graph"
	cayleykv "github.com/cayleygraph/cayley/graph/kv"
	cayleyleveldb "github.com/cayleygraph/cayley/graph/kv/leveldb"
	"github.com/cayleygraph/cayley/query/path"
	"github.com/cayleygraph/quad"

	"github.com/ricograph/ricograph/internal/rdf"
)

const (
	rdfType   = "http://www.w3.org/1999/02/22-rdf-syntax-ns#type"
	rdfsLabel = "http://www.w3.org/2000/01/rdf-schema#label"
)

func openPlainCayley(t *testing.T, dir string) graph.QuadStore {
	database, err := cayleyleveldb.Open(filepath.Join(dir, cayleyName), nil)
	must(t, err)
	quads, err := cayleykv.New(database, graph.Options{cayleykv.OptNoBloom: true})
	must(t, err)
	return quads
}

func describedExtent(statement string) []rdf.Triple {
	record, extent, boxes := iri("record"), iri("extent"), iri("Boxes")
	return []rdf.Triple{
		triple(record, rdf.IRI(rdfType), rdf.IRI(rico+"RecordSet")),
		triple(record, rdf.IRI(rico+"hasExtent"), extent),
		triple(extent, rdf.IRI(rdfType), rdf.IRI(rico+"Extent")),
		triple(extent, rdf.IRI(rico+"textualValue"), rdf.Text(statement, "en")),
		triple(extent, rdf.IRI(rico+"hasExtentType"), boxes),
		triple(boxes, rdf.IRI(rdfType), rdf.IRI(rico+"ExtentType")),
		triple(boxes, rdf.IRI(rdfsLabel), rdf.Text("Boxes", "en")),
	}
}

func TestUnmodifiedCayleyFindsAnExtentByAPathQuery(t *testing.T) {
	dir := storeFolder(t)
	for _, statement := range []string{"2 boxes", "3 boxes"} {
		must(t, withWriter(t.Context(), dir, func(w *Writer) error { return commit(t.Context(), w, entry("a", 1), describedExtent(statement)) }))
	}
	quads := openPlainCayley(t, dir)
	defer quads.Close()
	boxes := path.StartPath(quads, quad.LangString{Value: "Boxes", Lang: "en"}).In(quad.IRI(rdfsLabel))
	got, err := path.StartPath(quads, quad.IRI(rico+"RecordSet")).
		LabelContext(quad.IRI(entry("a", 1).Graph)).
		In(quad.IRI(rdfType)).
		Out(quad.IRI(rico + "hasExtent")).
		And(boxes.In(quad.IRI(rico + "hasExtentType"))).
		Out(quad.IRI(rico + "textualValue")).
		Iterate(t.Context()).AllValues(quads)
	must(t, err)
	if want := []quad.Value{quad.LangString{Value: "3 boxes", Lang: "en"}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestCheckTakesInWhatAnotherProgramWroteThroughCayley(t *testing.T) {
	dir, model := storeFolder(t), newState()
	load(t, dir, model, "a", 1, 3)
	quads := openPlainCayley(t, dir)
	added := quad.Quad{Subject: quad.IRI(example + "a/0"), Predicate: quad.IRI(example + "note"), Object: quad.String("damp")}
	must(t, quads.ApplyDeltas([]graph.Delta{{Action: graph.Add, Quad: added}}, graph.IgnoreOpts{}))
	must(t, quads.Close())
	if report, err := Check(t.Context(), dir); err != nil || report.Problem == "" {
		t.Errorf("Check: %+v, %v", report, err)
	}
	model.apply(nil, []rdf.Quad{{Triple: triple(iri("a/0"), iri("note"), rdf.String("damp"))}})
	requireState(t, readStore(t, dir), model)
}
