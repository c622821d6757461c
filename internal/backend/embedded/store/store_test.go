package store

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/backend/embedded/store/disk"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
)

func TestOnlyAFlushedChangeCreatesAStore(t *testing.T) {
	dir := storeFolder(t)
	_, openErr := Open(dir)
	_, checkErr := Check(t.Context(), dir)
	_, compactErr := Compact(t.Context(), dir)
	for _, err := range []error{openErr, checkErr, compactErr} {
		if !errors.Is(err, backend.ErrNoStore) {
			t.Errorf("got %v", err)
		}
	}
	must(t, withWriter(t.Context(), dir, func(w *Writer) error {
		requireState(t, readOrder(takeSnapshot(t, w), dataset.SPOG), newState())
		return w.Apply(t.Context(), []rdf.Quad{{Triple: records("a", 1, 1)[0]}}, nil)
	}))
	w := openWriter(t, dir)
	must(t, commit(t.Context(), w, entry("a", 1), records("a", 1, 3)))
	must(t, w.Close())
	if disk.Exists(dir) {
		t.Errorf("left behind:\n%s", describeFiles(t, dir))
	}
}

func TestWhatIsNotAStoreOfThisFormatIsRefusedUntouched(t *testing.T) {
	for _, c := range []struct{ file, content, want string }{
		{"index/notes.txt", "mine", "not a ricograph store"},
		{formatName, "A4\n", "does not name a ricograph store format"},
		{formatName, "ricograph store format 2\n", "has format 2"},
		{"", "mine", "is a file"},
	} {
		dir := filepath.Join(t.TempDir(), "store")
		path := filepath.Join(dir, c.file)
		must(t, errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(c.content), 0o666)))
		before := describeFiles(t, dir)
		if _, err := OpenWriter(t.Context(), dir, WriterOptions{}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("OpenWriter: got %v, want %q", err, c.want)
		}
		if _, err := Open(dir); err == nil || c.file == formatName && !strings.Contains(err.Error(), c.want) {
			t.Errorf("Open: got %v, want %q", err, c.want)
		}
		if after := describeFiles(t, dir); after != before {
			t.Errorf("before:\n%safter:\n%s", before, after)
		}
	}
}

func TestNoChangeWritesNothing(t *testing.T) {
	dir, model := storeFolder(t), newState()
	load(t, dir, model, "a", 1, 3)
	before := describeFiles(t, dir)
	load(t, dir, model, "a", 1, 3)
	present := []rdf.Quad{{Triple: records("a", 1, 1)[1], Graph: rdf.IRI(entry("a", 1).Graph)}}
	absent := []rdf.Quad{{Triple: records("a", 1, 1)[1]}}
	must(t, withWriter(t.Context(), dir, func(w *Writer) error {
		return errors.Join(w.Apply(t.Context(), absent, present), w.Apply(t.Context(), present, present), w.Describe(t.Context(), entry("a", 1)))
	}))
	requireState(t, readStore(t, dir), model)
	if after := describeFiles(t, dir); after != before {
		t.Errorf("before:\n%safter:\n%s", before, after)
	}
}

func TestTheBaseIsFixedByTheFirstSource(t *testing.T) {
	dir := storeFolder(t)
	must(t, withWriter(t.Context(), dir, func(w *Writer) error { return w.Apply(t.Context(), nil, []rdf.Quad{{Triple: records("a", 1, 1)[0]}}) }))
	s := openStore(t, dir)
	if got := takeSnapshot(t, s).Base(); got != backend.DefaultBase {
		t.Errorf("before any source, the base is %q", got)
	}
	w, err := OpenWriter(t.Context(), dir, WriterOptions{Base: example})
	must(t, err)
	must(t, errors.Join(commit(t.Context(), w, entry("a", 1), nil), w.Flush(t.Context()), w.Close()))
	_, err = Compact(t.Context(), dir)
	must(t, errors.Join(err, os.Remove(filepath.Join(dir, indexName, "manifest"))))
	if _, err := OpenWriter(t.Context(), dir, WriterOptions{Base: "urn:other:"}); err == nil || !strings.Contains(err.Error(), example) {
		t.Errorf("another base: %v", err)
	}
	if reader, writer := takeSnapshot(t, s).Base(), openWriter(t, dir).Base(); reader != example || writer != example {
		t.Errorf("the base is %q to a reader and %q to a writer", reader, writer)
	}
}

func TestAGraphHasOneSourceAndASourceOneGraph(t *testing.T) {
	dir, model := storeFolder(t), newState()
	load(t, dir, model, "a", 1, 3)
	load(t, dir, model, "b", 1, 3)
	moved := entry("b", 2)
	moved.Name = "a"
	must(t, withWriter(t.Context(), dir, func(w *Writer) error { return commit(t.Context(), w, moved, records("a", 2, 2)) }))
	model.drop("b")
	model.load(moved, records("a", 2, 2))
	requireState(t, readStore(t, dir), model)
}

func TestASecondWriterIsToldWhoHoldsTheStoreAndWaits(t *testing.T) {
	dir, model := storeFolder(t), newState()
	first := openWriter(t, dir)
	ctx, cancel := context.WithCancel(t.Context())
	process := fmt.Sprintf("process %d ", os.Getpid())
	_, err := OpenWriter(ctx, dir, WriterOptions{Waiting: func(string) { cancel() }})
	if !errors.Is(err, context.Canceled) || !strings.Contains(err.Error(), process) {
		t.Errorf("giving up: %v", err)
	}
	// The first writer leaves no store, so it removes the very lock file that the second waits for.
	second, err := OpenWriter(t.Context(), dir, WriterOptions{Waiting: func(holder string) {
		if !strings.Contains(holder, process) {
			t.Errorf("the holder is %q", holder)
		}
		must(t, first.Close())
	}})
	must(t, err)
	must(t, commit(t.Context(), second, entry("a", 1), records("a", 1, 3)))
	must(t, errors.Join(second.Flush(t.Context()), second.Close()))
	model.load(entry("a", 1), records("a", 1, 3))
	requireState(t, readStore(t, dir), model)
}

func TestRacingWritersAllLand(t *testing.T) {
	dir, model := storeFolder(t), newState()
	var group errgroup.Group
	for i := range 6 {
		op := loading(fmt.Sprint("s", i))
		op.effect(model)
		group.Go(func() error { return loading().run(t.Context(), dir) })
		group.Go(func() error { return op.run(t.Context(), dir) })
	}
	must(t, group.Wait())
	requireState(t, readStore(t, dir), model)
}

func TestReadersDuringWritesSeeWholeStates(t *testing.T) {
	t.Parallel()
	dir, first := storeFolder(t), newState()
	load(t, dir, first, "a", 0, 50)
	s := openStore(t, dir)
	oldest := takeSnapshot(t, s)
	const versions = 24
	group, ctx := errgroup.WithContext(t.Context())
	for order := range dataset.OrderCount {
		group.Go(func() error { return readUntil(ctx, s, order, versions) })
	}
	for version := 1; version <= versions; version++ {
		load(t, dir, newState(), "a", version, 50)
		if got := takeSnapshot(t, s).Sources()[0].Records; got != version {
			t.Errorf("after write %d, a reader sees %d", version, got)
		}
		if version%8 == 0 {
			_, err := Compact(t.Context(), dir)
			must(t, err)
		}
	}
	must(t, group.Wait())
	requireState(t, readOrder(oldest, dataset.POSG), first)
}

// readUntil reads until it sees the last version. Each snapshot must hold just the version that its entry names.
func readUntil(ctx context.Context, s *Store, order dataset.Order, last int) error {
	for seen := 0; seen < last; time.Sleep(time.Millisecond) {
		snapshot, err := s.Snapshot(ctx)
		if err != nil {
			return err
		}
		got, want := readOrder(snapshot, order), newState()
		version := got.sources["a"].Records
		want.load(entry("a", version), records("a", version, 50))
		if err := errors.Join(snapshot.Err(), snapshot.Close(), ctx.Err()); err != nil {
			return err
		}
		if version < seen || !got.equal(want) {
			return fmt.Errorf("after version %d, a reader saw %v", seen, got)
		}
		seen = version
	}
	return nil
}

func TestSmallWritesLeaveALargeSegmentAloneAndStayFew(t *testing.T) {
	t.Parallel()
	dir, model := storeFolder(t), newState()
	load(t, dir, model, "large", 1, 10_000)
	large := segmentPaths(t, dir)[0]
	for i := range 10 {
		load(t, dir, model, fmt.Sprint("small", i), 1, 100)
		if paths := segmentPaths(t, dir); paths[0] != large || len(paths) > 3 {
			t.Fatalf("after %d small writes: %v", i+1, paths)
		}
	}
	requireState(t, readStore(t, dir), model)
}

func TestCompactReclaimsSpace(t *testing.T) {
	dir, model := storeFolder(t), newState()
	load(t, dir, model, "a", 1, 1000)
	load(t, dir, model, "a", 2, 10)
	report, err := Compact(t.Context(), dir)
	must(t, err)
	if report.After.Cayley > report.Before.Cayley/10 || report.After.Index > report.Before.Index/10 || report.After.Total() == 0 {
		t.Errorf("report: %+v", report)
	}
	requireState(t, readStore(t, dir), model)
}

func TestABackupRestoresUnderARunningReader(t *testing.T) {
	dir, model := storeFolder(t), newState()
	load(t, dir, model, "a", 1, 30)
	load(t, dir, model, "b", 1, 30)
	whole, least := copyStore(t, dir), storeFolder(t)
	must(t, os.CopyFS(filepath.Join(least, cayleyName), os.DirFS(filepath.Join(dir, cayleyName))))
	must(t, os.Link(filepath.Join(dir, formatName), filepath.Join(least, formatName)))
	load(t, dir, newState(), "a", 2, 5)
	for _, backup := range []string{whole, least} {
		running := openStore(t, dir)
		must(t, takeSnapshot(t, running).Close())
		if runtime.GOOS == "windows" { // It will not move a folder with a mapped file.
			must(t, running.Close())
			running = openStore(t, dir)
		}
		must(t, errors.Join(os.Rename(dir, filepath.Join(t.TempDir(), "broken")), os.Rename(copyStore(t, backup), dir)))
		restored := model.clone()
		must(t, errors.Join(readEverything(t, running, restored), running.Close()))
		load(t, dir, restored, "b", 3, 5)
		requireState(t, readStore(t, dir), restored)
		requireState(t, readStore(t, backup), model)
	}
}
