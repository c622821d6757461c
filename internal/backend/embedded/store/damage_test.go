package store

import (
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
)

// layeredStore has a large segment, and a small one that removes some of its quads.
func layeredStore(t *testing.T) (string, state) {
	dir, model := storeFolder(t), newState()
	load(t, dir, model, "b", 1, 10)
	load(t, dir, model, "a", 1, 1000)
	load(t, dir, model, "b", 2, 10)
	if paths := segmentPaths(t, dir); len(paths) != 2 {
		t.Fatalf("segments: %v", paths)
	}
	return dir, model
}

// spoil overwrites a byte. Like a failing disk, it leaves the file's size and time alone.
func spoil(t *testing.T, path string, offset int64) {
	info, err := os.Stat(path)
	must(t, err)
	file, err := os.OpenFile(path, os.O_RDWR, 0)
	must(t, err)
	data := make([]byte, 1)
	_, readErr := file.ReadAt(data, offset)
	_, writeErr := file.WriteAt([]byte{^data[0]}, offset)
	must(t, errors.Join(readErr, writeErr, file.Close(), os.Chtimes(path, info.ModTime(), info.ModTime())))
}

// readEverything reads each order and term, and requires that whatever it is given is true.
func readEverything(t *testing.T, s *Store, model state) error {
	snapshot := takeSnapshot(t, s)
	defer snapshot.Close()
	for order := range dataset.OrderCount {
		got := readOrder(snapshot, order)
		if err := snapshot.Err(); err != nil {
			return err
		}
		requireState(t, got, model)
	}
	for id := dataset.ID(1); id <= snapshot.LastID(); id++ {
		term := snapshot.Term(id)
		found, _ := snapshot.Lookup(term)
		got, _ := snapshot.Number(id)
		if want, _ := dataset.ParseNumber(term); snapshot.Err() == nil && (found != id || got != want) {
			t.Fatalf("term %d, %v, has the id %d and the number %v", id, term, found, got)
		}
	}
	return snapshot.Err()
}

func TestACorruptedIndexIsNeverAnsweredFrom(t *testing.T) {
	t.Parallel()
	original, model := layeredStore(t)
	metInReading := 0
	for i, path := range append(segmentPaths(t, original), filepath.Join(original, indexName, "manifest")) {
		size, places := fileSize(t, path), int64([]int{12, 3, 2}[i])
		for place := range places + 1 {
			dir := copyStore(t, original)
			spoil(t, filepath.Join(dir, indexName, filepath.Base(path)), (size-1)*place/places)
			s := openStore(t, dir)
			if err := readEverything(t, s, model); err != nil {
				if !errors.Is(err, ErrDamaged) {
					t.Fatal(err)
				}
				metInReading++
				must(t, readEverything(t, s, model))
			}
			_, err := Check(t.Context(), dir) // Reading need not touch every block.
			must(t, err)
		}
	}
	if metInReading == 0 {
		t.Error("no damage was met in the course of reading")
	}
}

// harms are ways to damage an index, given its largest segment.
var harms = map[string]func(t *testing.T, segment string){
	"index deleted":     func(t *testing.T, segment string) { must(t, os.RemoveAll(filepath.Dir(segment))) },
	"segment deleted":   func(t *testing.T, segment string) { must(t, os.Remove(segment)) },
	"segment emptied":   func(t *testing.T, segment string) { must(t, os.Truncate(segment, 0)) },
	"segment cut short": func(t *testing.T, segment string) { must(t, os.Truncate(segment, fileSize(t, segment)/2)) },
	"segment zeroed": func(t *testing.T, segment string) {
		must(t, os.WriteFile(segment, make([]byte, fileSize(t, segment)), 0o666))
	},
	"segment spoilt": func(t *testing.T, segment string) { spoil(t, segment, 10) },
	"manifest cut short": func(t *testing.T, segment string) {
		must(t, os.Truncate(filepath.Join(filepath.Dir(segment), "manifest"), 50))
	},
	"intent spoilt": func(t *testing.T, segment string) {
		must(t, os.WriteFile(filepath.Join(filepath.Dir(segment), "manifest.next"), []byte("?"), 0o666))
	},
}

func TestCheckAndWritersRepairTheIndex(t *testing.T) {
	t.Parallel()
	original, before := layeredStore(t)
	for name, harm := range harms {
		t.Run(name, func(t *testing.T) {
			dir := copyStore(t, original)
			harm(t, segmentPaths(t, dir)[0])
			report, err := Check(t.Context(), dir)
			must(t, err)
			if report.Problem == "" || report.Quads != len(before.quads) || report.Sources != 2 {
				t.Errorf("report: %+v", report)
			}
			harm(t, segmentPaths(t, dir)[0])
			model := before.clone()
			load(t, dir, model, "b", 3, 5)
			requireState(t, readStore(t, dir), model)
			harm(t, segmentPaths(t, dir)[0])
			_, err = Compact(t.Context(), dir)
			must(t, err)
			requireState(t, readStore(t, dir), model)
		})
	}
}

func TestARunningReaderNoticesHarmToItsFiles(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows lets nobody cut or delete a mapped file")
	}
	t.Parallel()
	dir, model := layeredStore(t)
	s := openStore(t, dir)
	for _, name := range []string{"index deleted", "segment deleted", "segment cut short", "manifest cut short"} {
		must(t, readEverything(t, s, model))
		harms[name](t, segmentPaths(t, dir)[0])
	}
	must(t, readEverything(t, s, model))
}

func TestDamageInMidLoadLosesNothing(t *testing.T) {
	t.Parallel()
	dir, model := layeredStore(t)
	path := segmentPaths(t, dir)[0]
	data, err := os.ReadFile(path)
	must(t, err)
	spoil(t, path, int64(strings.Index(string(data), "Folder 700,")))
	must(t, withWriter(t.Context(), dir, func(w *Writer) error {
		return errors.Join(commit(t.Context(), w, entry("c", 1), nil), commit(t.Context(), w, entry("a", 2), records("a", 2, 3)))
	}))
	model.load(entry("c", 1), nil)
	model.load(entry("a", 2), records("a", 2, 3))
	requireState(t, readStore(t, dir), model)
}

func TestAnIndexOfAnotherStateIsRebuiltBeforeAWrite(t *testing.T) {
	dir, model := storeFolder(t), newState()
	load(t, dir, model, "a", 1, 3)
	earlier := copyStore(t, dir)
	load(t, dir, model, "b", 1, 3)
	must(t, os.RemoveAll(filepath.Join(dir, indexName)))
	must(t, os.CopyFS(filepath.Join(dir, indexName), os.DirFS(filepath.Join(earlier, indexName))))
	if report, err := Check(t.Context(), copyStore(t, dir)); err != nil || report.Problem == "" {
		t.Errorf("Check: %+v, %v", report, err)
	}
	quads := []rdf.Quad{{Triple: records("b", 1, 1)[1], Graph: rdf.IRI(entry("b", 1).Graph)}, {Triple: records("b", 1, 1)[1]}}
	must(t, withWriter(t.Context(), dir, func(w *Writer) error { return w.Apply(t.Context(), nil, quads) }))
	model.apply(nil, quads)
	requireState(t, readStore(t, dir), model)
}

func TestDamageToCayleyIsAnErrorAndSparesTheIndex(t *testing.T) {
	for name, harm := range map[string]func(cayley string){
		"deleted": func(cayley string) { must(t, os.RemoveAll(cayley)) },
		"table spoilt": func(cayley string) {
			tables, _ := filepath.Glob(filepath.Join(cayley, "*.ldb"))
			spoil(t, slices.Min(tables), 100)
		},
	} {
		dir, model := filepath.Join(t.TempDir(), "store"), newState()
		load(t, dir, model, "a", 1, 30)
		harm(filepath.Join(dir, cayleyName))
		_, checkErr := Check(t.Context(), dir)
		_, compactErr := Compact(t.Context(), dir)
		for _, err := range []error{checkErr, compactErr, operations()["drop"].run(t.Context(), dir)} {
			if err == nil || !strings.Contains(err.Error(), dir) {
				t.Errorf("%s: got %v", name, err)
			}
		}
		requireState(t, readStore(t, dir), model)
	}
}
