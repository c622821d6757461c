package syntax

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/ricograph/ricograph/internal/budget"
	"github.com/ricograph/ricograph/internal/rdf"
)

func parseWithin(text string, format Format, options Options) error {
	return Parse(strings.NewReader(text), format, options, func(rdf.Quad, int) error { return nil })
}

const rdfRoot = `<rdf:RDF xmlns:rdf="` + rdf.RDF + `" `

func TestDocumentsThatMultiplyAreRefused(t *testing.T) {
	long, allowed := "urn:"+strings.Repeat("x", 60_000), "urn:"+strings.Repeat("x", 4000)+"/"
	var chain, terms, attributes strings.Builder
	for i := range maxAttributes + 1 {
		fmt.Fprintf(&chain, `"t%d": "t%d:long/", `, i+1, i)
		fmt.Fprintf(&terms, `"t%d": "urn:t", `, i)
		fmt.Fprintf(&attributes, `rdf:_%d="" `, i)
	}
	for _, test := range []struct {
		format     Format
		text, want string
	}{
		{Turtle, "PREFIX : <" + long + "> :a :b :c .", "longer than the limit of 4 KiB"},
		{Turtle, "BASE <urn:x/>" + strings.Repeat("BASE <long/>", 1000), "longer than the limit of 4 KiB"},
		{Turtle, "PREFIX : <" + allowed + "> :a :b " + strings.Repeat(":c,", 8500) + ":c .", "200 times"},
		{Turtle, "<" + long + "> <urn:p> " + strings.Repeat("1,", 8500) + "1 .", "200 times"},
		{RDFXML, rdfRoot + `xmlns="` + long + `"/>`, "longer than the limit of 4 KiB"},
		{RDFXML, rdfRoot + `xml:base="` + long + `"/>`, "longer than the limit of 4 KiB"},
		{RDFXML, rdfRoot + attributes.String() + `/>`, "10000 attributes"},
		{JSONLD, `{"@context": {"@vocab": "` + long + `"}, "a": 1}`, "longer than the limit of 4 KiB"},
		{JSONLD, `{"@context": {` + chain.String() + `"t0": "urn:"}, "@graph": []}`, "longer than the limit of 4 KiB"},
		{JSONLD, `{"@context": {` + terms.String() + `"p": "urn:p"}, "p": [` + strings.Repeat(`{"@context": {}},`, 5000) + `1]}`, "200 times"},
	} {
		if err := parseWithin(test.text, test.format, Options{}); !errors.Is(err, budget.ErrOverLimit) || !strings.Contains(err.Error(), test.want) {
			t.Errorf("%.60s: got %.200v", test.text, err)
		}
	}
}

func TestParsersKeepToTheirBudget(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	long := strings.Repeat("x", 1<<20)
	for format, text := range map[Format]string{
		Turtle: `<urn:s> <urn:p> "` + long + `" .`,
		RDFXML: rdfRoot + `><rdf:Seq><rdf:li>` + long + `</rdf:li></rdf:Seq></rdf:RDF>`,
		JSONLD: `{"urn:p": [` + strings.Repeat("1,", 10_000) + `1]}`,
	} {
		if err := parseWithin(text, format, Options{Budget: budget.Open(t.Context(), 16<<20)}); err != nil {
			t.Errorf("%v with room: %v", format, err)
		}
		if err := parseWithin(text, format, Options{Budget: budget.Open(t.Context(), 1<<20)}); !errors.Is(err, budget.ErrOverLimit) {
			t.Errorf("%v without room: got %v", format, err)
		}
		if err := parseWithin(text, format, Options{Budget: budget.Open(ended, 16<<20)}); !errors.Is(err, context.Canceled) {
			t.Errorf("%v too late: got %v", format, err)
		}
	}
}

func TestIRIsAreMendedOnlyOnRequest(t *testing.T) {
	for format, text := range map[Format]string{
		NTriples: `<urn:s> <urn:p> <urn:a b|é> .`,
		Turtle:   `<urn:s> <urn:p> < urn:a\u0020b|é > .`,
		RDFXML:   rdfRoot + `xmlns="urn:"><rdf:Description><p rdf:resource="urn:a b|é"/></rdf:Description></rdf:RDF>`,
		JSONLD:   `{"urn:p": {"@id": "urn:a b|é"}}`,
	} {
		var told []string
		quads, err := ReadAll(strings.NewReader(text), format, Options{MendIRI: func(_, mended string, _ int) { told = append(told, mended) }})
		if want := "urn:a%20b%7Cé"; err != nil || len(quads) != 1 || quads[0].Object != rdf.IRI(want) || !slices.Equal(told, []string{want}) {
			t.Errorf("%v: got %v, %q, %v", format, quads, told, err)
		}
		if parseWithin(text, format, Options{}) == nil {
			t.Errorf("%v: mended unasked", format)
		}
	}
	if parseWithin(`<urn:s> <urn:p <urn:o> <urn:g> .`, NQuads, Options{MendIRI: func(_, _ string, _ int) {}}) == nil {
		t.Error("a missing bracket passes for a space in an IRI")
	}
}
