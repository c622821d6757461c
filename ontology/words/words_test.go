package words

import (
	"io/fs"
	"slices"
	"strings"
	"testing"
)

func TestEveryLineIsARowOrAComment(t *testing.T) {
	names, err := fs.Glob(files, "*.tsv")
	if err != nil || len(names) == 0 {
		t.Fatalf("files: %v, %v", names, err)
	}
	for _, name := range names {
		if strings.Count(name, ".") != 1 {
			t.Errorf("%s: a language has one file, named by its code", name)
		}
		content, err := files.ReadFile(name)
		if err != nil {
			t.Fatal(err)
		}
		for i, line := range strings.Split(string(content), "\n") {
			cells := strings.Split(line, "\t")
			if line != "" && line[0] != '#' && (len(cells) != 3 || cells[0] == "" || slices.Contains(strings.Split(cells[2], "|"), "")) {
				t.Errorf("%s: line %d: want a list, a meaning and spellings, got %q", name, i+1, line)
			}
		}
	}
}

func TestLookupIgnoresCaseAccentsAndPunctuation(t *testing.T) {
	level := Lookup("level")
	for written, want := range map[string]string{"SOUS-SÉRIE": "set Subseries", "Pièce": "item Item", "shelf": "", "": "", "-": ""} {
		if got := level(written); got != want {
			t.Errorf("%q means %q, want %q", written, got, want)
		}
	}
}

// A spelling with two meanings would get whichever language is read last.
func TestASpellingHasOneMeaning(t *testing.T) {
	for _, list := range []string{"level", "status", "role", "relation"} {
		meaningOf := Lookup(list)
		for _, row := range List(list) {
			for _, spelling := range row.Spellings {
				if got := meaningOf(spelling); got != row.Meaning {
					t.Errorf("%s: %q means both %q and %q", list, spelling, row.Meaning, got)
				}
			}
		}
	}
}
