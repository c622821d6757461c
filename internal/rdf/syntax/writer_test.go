package syntax

import (
	"fmt"
	"io"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/isomorphism"
	"github.com/ricograph/ricograph/internal/testrig/suites"
)

// awkward holds what each format finds hard, but nothing that XML cannot hold.
const awkward = turtleHead + `@prefix rico: <` + rdf.RiCO + `> .
:s a rico:Record, :Other, [], "a literal" ;
	rico:title "", " ", " a\tb\r\nc\n", "\"\"\" ''' \\ \\u0041", "<b>&amp;</b> ]]>", "é𝄞\u2028", "@id", "_:b", ""@en, "boîte"@fr-CA ;
	rico:quantity 1.50, +01, -.5, 1e0, "3"^^xsd:decimal, "1."^^xsd:decimal, "1.5"^^xsd:double, " 1"^^xsd:integer, ""^^xsd:integer,
		true, "1"^^xsd:boolean, "<a>"^^rdf:XMLLiteral, "{ }"^^rdf:JSON, "x"^^<unit:metre> ;
	<http://b.example/1é-x> rico:, rico:a\., rico:\/\/a, rico:1, <http://b.example/?a=1&b='%41%zz'#é>, <urn:x>, (1 ()) .
<unit:1> <rdf:p> <rico:Record> .
_:1 a rdf:Description ; rdf:_1 _:1 .
_:a.b a rico:Record .
:g { :s :p 1 . <unit:2> :p rico:a . :t rico:p 2 } <unit:3> { :s rico:p 3 } _:1 { :s rico:p 4 } :s :p 5 .
`

func writeTo(destination io.Writer, quads []rdf.Quad, format Format, prefixes []rdf.Prefix) error {
	writer := NewWriter(destination, format, prefixes)
	for _, quad := range quads {
		if err := writer.Write(quad); err != nil {
			return err
		}
	}
	return writer.Close()
}

func write(tb testing.TB, quads []rdf.Quad, format Format) string {
	tb.Helper()
	var out strings.Builder
	if err := writeTo(&out, quads, format, rdf.WellKnownPrefixes()); err != nil {
		tb.Fatal(err)
	}
	return out.String()
}

// asHeldBy drops the graphs that a format cannot hold.
func asHeldBy(format Format, quads []rdf.Quad) []rdf.Quad {
	held := slices.Clone(quads)
	for i := range held {
		if !format.HoldsGraphs() {
			held[i].Graph = rdf.Term{}
		}
	}
	return held
}

func records(count int) (quads []rdf.Quad) {
	graph := rdf.IRI("http://a.example/source")
	for i := range count {
		record := rdf.IRI(fmt.Sprintf("http://a.example/source/record/%d", i))
		quads = append(quads,
			statement(record, rdf.RDFType, rdf.IRI(rdf.RiCO+"RecordSet"), graph),
			statement(record, rdf.RiCO+"title", rdf.Text(fmt.Sprintf("Letters to the harbour board, part %d", i), "en"), graph),
			statement(record, rdf.RiCO+"hasExtent", rdf.IRI(record.Value+"/extent"), graph),
			statement(record, rdf.RiCO+"beginningDate", rdf.Typed("1950", rdf.XSDGYear), graph))
	}
	return quads
}

func TestRoundTrip(t *testing.T) {
	var oneSubject []rdf.Quad
	for i := range maxDescription + 1 {
		oneSubject = append(oneSubject, statement(rdf.Blank("nodeID://1"), "a:p", rdf.String(fmt.Sprint(i)), rdf.Term{}))
	}
	for _, quads := range [][]rdf.Quad{nil, mustRead(t, awkward, TriG), records(500), oneSubject} {
		for _, format := range Formats() {
			if document := write(t, quads, format); !isomorphism.Equal(mustRead(t, document, format), asHeldBy(format, quads)) {
				t.Errorf("%s changes the dataset:\n%.5000s", format, document)
			}
		}
	}
}

func TestRapperReadsOurOutput(t *testing.T) {
	rapper := suites.Program(t, "rapper")
	quads := mustRead(t, awkward, TriG)
	for _, format := range []Format{NTriples, NQuads, Turtle, RDFXML} {
		command := exec.Command(rapper, "--quiet", "--input", format.String(), "--output", "nquads", "-", "http://base.example/")
		command.Stdin = strings.NewReader(write(t, quads, format))
		var complaints strings.Builder
		command.Stderr = &complaints
		output, err := command.Output()
		if err != nil || !isomorphism.Equal(mustRead(t, string(output), NQuads), asHeldBy(format, quads)) {
			t.Errorf("%s: %v %s\n%s", format, err, complaints.String(), output)
		}
	}
}

func TestTriGIsFitToRead(t *testing.T) {
	const want = `@prefix : <http://a.example/> .

:s
    :p true .

:g {
    :s a :A, :B ;
        :p 1.50,
            "x"@en ;
        :q <urn:o> .

    :t
        :p "1"^^:type .
}
`
	quads := mustRead(t, turtleHead+`:s :p true . :g { :s :p 1.50 ; :q <urn:o> ; a :A ; :p "x"@en ; a :B . :t :p "1"^^:type }`, TriG)
	var got strings.Builder
	if err := writeTo(&got, quads, TriG, []rdf.Prefix{{Namespace: "http://a.example/"}}); err != nil || got.String() != want {
		t.Errorf("got %v\n%s", err, got.String())
	}
}

func TestRDFXMLSaysWhatItCannotHold(t *testing.T) {
	for triple, want := range map[string]string{
		`:s :p "\u0001" .`: "cannot write <http://a.example/s> as RDF/XML: XML cannot hold the character U+0001",
		`:s :123 1 .`:      "<http://a.example/123> as the name of an element",
		`:s rdf:li 1 .`:    "li> as the name of an element",
	} {
		var out strings.Builder
		err := writeTo(&out, mustRead(t, turtleHead+triple, Turtle), RDFXML, nil)
		if err == nil || !strings.Contains(err.Error(), want) || strings.Contains(out.String(), "</rdf:RDF>") {
			t.Errorf("%s: got %v", triple, err)
		}
	}
}

func BenchmarkWrite(b *testing.B) {
	quads := records(10_000)
	for _, format := range Formats() {
		b.Run(format.String(), func(b *testing.B) {
			for b.Loop() {
				if err := writeTo(io.Discard, quads, format, rdf.WellKnownPrefixes()); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(len(quads)*b.N)/b.Elapsed().Seconds(), "quads/s")
		})
	}
}
