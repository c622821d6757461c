// Package w3c reads the manifests of the W3C's RDF and SPARQL test suites. Its
// tests run those suites against the parsers, the engine and the store.
package w3c

import (
	"bytes"
	"os"
	"path"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/syntax"
	"github.com/ricograph/ricograph/internal/testrig/suites"
)

// Root is where the suites are published. The IRI of each file is Root and its path.
const Root = "https://w3c.github.io/rdf-tests/"

// The vocabularies of the manifests.
const (
	Manifest   = "http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#"
	QueryTest  = "http://www.w3.org/2001/sw/DataAccess/tests/test-query#"
	UpdateTest = "http://www.w3.org/2009/sparql/tests/test-update#"
)

// Test is an entry of a manifest.
type Test struct {
	Node
	// Name is the manifest's folder and the end of the entry's IRI, as in "bind/bind01".
	Name string
	// Type is the local name of the entry's class, as in "QueryEvaluationTest".
	Type string
}

// ReadManifest returns the entries of the manifest at an IRI, and of those that it includes.
func ReadManifest(tb testing.TB, iri string) []Test {
	tb.Helper()
	manifest := OfType(ReadQuads(tb, iri, ""), Manifest+"Manifest")
	if manifest.IsZero() {
		tb.Fatalf("%s holds no manifest", iri)
	}
	var tests []Test
	for _, entry := range manifest.Get(Manifest + "entries").List() {
		name := path.Base(path.Dir(iri)) + "/" + localName(entry.Value)
		tests = append(tests, Test{Node: entry, Name: name, Type: localName(entry.Get(rdf.RDFType).Value)})
	}
	for _, included := range manifest.Get(Manifest + "include").List() {
		tests = append(tests, ReadManifest(tb, included.Value)...)
	}
	return tests
}

func localName(iri string) string { return iri[strings.LastIndexAny(iri, "#/")+1:] }

// ReadFile returns the local copy of the file at an IRI. Without the suites it skips the test.
func ReadFile(tb testing.TB, iri string) []byte {
	tb.Helper()
	content, err := os.ReadFile(suites.Path(tb, "w3c", filepath.FromSlash(strings.TrimPrefix(iri, Root))))
	if err != nil {
		tb.Fatal(err)
	}
	return content
}

// ReadQuads parses the RDF file at an IRI, and starts its blank nodes' labels with a prefix.
func ReadQuads(tb testing.TB, iri, blankPrefix string) []rdf.Quad {
	tb.Helper()
	format, known := syntax.FormatByFileName(iri)
	if !known {
		tb.Fatalf("%s is not named as an RDF file", iri)
	}
	quads, err := syntax.ReadAll(bytes.NewReader(ReadFile(tb, iri)), format, syntax.Options{Base: iri, BlankPrefix: blankPrefix})
	if err != nil {
		tb.Fatalf("%s: %v", iri, err)
	}
	return quads
}
