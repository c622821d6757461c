package ingest_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/ingest"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
	"github.com/ricograph/ricograph/internal/rdf/syntax"
	"github.com/ricograph/ricograph/internal/rdf/terms"
	"github.com/ricograph/ricograph/internal/testrig/suites"
	"github.com/ricograph/ricograph/loader/mapping"
	"github.com/ricograph/ricograph/ontology"
)

// mappedRecords loads every fixture that goes through the record model, which RDF does not.
func mappedRecords(t *testing.T) *testStore {
	t.Helper()
	paths, err := filepath.Glob(filepath.Join(formatsFolder, "*"))
	check(t, err)
	for _, rule := range readRules(t) {
		paths = append(paths, rule.inputs...)
	}
	store := newStore(t)
	store.load(append(slices.DeleteFunc(paths, func(path string) bool { return strings.HasSuffix(path, ".ttl") }),
		sampleFolder, "testdata/every-level.csv")...)
	return store
}

// misuses finds terms of RiC-O and ricograph that are not defined, and uses outside
// a domain or range. Nothing is inferred about the data, but that an agent's other IRIs have its class.
const misuses = `
SELECT DISTINCT ?fault ?term WHERE {
  {
    GRAPH <urn:data> { { ?s ?term ?o } UNION { ?s ?p ?term } }
    FILTER (isIRI(?term) && REGEX(STR(?term), "^https://(www.ica.org|ricograph.github.io/ns)"))
    FILTER NOT EXISTS { GRAPH <urn:ontology> { ?term a ?anything } }
    BIND ("undefined" AS ?fault)
  } UNION {
    { GRAPH <urn:data> { ?thing ?term ?o } BIND (rdfs:domain AS ?fault) } UNION
    { GRAPH <urn:data> { ?s ?term ?thing } BIND (rdfs:range AS ?fault) }
    GRAPH <urn:ontology> { ?term ?fault ?allowed }
    FILTER (!(isLiteral(?thing) && ?allowed IN (rdfs:Literal, DATATYPE(?thing))))
    FILTER NOT EXISTS {
      GRAPH <urn:data> { ?thing owl:sameAs?/a ?class }
      GRAPH <urn:ontology> { ?allowed (owl:unionOf/rdf:rest*/rdf:first)? ?member . ?class rdfs:subClassOf* ?member }
    }
  }
} ORDER BY ?fault ?term`

func TestMappedTermsAreUsedAsRiCODefinesThem(t *testing.T) {
	file, err := os.Open(suites.Path(t, "rico", "RiC-O_1-1.rdf"))
	check(t, err)
	defer file.Close()
	definitions, err := syntax.ReadAll(file, syntax.RDFXML, syntax.Options{Base: rdf.RiCO})
	check(t, err)
	check(t, mapping.Vocabulary(ontology.Default(), func(triple rdf.Triple) error {
		definitions = append(definitions, rdf.Quad{Triple: triple})
		return nil
	}))
	store := mappedRecords(t)
	find := func(data []rdf.Quad) []string {
		both := dataset.NewMemory(slices.Concat(inGraph("urn:ontology", definitions), inGraph("urn:data", data)))
		result, err := store.Engine.Query(t.Context(), both, backend.Request{Text: misuses})
		check(t, err)
		return rowLines(t, result, plainValue)
	}
	data := store.triples()
	wantLines(t, find(data))
	wantAllTermsUsed(t, data)

	// The check itself must be able to fail.
	thing := rdf.IRI("urn:thing")
	wrong := []rdf.Quad{
		{Triple: rdf.Triple{Subject: thing, Predicate: terms.Type, Object: terms.Record}},
		{Triple: rdf.Triple{Subject: thing, Predicate: terms.HasRecordSetType, Object: thing}},
		{Triple: rdf.Triple{Subject: thing, Predicate: rdf.IRI(rdf.RiCO + "hasShelf"), Object: thing}},
	}
	wantLines(t, find(wrong), rdf.RDFS+"domain "+terms.HasRecordSetType.Value,
		rdf.RDFS+"range "+terms.HasRecordSetType.Value, "undefined "+rdf.RiCO+"hasShelf")
}

func inGraph(graph string, quads []rdf.Quad) []rdf.Quad {
	placed := slices.Clone(quads)
	for i := range placed {
		placed[i].Graph = rdf.IRI(graph)
	}
	return placed
}

// wantAllTermsUsed makes sure that the fixtures reach every RiC-O term that the mapper knows.
func wantAllTermsUsed(t *testing.T, data []rdf.Quad) {
	t.Helper()
	source, err := os.ReadFile("../rdf/terms/rico.go")
	check(t, err)
	for _, declaration := range strings.Split(string(source), `= rico("`)[1:] {
		name, _, _ := strings.Cut(declaration, `"`)
		term := rdf.IRI(rdf.RiCO + name)
		if !slices.ContainsFunc(data, func(quad rdf.Quad) bool { return quad.Predicate == term || quad.Object == term }) {
			t.Errorf("no fixture gives rico:%s", name)
		}
	}
}

func (s *testStore) violations() string {
	s.t.Helper()
	modules, data := suites.NodeModules(s.t, "shacl-engine"), writeFile(s.t, "data.nt", s.export(syntax.NTriples))
	return run(s.t, "node", "--max-old-space-size=6000", "testdata/shacl.mjs", modules, "../../ontology/shapes.ttl", data)
}

func TestMappedRecordsFitTheShapes(t *testing.T) {
	store := mappedRecords(t)
	if violations := store.violations(); violations != "" {
		t.Errorf("violations:\n%s", violations)
	}
	const spoilt = backend.DefaultBase + "extent/kestrel-bay/1/1"
	check(t, store.Update(t.Context(), backend.Request{Text: "INSERT DATA { <" + spoilt + "> rico:quantity 1.5e0 }"}))
	if violations := store.violations(); !strings.Contains(violations, spoilt) {
		t.Errorf("a second quantity, as a double, gave only these violations:\n%s", violations)
	}
}

// RDF input is stored as it is, and need not fit.
func TestTheCorpusFitsTheShapes(t *testing.T) {
	for _, format := range []string{"aspace", "atom-csv", "atom-json", "contentdm", "dc", "ead2002", "ead3", "marc", "marcxml", "mods", "table"} {
		store := newStore(t)
		if outcome := store.try(ingest.Options{}, suites.Path(t, "corpus", format)); len(outcome.Loaded) == 0 {
			t.Errorf("%s: nothing loaded: %v", format, store.notices)
		} else if violations := store.violations(); violations != "" {
			t.Errorf("%s:\n%s", format, violations)
		}
	}
}
