package w3c_test

import (
	"bytes"
	"errors"
	"strings"
	"testing"

	rdfsyntax "github.com/ricograph/ricograph/internal/rdf/syntax"
	"github.com/ricograph/ricograph/internal/sparql/syntax"
	"github.com/ricograph/ricograph/internal/testrig/w3c"
)

// runRDFSyntax also passes what it parsed through the store, which must keep every term as it is.
func runRDFSyntax(t *testing.T, test w3c.Test) {
	iri := test.Get(w3c.Manifest + "action").Value
	format, known := rdfsyntax.FormatByFileName(iri)
	if !known {
		t.Fatalf("%s is not named as an RDF file", iri)
	}
	quads, err := rdfsyntax.ReadAll(bytes.NewReader(w3c.ReadFile(t, iri)), format, rdfsyntax.Options{Base: iri})
	checkVerdict[*rdfsyntax.Error](t, test, err)
	if strings.HasSuffix(test.Type, "Eval") {
		want := w3c.ReadQuads(t, test.Get(w3c.Manifest+"result").Value, "")
		checkQuads(t, newStore(t, quads).quads(t), want)
	}
}

func runSPARQLSyntax(t *testing.T, test w3c.Test) {
	iri := test.Get(w3c.Manifest + "action").Value
	text, options := string(w3c.ReadFile(t, iri)), syntax.Options{Base: iri}
	var err error
	if strings.HasSuffix(iri, ".ru") {
		_, err = syntax.ParseUpdate(text, options)
	} else {
		_, err = syntax.ParseQuery(text, options)
	}
	checkVerdict[*syntax.Error](t, test, err)
}

// checkVerdict wants a parser's own kind of error from a negative test, and none from the others.
func checkVerdict[E error](t *testing.T, test w3c.Test, err error) {
	t.Helper()
	if !strings.Contains(test.Type, "Negative") {
		check(t, err)
	} else if _, refused := errors.AsType[E](err); !refused {
		t.Fatalf("got %v, want a syntax error", err)
	}
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
