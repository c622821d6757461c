package index

import (
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
	"github.com/ricograph/ricograph/internal/spill"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func listOf(keys []dataset.Key) *spill.Keys {
	return spill.NewList(nil).AddAll(slices.Values([][]dataset.Key{keys}))
}

// fixture is an index and the plain set that it should hold.
type fixture struct {
	t      *testing.T
	random *rand.Rand
	view   *View
	terms  spill.Terms
	quads  map[dataset.Key]bool
}

func newFixture(t *testing.T) *fixture {
	f := &fixture{t: t, random: rand.New(rand.NewPCG(3, 4)), view: Empty(t.TempDir()), quads: map[dataset.Key]bool{}}
	t.Cleanup(func() { f.view.Release() })
	return f
}

func (f *fixture) reopen() {
	view, err := Open(f.view.folder, nil)
	must(f.t, err)
	f.view.Release()
	f.view = view
}

// key favours low ids, so that some prefixes hold thousands of keys and others one.
func (f *fixture) key() dataset.Key {
	id := func() dataset.ID {
		return 1 + dataset.ID(f.random.IntN(1+f.terms.List().Len()>>f.random.IntN(14))%f.terms.List().Len())
	}
	return dataset.Key{id(), 1 + id()%3, id(), id() % 3}
}

// write adds a segment with some new terms, in which some random quads come or go.
func (f *fixture) write(terms, quads int) {
	delta := Delta{FirstID: f.view.LastID() + 1, Added: spill.NewList(nil), Removed: spill.NewList(nil)}
	for range terms {
		_, err := f.terms.Add(rdf.String(fmt.Sprint(f.terms.List().Len())))
		must(f.t, err)
	}
	delta.Terms = f.terms.List().Filter(nil, func(place int) bool { return place >= int(delta.FirstID)-1 })
	flipped := map[dataset.Key]bool{}
	for range quads {
		if key := f.key(); flipped[key] {
			continue
		} else if flipped[key] = true; f.quads[key] {
			delta.Removed.Add(key)
			delete(f.quads, key)
		} else {
			delta.Added.Add(key)
			f.quads[key] = true
		}
	}
	segment, err := delta.Write(f.t.Context(), f.view.folder)
	must(f.t, err)
	must(f.t, Publish(f.view.folder, Manifest{Segments: append(f.view.manifest.Segments, segment)}))
	f.reopen()
}

func (f *fixture) sorted(order dataset.Order) []dataset.Key {
	var keys []dataset.Key
	for key := range f.quads {
		keys = append(keys, order.Arrange(key))
	}
	slices.SortFunc(keys, func(a, b dataset.Key) int { return slices.Compare(a[:], b[:]) })
	return keys
}

// seek compares one seek with the plain set. It may differ only if the view reports damage.
func (f *fixture) seek(cursor dataset.Cursor, order dataset.Order, sorted []dataset.Key, prefix dataset.Key, length int) {
	start, _ := slices.BinarySearchFunc(sorted, prefix, func(a, b dataset.Key) int { return slices.Compare(a[:length], b[:length]) })
	end := start
	for end < len(sorted) && slices.Equal(sorted[end][:length], prefix[:length]) {
		end++
	}
	var got []dataset.Key
	for keys := range Runs(cursor, prefix, length) {
		got = append(got, keys...)
	}
	count := f.view.Estimate(order, prefix, length)
	if f.view.Err() == nil && (!slices.Equal(got, sorted[start:end]) || count != end-start) {
		f.t.Fatalf("order %d, prefix %v: got %d keys and an estimate of %d, want %d", order, prefix[:length], len(got), count, end-start)
	}
}

func (f *fixture) requireAgreement() {
	for order := range dataset.OrderCount {
		sorted, cursor := f.sorted(order), f.view.Cursor(order)
		f.seek(cursor, order, sorted, f.key(), 0)
		f.seek(cursor, order, sorted, dataset.Key{dataset.MaxID + 1}, 1)
		for place := 0; place < len(sorted); place += f.random.IntN(len(sorted)/60 + 2) {
			f.seek(cursor, order, sorted, sorted[place], 2+f.random.IntN(3))
		}
		for range 60 {
			cursor.Seek(f.key(), 0) // A seek may leave the last one's keys unread.
			cursor.Next()
			f.seek(cursor, order, sorted, order.Arrange(f.key()), 1+f.random.IntN(4))
		}
	}
	must(f.t, f.view.Verify(f.t.Context(), Delta{Terms: f.terms.List(), Added: listOf(slices.Collect(maps.Keys(f.quads)))}))
}

func TestCursorsAgreeWithAPlainSetAcrossSegmentsAndMerges(t *testing.T) {
	f := newFixture(t)
	f.write(6000, 90_000)
	for round, quads := range []int{1, 300, 0, 5, 1500, 40, 20_000} {
		f.write(round%3*10, quads)
		f.requireAgreement()
		if round%3 == 0 && round > 0 {
			merged, err := f.view.Merge(t.Context())
			must(t, err)
			if f.reopen(); !merged || len(f.view.segments) > 2 {
				t.Fatalf("round %d: %d segments after merging", round, len(f.view.segments))
			}
			f.requireAgreement()
		}
	}
}

func TestPredicateStatsAreExactInOneSegment(t *testing.T) {
	f := newFixture(t)
	f.write(100, 2000)
	for predicate := range dataset.ID(5) {
		quads, subjects, objects := 0, map[dataset.ID]bool{}, map[dataset.ID]bool{}
		for key := range f.quads {
			if key[1] == predicate {
				quads, subjects[key[0]], objects[key[2]] = quads+1, true, true
			}
		}
		want := dataset.PredicateStats{Quads: quads, Subjects: len(subjects), Objects: len(objects)}
		if got := f.view.PredicateStats(predicate); got != want {
			t.Errorf("predicate %d: got %+v, want %+v", predicate, got, want)
		}
	}
}

// A search reads keys before it verifies them, so it must notice when bad ones have led it astray.
func TestASeekThroughADamagedBlockIsRightOrReported(t *testing.T) {
	f := newFixture(t)
	f.write(3000, 20_000)
	path := filepath.Join(f.view.folder, f.view.segments[0].name)
	original, err := os.ReadFile(path)
	must(t, err)
	sorted, r := f.sorted(dataset.PSOG), f.view.segments[0].added[dataset.PSOG]
	reported, answered := 0, 0
	for start := int(r.keys.offset) &^ (blockSize - 1); start <= int(r.directory.offset); start += blockSize {
		for _, filler := range []byte{0, 0xff} {
			file, err := os.OpenFile(path, os.O_WRONLY, 0)
			must(t, err)
			_, err = file.WriteAt(slices.Repeat([]byte{filler}, blockSize), int64(start))
			must(t, err)
			for place := 0; place < len(sorted); place += 397 {
				f.reopen()
				if f.seek(f.view.Cursor(dataset.PSOG), dataset.PSOG, sorted, sorted[place], 2+place%3); f.view.Err() != nil {
					reported++
				} else {
					answered++
				}
			}
			_, err = file.WriteAt(original[start:start+blockSize], int64(start))
			must(t, errors.Join(err, file.Close()))
		}
	}
	if reported == 0 || answered == 0 {
		t.Errorf("%d seeks reported damage and %d were answered", reported, answered)
	}
}

func TestVerifyNoticesOtherQuads(t *testing.T) {
	f := newFixture(t)
	f.write(100, 200)
	quads := f.sorted(dataset.SPOG)
	swapped := slices.Clone(quads)
	swapped[0][2], swapped[len(quads)-1][2] = 99, 98
	for _, other := range [][]dataset.Key{quads[1:], swapped} {
		if err := f.view.Verify(t.Context(), Delta{Terms: f.terms.List(), Added: listOf(other)}); !errors.Is(err, ErrDamaged) {
			t.Errorf("got %v", err)
		}
	}
}

func TestTheLastViewUnmapsASharedSegment(t *testing.T) {
	f := newFixture(t)
	f.write(10, 10)
	first, err := Open(f.view.folder, nil)
	must(t, err)
	second, err := Open(f.view.folder, first)
	must(t, err)
	shared := first.segments[0]
	if first.Release(); shared != second.segments[0] || shared.mapped == nil {
		t.Fatal("the second view does not hold the segment")
	}
	if second.Release(); shared.mapped != nil {
		t.Error("the segment is still mapped")
	}
}

func TestSeekingDoesNotAllocate(t *testing.T) {
	f := newFixture(t)
	f.write(100, 2000)
	f.write(0, 100)
	cursor := f.view.Cursor(dataset.PSOG)
	if allocations := testing.AllocsPerRun(10, func() {
		for cursor.Seek(dataset.Key{2}, 1); len(cursor.Next()) > 0; {
		}
	}); allocations != 0 {
		t.Errorf("%v allocations", allocations)
	}
}

func TestDamageToAnyByteOfAnyFileIsFound(t *testing.T) {
	f := newFixture(t)
	f.write(5, 12)
	f.write(2, 12)
	f.view.Release()
	f.view = Empty(f.view.folder)
	paths, err := filepath.Glob(filepath.Join(f.view.folder, "*"))
	if err != nil || len(paths) != 3 {
		t.Fatalf("%v, %v", paths, err)
	}
	for _, path := range paths {
		data, err := os.ReadFile(path)
		must(t, err)
		file, err := os.OpenFile(path, os.O_WRONLY, 0)
		must(t, err)
		for offset, sound := range data {
			_, err := file.WriteAt([]byte{sound ^ 1<<(offset%8)}, int64(offset))
			must(t, err)
			view, err := Open(f.view.folder, nil)
			if err == nil {
				err = view.VerifyChecksums()
				view.Release()
			}
			if !errors.Is(err, ErrDamaged) {
				t.Fatalf("byte %d of %s: %v", offset, path, err)
			}
			_, err = file.WriteAt([]byte{sound}, int64(offset))
			must(t, err)
		}
		must(t, file.Close())
	}
	f.reopen()
	must(t, f.view.VerifyChecksums())
}
