package results

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/ricograph/ricograph/internal/rdf"
)

var (
	sampleVariables = []string{"record", "size"}
	sampleRows      = [][]rdf.Term{
		{rdf.IRI("http://a.example/?x=1&y"), rdf.Typed("1.50", rdf.XSDDecimal)},
		{rdf.Blank("b1"), rdf.Text("3 \"boîtes\",\r\n\t<1 m> \\", "fr-CA")},
		{{}, rdf.Typed("3", rdf.XSDDecimal)},
		{rdf.String(""), {}},
	}
	readable = []Format{JSON, XML, TSV}
)

func written(t *testing.T, format Format, result *Result) string {
	t.Helper()
	var out strings.Builder
	if err := Write(&out, format, result); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func sample() *Result { return &Result{Variables: sampleVariables, Rows: RowsOf(sampleRows)} }

func readAll(document string, format Format) (*Result, [][]rdf.Term, error) {
	result, err := Read(io.NopCloser(strings.NewReader(document)), format)
	if err != nil {
		return nil, nil, err
	}
	rows, err := Collect(result)
	return result, rows, err
}

func TestWrittenText(t *testing.T) {
	for format, want := range map[Format]string{
		CSV: "record,size\r\nhttp://a.example/?x=1&y,1.50\r\n_:b1,\"3 \"\"boîtes\"\",\r\n\t<1 m> \\\"\r\n,3\r\n,\r\n",
		TSV: "?record\t?size\n<http://a.example/?x=1&y>\t1.50\n_:b1\t" + `"3 \"boîtes\",\r\n\t<1 m> \\"@fr-ca` +
			"\n\t\"3\"^^<http://www.w3.org/2001/XMLSchema#decimal>\n\"\"\t\n",
		JSON: `{"head":{"vars":["record","size"]},"results":{"bindings":[
{"record":{"type":"uri","value":"http://a.example/?x=1&y"},"size":{"type":"literal","value":"1.50","datatype":"http://www.w3.org/2001/XMLSchema#decimal"}},
{"record":{"type":"bnode","value":"b1"},"size":{"type":"literal","value":"3 \"boîtes\",\r\n\t<1 m> \\","xml:lang":"fr-ca"}},
{"size":{"type":"literal","value":"3","datatype":"http://www.w3.org/2001/XMLSchema#decimal"}},
{"record":{"type":"literal","value":""}}
]}}
`,
	} {
		if got := written(t, format, sample()); got != want {
			t.Errorf("%s:\n%s\nwant:\n%s", format, got, want)
		}
	}
	if got := written(t, CSV, &Result{Variables: []string{"x"}, Rows: RowsOf([][]rdf.Term{{{}}})}); got != "x\r\n\"\"\r\n" {
		t.Errorf("a lone unbound field gives %q", got)
	}
}

func TestRoundTrip(t *testing.T) {
	for _, format := range readable {
		result, rows, err := readAll(written(t, format, sample()), format)
		if err != nil || !slices.Equal(result.Variables, sampleVariables) || !reflect.DeepEqual(rows, sampleRows) {
			t.Errorf("%s: %v, %v", format, rows, err)
		}
		if _, rows, err := readAll(written(t, format, &Result{Rows: RowsOf([][]rdf.Term{{}})}), format); err != nil || len(rows) != 1 {
			t.Errorf("%s, one row of no variables: %v, %v", format, rows, err)
		}
		for _, answer := range []bool{false, true} {
			result, _, err := readAll(written(t, format, &Result{Kind: Boolean, Boolean: answer}), format)
			if err != nil || result.Kind != Boolean || result.Boolean != answer {
				t.Errorf("%s, %v: %+v, %v", format, answer, result, err)
			}
		}
	}
}

func TestEveryTruncationIsAnError(t *testing.T) {
	for _, format := range readable {
		for _, result := range []*Result{sample(), {Kind: Boolean, Boolean: true}} {
			document := strings.TrimSuffix(written(t, format, result), "\n")
			for size := range len(document) {
				if format == TSV && strings.HasSuffix(document[:size], "\n") {
					continue
				}
				if _, rows, err := readAll(document[:size], format); err == nil || errors.Is(err, io.EOF) {
					t.Fatalf("%s: %q gives %v, %v", format, document[:size], rows, err)
				}
			}
		}
	}
}

func TestReadsOtherServers(t *testing.T) {
	const typed = `{"n":{"type":"typed-literal","datatype":"http://www.w3.org/2001/XMLSchema#integer","value":"7"}}`
	for name, test := range map[string]struct {
		format   Format
		document string
	}{
		"Virtuoso":        {JSON, `{"head":{"link":[],"vars":["n"]},"results":{"distinct":false,"bindings":[` + typed + `],"ordered":true}}`},
		"head last":       {JSON, `{"results":{"bindings":[` + typed + `]},"head":{"vars":["n"]}}`},
		"byte-order mark": {TSV, "\ufeff?n\r\n7\r\n"},
		"Latin-1": {XML, "<?xml version='1.0' encoding='ISO-8859-1'?><!-- \xe9 --><sparql><head><variable name='n'/><link href='x'/></head><results>" +
			`<result><binding name="n"> <literal datatype="http://www.w3.org/2001/XMLSchema#integer">7</literal> </binding></result></results></sparql>`},
	} {
		_, rows, err := readAll(test.document, test.format)
		if err != nil || !reflect.DeepEqual(rows, [][]rdf.Term{{rdf.Typed("7", rdf.XSDInteger)}}) {
			t.Errorf("%s: %v, %v", name, rows, err)
		}
	}
}

func TestRefusesFaultyDocuments(t *testing.T) {
	const head = `{"head":{"vars":["n"]},"results":{"bindings":[`
	for _, test := range []struct {
		format         Format
		document, want string
	}{
		{JSON, `{"error":"busy"}`, "neither results nor a boolean"},
		{JSON, head + `]}} Query timed out`, "does not end"},
		{JSON, head + `{"m":{"type":"uri","value":"a:b"}}]}}`, `"m" is not in the head`},
		{JSON, head + `{"n":{"type":"uri"}}]}}`, "no value"},
		{JSON, head + `{"n":{"type":"literal","value":"x","xml:lang":"en }"}}]}}`, "invalid language tag"},
		{XML, `<html><body>Sign in</body></html>`, "unexpected element <html>"},
		{XML, `<sparql><head/><results>Query timed out</results></sparql>`, "Query timed out"},
		{TSV, "?a\t?b\n1\n", "row 1: expected 2 fields"},
		{TSV, "?a\n1 2\n", "value of ?a"},
		{CSV, "a\r\n", "cannot be read"},
	} {
		if _, _, err := readAll(test.document, test.format); err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("%s gives %v; want %q", test.document, err, test.want)
		}
	}
}

// repeatedRows gives one row many times, and then its error.
type repeatedRows struct {
	left int
	err  error
}

func (r *repeatedRows) Next() ([]rdf.Term, error) {
	if r.left--; r.left < 0 {
		return nil, r.err
	}
	return sampleRows[0], nil
}

func (r *repeatedRows) Close() error { return nil }

func TestFailedRowsNeverLookComplete(t *testing.T) {
	dropped := fmt.Errorf("connection lost: %w", io.EOF)
	for _, format := range []Format{JSON, XML} {
		for _, count := range []int{1, 5000} {
			var out bytes.Buffer
			err := Write(&out, format, &Result{Variables: sampleVariables, Rows: &repeatedRows{count, dropped}})
			if !errors.Is(err, dropped) || (out.Len() == 0) != (count == 1) {
				t.Errorf("%s, %d rows: %d bytes, %v", format, count, out.Len(), err)
			}
			if _, _, err := readAll(out.String(), format); err == nil {
				t.Errorf("%s, %d rows: the output reads as complete", format, count)
			}
		}
	}
	if rows, err := Collect(&repeatedRows{1, dropped}); err == nil {
		t.Errorf("Collect took a dropped connection for the end of %v", rows)
	}
}

func TestXMLRefusesControlCharacters(t *testing.T) {
	err := Write(io.Discard, XML, &Result{Variables: []string{"x"}, Rows: RowsOf([][]rdf.Term{{rdf.String("a\x01")}})})
	if err == nil || !strings.Contains(err.Error(), "U+0001") {
		t.Errorf("got %v", err)
	}
}

func TestFormatLookUp(t *testing.T) {
	for _, format := range Formats() {
		byName, _ := FormatByName(format.String())
		byType, _ := FormatByMediaType(strings.ToUpper(format.MediaType()) + "; charset=utf-8")
		if byName != format || byType != format {
			t.Errorf("%s is found as %s and %s", format, byName, byType)
		}
	}
	if format, found := FormatByMediaType("text/html"); found {
		t.Errorf("text/html is %s", format)
	}
}

func BenchmarkWrite(b *testing.B) {
	for _, format := range Formats() {
		b.Run(format.String(), func(b *testing.B) {
			if err := Write(io.Discard, format, &Result{Variables: sampleVariables, Rows: &repeatedRows{b.N, io.EOF}}); err != nil {
				b.Fatal(err)
			}
		})
	}
}
