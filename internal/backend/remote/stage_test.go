package remote

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/ingest"
)

// loadedStore holds source "a", of two boxes.
func loadedStore(t *testing.T) (*memoryStore, *Backend) {
	upstream := newMemoryStore(t, true)
	direct := connectTo(t, upstream.ServeHTTP)
	check(t, load(t.Context(), direct, "a", boxes("old", 2)))
	return upstream, direct
}

// faults are the ways in which one request can fail.
var faults = map[string]func(upstream http.Handler, w http.ResponseWriter, r *http.Request){
	"unavailable": func(_ http.Handler, w http.ResponseWriter, _ *http.Request) {
		w.WriteHeader(http.StatusServiceUnavailable)
	},
	"deadlock": func(_ http.Handler, w http.ResponseWriter, _ *http.Request) {
		http.Error(w, "Virtuoso 40001 Error SR172: Transaction deadlocked", http.StatusInternalServerError)
	},
	"answer lost": func(upstream http.Handler, _ http.ResponseWriter, r *http.Request) {
		upstream.ServeHTTP(httptest.NewRecorder(), r)
		panic(http.ErrAbortHandler)
	},
}

// failEachRequest reloads source "a" once for each request of a load, with a fault at that request and, if lasting, at all after it.
func failEachRequest(t *testing.T, lasting bool, verify func(t *testing.T, upstream *memoryStore, direct *Backend, err error)) {
	for name, fault := range faults {
		for at, reached := int32(1), true; reached; at++ {
			t.Run(fmt.Sprint(name, " at ", at), func(t *testing.T) {
				upstream, direct := loadedStore(t)
				var requests atomic.Int32
				faulty := connectTo(t, func(w http.ResponseWriter, r *http.Request) {
					if number := requests.Add(1); number == at || lasting && number > at {
						fault(upstream, w, r)
					} else {
						upstream.ServeHTTP(w, r)
					}
				})
				err := load(t.Context(), faulty, "a", boxes("new", 5))
				reached = requests.Load() >= at
				verify(t, upstream, direct, err)
			})
		}
	}
}

func expectNoStages(t *testing.T, upstream *memoryStore) {
	t.Helper()
	if left := upstream.stages(); len(left) > 0 {
		t.Errorf("stages are left: %v", left)
	}
}

func TestLoadOutlastsOneFaultAtAnyStep(t *testing.T) {
	failEachRequest(t, false, func(t *testing.T, upstream *memoryStore, direct *Backend, err error) {
		check(t, err)
		expectAnswer(t, direct, totalByLabel, "Boxes 5")
		expectNoStages(t, upstream)
	})
}

func TestFailedLoadLeavesAWholeGraphAndTheNextClearsUp(t *testing.T) {
	outcomes := map[string]bool{}
	failEachRequest(t, true, func(t *testing.T, upstream *memoryStore, direct *Backend, err error) {
		total := must(ask(t.Context(), direct, totalByLabel))(t)
		outcomes[total] = true
		switch {
		case err == nil && total != "Boxes 5", err != nil && strings.Contains(err.Error(), "left as it was") && total != "Boxes 2":
			t.Errorf("the total is %q after the error %v", total, err)
		case err != nil && !errors.As(err, new(*backend.UpstreamError)):
			t.Errorf("the store is not blamed for %v", err)
		}
		check(t, load(t.Context(), direct, "a", boxes("last", 1)))
		expectNoStages(t, upstream)
	})
	if len(outcomes) != 2 || !outcomes["Boxes 2"] || !outcomes["Boxes 5"] {
		t.Errorf("the totals were %v, want only the old and the new", outcomes)
	}
}

func TestGraphLeftPartlyReplacedGivesNoTotal(t *testing.T) {
	upstream, direct := loadedStore(t)
	// Like Virtuoso, this store keeps the operations before the one that fails.
	faulty := connectTo(t, func(w http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		done, _, fails := strings.Cut(string(body), "?standIn own:part-1")
		if !fails {
			r.Body = io.NopCloser(strings.NewReader(string(body)))
			upstream.ServeHTTP(w, r)
			return
		}
		http.Error(w, fmt.Sprint("out of space ", upstream.update(r.Context(), done[:strings.LastIndex(done, ";")])), http.StatusBadRequest)
	})
	expectError(t, load(t.Context(), faulty, "a", boxes("new", 9)), "out of space <nil>", "load it again")
	_, err := ask(t.Context(), direct, totalByLabel)
	expectError(t, err, `only a part of source "a"`)
	expectError(t, direct.View(t.Context(), func(backend.Reader) error { return nil }), `only a part of source "a"`)
	if sources := must(direct.Sources(t.Context()))(t); len(sources) != 1 || sources[0].Settings != "" {
		t.Errorf("a load would take this for unchanged: %+v", sources)
	}
	check(t, load(t.Context(), direct, "a", boxes("new", 9)))
	expectAnswer(t, direct, totalByLabel, "Boxes 9")
}

func TestCancelledLoadRemovesItsStage(t *testing.T) {
	upstream, direct := loadedStore(t)
	ctx, cancel := context.WithCancel(t.Context())
	stage := must(must(direct.OpenWriter(ctx, ""))(t).Stage(ctx, sourceNamed("a").Graph))(t)
	check(t, fill(stage, boxes("new", 5)))
	cancel()
	if err := stage.Commit(ctx, sourceNamed("a")); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	stage.Discard()
	expectAnswer(t, direct, totalByLabel, "Boxes 2")
	expectNoStages(t, upstream)
}

func TestLaterLoadOfASourceWins(t *testing.T) {
	upstream, direct := loadedStore(t)
	earlier := must(must(direct.OpenWriter(t.Context(), ""))(t).Stage(t.Context(), sourceNamed("a").Graph))(t)
	check(t, fill(earlier, boxes("earlier", 5)))
	check(t, load(t.Context(), direct, "a", boxes("later", 3)))
	expectError(t, earlier.Commit(t.Context(), sourceNamed("a")), "another load")
	earlier.Discard()
	expectAnswer(t, direct, totalByLabel, "Boxes 3")
	expectNoStages(t, upstream)
}

func TestOnlyOldStagesOfOtherSourcesAreSwept(t *testing.T) {
	upstream, direct := loadedStore(t)
	writer := must(direct.OpenWriter(t.Context(), ""))(t)
	live, abandoned := must(writer.Stage(t.Context(), testBase+"live"))(t).(*stage), must(writer.Stage(t.Context(), testBase+"gone"))(t).(*stage)
	abandoned.begun -= int64(abandonedAfter.Seconds()) + 1
	check(t, errors.Join(fill(live, boxes("live", 5)), fill(abandoned, boxes("gone", 5))))
	must(direct.OpenWriter(t.Context(), ""))(t)
	if left := upstream.stages(); len(left) != 1 || left[0] != live.name.Value {
		t.Errorf("the stages are %v, want only %s", left, live.name)
	}
}

func TestUpdatesThatGoElsewhereFailTheLoad(t *testing.T) {
	upstream, _ := loadedStore(t)
	store := connect(t, Options{QueryURL: serve(t, upstream.ServeHTTP), UpdateURL: serve(t, newMemoryStore(t, true).ServeHTTP)})
	expectError(t, load(t.Context(), store, "a", boxes("new", 5)), "left as it was", "another store")
}

func TestSourceWhoseGraphWasEmptiedElsewhereIsNotListed(t *testing.T) {
	upstream, direct := loadedStore(t)
	check(t, upstream.update(t.Context(), "DROP GRAPH <"+sourceNamed("a").Graph+">"))
	expectSources(t, direct)
}

func TestUnchangedLoadAndDryRunWriteNothing(t *testing.T) {
	upstream := newMemoryStore(t, false)
	var updates atomic.Int32
	store := connectTo(t, func(w http.ResponseWriter, r *http.Request) {
		if isUpdate(r) {
			updates.Add(1)
		}
		upstream.ServeHTTP(w, r)
	})
	store.sizes = defaultSizes
	for _, run := range []struct{ dry, writes bool }{{dry: true}, {writes: true}, {}} {
		updates.Store(0)
		outcome := ingestFiles(t, store, ingest.Options{DryRun: run.dry}, sample)
		if total := outcome.Total.Columns[1].Total.String(); total != "16.798" || updates.Load() > 0 != run.writes {
			t.Errorf("%+v: the total is %s after %d updates", run, total, updates.Load())
		}
	}
}
