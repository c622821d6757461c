package remote

import (
	"context"
	"fmt"
	"strings"
	"sync"
	"time"

	"github.com/ricograph/ricograph/internal/backend/remote/distinct"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/terms"
)

// layoutLife bounds how long a write that did not come through ricograph can go unnoticed.
const layoutLife = time.Minute

// layout is how a store's default graph differs from the union of its graphs, at one revision.
type layout struct {
	revision string
	found    time.Time
	virtuoso bool
	// graphs, if set, must be named as the dataset, since the default graph leaves them out.
	graphs []string
	// union names them all as the default graph.
	union []string
	// split is set if the default graph has extents of its own besides, which no dataset can name.
	split bool

	mutex    sync.Mutex
	repeated map[distinct.Triples]bool
}

func (b *Backend) forgetLayout() {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if b.layout = nil; b.readers != nil {
		b.readers.forgetLayout()
	}
}

func (b *Backend) layoutAt(ctx context.Context, revision string) (*layout, error) {
	b.mutex.Lock()
	known := b.layout
	b.mutex.Unlock()
	if known != nil && known.revision == revision && time.Since(known.found) < layoutLife {
		return known, nil
	}
	found := &layout{revision: revision, found: time.Now(), repeated: map[distinct.Triples]bool{}}
	if err := b.survey(ctx, found); err != nil {
		return nil, err
	}
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.layout = found
	return found, nil
}

func (b *Backend) survey(ctx context.Context, found *layout) (err error) {
	if found.virtuoso, err = b.exists(ctx, virtuosoSchema); err != nil {
		return err
	}
	// A store that holds neither a catalogue nor extents is none of ours, and keeps its own default graph.
	sample := "own:revision"
	if found.revision == "" {
		sample = "rico:hasExtent"
	}
	hidden, err := b.exists(ctx, fmt.Sprintf("{ { SELECT ?s ?o WHERE { GRAPH ?g { ?s %[1]s ?o } } LIMIT 1 } FILTER NOT EXISTS { ?s %[1]s ?o } }", sample))
	if err != nil || !hidden {
		return err
	}
	if found.split, err = b.exists(ctx, "{ ?record rico:hasExtent ?extent }"); err != nil {
		return err
	}
	found.graphs, err = b.graphNames(ctx)
	found.union = found.graphs
	// A store that does not know the name may refuse it.
	if known, _ := b.exists(ctx, "{ ?s "+sample+" ?o }", jenaUnion); known {
		found.union = []string{jenaUnion}
	}
	return err
}

// graphNames lists the store's graphs, less ricograph's own.
func (b *Backend) graphNames(ctx context.Context) (names []string, err error) {
	graphs, err := b.lookUp(ctx, "SELECT DISTINCT ?graph WHERE { GRAPH ?graph { } }", queryPatience)
	if err == nil && (len(graphs) == 0 || graphs[0].value("graph") == "") {
		// Not every store lists its graphs for an empty pattern.
		graphs, err = b.lookUp(ctx, "SELECT DISTINCT ?graph WHERE { GRAPH ?graph { ?s ?p ?o } }", queryPatience)
	}
	for _, row := range graphs {
		if graph := row.value("graph"); !strings.HasPrefix(graph, ownNamespace) {
			names = append(names, graph)
		}
	}
	return names, err
}

// repeats reports whether the store gives any of these triples twice, as Virtuoso does those in two graphs.
func (b *Backend) repeats(ctx context.Context, current *layout, triples distinct.Triples) (bool, error) {
	if triples.Predicate.IsZero() {
		// Looking at every triple would cost too much. What sources share has a class.
		triples = distinct.Triples{Predicate: terms.Type}
	}
	if triples.Predicate != terms.Type {
		// One answer then serves for all objects.
		triples.Object = rdf.Term{}
	}
	current.mutex.Lock()
	repeated, known := current.repeated[triples]
	current.mutex.Unlock()
	if known {
		return repeated, nil
	}
	where := fmt.Sprintf("{ ?s %s ?o } GROUP BY ?s ?o", triples.Predicate)
	if !triples.Object.IsZero() {
		where = fmt.Sprintf("{ ?s %s %s } GROUP BY ?s", triples.Predicate, triples.Object)
	}
	repeated, err := b.exists(ctx, where+" HAVING (COUNT(*) > 1)", current.union...)
	if err != nil {
		return false, err
	}
	current.mutex.Lock()
	defer current.mutex.Unlock()
	current.repeated[triples] = repeated
	return repeated, nil
}
