package rows

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/readertest"
)

// outline gives each row as its number and its cells.
func outline(content string) (string, error) {
	book, err := Open(readertest.Bytes("f", content), loader.Options{}, func(first []Row) int {
		if len(first) == 0 {
			return 0
		}
		return len(first[0].Cells)
	})
	if err != nil {
		return "", err
	}
	var all []string
	for row, err := range book.Sheets[0].Rows(nil) {
		if err != nil {
			return "", err
		}
		all = append(all, fmt.Sprint(row.Number, ":", strings.Join(row.Cells, "¦")))
	}
	return strings.Join(all, " "), nil
}

func TestSplitting(t *testing.T) {
	for content, want := range map[string]string{
		"a,b\r\n\r\n,\r\nc,d":              "1:a¦b 4:c¦d",
		"a;b\rc;\"d\re\"\rf;g\r":           "1:a¦b 2:c¦d\ne 3:f¦g",
		"sep=;\na,x,y;b\n":                 "1:a,x,y¦b",
		"a, \"b,\"\"c\"\"\" ,d\n\x1a":      `1:a¦b,"c"¦d`,
		"a,b\n\"Titanic\" papers,12\"\n":   `1:a¦b 2:"Titanic" papers¦12"`,
		"a,b\n\"say \\\"hi\\\" now\",c\n":  `1:a¦b 2:say \"hi\" now¦c`,
		"a\tb\n\"Open\tx\ny\t12\"\n":       `1:a¦b 2:"Open¦x 3:y¦12"`,
		"a\tb\n\"x, y\"\t\"two\nlines\"\n": "1:a¦b 2:x, y¦two\nlines",
	} {
		if got, err := outline(content); got != want || err != nil {
			t.Errorf("%q: got %q, %v; want %q", content, got, err, want)
		}
	}
}

func TestFaults(t *testing.T) {
	for content, want := range map[string]string{
		"a,b\n\nc,\"d\ne,f\n":                          "f: row 3: the quote that opens cell 2 is never closed",
		"a,b\n\"c,d\n\"e\",f\n":                        "f: row 2: the quote that opens cell 1 is not closed before other text",
		"a\tb\nc\t\"cut sho":                           "f: row 2: the quote that opens cell 2 is never closed",
		"a,b\nc,d\x00\n":                               "f: row 2: a zero byte",
		"é,\"b\nb\"\nc,\xe9 \n":                        "f: row 2: mixed encodings",
		"a,b\nc," + strings.Repeat("x", MaxCellSize+1): "f: row 2: cell 2 is over the limit of 4 MB",
		"a,b\n" + strings.Repeat(",", MaxColumns+1):    "f: row 2: more than 16384 cells",
	} {
		if _, err := outline(content); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%.30q: got %v, want %s", content, err, want)
		}
	}
}

func TestReadsWhatEncodingCSVWrites(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		cell := rapid.StringMatching(`[a"é,][a"é,; \n]{0,6}[a",]`)
		want := rapid.SliceOfN(rapid.SliceOfN(cell, 1, 4), 1, 5).Draw(t, "rows")
		var content bytes.Buffer
		if err := csv.NewWriter(&content).WriteAll(want); err != nil {
			t.Fatal(err)
		}
		var got [][]string
		for row, err := range (dialect{separator: ','}).split(&content, "f") {
			if err != nil {
				t.Fatal(err)
			}
			got = append(got, row.Cells)
		}
		if !slices.EqualFunc(got, want, slices.Equal) {
			t.Fatalf("got %q", got)
		}
	})
}

func TestPlainFormat(t *testing.T) {
	for code, want := range map[string]string{
		`[$-409]d\ mmm\ yy;@`: "yyyy-mm-dd", "mmm-yyyy": "yyyy-mm", "yyyy": "yyyy", "[h]:mm:ss": "[h]:mm:ss", "0000": "0000",
		"#,##0.0": "", `[Red]0.00`: "", `0.0" linear yds"`: `0.0#######" linear yds"`, `0\ \m`: `0.0#######" m"`,
	} {
		if got := plainFormat(code); got != want {
			t.Errorf("plainFormat(%q) = %q, want %q", code, got, want)
		}
	}
}
