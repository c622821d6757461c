package ingest_test

import (
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/ricograph/ricograph/internal/ingest"
	"github.com/ricograph/ricograph/internal/testrig/suites"
)

// Columns of the corpus's SOURCES.tsv.
const (
	pathColumn    = 0
	recordsColumn = 5
)

// notCatalogues are the corpus's files that must be refused, and what the refusal says.
var notCatalogues = map[string]string{
	"ead2002/loc-malformed/": "an HTML page",
	// These are ISBDM's element and term lists, and fragments of its examples.
	"isbdm/": "not catalogue records",
}

func TestEveryCorpusFileLoadsWithItsCount(t *testing.T) {
	corpus := suites.Path(t, "corpus")
files:
	for _, row := range tableRows(t, filepath.Join(corpus, "SOURCES.tsv")) {
		name, store := row[pathColumn], newStore(t)
		// Only RDF needs a store, to count its instantiations in.
		isRDF := strings.HasPrefix(name, "rico/")
		outcome := store.try(ingest.Options{DryRun: !isRDF}, filepath.Join(corpus, name))
		for folder, refusal := range notCatalogues {
			if strings.HasPrefix(name, folder) {
				if len(outcome.Loaded) > 0 || !store.said(ingest.Refusal, refusal) {
					t.Errorf("%s: want a refusal with %q, got %v", name, refusal, store.notices)
				}
				continue files
			}
		}
		if len(outcome.Loaded) != 1 {
			t.Errorf("%s is not loaded: %v", name, store.notices)
			continue
		}
		records := outcome.Loaded[0].Records
		if isRDF {
			// SOURCES.tsv counts instantiations and finding aids too. They carry and describe the records that are held.
			records += len(store.query(`SELECT DISTINCT ?other { { ?other a rico:Instantiation } UNION { ?other a rg:FindingAid } }`))
		}
		if strings.HasPrefix(name, "table/istmina/") {
			// SOURCES.tsv counts the two rows of instructions under the header, which the load warns of and leaves out.
			records += 2
		}
		if strconv.Itoa(records) != row[recordsColumn] {
			t.Errorf("%s: %d records, want %s", name, records, row[recordsColumn])
		}
	}
}

func TestLibraryOfCongressFindingAids(t *testing.T) {
	archive, store := suites.Path(t, "corpus", "bench", "loc-findingaids.tar.gz"), newStore(t)
	outcome, records := store.load(archive), 0
	for _, source := range outcome.Loaded {
		records += source.Records
	}
	if len(outcome.Loaded) != 305 || records != 201_588 {
		t.Errorf("%d sources and %d records, want 305 and 201,588", len(outcome.Loaded), records)
	}
	metres := map[string]string{}
	for _, line := range store.report("collections", "source", "linearMetres") {
		source, length, _ := strings.Cut(line, "|")
		metres[source+".xml"] = length
	}
	expected := tableRows(t, suites.Path(t, "corpus", "bench", "linear-metres.tsv"))
	if len(expected) != 244 {
		t.Errorf("linear-metres.tsv has %d rows, want 244", len(expected))
	}
	for _, row := range expected {
		if metres[row[0]] != row[1] {
			t.Errorf("%s: %q linear metres, want %s", row[0], metres[row[0]], row[1])
		}
	}
	wantFewDoubts(t, store)
	if again := store.load(archive); len(again.Loaded) != 0 || len(again.Unchanged) != 305 {
		t.Errorf("a second load read %d sources and left %d alone", len(again.Loaded), len(again.Unchanged))
	}
}
