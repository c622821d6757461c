package syntax

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ricograph/ricograph/internal/testrig/suites"
)

func TestDetect(t *testing.T) {
	for _, test := range []struct{ head, name, want string }{
		{"# note\n" + turtleHead, "a.ttl", "turtle"},
		{turtleHead, "-", "trig"},
		{turtleHead + ":g { :s :p 1 }\n", "a.ttl", "trig"},
		{turtleHead + ":s :p oops .\n:s :p 1 .\n", "a.ttl", "turtle"},
		{"@prefix broken\n", "a.ttl", "turtle"},
		{"PREFIX a: <http://a.example/>\na:s a:p 1 .", "a.rdf", "trig"},
		{"<a:s> <a:p> <a:o> .\n", "a.nt", "ntriples"},
		{"<a:s> <a:p> <a:o> <a:g> .\n", "a.nt", "nquads"},
		{"", "a.nq", "nquads"},
		{xmlHead, "a.xml", "rdfxml"},
		{`<T xmlns="a:" xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#" r:about="">`, "", "rdfxml"},
		{`[{"@id": "a:s", "http://a.example/p": [`, "a.json", "jsonld"},
		{`{"name": "x", "@context": {`, "a.json", "jsonld"},
		{`{"@id": "a:s"}`, "a.jsonld", "jsonld"},

		{"", "a.txt", ""},
		{"# Notes\n", "a.md", ""},
		{"(1)", "a.txt", ""},
		{"(1) Letters.\n", "a.txt", ""},
		{"Base camp diaries, 1953.\n", "a.txt", ""},
		{"prefix,title\nA,Letters\n", "a.csv", ""},
		{"\"id\",\"title\"\n", "a.ttl", ""},
		{"<ead><eadheader><eadid>1</eadid>", "a.rdf", ""},
		{`<mods xmlns="a:"><extension>` + xmlHead, "a.xml", ""},
		{`{"@id": "1", "@type": "box", "link": "http://a.example/"}`, "a.json", ""},
		{`{"note": {"@context": 1}}`, "a.json", ""},
		{"[]", "a.json", ""},
		{"{}", "a.json", ""},
	} {
		got := ""
		if format, found := Detect([]byte(test.head), test.name); found {
			got = format.String()
		}
		if got != test.want {
			t.Errorf("Detect(%q, %q) = %q, want %q", test.head, test.name, got, test.want)
		}
	}
}

func TestDetectWhereverTheHeadIsCut(t *testing.T) {
	quads := append(records(2), mustRead(t, awkward, TriG)...)
	for _, format := range Formats() {
		document := write(t, quads, format)
		for size := 1024; size < len(document); size += 7 {
			if got, found := Detect([]byte(document[:size]), "a"+format.Extension()); !found || got != format {
				t.Fatalf("%s cut after %q: %s, %v", format, document[size-40:size], got, found)
			}
		}
	}
}

func TestDetectLeavesCataloguesAlone(t *testing.T) {
	err := filepath.WalkDir(suites.Path(t, "corpus"), func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		content, err := os.ReadFile(path)
		head := content[:min(len(content), 8192)]
		_, isNamed := FormatByFileName(path)
		if format, found := Detect(head, ""); found != isNamed && !strings.Contains(string(head), "<rdf:") {
			t.Errorf("%s: %s, %v", path, format, found)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}

func TestFormatLookUp(t *testing.T) {
	for _, format := range Formats() {
		byName, _ := FormatByName(format.String())
		byType, _ := FormatByMediaType(format.MediaType() + "; charset=utf-8")
		byFile, _ := FormatByFileName("A" + strings.ToUpper(format.Extension()))
		if byName != format || byType != format || byFile != format {
			t.Errorf("%s is found as %s, %s and %s", format, byName, byType, byFile)
		}
	}
}
