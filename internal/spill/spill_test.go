package spill

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
)

// spilling returns an area that puts all but the smallest arrays in files.
func spilling(t *testing.T) *Area {
	t.Cleanup(SetLimits(Limits{Small: 4096, Run: 1000}))
	area := &Area{Folder: t.TempDir()}
	t.Cleanup(area.Close)
	return area
}

func randomKeys(count int) (keys []dataset.Key) {
	random := rand.New(rand.NewPCG(uint64(count), 1))
	for range count {
		id := func() dataset.ID { return dataset.ID(random.Uint32() >> (random.IntN(3) * 15)) }
		keys = append(keys, dataset.Key{id(), id() % 3, id(), id() % 2})
	}
	return keys
}

func sortedSet(keys []dataset.Key) []dataset.Key {
	return slices.Compact(slices.SortedFunc(slices.Values(keys), func(a, b dataset.Key) int { return slices.Compare(a[:], b[:]) }))
}

func whole(keys []dataset.Key) Stretches { return slices.Chunk(keys, 70) }

func TestKeysComeBackListedAndInEachOrder(t *testing.T) {
	area := spilling(t)
	for _, count := range []int{0, 1, 150, 999, 1000, 1001, 12_345} {
		keys := randomKeys(count)
		list := NewList(area).AddAll(whole(keys))
		if got := slices.Collect(Each(list.All())); !slices.Equal(got, keys) {
			t.Errorf("a list of %d keys differs", count)
		}
		for order, sorted := range InEachOrder(area, list) {
			var want []dataset.Key
			for _, key := range keys {
				want = append(want, order.Arrange(key))
			}
			if got := slices.Collect(Each(sorted)); !slices.Equal(got, sortedSet(want)) {
				t.Errorf("%d keys in order %d differ", count, order)
			}
		}
	}
	if files, err := os.ReadDir(area.Folder); len(area.mapped) == 0 || err != nil || len(files) > 0 && runtime.GOOS != "windows" {
		t.Errorf("%d arrays are mapped, and the folder holds %v, %v", len(area.mapped), files, err)
	}
}

func TestDifferences(t *testing.T) {
	first, second := sortedSet(randomKeys(900)), sortedSet(randomKeys(700))
	count := 0
	for key, ofFirst := range Differences(whole(first), whole(second)) {
		if count++; slices.Contains(first, key) != ofFirst || slices.Contains(second, key) == ofFirst {
			t.Fatalf("%v, %v", key, ofFirst)
		}
	}
	if want := 2*len(sortedSet(slices.Concat(first, second))) - len(first) - len(second); count != want {
		t.Errorf("%d differences, not %d", count, want)
	}
}

func TestTermsKeepTheirPlacesWhenPagesAreGivenBack(t *testing.T) {
	terms := Terms{Area: spilling(t)}
	for range 2 {
		for want := range 20_000 {
			term := rdf.Text(fmt.Sprint("term ", want), "cy")
			if place, err := terms.Add(term); err != nil || place != want || terms.List().At(place) != term {
				t.Fatalf("%v is at %d, %v", term, place, err)
			}
		}
		for _, mapped := range terms.Area.mapped {
			giveBack(mapped)
		}
	}
}

func TestTheHeapDoesNotGrowWithTheData(t *testing.T) {
	area := spilling(t)
	terms, keys := Terms{Area: area}, NewSet(area, 4)
	heapAfter := func(count int) int {
		for range count {
			place, _ := terms.Add(rdf.IRI(fmt.Sprint("https://archive.example/record/", terms.List().Len())))
			keys.Add(dataset.Key{dataset.ID(place)})
		}
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return int(stats.HeapAlloc)
	}
	const more = 100_000
	if before, after := heapAfter(10_000), heapAfter(more); after-before > more {
		t.Errorf("%d more terms and keys took %d bytes", more, after-before)
	}
	runtime.KeepAlive(&terms)
	runtime.KeepAlive(keys)
}

func TestAFolderThatTakesNoFileIsAnError(t *testing.T) {
	area := spilling(t)
	area.Folder = filepath.Join(area.Folder, "missing")
	terms := Terms{Area: area}
	for i := range 10_000 {
		if _, err := terms.Add(rdf.String(fmt.Sprint(i))); err != nil {
			return
		}
	}
	t.Error("every term was taken")
}

func TestAPileKeepsItsItemsInPlace(t *testing.T) {
	pile := Pile[int]{Area: spilling(t)}
	var added []*int
	for i := range 2<<lastPileBits + 5 {
		added = append(added, pile.Add(i))
	}
	place := 0
	for item := range pile.All() {
		if item != added[place] || *item != place {
			t.Fatalf("item %d is %d, or has moved", place, *item)
		}
		place++
	}
	if place != len(added) {
		t.Errorf("%d items of %d", place, len(added))
	}
}

func TestAMapAgreesWithGos(t *testing.T) {
	area := spilling(t)
	got, texts, want := NewMap[Text](area), Texts{Area: area}, map[string]Text{}
	for i, random := range randomKeys(20_000) {
		key := strings.Repeat(fmt.Sprint(random[0]), int(random[1]))
		value, found := got.Find(key)
		if wanted, known := want[key]; value != wanted || found != known {
			t.Fatalf("%q is %q, want %q", key, value, wanted)
		}
		got.Set(key, texts.Keep(fmt.Sprint(i)))
		want[key] = Text(fmt.Sprint(i))
	}
	if !maps.Equal(maps.Collect(got.All()), want) || len(area.mapped) == 0 {
		t.Errorf("%d entries for %d, in %d files", got.Len(), len(want), len(area.mapped))
	}
}

func TestTablesStayInMemoryUpToTheirLimit(t *testing.T) {
	defer SetLimits(Limits{Tables: 50_000, Small: 4096, Run: 1000})()
	area := &Area{Folder: t.TempDir()}
	terms, most := Terms{Area: area}, int64(0)
	for i := range 40_000 {
		if place, err := terms.Add(rdf.String(fmt.Sprint(i % 20_000))); err != nil || place != i%20_000 {
			t.Fatalf("term %d has place %d, %v", i, place, err)
		}
		most = max(most, inTables.Load())
	}
	NewSlots(area, 2000, 2000)
	if area.Close(); most < 25_000 || most > 50_000 || inTables.Load() != 0 {
		t.Errorf("tables took %d bytes, and %d are left", most, inTables.Load())
	}
}
