package store

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"sync/atomic"
	"syscall"
	"testing"

	"github.com/ricograph/ricograph/internal/backend/embedded/store/disk"
	"github.com/ricograph/ricograph/internal/rdf"
)

// operation is a write to interrupt, and what it does to the content if it completes.
type operation struct {
	run    func(ctx context.Context, dir string) error
	effect func(state)
	// prepare, if set, changes the usual starting store.
	prepare func(t *testing.T, dir string, model state)
}

func loading(names ...string) operation {
	return operation{
		run: func(ctx context.Context, dir string) error {
			return withWriter(ctx, dir, func(w *Writer) error {
				for _, name := range names {
					if err := commit(ctx, w, entry(name, 2), records(name, 2, 30)); err != nil {
						return err
					}
				}
				return nil
			})
		},
		effect: func(s state) {
			for _, name := range names {
				s.load(entry(name, 2), records(name, 2, 30))
			}
		},
	}
}

func operations() map[string]operation {
	first := loading("a", "b")
	first.prepare = func(t *testing.T, dir string, model state) {
		must(t, os.RemoveAll(dir))
		clear(model.quads)
		clear(model.sources)
	}
	// The fourth small write starts a LevelDB compaction.
	compacting := loading("a")
	compacting.prepare = func(t *testing.T, dir string, model state) { load(t, dir, model, "c", 1, 5) }
	remove := []rdf.Quad{{Triple: records("a", 1, 1)[2], Graph: rdf.IRI(entry("a", 1).Graph)}}
	add := []rdf.Quad{{Triple: records("x", 1, 1)[2]}, {Triple: records("x", 1, 1)[2], Graph: rdf.IRI(entry("b", 1).Graph)}}
	return map[string]operation{
		"first load": first,
		"load":       loading("c"),
		"replace":    compacting,
		"rewrite": {
			run: func(ctx context.Context, dir string) error {
				return withWriter(ctx, dir, func(w *Writer) error {
					w.leastRewrite = 1
					return commit(ctx, w, entry("a", 2), records("z", 2, 5))
				})
			},
			effect: func(s state) { s.load(entry("a", 2), records("z", 2, 5)) },
		},
		"drop": {
			run: func(ctx context.Context, dir string) error {
				return withWriter(ctx, dir, func(w *Writer) error { return w.Drop(ctx, "a") })
			},
			effect: func(s state) { s.drop("a") },
		},
		"update": {
			run: func(ctx context.Context, dir string) error {
				return withWriter(ctx, dir, func(w *Writer) error { return w.Apply(ctx, remove, add) })
			},
			effect: func(s state) { s.apply(remove, add) },
		},
		"compact": {
			run: func(ctx context.Context, dir string) error {
				_, err := Compact(ctx, dir)
				return err
			},
			effect: func(state) {},
		},
		"rebuild": {
			run: func(ctx context.Context, dir string) error {
				_, err := Check(ctx, dir)
				return err
			},
			effect:  func(state) {},
			prepare: func(t *testing.T, dir string, _ state) { must(t, os.RemoveAll(filepath.Join(dir, indexName))) },
		},
	}
}

// interruption runs an operation with trouble at one of its steps. It reports
// whether the operation got that far, and whether it claimed to be done.
type interruption func(t *testing.T, name, dir string, step int) (reached, done bool)

// atEveryStep interrupts an operation at each step in turn, each time on a new copy of one store.
func atEveryStep(t *testing.T, name string, interrupt interruption) {
	op, original, before := operations()[name], filepath.Join(t.TempDir(), "store"), newState()
	load(t, original, before, "a", 1, 20)
	load(t, original, before, "b", 1, 20)
	if op.prepare != nil {
		op.prepare(t, original, before)
	}
	after := before.clone()
	op.effect(after)
	for step := 1; ; step++ {
		dir := filepath.Join(t.TempDir(), fmt.Sprint("step", step))
		if disk.Exists(original) {
			must(t, os.CopyFS(dir, os.DirFS(original)))
		}
		reached, done := interrupt(t, name, dir, step)
		requireRecovery(t, dir, before, after, done)
		if !reached {
			if !done || step < 8 {
				t.Fatalf("undisturbed, it had %d steps, and done was %v", step-1, done)
			}
			return
		}
	}
}

// requireRecovery requires a store to be wholly old or wholly new, to stay new once seen new, and to take another write.
func requireRecovery(t *testing.T, dir string, before, after state, done bool) {
	t.Helper()
	seen := readStore(t, dir)
	if !seen.equal(after) && (done || !seen.equal(before)) {
		t.Fatalf("%s: done was %v, and a reader sees %v", dir, done, seen)
	}
	w := openWriter(t, dir)
	recovered := readOrder(takeSnapshot(t, w), 0)
	if !recovered.equal(after) && !recovered.equal(seen) {
		t.Fatalf("%s: a reader saw %v, and the next writer sees %v", dir, seen, recovered)
	}
	must(t, commit(t.Context(), w, entry("later", 1), records("a", 1, 2)))
	must(t, errors.Join(w.Flush(t.Context()), w.Close()))
	recovered.load(entry("later", 1), records("a", 1, 2))
	requireSound(t, dir)
	requireState(t, readStore(t, dir), recovered)
	if leftovers, _ := filepath.Glob(filepath.Join(dir, "*", "*.tmp")); layout(dir).interrupted() || len(leftovers) > 0 {
		t.Fatalf("unfinished files are left:\n%s", describeFiles(t, dir))
	}
}

// troubled interrupts in this process. Trouble is given how many steps have passed since the chosen one.
func troubled(want error, trouble func(since int, cancel func()) error) interruption {
	return func(t *testing.T, name, dir string, step int) (reached, done bool) {
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		var steps atomic.Int64
		defer disk.SetFailpoint(func(string) error {
			if since := int(steps.Add(1)) - step; since >= 0 {
				return trouble(since, cancel)
			}
			return nil
		})()
		err := operations()[name].run(ctx, dir)
		if err != nil && !errors.Is(err, want) {
			t.Fatalf("step %d: the error hides its cause: %v", step, err)
		}
		return int(steps.Load()) >= step, err == nil
	}
}

func TestAFullDiskAtEveryStep(t *testing.T) {
	for name := range operations() {
		t.Run(name, func(t *testing.T) {
			atEveryStep(t, name, troubled(syscall.ENOSPC, func(int, func()) error { return syscall.ENOSPC }))
		})
	}
}

func TestOneFailedStep(t *testing.T) {
	for _, name := range []string{"replace", "compact"} {
		t.Run(name, func(t *testing.T) {
			atEveryStep(t, name, troubled(syscall.EIO, func(since int, _ func()) error {
				if since == 0 {
					return syscall.EIO
				}
				return nil
			}))
		})
	}
}

func TestCancellationAtEveryStep(t *testing.T) {
	for _, name := range []string{"first load", "rewrite"} {
		t.Run(name, func(t *testing.T) {
			atEveryStep(t, name, troubled(context.Canceled, func(_ int, cancel func()) error {
				cancel()
				return nil
			}))
		})
	}
}

func TestAWriterThatLostItsBatchNeverReportsSuccess(t *testing.T) {
	dir, model := storeFolder(t), newState()
	load(t, dir, model, "a", 1, 3)
	w := openWriter(t, dir)
	must(t, commit(t.Context(), w, entry("b", 1), records("b", 1, 3)))
	remove := disk.SetFailpoint(func(string) error { return syscall.ENOSPC })
	first := w.Flush(t.Context())
	remove()
	for _, err := range []error{first, w.Flush(t.Context()), w.Drop(t.Context(), "a"), w.Apply(t.Context(), nil, nil)} {
		if !errors.Is(err, syscall.ENOSPC) {
			t.Errorf("got %v", err)
		}
	}
	requireState(t, readStore(t, dir), model)
}
