package remote

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"sync"
	"time"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/rdf"
)

// abandonedAfter is the age at which a stage is taken for that of a load that was killed.
const abandonedAfter = 24 * time.Hour

// writer applies each change at once. Nothing locks the store against other writers.
type writer struct {
	store *Backend
	base  string
	// uploads is asked only once there is a source to store.
	uploads func() bool

	// mutex guards what follows, and keeps this writer's changes to the catalogue from meeting in a deadlock.
	mutex   sync.Mutex
	sources []backend.Source
	changed bool
	// leftovers are the stages of other loads, by the graph that each is for.
	leftovers map[string][]rdf.Term
}

// OpenWriter implements backend.Backend.
func (b *Backend) OpenWriter(ctx context.Context, base string) (backend.Writer, error) {
	current, err := b.state(ctx, loadPatience)
	if err != nil {
		return nil, err
	}
	if current.base != "" && base != "" && current.base != base {
		return nil, fmt.Errorf("the store at %s has the base %s, which cannot change to %s", b, current.base, base)
	}
	entries, err := b.entries(ctx, loadPatience)
	if err != nil {
		return nil, err
	}
	w := &writer{store: b, base: cmp.Or(current.base, base, backend.DefaultBase), sources: sourcesOf(entries), leftovers: map[string][]rdf.Term{}}
	w.uploads = sync.OnceValue(func() bool { return w.takesUploads(ctx) })
	return w, w.sweep(ctx)
}

// sweep removes the stages that are abandoned, and notes the rest.
func (w *writer) sweep(ctx context.Context) error {
	stages, err := w.store.lookUp(ctx, "SELECT ?stage ?graph ?begun WHERE { GRAPH own:catalogue { ?stage own:stageFor ?graph ; own:begun ?begun } }", loadPatience)
	if err != nil {
		return err
	}
	for _, found := range stages {
		name, graph := rdf.IRI(found.value("stage")), found.value("graph")
		begun, err := strconv.ParseInt(found.value("begun"), 10, 64)
		switch {
		case err != nil || !isStage(name):
		case time.Since(time.Unix(begun, 0)) < abandonedAfter:
			w.leftovers[graph] = append(w.leftovers[graph], name)
		default:
			if err := w.removeStage(ctx, name); err != nil {
				return err
			}
		}
	}
	return nil
}

// supersede removes earlier stages for a graph. A load that is still filling one will fail.
func (w *writer) supersede(ctx context.Context, graph string) error {
	for _, name := range w.leftovers[graph] {
		if err := w.removeStage(ctx, name); err != nil {
			return err
		}
	}
	return nil
}

func (w *writer) removeStage(ctx context.Context, name rdf.Term) error {
	var operations script
	operations.add("DROP SILENT GRAPH %s", name)
	operations.erase("%s ?property ?value", name)
	return w.store.run(ctx, operations)
}

func (w *writer) Base() string { return w.base }

func (w *writer) Sources() []backend.Source {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	return slices.Clone(w.sources)
}

func (w *writer) change(ctx context.Context, operations script) error {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.changed = true
	return w.store.run(ctx, operations)
}

func (w *writer) Describe(ctx context.Context, source backend.Source) error {
	text, err := encodeEntry(source)
	if err != nil {
		return err
	}
	var operations script
	operations.add("DELETE { GRAPH own:catalogue { %[1]s own:entry ?old } } INSERT { GRAPH own:catalogue { %[1]s own:entry %[2]s } }\n"+
		"WHERE { GRAPH own:catalogue { %[1]s own:entry ?old } }", rdf.IRI(source.Graph), text)
	operations.revise()
	if err := w.change(ctx, operations); err != nil {
		return err
	}
	held, err := w.store.holding(ctx, rdf.IRI(source.Graph))
	if err == nil && !slices.Equal(held.entries, []string{text.Value}) {
		return w.store.queries.failure(0, "took the new entry of source %q, but does not hold it", source.Name)
	}
	return err
}

// emptying starts a script that empties a source's graph. Until the script takes the mark off
// again, totals are refused: Virtuoso keeps the first operations of a request whose last fails.
func emptying(graph, entry rdf.Term) (operations script) {
	operations.erase("%s own:expects ?count", graph)
	operations.record("%s own:unsettled %s", graph, entry)
	operations.revise()
	operations.add("DROP SILENT GRAPH %s", graph)
	return operations
}

// removal leaves nothing of a source.
func removal(graph, entry rdf.Term) script {
	operations := emptying(graph, entry)
	operations.erase("%s ?property ?value", graph)
	return operations
}

func (w *writer) Drop(ctx context.Context, name string) error {
	source, err := backend.FindSource(w.Sources(), name)
	if err != nil {
		return err
	}
	text, err := encodeEntry(source)
	if err != nil {
		return err
	}
	if err := w.supersede(ctx, source.Graph); err != nil {
		return err
	}
	if err := errors.Join(w.change(ctx, removal(rdf.IRI(source.Graph), text)), w.Flush(ctx)); err != nil {
		return err
	}
	held, err := w.store.holding(ctx, rdf.IRI(source.Graph))
	if err == nil && (held.triples > 0 || len(held.entries) > 0 || held.unsettled) {
		return w.store.queries.failure(0, "still holds source %q, or %d triples of it: it did not apply the update, or updates go to another store than queries",
			name, held.triples)
	}
	return err
}

func (w *writer) holds(graph string) bool {
	return slices.ContainsFunc(w.Sources(), func(source backend.Source) bool { return source.Graph == graph })
}

// checkNotForeign keeps a load from replacing a graph that came there some other way, such as from an export.
func (w *writer) checkNotForeign(ctx context.Context, graph string) error {
	found, err := w.store.lookUp(ctx, fmt.Sprintf("SELECT ?s WHERE { GRAPH %s { ?s ?p ?o } } LIMIT 1", rdf.IRI(graph)), loadPatience)
	if err != nil || len(found) == 0 {
		return err
	}
	return fmt.Errorf("the store at %s has a graph <%s> that is none of its sources; "+
		"drop that graph with an update, or choose another name with --source", w.store, graph)
}

func (w *writer) Flush(ctx context.Context) error {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if !w.changed {
		return nil
	}
	entries, err := w.store.entries(ctx, loadPatience)
	if err == nil {
		w.sources, w.changed = sourcesOf(entries), false
	}
	return err
}

func (w *writer) Close() error { return nil }
