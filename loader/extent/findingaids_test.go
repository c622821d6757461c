package extent

import (
	"archive/tar"
	"compress/gzip"
	"encoding/xml"
	"errors"
	"io"
	"os"
	"path"
	"testing"

	"golang.org/x/net/html/charset"

	"github.com/ricograph/ricograph/internal/testrig/suites"
	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/ontology"
)

func TestShelfLengthsOfFindingAids(t *testing.T) {
	expected := map[string]string{}
	for _, row := range readTable(t, suites.Path(t, "corpus", "bench", "linear-metres.tsv"), 2) {
		expected[row.cells[0]] = row.cells[1]
	}
	file, err := os.Open(suites.Path(t, "corpus", "bench", "loc-findingaids.tar.gz"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	unzipped, err := gzip.NewReader(file)
	if err != nil {
		t.Fatal(err)
	}
	for archive := tar.NewReader(unzipped); ; {
		header, err := archive.Next()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			t.Fatal(err)
		}
		name := path.Base(header.Name)
		if want, listed := expected[name]; listed {
			statements := topExtents(t, archive)
			if got := totalOf(defaultParser.Read(statements, Context{Language: "en"}), inFamily(ontology.ShelfLength)); got != want {
				t.Errorf("%s: %v is %s m, want %s", name, statements, got, want)
			}
			delete(expected, name)
		}
	}
	if len(expected) > 0 {
		t.Errorf("not in the archive: %v", expected)
	}
}

// topExtents returns the extent elements of a finding aid's first did.
func topExtents(t *testing.T, findingAid io.Reader) []loader.Statement {
	t.Helper()
	decoder := xml.NewDecoder(findingAid)
	decoder.Strict, decoder.CharsetReader = false, charset.NewReaderLabel
	var statements []loader.Statement
	for {
		next, err := decoder.Token()
		if err != nil {
			t.Fatal(err)
		}
		if end, ok := next.(xml.EndElement); ok && end.Name.Local == "did" {
			return statements
		}
		if start, ok := next.(xml.StartElement); ok && start.Name.Local == "extent" {
			var text string
			if err := decoder.DecodeElement(&text, &start); err != nil {
				t.Fatal(err)
			}
			statements = append(statements, loader.Statement{Text: text})
		}
	}
}
