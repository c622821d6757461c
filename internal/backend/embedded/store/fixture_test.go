package store

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/backend/embedded/store/index"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
)

const example = "https://archive.example/"

func iri(name string) rdf.Term { return rdf.IRI(example + name) }

func triple(subject, predicate, object rdf.Term) rdf.Triple {
	return rdf.Triple{Subject: subject, Predicate: predicate, Object: object}
}

func entry(name string, version int) backend.Source {
	return backend.Source{
		Name: name, Graph: example + "graph/" + name, Format: "test", Records: version,
		Files:    []backend.SourceFile{{Path: name + ".csv", SHA256: fmt.Sprint(version)}},
		LoadedAt: time.Date(2026, 1, 2, 3, 4, 5, 0, time.UTC),
	}
}

// records makes a source's triples. Versions share some, and so do sources.
func records(name string, version, count int) []rdf.Triple {
	triples := []rdf.Triple{triple(iri("Boxes"), iri("label"), rdf.Text("Boxes", "en"))}
	for i := range count {
		record := iri(fmt.Sprintf("%s/%d", name, i))
		triples = append(triples,
			triple(record, iri("type"), iri("Boxes")),
			triple(record, iri("title"), rdf.String(fmt.Sprintf("Folder %d, version %d", i, version))),
			triple(record, iri("quantity"), rdf.Typed(fmt.Sprintf("%d.50", version), rdf.XSDDecimal)))
	}
	return triples
}

// state is a store's content as plain sets.
type state struct {
	quads   map[rdf.Quad]bool
	sources map[string]backend.Source
}

func newState() state { return state{map[rdf.Quad]bool{}, map[string]backend.Source{}} }

func (s state) clone() state { return state{maps.Clone(s.quads), maps.Clone(s.sources)} }

func (s state) equal(other state) bool {
	return maps.Equal(s.quads, other.quads) && maps.EqualFunc(s.sources, other.sources, sameSource)
}

func (s state) String() string { return fmt.Sprintf("%d quads, sources %v", len(s.quads), s.sources) }

func (s state) graph(name string) map[rdf.Quad]bool {
	quads := maps.Clone(s.quads)
	maps.DeleteFunc(quads, func(quad rdf.Quad, _ bool) bool { return quad.Graph != rdf.IRI(name) })
	return quads
}

func (s state) drop(name string) {
	for quad := range s.graph(entry(name, 0).Graph) {
		delete(s.quads, quad)
	}
	delete(s.sources, name)
}

func (s state) load(source backend.Source, triples []rdf.Triple) {
	s.drop(source.Name)
	for _, t := range triples {
		s.quads[rdf.Quad{Triple: t, Graph: rdf.IRI(source.Graph)}] = true
	}
	s.sources[source.Name] = source
}

func (s state) apply(remove, add []rdf.Quad) {
	before := s.clone()
	for _, quad := range remove {
		delete(s.quads, quad)
	}
	for _, quad := range add {
		s.quads[quad] = true
	}
	for name, source := range s.sources {
		after := s.graph(source.Graph)
		if maps.Equal(after, before.graph(source.Graph)) {
			continue
		}
		source.Edited = true
		if s.sources[name] = source; len(after) == 0 {
			delete(s.sources, name)
		}
	}
}

func must(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

// storeFolder names a folder that does not exist yet. A store left in it must pass Check when the test ends.
func storeFolder(t *testing.T) string {
	dir := filepath.Join(t.TempDir(), "store")
	t.Cleanup(func() {
		if layout(dir).require() == nil && !t.Failed() {
			requireSound(t, dir)
		}
	})
	return dir
}

func requireSound(tb testing.TB, dir string) {
	tb.Helper()
	report, err := Check(context.Background(), dir)
	must(tb, err)
	if report.Problem != "" {
		tb.Fatalf("the index and Cayley disagree: %s", report.Problem)
	}
}

func openWriter(tb testing.TB, dir string) *Writer {
	tb.Helper()
	w, err := OpenWriter(tb.Context(), dir, WriterOptions{})
	must(tb, err)
	tb.Cleanup(func() { must(tb, w.Close()) })
	return w
}

func openStore(tb testing.TB, dir string) *Store {
	tb.Helper()
	s, err := Open(dir)
	must(tb, err)
	tb.Cleanup(func() { must(tb, s.Close()) })
	return s
}

func takeSnapshot(tb testing.TB, from interface {
	Snapshot(context.Context) (*Snapshot, error)
},
) *Snapshot {
	tb.Helper()
	snapshot, err := from.Snapshot(tb.Context())
	must(tb, err)
	tb.Cleanup(func() { must(tb, snapshot.Close()) })
	return snapshot
}

func commit(ctx context.Context, w *Writer, source backend.Source, triples []rdf.Triple) error {
	stage, err := w.Stage(ctx, source.Graph)
	if err != nil {
		return err
	}
	defer stage.Discard()
	for _, t := range triples {
		if err := stage.Add(t); err != nil {
			return err
		}
	}
	return stage.Commit(ctx, source)
}

// withWriter opens a writer, changes the store, flushes and closes.
func withWriter(ctx context.Context, dir string, change func(*Writer) error) error {
	w, err := OpenWriter(ctx, dir, WriterOptions{})
	if err != nil {
		return err
	}
	if err = change(w); err == nil {
		err = w.Flush(ctx)
	}
	return errors.Join(err, w.Close())
}

// load loads a version of a source into both a store and its model.
func load(tb testing.TB, dir string, model state, name string, version, count int) {
	tb.Helper()
	model.load(entry(name, version), records(name, version, count))
	must(tb, withWriter(tb.Context(), dir, func(w *Writer) error {
		return commit(tb.Context(), w, entry(name, version), records(name, version, count))
	}))
}

// readOrder reads a whole snapshot through one order.
func readOrder(snapshot *Snapshot, order dataset.Order) state {
	s := newState()
	for keys := range index.Runs(snapshot.Cursor(order), dataset.Key{}, 0) {
		for _, key := range keys {
			key = order.Restore(key)
			s.quads[rdf.Quad{
				Triple: triple(snapshot.Term(key[0]), snapshot.Term(key[1]), snapshot.Term(key[2])),
				Graph:  snapshot.Term(key[3]),
			}] = true
		}
	}
	for _, source := range snapshot.Sources() {
		s.sources[source.Name] = source
	}
	return s
}

// readStore reads a folder as a new process would. A folder with no store reads as empty.
func readStore(tb testing.TB, dir string) state {
	tb.Helper()
	s, err := Open(dir)
	if errors.Is(err, backend.ErrNoStore) {
		return newState()
	}
	must(tb, err)
	defer s.Close()
	snapshot, err := s.Snapshot(tb.Context())
	must(tb, err)
	defer snapshot.Close()
	got := readOrder(snapshot, dataset.SPOG)
	must(tb, snapshot.Err())
	return got
}

func requireState(tb testing.TB, got, want state) {
	tb.Helper()
	if !got.equal(want) {
		tb.Fatalf("got %v\nwant %v", got, want)
	}
}

// describeFiles lists the name, size and time of every file under a folder.
func describeFiles(tb testing.TB, dir string) string {
	tb.Helper()
	var list strings.Builder
	must(tb, filepath.Walk(dir, func(path string, info fs.FileInfo, err error) error {
		if err == nil && !info.IsDir() {
			fmt.Fprintln(&list, path, info.Size(), info.ModTime())
		}
		return err
	}))
	return list.String()
}

// segmentPaths lists a store's segments, largest first.
func segmentPaths(tb testing.TB, dir string) []string {
	tb.Helper()
	paths, err := filepath.Glob(filepath.Join(dir, indexName, "*.segment"))
	must(tb, err)
	slices.SortFunc(paths, func(a, b string) int { return int(fileSize(tb, b) - fileSize(tb, a)) })
	return paths
}

func fileSize(tb testing.TB, path string) int64 {
	tb.Helper()
	info, err := os.Stat(path)
	must(tb, err)
	return info.Size()
}

func copyStore(t *testing.T, from string) string {
	t.Helper()
	dir := storeFolder(t)
	must(t, os.CopyFS(dir, os.DirFS(from)))
	return dir
}
