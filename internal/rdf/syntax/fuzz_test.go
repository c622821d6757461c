package syntax

import (
	"errors"
	"reflect"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/isomorphism"
)

// maxFuzzedQuads keeps the search for an isomorphism quick.
const maxFuzzedQuads = 60

func FuzzTurtle(f *testing.F) {
	fuzz(f, Turtle, turtleHead+`BASE <x/> <s> :p [ :q (1 2.0 '''a'b''') ], "\u00e9"@en ; a :a\-%41 . # end`)
}
func FuzzTriG(f *testing.F) {
	fuzz(f, TriG, turtleHead+`GRAPH [] { :s :p "1"^^:t, _:a.b } { [ :p 1e3 ] }`)
}
func FuzzNQuads(f *testing.F) { fuzz(f, NQuads, `_:s <a:p> "\U0001D11E"^^<a:t> <a:g> .`) }

func FuzzRDFXML(f *testing.F) {
	fuzz(f, RDFXML, `<!DOCTYPE r [<!ENTITY e "&#49;">]>`+xmlDescription(
		`<p rdf:parseType="Literal"><b a="&e;"/></p><rdf:li rdf:ID="a" rdf:parseType="Collection"><T xml:base="x/" rdf:about=""/></rdf:li>`))
}

func FuzzJSONLD(f *testing.F) {
	fuzz(f, JSONLD, jsonHead+`"@graph": [{"@id": "s", "@type": "T", "p": {"@list": [1.5, null]}, "@reverse": {"q": {"@id": "_:a"}}}]}`)
}

// fuzz checks that any input gives a placed error or a dataset, however it
// arrives in pieces, and that every format can write that dataset and read it back.
func fuzz(f *testing.F, format Format, seed string) {
	f.Add(seed)
	f.Add(write(f, mustRead(f, awkward, TriG), format))
	options := Options{Base: "http://a.example/base"}
	f.Fuzz(func(t *testing.T, document string) {
		Detect([]byte(document), "")
		quads, err := ReadAll(strings.NewReader(document), format, options)
		inPieces, _ := ReadAll(iotest.OneByteReader(strings.NewReader(document)), format, options)
		if !reflect.DeepEqual(quads, inPieces) {
			t.Fatalf("whole: %v\nin pieces: %v", quads, inPieces)
		}
		if fault, ok := errors.AsType[*Error](err); err != nil && (!ok || fault.Line < 1 || fault.Column < 1) {
			t.Fatalf("an error without a position: %v", err)
		}
		if err == nil && len(quads) <= maxFuzzedQuads {
			checkRoundTrips(t, quads)
		}
	})
}

func checkRoundTrips(t *testing.T, quads []rdf.Quad) {
	for _, format := range Formats() {
		var out strings.Builder
		if err := writeTo(&out, quads, format, rdf.WellKnownPrefixes()); err != nil && format == RDFXML {
			continue
		}
		if !isomorphism.Equal(mustRead(t, out.String(), format), asHeldBy(format, quads)) {
			t.Fatalf("%s changes %v:\n%s", format, quads, out.String())
		}
	}
}
