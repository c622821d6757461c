package ingest_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/ricograph/ricograph/internal/ingest"
	"github.com/ricograph/ricograph/internal/rdf/syntax"
	"github.com/ricograph/ricograph/loader"
)

// rule is a file of testdata/rules, with its inputs saved where a load can read them.
type rule struct {
	inputs     []string
	has, lacks string
}

func readRules(t *testing.T) []rule {
	t.Helper()
	paths, err := filepath.Glob("../../testdata/rules/*.txtar")
	check(t, err)
	rules := make([]rule, len(paths))
	for i, path := range paths {
		archive, err := txtar.ParseFile(path)
		check(t, err)
		for _, file := range archive.Files {
			switch file.Name {
			case "has":
				rules[i].has = string(file.Data)
			case "lacks":
				rules[i].lacks = string(file.Data)
			default:
				name := strings.TrimSuffix(filepath.Base(path), "txtar") + file.Name
				rules[i].inputs = append(rules[i].inputs, writeFile(t, name, file.Data))
			}
		}
		if rules[i].has == "" || len(rules[i].inputs) == 0 {
			t.Fatalf("%s needs an input and what its graph has", path)
		}
	}
	return rules
}

func TestEachMappingRuleHoldsInEachOfItsFormats(t *testing.T) {
	for _, rule := range readRules(t) {
		for _, input := range rule.inputs {
			t.Run(filepath.Base(input), func(t *testing.T) {
				store := newStore(t)
				store.try(ingest.Options{Reading: loader.Options{Language: "en"}}, input)
				holds := func(pattern string) bool { return len(store.query("SELECT (1 AS ?found) { "+pattern+" }")) > 0 }
				if !holds(rule.has) {
					t.Errorf("the graph lacks\n%s", rule.has)
				}
				for pattern := range strings.Lines(rule.lacks) {
					if holds(pattern) {
						t.Errorf("the graph has %s", pattern)
					}
				}
				if t.Failed() {
					t.Logf("%v\n%s", store.notices, store.export(syntax.Turtle))
				}
			})
		}
	}
}
