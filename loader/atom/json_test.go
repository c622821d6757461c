package atom_test

import (
	"fmt"
	"testing"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/atom"
	"github.com/ricograph/ricograph/loader/internal/readertest"
)

func TestJSON(t *testing.T) {
	sink := readertest.Read(t, atom.JSON, readertest.Fixture("atom.json"))
	readertest.WantRecord(t, sink.Records[0], &loader.Record{
		ID: "CA EST F7", Scope: "atom-json", Level: "Fonds", Title: "Saltmarsh Drainage Board fonds",
		Identifiers: []string{"CA EST F7"}, Holder: "Estuary Archives",
		Dates:           []loader.Date{{Text: "1871-1960", Begin: "1871-00-00", End: "1960-00-00"}},
		Extents:         []loader.Statement{{Text: "1.2 m of textual records"}},
		Creators:        []loader.Agent{{Name: "Saltmarsh Drainage Board"}},
		ScopeAndContent: []string{"Rate books and plans of the dykes at Anse-à-Gilles."},
		Subjects:        []string{"Drainage"}, Places: []string{"Anse-à-Gilles"}, Languages: []string{"English"},
		AccessConditions: []string{"Open."}, Statuses: []string{"Published"},
	})
	if child := sink.Records[1]; child.Parent != "CA EST F7" || child.Statuses[0] != "Draft" || child.Position.Number != 17 {
		t.Errorf("got %+v, want a draft in the fonds, on line 17", child)
	}
}

func described(title, code, parent string) string {
	return fmt.Sprintf(`{"title": %q, "reference_code": %q, "parent": %q, "extent_and_medium": "1 m"}`+"\n", title, code, parent)
}

func TestJSONParents(t *testing.T) {
	for name, test := range map[string]struct{ content, want string }{
		"by title":    {described("B", "", "moulin-dete") + described("Moulin d'été", "", ""), "record-1<record-2 record-2"},
		"by code":     {described("A", "CA-F1", "") + described("B", "x", "ca-f1"), "CA-F1 x<CA-F1"},
		"by key":      {`{"s": ` + described("A", "F1", "") + `, "t": ` + described("B", "x", "s") + "}", "F1 x<F1"},
		"by slug":     {`{"slug": "s", "title": "A", "extent_and_medium": "2 m"}` + described("B", "x", "s"), "s x<s"},
		"by nesting":  {`{"children": [` + described("B", "x", "") + `], "slug": "s", "extent_and_medium": "2 m"}`, "x<s s"},
		"missing":     {described("B", "x", "gone"), "x<slug:gone"},
		"ancestor":    {described("A", "F1", "") + described("C", "F1-2-3", "gone"), "F1 F1-2-3<F1"},
		"same code":   {described("A", "F1", "") + described("B", "F1", "a"), "F1 F1#2<F1"},
		"saved twice": {described("A", "F1", "") + described("A", "F1", ""), "F1"},
		"repeated title": {
			described("Letters", "F1-1", "") + described("Letters", "F2-1", "") + described("C", "F2-1-1", "letters") + described("D", "F1-1-1", "letters-2"),
			"F1-1 F2-1 F2-1-1<F2-1 F1-1-1<F1-1",
		},
	} {
		if got := readertest.Read(t, atom.JSON, readertest.Bytes("f.json", test.content)).Outline(); got != test.want {
			t.Errorf("%s: got %s, want %s", name, got, test.want)
		}
	}
}

func TestJSONParentByFileName(t *testing.T) {
	sink := readertest.Read(t, atom.JSON,
		readertest.Bytes("d/child.json", described("B", "x", "old-name")), readertest.Bytes("d/old-name.json", described("A", "F1", "")))
	if got := sink.Outline(); got != "x<F1 F1" {
		t.Errorf("got %s", got)
	}
}

func TestJSONListOfResults(t *testing.T) {
	file := readertest.Bytes("f.json", `{"total": 1, "results": [{"slug": "a", "title": "A", "level_of_description": "Fonds"}]}`)
	readertest.WantMessages(t, readertest.Read(t, atom.JSON, file).Warnings, "no description has extent_and_medium")
}
