package xmlstream

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"runtime"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding/unicode"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/readertest"
)

// outline reads each root whole, and writes it as name[attribute=value](content).
func outline(file loader.File, options loader.Options) (string, *readertest.Sink, error) {
	sink := &readertest.Sink{}
	reader, err := Open(file, options, sink)
	if err != nil {
		return "", sink, err
	}
	defer reader.Close()
	var written strings.Builder
	for range reader.Children() {
		writeOutline(&written, reader.Tree())
	}
	return written.String(), sink, reader.Err()
}

func writeOutline(written *strings.Builder, node *Node) {
	if node.IsText() {
		written.Write(node.Characters)
		return
	}
	written.WriteString(node.Name)
	for _, attribute := range node.attributes {
		fmt.Fprintf(written, "[%s=%s]", attribute.name.local, attribute.value)
	}
	written.WriteString("(")
	for child := range node.Content() {
		writeOutline(written, child)
	}
	written.WriteString(")")
}

func TestReads(t *testing.T) {
	wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(`<?xml version="1.0" encoding="UTF-8"?><a>é</a>`)
	if err != nil {
		t.Fatal(err)
	}
	for name, test := range map[string]struct{ content, want, warning string }{
		"elements":            {content: `<a x = "1" y='>'><p:b/>text<!-- <c> --><?pi <d>?></a >`, want: "a[x=1][y=>](b()text)"},
		"CDATA":               {content: `<a><![CDATA[<b>&]]]]><![CDATA[>]]></a>`, want: "a(<b>&]]>)"},
		"references":          {content: `<a x="&lt;&#65;">&amp;&#x42;&eacute;&nbsp;&#146;</a>`, want: "a[x=<A](&Bé\u00a0’)"},
		"line ends":           {content: "<a>1\r\n2\r3\n</a>", want: "a(1\n2\n3\n)"},
		"XML 1.1":             {content: `<?xml version="1.1"?><a/>`, want: "a()"},
		"joined files":        {content: "\n<?xml version='1.0'?><a/>\n\ufeff<?xml version='1.0'?><b/>\x1a", want: "a()b()"},
		"entity with markup":  {content: `<!DOCTYPE a [<!ENTITY n "N"><!-- ] --><!ENTITY e '<b x="&n;">&n;&#38;#60;</b>'>]><a>&e;!</a>`, want: "a(b[x=N](N<)!)"},
		"first declaration":   {content: `<!DOCTYPE a [<!ENTITY n "1"><!ENTITY n "2"><!ATTLIST a x CDATA ">">]><a>&n;</a>`, want: "a(1)"},
		"external entity":     {content: `<!DOCTYPE a [<!ENTITY e SYSTEM "part2.xml">]><a>1&e;&e;2</a>`, want: "a(12)", warning: `"part2.xml", which is never opened`},
		"entity from the DTD": {content: `<!DOCTYPE a SYSTEM "a.dtd"><a>&notice;</a>`, want: "a(&notice;)", warning: "&notice; is not declared"},
		"bare ampersands":     {content: `<a x="?b=1&copy=2">A & B; C &</a>`, want: "a[x=?b=1&copy=2](A & B; C &)", warning: "XML writes it &amp;"},
		"bare less-than":      {content: "<a>1 < 2 <3</a>", want: "a(1 < 2 <3)", warning: "XML writes it &lt;"},
		"undeclared entity":   {content: "<a>R&D;</a>", want: "a(R&D;)", warning: "&D; is not declared"},
		"no character":        {content: "<a>&#xD800;</a>", want: "a(\ufffd)", warning: "is not a character"},
		"control characters":  {content: "<a>\n1\x0b2<b\x01/></a>\x00", want: "a(\n1 2b())", warning: "line 2: XML does not allow control"},
		"Latin-1":             {content: "<?xml version='1.0' encoding='ISO-8859-1'?><a>\xe9\x92</a>", want: "a(é’)"},
		"Latin-2":             {content: "<?xml version='1.0' encoding='ISO-8859-2'?><a>\xb3</a>", want: "a(ł)"},
		"UTF-16":              {content: wide, want: "a(é)"},
		"not really UTF-16":   {content: `<?xml version="1.0" encoding="UTF-16"?><a>é</a>`, want: "a(é)"},
		"not really Latin-1":  {content: `<?xml version="1.0" encoding="ISO-8859-1"?><a>é</a>`, want: "a(é)", warning: "but is UTF-8"},
		"not really UTF-8":    {content: "<?xml version='1.0' encoding='UTF-8'?><a>\xe9t</a>", want: "a(ét)", warning: "Windows-1252"},
	} {
		t.Run(name, func(t *testing.T) {
			got, sink, err := outline(readertest.Bytes("in.xml", test.content), loader.Options{})
			if err != nil || got != test.want {
				t.Errorf("got %q and %v, want %q", got, err, test.want)
			}
			if test.warning == "" {
				readertest.WantMessages(t, sink.Warnings)
			} else {
				readertest.WantMessages(t, sink.Warnings, test.warning)
			}
		})
	}
}

func TestEncodingOptionOutranksDeclaration(t *testing.T) {
	file := readertest.Bytes("in.xml", "<?xml version='1.0' encoding='ISO-8859-1'?><a>\xb3</a>")
	if got, _, err := outline(file, loader.Options{Encoding: "iso-8859-2"}); got != "a(ł)" {
		t.Errorf("got %q and %v", got, err)
	}
}

func TestRefuses(t *testing.T) {
	laughs := `<!ENTITY e0 "ha">`
	for level := 1; level < 12; level++ {
		laughs += fmt.Sprintf(`<!ENTITY e%d "%s">`, level, strings.Repeat(fmt.Sprintf("&e%d;", level-1), 10))
	}
	var manyAttributes strings.Builder
	for number := range MaxAttributes + 1 {
		fmt.Fprintf(&manyAttributes, " a%d=''", number)
	}
	huge := strings.Repeat("x", 3*MaxFieldSize)
	for _, test := range []struct{ content, want string }{
		{"<a>\n<b>\n</a>", "line 3: ill-formed XML: <b> on line 2 is closed by </a>"},
		{"<a>\r<b>\rtext", "line 3: the file ends inside <b>, which starts on line 2"},
		{"<a>\n<b x='1", "line 2: the file ends inside a tag"},
		{"<a><!-- \n", "a comment that starts on line 1"},
		{"<a><![CDATA[x]]", "the file ends inside <a>"},
		{"<!DOCTYPE a [", "the file ends inside the DOCTYPE"},
		{"<a x=1/>", `expected name="value"`},
		{"<a x='1><b/></a>", "lacks its closing quote"},
		{"<a x='1' x='2'/>", "the attribute x twice"},
		{"<a/>\nWarning: timeout", "line 2: ill-formed XML: text outside the root"},
		{"<a/></a>", "closes nothing"},
		{"<?xml version='1.0' encoding='klingon'?><a>\xe9</a>", `unknown encoding "klingon"`},
		{strings.Repeat("<a>", MaxDepth+1), "deeper than the limit"},
		{"<a" + manyAttributes.String() + "/>", "limit of 256 attributes"},
		{"<a>" + huge + "</a>", "<a> holds more than the limit of 16 MiB"},
		{"<a x='" + huge + "'/>", "a tag is longer than the limit"},
		{"<a>" + strings.Repeat("<b/>", MaxFieldNodes), "parts for one field"},
		{"<!DOCTYPE a [" + laughs + "]><a>&e11;</a>", "entities expand beyond the limit"},
		{"<!DOCTYPE a [" + laughs + "]><a x='&e11;'/>", "entities expand beyond the limit"},
		{`<!DOCTYPE a [<!ENTITY e "&e;&e;">]><a>&e;</a>`, "entities expand beyond the limit"},
		{`<!DOCTYPE a [<!ENTITY e "&e;">]><a x="&e;"/>`, "entities are nested deeper"},
	} {
		_, _, err := outline(readertest.Bytes("in.xml", test.content), loader.Options{})
		if _, placed := errors.AsType[*loader.Error](err); !placed || !strings.Contains(err.Error(), test.want) {
			t.Errorf("%.40q: got %v, want %q", test.content, err, test.want)
		}
	}
}

func TestErrorFromTheFileIsKept(t *testing.T) {
	file := loader.File{Name: "in.xml.gz", Open: func() (io.ReadCloser, error) {
		content := strings.NewReader("<a/>" + strings.Repeat(" ", 10_000))
		return io.NopCloser(io.MultiReader(content, iotest.ErrReader(io.ErrUnexpectedEOF))), nil
	}}
	if _, _, err := outline(file, loader.Options{}); !errors.Is(err, io.ErrUnexpectedEOF) {
		t.Errorf("got %v", err)
	}
}

func TestMarkupAcrossTheEdgeOfTheBuffer(t *testing.T) {
	const markup = "<b x='&amp;'/>&e;<![CDATA[]]]>\r\n<!-- --><c></c>"
	for padding := firstBufferSize - 100; padding < firstBufferSize; padding++ {
		filler := strings.Repeat("x", padding)
		got, _, err := outline(readertest.Bytes("in.xml", "<!DOCTYPE a [<!ENTITY e '<d/>'>]><a>"+filler+markup+"</a>"), loader.Options{})
		if want := "a(" + filler + "b[x=&]()d()]\nc())"; err != nil || got != want {
			t.Fatalf("padding %d: got %q and %v", padding, strings.ReplaceAll(got, filler, ""), err)
		}
	}
}

func TestChildrenPassesOverWhatIsLeftUnread(t *testing.T) {
	reader, err := Skim(readertest.Bytes("in.xml", "<a xmlns='one'>\n<b><x/></b>\n<p:c xmlns:p='two'><y/><z/></p:c>\n<p:d/></a>"))
	if err != nil {
		t.Fatal(err)
	}
	var seen []string
	for range reader.Children() {
		for child := range reader.Children() {
			seen = append(seen, fmt.Sprintf("%d {%s}%s", child.Line, child.Namespace, child.Name))
			for range reader.Children() {
				break
			}
		}
	}
	if got, want := strings.Join(seen, ", "), "2 {one}b, 3 {two}c, 4 {}d"; got != want || reader.Err() != nil {
		t.Errorf("got %q and %v, want %q", got, reader.Err(), want)
	}
}

func TestMemoryDoesNotGrowWithTheFile(t *testing.T) {
	file := readertest.Bytes("in.xml", "<a>"+strings.Repeat("<b x='1'>some <i>text</i> &amp; more</b>\n", 200_000)+"</a>")
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	reader, err := Open(file, loader.Options{}, nil)
	if err != nil {
		t.Fatal(err)
	}
	count := 0
	for range reader.Children() {
		for range reader.Children() {
			reader.Tree()
			count++
		}
	}
	runtime.ReadMemStats(&after)
	if allocated := after.TotalAlloc - before.TotalAlloc; count != 200_000 || allocated > 1<<20 {
		t.Errorf("read %d elements and allocated %d bytes", count, allocated)
	}
}

// standardOutline is outline by encoding/xml. It gives "" for anything but one plain, sound document.
func standardOutline(content string) string {
	var written strings.Builder
	decoder, depth := xml.NewDecoder(strings.NewReader(content)), 0
	for {
		token, err := decoder.Token()
		switch token := token.(type) {
		case xml.StartElement:
			depth++
			written.WriteString(token.Name.Local)
			for _, attribute := range token.Attr {
				fmt.Fprintf(&written, "[%s=%s]", attribute.Name.Local, attribute.Value)
			}
			written.WriteString("(")
		case xml.EndElement:
			depth--
			written.WriteString(")")
		case xml.CharData:
			if depth > 0 {
				written.Write(token)
			}
		case xml.Directive, xml.ProcInst:
			return ""
		}
		if errors.Is(err, io.EOF) {
			return written.String()
		} else if err != nil {
			return ""
		}
	}
}

func FuzzAgreesWithEncodingXML(f *testing.F) {
	f.Add(`<a x="1" y='&lt;'><p:b/>text &amp; <![CDATA[<c>]]><!-- d --></a>`)
	f.Add(`<!DOCTYPE a [<!ENTITY e "<b>&#38;f;</b>"><!ENTITY f SYSTEM "f">%p;]><a>&e;</a>`)
	f.Fuzz(func(t *testing.T, content string) {
		got, sink, err := outline(readertest.Bytes("in.xml", content), loader.Options{})
		// The two differ on purpose over references to C1 controls, and over what is not UTF-8.
		if err != nil || len(sink.Warnings) > 0 || strings.Contains(content, "&#") {
			return
		}
		if want := standardOutline(content); want != "" && got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	})
}
