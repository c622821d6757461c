package syntax

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/isomorphism"
)

const (
	turtleHead = "@prefix : <http://a.example/> . @prefix xsd: <" + rdf.XSD + "> . @prefix rdf: <" + rdf.RDF + "> .\n"
	xmlHead    = `<rdf:RDF xmlns:rdf="` + rdf.RDF + `" xmlns="http://a.example/">`
	jsonHead   = `{"@context": {"@version": 1.1, "@vocab": "http://a.example/", "@base": "http://a.example/"}, `
)

func mustRead(tb testing.TB, document string, format Format) []rdf.Quad {
	tb.Helper()
	quads, err := ReadAll(strings.NewReader(document), format, Options{})
	if err != nil {
		tb.Fatalf("%v\nin:\n%.2000s", err, document)
	}
	return quads
}

func xmlDescription(content string) string {
	return xmlHead + `<rdf:Description rdf:about="http://a.example/s">` + content + `</rdf:Description></rdf:RDF>`
}

func encoded(t *testing.T, to encoding.Encoding, text string) string {
	t.Helper()
	result, err := to.NewEncoder().String(text)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestDocumentsMeanTheirTriG(t *testing.T) {
	const declaration = `<?xml version="1.0" encoding="%s"?>`
	accented := xmlDescription("<p>é</p>")
	for name, test := range map[string]struct {
		format         Format
		document, want string
	}{
		"Turtle with a byte-order mark": {Turtle, "\ufeff" + turtleHead + `:s :p "é" .`, `:s :p "é" .`},
		"labels like generated ones":    {Turtle, turtleHead + `[] :p _:anon1, _:anon_1 .`, `_:a :p _:b, _:c .`},
		"Latin-1":                       {RDFXML, encoded(t, charmap.ISO8859_1, fmt.Sprintf(declaration, "ISO-8859-1")+accented), `:s :p "é" .`},
		"UTF-16":                        {RDFXML, encoded(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), fmt.Sprintf(declaration, "UTF-16")+accented), `:s :p "é" .`},
		"UTF-16 without a mark":         {RDFXML, encoded(t, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), accented), `:s :p "é" .`},
		"entities": {
			RDFXML, `<!DOCTYPE r [<!ENTITY o "&a;&#111;"> <!ENTITY a 'http://a.example/'> <!ENTITY unused SYSTEM "x">]>` + xmlDescription(`<p rdf:resource="&o;"/>`),
			`:s :p :o .`,
		},
		"white space in attributes": {RDFXML, xmlDescription("<p xmlns:a='http://a.example/' a:q='1\r\n2\t3&#10;'/><r>1\r\n2</r>"), `:s :p [ :q "1 2 3\n" ] ; :r "1\n2" .`},
		"XML literal": {
			RDFXML, xmlDescription(`<p rdf:parseType="Literal" xmlns:h="urn:h"><h:b z='"' xml:lang="en" a="1"><h:i/><![CDATA[<]]></h:b><!--c--></p>`),
			`:s :p '<h:b xmlns:h="urn:h" a="1" z="&quot;" xml:lang="en"><h:i></h:i>&lt;</h:b><!--c-->'^^rdf:XMLLiteral .`,
		},
		"JSON-LD numbers": {
			JSONLD, jsonHead + `"@id": "s", "p": [9007199254740993, 2.0, 1.5, true, {"@value": 1.50, "@type": "` + rdf.XSDDecimal + `"}]}`,
			`:s :p 9007199254740993, 2, 1.5E0, true, 1.50 .`,
		},
		"JSON-LD keywords": {
			JSONLD, jsonHead + `"@id": "s", "@type": "T", "l": {"@list": [1, {"q": 2}]}, "@reverse": {"r": {"@id": "_:odd label"}},
				"j": {"@value": {"b": 1.0, "a": "<"}, "@type": "@json"}, "@included": [{"@id": "t", "p": {"@value": "x", "@language": "EN"}}]}`,
			`:s a :T ; :l (1 [ :q 2 ]) ; :j '{"a":"<","b":1}'^^rdf:JSON . [] :r :s . :t :p "x"@en .`,
		},
		"JSON-LD graphs, context last": {
			JSONLD, `{"@graph": [{"@id": "a:s", "a:p": "}\""}, {"@graph": [{"@id": "a:s", "a:p": 2}], "@id": "a:g"}, {"@graph": [{"@id": "a:s", "a:p": 3}]},
				{"@id": "a:h", "a:p": 4, "@graph": {"@id": "a:s", "a:p": 5}}], "@context": {"a": "http://a.example/"}}`,
			`:s :p '}"' . :g { :s :p 2 } [] { :s :p 3 } :h :p 4 . :h { :s :p 5 }`,
		},
		"JSON-LD with an alias for @graph": {JSONLD, `{"@context": {"all": "@graph"}, "all": [{"@id": "a:s", "a:p": 1}]}`, `<a:s> <a:p> 1 .`},
	} {
		got, err := ReadAll(iotest.OneByteReader(strings.NewReader(test.document)), test.format, Options{})
		if err != nil || !isomorphism.Equal(got, mustRead(t, turtleHead+test.want, TriG)) {
			t.Errorf("%s: got %v, %v", name, got, err)
		}
	}
}

func TestErrorsSayWhereAndWhat(t *testing.T) {
	bomb := `<!DOCTYPE r [<!ENTITY e0 "0123456789">`
	for level := 1; level < 10; level++ {
		bomb += fmt.Sprintf(`<!ENTITY e%d "%s">`, level, strings.Repeat(fmt.Sprintf("&e%d;", level-1), 10))
	}
	bomb += "]>"
	for _, test := range []struct {
		format   Format
		document string
		want     string
	}{
		{Turtle, turtleHead + ":é :p 1 :q 2 .", "line 2, column 9: expected \".\", \";\" or \",\", found \":q\"\n  :é :p 1 :q 2 .\n          ^"},
		{Turtle, turtleHead + strings.Repeat(":s :p 1 .\n", 20_000) + ":s rico:p 1 .", `line 20002, column 4: the prefix "rico:" is not declared`},
		{Turtle, turtleHead + `:s :p """never closed` + "\n\n", `line 2, column 7: expected """ to close`},
		{Turtle, turtleHead + ":s :p <a b> .", "column 9: an IRI cannot hold ' '; write it as %20"},
		{Turtle, turtleHead + ":s :p \"caf\xe9\" .", "column 11: byte 0xE9 is not UTF-8"},
		{Turtle, turtleHead + ":s :p 1", "but the document ends"},
		{Turtle, turtleHead + ":s :p " + strings.Repeat("(", 2*maxNesting), "nested deeper"},
		{Turtle, "<s> <p> 1 .", "no base IRI"},
		{NTriples, "<a:s> <a:p> <a:o> <a:g> .", `column 19: expected "."`},
		{NQuads, "<a:s> <a:p> <a:o>\n<a:s> <a:p> <a:o> .", "line 2, column 1: expected the line before"},
		{RDFXML, xmlDescription("\n <p>1</q>"), "line 2, column 6: expected </p>, found </q>"},
		{RDFXML, xmlDescription("\n <x:p/>"), `line 2, column 2: the namespace prefix "x"`},
		{RDFXML, xmlDescription("\n  stray"), "line 2, column 3: expected a property element, found text"},
		{RDFXML, xmlDescription("<p>a <b/></p>"), `parseType="Literal"`},
		{RDFXML, xmlHead, "expected </rdf:RDF>, but the document ends"},
		{RDFXML, xmlHead + strings.Repeat("<a>", 2*maxNesting), "nested deeper"},
		{RDFXML, `<?xml version="1.0" encoding="klingon"?>`, "unknown encoding"},
		{RDFXML, `<!DOCTYPE r [<!ENTITY e SYSTEM "other.txt">]>` + xmlDescription("<p>&e;</p>"), "never read"},
		{RDFXML, `<!DOCTYPE r [<!ENTITY e "&e;">]>` + xmlDescription("<p>&e;</p>"), "refers to itself"},
		{RDFXML, bomb + xmlDescription("<p>&e9;</p>"), "expands past the limit"},
		{RDFXML, bomb + xmlDescription(strings.Repeat("<p>&e4;</p>", 100)), "times the document's size"},
		{JSONLD, "{\n \"a\": 1,\n}", "line 3, column 1: not valid JSON"},
		{JSONLD, "{\"a\": \"\xe9\"}", "column 8: byte 0xE9"},
		{JSONLD, "", "not valid JSON"},
		{JSONLD, `"text"`, "expected a JSON object"},
		{JSONLD, `{"@context": "https://context.example/c"}`, "remote contexts are never fetched"},
		{JSONLD, `{"@context": {"@version": 1.1, "@import": "https://context.example/c"}, "@graph": []}`, "remote contexts are never fetched"},
		{JSONLD, "[{},\n" + `{"@id": "s", "a:p": 1}]`, "line 2, column 1: IRI <s> is not absolute"},
		{JSONLD, `{"@id": 1}`, "not valid JSON-LD"},
		{JSONLD, strings.Repeat("[", 2*maxNesting) + strings.Repeat("]", 2*maxNesting), "nested deeper"},
	} {
		_, err := ReadAll(strings.NewReader(test.document), test.format, Options{})
		if fault, ok := errors.AsType[*Error](err); !ok || !strings.Contains(fault.Error(), test.want) {
			t.Errorf("got %v\nwant %s", err, test.want)
		}
	}
}

type endless struct{}

func (endless) Read(buffer []byte) (int, error) {
	for i := range buffer {
		buffer[i] = 'a'
	}
	return len(buffer), nil
}

func TestEndlessTokenIsRefused(t *testing.T) {
	_, err := ReadAll(io.MultiReader(strings.NewReader(`<a:s> <a:p> "`), endless{}), NTriples, Options{})
	if err == nil || !strings.Contains(err.Error(), "column 13: what starts here is longer") {
		t.Errorf("got %.200v", err)
	}
}

func TestOutsideErrorsComeBackUnchanged(t *testing.T) {
	failure := errors.New("disk failure")
	for _, format := range Formats() {
		document := write(t, records(20), format)
		calls := 0
		err := Parse(strings.NewReader(document), format, Options{}, func(rdf.Quad, int) error {
			calls++
			return failure
		})
		if !errors.Is(err, failure) || calls != 1 {
			t.Errorf("%s, from the handler: %v after %d calls", format, err, calls)
		}
		for _, size := range []int{10, len(document) / 2, len(document)} {
			if _, err := ReadAll(io.MultiReader(strings.NewReader(document[:size]), iotest.ErrReader(failure)), format, Options{}); !errors.Is(err, failure) {
				t.Errorf("%s, from the source after %d bytes: %v", format, size, err)
			}
		}
	}
}

func TestLinesAndBlankPrefix(t *testing.T) {
	for format, document := range map[Format]string{
		NTriples: "#\n_:s <a:p> \"1\" .\n\n_:s <a:p> \"2\" .",
		Turtle:   "[] <a:p>\n1,\n\n2 .",
		RDFXML:   xmlHead + "<rdf:Description>\n<p>1</p>\n\n<p>2</p></rdf:Description></rdf:RDF>",
		JSONLD:   "[\n{\"a:p\": 1},\n\n{\"a:p\": 2}]",
	} {
		var lines []int
		err := Parse(strings.NewReader(document), format, Options{BlankPrefix: "file7_"}, func(quad rdf.Quad, line int) error {
			if lines = append(lines, line); !strings.HasPrefix(quad.Subject.Value, "file7_") {
				t.Errorf("%s: subject %s", format, quad.Subject)
			}
			return nil
		})
		if err != nil || !slices.Equal(lines, []int{2, 4}) {
			t.Errorf("%s: lines %v, %v", format, lines, err)
		}
	}
}

func BenchmarkParse(b *testing.B) {
	quads := records(10_000)
	for _, format := range Formats() {
		document := write(b, quads, format)
		b.Run(format.String(), func(b *testing.B) {
			for b.Loop() {
				if err := Parse(strings.NewReader(document), format, Options{}, func(rdf.Quad, int) error { return nil }); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(len(quads)*b.N)/b.Elapsed().Seconds(), "quads/s")
		})
	}
}
