package store_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cayleygraph/cayley/graph"
	cayleykv "github.com/cayleygraph/cayley/graph/kv"
	cayleyleveldb "github.com/cayleygraph/cayley/graph/kv/leveldb"
	"github.com/cayleygraph/cayley/query/path"
	"github.com/cayleygraph/quad"

	"github.com/ricograph/ricograph/internal/backend/embedded"
	"github.com/ricograph/ricograph/internal/ingest"
	"github.com/ricograph/ricograph/internal/ingest/input"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/report"
	"github.com/ricograph/ricograph/internal/sparql"
	"github.com/ricograph/ricograph/ontology"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func openBackend(t *testing.T, dir string) *embedded.Backend {
	engine, err := sparql.New(sparql.Options{UnionDefaultGraph: true})
	must(t, err)
	opened := &embedded.Backend{Folder: dir, Engine: engine}
	t.Cleanup(func() { must(t, opened.Close()) })
	return opened
}

type unobserved struct{}

func (unobserved) Reading(int64)        {}
func (unobserved) Progress(int64)       {}
func (unobserved) Storing()             {}
func (unobserved) Notice(ingest.Notice) {}

func loadPath(t *testing.T, dir, path string) {
	batch, target := input.Gather(t.Context(), []string{path}, nil, dir), openBackend(t, dir)
	defer batch.Close()
	outcome, err := ingest.Load(t.Context(), batch, target, ingest.Options{Vocabulary: ontology.Default()}, unobserved{})
	if err != nil || len(outcome.Loaded) == 0 {
		t.Fatalf("load %s: %+v, %v", path, outcome, err)
	}
	must(t, target.Close())
}

// exported lists a store's quads as sorted N-Quads lines.
func exported(t *testing.T, from *embedded.Backend) (lines []string) {
	must(t, from.Export(t.Context(), embedded.ExportOptions{}, func(q rdf.Quad) error {
		line := q.Subject.String() + " " + q.Predicate.String() + " " + q.Object.String()
		if !q.Graph.IsZero() {
			line += " " + q.Graph.String()
		}
		lines = append(lines, line+" .")
		return nil
	}))
	slices.Sort(lines)
	return lines
}

func TestUnmodifiedCayleyFindsALoadedExtentByAPathQuery(t *testing.T) {
	dir, file := t.TempDir(), filepath.Join(t.TempDir(), "atom.csv")
	for _, extent := range []string{"2 boxes", "3 boxes"} {
		must(t, os.WriteFile(file, []byte("legacyId,parentId,title,levelOfDescription,extentAndMedium,culture\n"+
			"1,,Mill papers,Fonds,"+extent+",en\n2,,Mill ledgers,Fonds,4 volumes,en\n"), 0o666))
		loadPath(t, dir, file)
	}
	database, err := cayleyleveldb.Open(filepath.Join(dir, "cayley"), nil)
	must(t, err)
	quads, err := cayleykv.New(database, graph.Options{})
	must(t, err)
	defer quads.Close()

	const rico = "https://www.ica.org/standards/RiC/ontology#"
	instancesOf := func(class quad.IRI) *path.Path {
		return path.StartPath(quads, rico+class).In(quad.IRI("http://www.w3.org/1999/02/22-rdf-syntax-ns#type"))
	}
	boxes := instancesOf("ExtentType").Has(quad.IRI("http://www.w3.org/2000/01/rdf-schema#label"), quad.LangString{Value: "Boxes", Lang: "en"})
	got, err := instancesOf("RecordSet").
		Out(quad.IRI(rico+"hasExtent")).
		And(instancesOf("Extent")).
		And(boxes.In(quad.IRI(rico+"hasExtentType"))).
		Out(quad.IRI(rico+"textualValue"), quad.IRI(rico+"quantity")).
		Iterate(t.Context()).AllValues(quads)
	must(t, err)
	slices.SortFunc(got, func(a, b quad.Value) int { return strings.Compare(a.String(), b.String()) })
	want := []quad.Value{quad.LangString{Value: "3 boxes", Lang: "en"}, quad.TypedString{Value: "3.0", Type: rdf.XSDDecimal}}
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestADeletedIndexGivesTheSameAnswers(t *testing.T) {
	dir := t.TempDir()
	loadPath(t, dir, "../../../../testdata/sample")
	answers := func() []string {
		opened := openBackend(t, dir)
		defer opened.Close()
		lines := exported(t, opened)
		sources, err := opened.Sources(t.Context())
		must(t, err)
		total, err := report.Headline().Run(t.Context(), opened, report.Options{})
		if err != nil || len(total.Rows) == 0 {
			t.Fatalf("the total: %v, %v", total, err)
		}
		for _, table := range []*report.Table{total, report.SourceTable(sources)} {
			var text strings.Builder
			must(t, table.WriteCSV(&text, false))
			lines = append(lines, text.String())
		}
		return lines
	}
	before := answers()
	must(t, os.RemoveAll(filepath.Join(dir, "index")))
	if after := answers(); !slices.Equal(after, before) {
		t.Errorf("before: %q\nafter: %q", before, after)
	}
}
