package ontology

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

func writeTerms(t *testing.T, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "terms.csv")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func withTerms(t *testing.T, content string) *Vocabulary {
	t.Helper()
	v, err := WithFile(writeTerms(t, content))
	if err != nil {
		t.Fatal(err)
	}
	return v
}

func labelled(t *testing.T, v *Vocabulary, label string) *ExtentType {
	t.Helper()
	i := slices.IndexFunc(v.Types(), func(extentType *ExtentType) bool { return extentType.Label.Text == label })
	if i < 0 {
		t.Fatalf("no type is labelled %q", label)
	}
	return v.Types()[i]
}

func TestFileAsSpreadsheetsSaveIt(t *testing.T) {
	const tabs = "term\tbroader\tmetres\nBoîtes Cauchard\tBoxes\t0.1\n"
	utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(tabs)
	if err != nil {
		t.Fatal(err)
	}
	for name, content := range map[string]string{
		"commas":           "term,broader,metres\nBoîtes Cauchard,Boxes,0.1\n",
		"tabs":             tabs,
		"UTF-16":           utf16,
		"byte order mark":  "\ufeffTerm,Broader term,Meters\r\nBoîtes Cauchard,box,0.1\r\n,,\r\n",
		"Windows-1252":     "term;broader;metres\rBo\xeetes Cauchard;Bo\xeetes;0,1",
		"comment and note": "# Ours, since 1990\nnote,metres,term,broader\n\"blue, mostly\",.1, Boîtes Cauchard ,Boxes\n",
	} {
		t.Run(name, func(t *testing.T) {
			got := labelled(t, withTerms(t, content), "Boîtes Cauchard")
			if got.IRI != localPrefix+"boites-cauchard" || got.Broader.Label.Text != "Boxes" || got.MetresEach.String() != "0.1" || got.Form != containerForm {
				t.Errorf("got %+v", got)
			}
		})
	}
}

func TestRowsComeInAnyOrder(t *testing.T) {
	v := withTerms(t, "term,broader,metres\nSmall totes,Totes,\nTotes,,0.4\n")
	if small := labelled(t, v, "Small totes"); small.Broader != labelled(t, v, "Totes") || small.Form != containerForm {
		t.Errorf("got %+v", small)
	}
}

func TestFileChangesOnlyItsOwnVocabulary(t *testing.T) {
	v := withTerms(t, "term,metres\nBoxes,0.18\nGlobes,0.5\n")
	if got := labelled(t, v, "Boxes").MetresEach.String(); got != "0.18" {
		t.Errorf("a box is %s m, want 0.18", got)
	}
	if got := labelled(t, Default(), "Boxes").MetresEach.String(); got != "0.127" {
		t.Errorf("a built-in box is now %s m", got)
	}
	if got := labelled(t, v, "Globes").Form; got != "" {
		t.Errorf("metres made a globe a %s, so that its diameter would be shelf length", got)
	}
	if len(v.Types()) != len(Default().Types()) {
		t.Error("a built-in term was added again")
	}
}

func TestDigestFollowsContent(t *testing.T) {
	digest := func(metres string) string { return withTerms(t, "term,metres\nBoxes,"+metres+"\n").Digest() }
	first, same, other := digest("0.1"), digest("0.1"), digest("0.2")
	if first != same || first == other || first == Default().Digest() {
		t.Errorf("digests %s, %s and %s; built in %s", first, same, other, Default().Digest())
	}
}

func TestFileErrors(t *testing.T) {
	const head = "term,spellings,broader,metres,language\n"
	for content, want := range map[string]string{
		"":                                 "line 1: the file is empty",
		"PK\x03\x04":                       "this is a workbook",
		"Hollinger,0.127\n":                `line 1: unknown heading "Hollinger"`,
		"# ours\nspellings,metres\n":       "line 2: no column is headed term",
		"term,metres,meters\n":             "line 1: two columns give the metres",
		"term,metres\nTotes,0,4\n":         `line 2: "4" is under no heading`,
		head + "\n\"Totes,,,0.4\nBins\n":   `line 3: extraneous or missing " in quoted-field`,
		head + ",tote\n":                   "line 2: the term column needs a name",
		head + "Totes,5 tote\n":            `line 2: spelling "5 tote" must begin with a letter`,
		head + "Totes,bin\nBins\n":         `line 3: "Bins" is already a spelling of Totes`,
		head + "Totes,,Crats\n":            `line 2: broader term "Crats" is neither built in nor in this file`,
		head + "Totes,,Bins\nBins,,Totes":  `line 3: "Totes" cannot be broader than "Bins"`,
		head + "Totes,,Linear feet\n":      "line 2: a unit of measurement cannot have or be a broader term",
		head + "Totes,,,40 cm\n":           `line 2: metres "40 cm" is not a number`,
		head + "Totes,,,-1\n":              `line 2: metres "-1" is not a number`,
		head + "Totes,,,NaN\n":             `line 2: metres "NaN" is not a number`,
		head + "Gigabytes,,,1\n":           "line 2: Gigabytes cannot have an estimate in metres",
		head + "Boxes,,,0.1\nbox,,,0.2\n":  "line 3: line 2 already gives Boxes other metres",
		head + "Totes,,,,plain English!\n": `line 2: language "plain English!" is not a code`,
	} {
		path := writeTerms(t, content)
		if _, err := WithFile(path); err == nil || !strings.HasPrefix(err.Error(), path+": "+want) {
			t.Errorf("%q: got %v, want the path and %s", content, err, want)
		}
	}
}

func TestMissingFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "none.csv")
	if _, err := WithFile(path); !errors.Is(err, fs.ErrNotExist) || !strings.Contains(err.Error(), path) {
		t.Errorf("got %v", err)
	}
}
