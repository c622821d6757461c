package extent

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/ricograph/ricograph/ontology"
	"github.com/ricograph/ricograph/ontology/words"
)

// A misspelt meaning in a language's file would otherwise be passed over in silence.
func TestEveryWordHasAKnownMeaning(t *testing.T) {
	named := map[string]bool{}
	name := func(iri string) string { return iri[strings.LastIndexAny(iri, "/#")+1:] }
	for _, extentType := range ontology.Default().Types() {
		named["extent-type "+name(extentType.IRI)] = true
	}
	for _, unit := range ontology.Default().Units() {
		named["extent-unit "+name(unit.IRI)] = true
	}
	for role := range rolesByName {
		named["extent-word "+string(role)] = true
	}
	for role := range strings.FieldsSeq("plural plural-mark adjective-ending habit") {
		named["extent-word "+role] = true
	}
	for hint := range hintsByName {
		named["extent-hint "+hint] = true
	}
	for list := range strings.FieldsSeq("extent-type extent-unit extent-word extent-hint") {
		for _, row := range words.List(list) {
			meaning, value, _ := strings.Cut(row.Meaning, " ")
			if !named[list+" "+meaning] || meaning == "linear-unit" && !named["extent-unit "+value] {
				t.Errorf("%s: %s has no meaning %q", row.Language, list, row.Meaning)
			}
		}
	}
	if count := len(defaultParser.lexicon.habits.codes); count > mostLanguages {
		t.Errorf("%d languages, want at most %d", count, mostLanguages)
	}
}

func TestTheManualHasTheEvidenceForALength(t *testing.T) {
	manual, err := os.ReadFile("../../docs/extents.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range isShelfLength.clues {
		if want := c.says + strings.Replace(fmt.Sprintf(" (%+d)", c.weight), "-", "−", 1); !strings.Contains(string(manual), want) {
			t.Errorf("docs/extents.md lacks %q", want)
		}
	}
}
