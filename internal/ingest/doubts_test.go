package ingest_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/ricograph/ricograph/internal/ingest"
	"github.com/ricograph/ricograph/internal/testrig/suites"
)

// doubted counts the top-level sets of records in a store, and lists the doubts at or beneath them.
func (s *testStore) doubted() (collections int, touched map[string]bool, questions []string) {
	const top = `FILTER NOT EXISTS { ?top rico:isDirectlyIncludedIn|rico:isDirectConstituentOf ?above }`
	touched = map[string]bool{}
	for _, line := range s.query(`SELECT ?top ?statement ?question { ?doubt a rg:Doubt ; rg:about ?record ; rg:statement ?statement ; rg:question ?question .
		?record (rico:isDirectlyIncludedIn|rico:isDirectConstituentOf)* ?top . ` + top + ` }`) {
		collection, _, _ := strings.Cut(line, "|")
		touched[collection], questions = true, append(questions, line)
	}
	return len(s.query(`SELECT ?top { ?top a rico:RecordSet ` + top + ` }`)), touched, questions
}

// wantFewDoubts holds a well-kept catalogue to few false alarms. With -v it prints every doubt.
func wantFewDoubts(t *testing.T, store *testStore) {
	t.Helper()
	collections, touched, questions := store.doubted()
	t.Logf("doubts touch %d of %d collections:\n%s", len(touched), collections, strings.Join(questions, "\n"))
	if collections == 0 || 20*len(touched) > collections {
		t.Error("want at most one in twenty")
	}
}

func TestFewDoubtsInTheCorpus(t *testing.T) {
	corpus, store := suites.Path(t, "corpus"), newStore(t)
	folders, err := filepath.Glob(filepath.Join(corpus, "*", "*"))
	check(t, err)
	for _, folder := range folders {
		if filepath.Base(filepath.Dir(folder)) != "bench" {
			store.try(ingest.Options{}, folder)
		}
	}
	wantFewDoubts(t, store)
}
