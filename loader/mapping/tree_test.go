package mapping_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/terms"
	"github.com/ricograph/ricograph/internal/spill"
	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/extent"
	"github.com/ricograph/ricograph/loader/mapping"
	"github.com/ricograph/ricograph/ontology"
)

const recordBase = "urn:record/s/"

var parser = extent.NewParser(ontology.Default())

type mapped struct {
	triples  []rdf.Triple
	warnings []string
	summary  mapping.Summary
}

func mapAll(t *testing.T, publicOnly bool, records ...loader.Record) mapped {
	t.Helper()
	return mapWith(t, mapping.Options{PublicOnly: publicOnly}, records...)
}

func mapWith(t *testing.T, options mapping.Options, records ...loader.Record) (out mapped) {
	t.Helper()
	options.Base, options.Source, options.Parser = "urn:", "s", parser
	options.Emit = func(triple rdf.Triple) error { out.triples = append(out.triples, triple); return nil }
	options.Warn = func(_ loader.Position, message string) { out.warnings = append(out.warnings, message) }
	for mapper := mapping.New(options); ; mapper, out = mapper.Again(), (mapped{}) {
		for _, record := range records {
			if err := mapper.Record(&record); err != nil {
				t.Fatal(err)
			}
		}
		var err error
		if out.summary, err = mapper.Finish(); err == nil {
			return out
		} else if !errors.Is(err, mapping.ErrReadAgain) {
			t.Fatal(err)
		}
	}
}

// pairs lists a property's uses as "subject<object", sorted.
func (m mapped) pairs(predicate rdf.Term) string {
	var pairs []string
	for _, triple := range m.triples {
		if triple.Predicate == predicate {
			pairs = append(pairs, strings.ReplaceAll(triple.Subject.Value+"<"+triple.Object.Value, recordBase, ""))
		}
	}
	slices.Sort(pairs)
	return strings.Join(slices.Compact(pairs), " ")
}

// outline reads "id", "id<parent" and "file:id<parent".
func outline(text string) (records []loader.Record) {
	for _, entry := range strings.Fields(text) {
		var record loader.Record
		if file, rest, named := strings.Cut(entry, ":"); named {
			record.Position.File, entry = file, rest
		}
		record.ID, record.Parent, _ = strings.Cut(entry, "<")
		records = append(records, record)
	}
	return records
}

func TestHierarchy(t *testing.T) {
	for _, test := range []struct{ name, records, links, warning string }{
		{"a parent that comes later", "c<b b<a a", "b<a c<b", ""},
		{"a missing parent", "a<gone b<gone c<a", "c<a", `parent "gone" is not in this source`},
		{"a cycle", "a<b b<a c<b", "b<a c<b", "cycle"},
		{"its own parent", "a<a", "", "cycle"},
		{"a repeated id", "a b<a b<a", "b<a b~2<a", `"b" is used twice`},
		{"a parent in another file", "y:b<a x:a", "b<a", ""},
		{"files that number alike", "x:1 x:2<1 y:1 y:2<1", "2<1 2~2<1~2", ""},
		{"no parent from a file that numbers alike", "x:1 x:2 y:1<2", "", `parent "2" is not in this source`},
	} {
		records := outline(test.records)
		got := mapAll(t, false, records...)
		if links := got.pairs(terms.IsDirectlyIncludedIn); links != test.links || got.summary.Records != len(records) {
			t.Errorf("%s: %d records linked as %q, want %d as %q", test.name, got.summary.Records, links, len(records), test.links)
		}
		if len(got.warnings) != min(1, len(test.warning)) || !strings.Contains(fmt.Sprint(got.warnings), test.warning) {
			t.Errorf("%s: got the warnings %q, want %q", test.name, got.warnings, test.warning)
		}
	}
}

func TestOrderOfArrivalLeavesTheTreeAlone(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	records := []loader.Record{{ID: "0"}}
	for i := 1; i < 500; i++ {
		records = append(records, loader.Record{ID: fmt.Sprint(i), Parent: fmt.Sprint(random.IntN(i))})
	}
	want := mapAll(t, false, records...).pairs(terms.IsDirectlyIncludedIn)
	random.Shuffle(len(records), func(i, j int) { records[i], records[j] = records[j], records[i] })
	if got := mapAll(t, false, records...).pairs(terms.IsDirectlyIncludedIn); got != want || strings.Count(got, "<") != 499 {
		t.Errorf("shuffled records gave %q, want %q", got, want)
	}
}

func TestTriplesOutliveTheScratchFiles(t *testing.T) {
	records := outline("a b<a c<b d<a")
	records[0].Title, records[0].Holder, records[0].Copies = "Harbour papers", "Kestrel Bay Archives", []loader.Copy{{Location: "Vault"}}
	records[0].Extents, records[1].Gone = []loader.Statement{{Text: "2 m of maps"}}, "destroyed"
	records = append(records, loader.Record{ID: "a", Language: "fr", Title: "Papiers", Role: loader.Translation})
	want := mapAll(t, false, records...)
	defer spill.SetLimits(spill.Limits{Small: 1, Run: 1000})()
	if got := mapAll(t, false, records...); !slices.Equal(got.triples, want.triples) || len(got.summary.Collections) == 0 ||
		!slices.Equal(got.summary.Collections, want.summary.Collections) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestSiblingsAreLinkedInTheOrderOfTheirRanks(t *testing.T) {
	records := outline("a b<a c<a d<a e<a")
	records[1].Rank, records[2].Rank, records[3].Rank, records[4].Rank, records[4].Internal = 9, 1, 4, 5, true
	if got := mapAll(t, true, records...).pairs(terms.DirectlyPrecedesInSequence); got != "c<d d<b" {
		t.Errorf("got %q", got)
	}
}

func TestATranslationRestatesWhereverItComes(t *testing.T) {
	original := loader.Record{ID: "a", Language: "en", Title: "Letters", Extents: []loader.Statement{{Text: "1.5 m"}}}
	french := loader.Record{ID: "a", Language: "fr", Title: "Lettres", Role: loader.Translation, Extents: []loader.Statement{{Text: "1,5 m"}}}
	for _, records := range [][]loader.Record{{original, french}, {french, original}} {
		got := mapAll(t, false, records...)
		restated, titles := got.pairs(terms.Restated), got.pairs(terms.Title)
		if got.summary.Records != 1 || restated != "urn:extent/s/a/2<true" || titles != "a<Letters a<Lettres" {
			t.Errorf("%d records, restated %q, titles %q", got.summary.Records, restated, titles)
		}
	}
}

func TestInternalRecordsAreMarkedOrLeftOutWithAllBeneathThem(t *testing.T) {
	records := outline("c<b a b<a d<a")
	records[2].Internal = true
	if marked := mapAll(t, false, records...).pairs(terms.Internal); marked != "b<true c<true" {
		t.Errorf("marked %q", marked)
	}
	public := mapAll(t, true, records...)
	if links := public.pairs(terms.DirectlyIncludes); links != "a<d" || public.summary.Withheld != 2 || public.summary.Records != 2 {
		t.Errorf("links %q, summary %+v", links, public.summary)
	}
}
