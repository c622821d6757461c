package ontology

import (
	"regexp"
	"strings"
	"testing"

	"github.com/ricograph/ricograph/internal/rdf"
)

func TestBuiltInTypesAreDistinct(t *testing.T) {
	seen := map[string]string{}
	name := regexp.MustCompile(`^[a-z]+(-[a-z]+)*$`)
	for _, extentType := range Default().Types() {
		if !name.MatchString(strings.TrimPrefix(extentType.IRI, rdf.ExtentTypes)) {
			t.Errorf("%s does not end in lower-case words", extentType.IRI)
		}
		if extentType.Label.Language != "en" {
			t.Errorf("%s has no English label", extentType.IRI)
		}
		for _, key := range []string{extentType.IRI, extentType.Label.Text} {
			if other, taken := seen[key]; taken {
				t.Errorf("%s and %s share %s", other, extentType.IRI, key)
			}
			seen[key] = extentType.IRI
		}
	}
}

func TestBuiltInSpellingsAreExpanded(t *testing.T) {
	for _, spelling := range Default().Spellings() {
		if spelling.Text == "" || spelling.Text != strings.TrimSpace(spelling.Text) || strings.ContainsAny(spelling.Text, "(),") {
			t.Errorf("spelling %q is malformed", spelling.Text)
		}
	}
}

func TestBuiltInUnitsAreComplete(t *testing.T) {
	for _, unit := range Default().Units() {
		if unit.Family <= Count || unit.Factor == nil || unit.Factor.Sign() <= 0 || unit.Type == nil || unit.Type.Form != unitForm {
			t.Errorf("%s lacks a family, factor or type", unit.IRI)
		}
	}
}

func BenchmarkBuiltIn(b *testing.B) {
	for b.Loop() {
		builtIn()
	}
}
