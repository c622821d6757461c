package store

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
	"github.com/ricograph/ricograph/internal/spill"
)

// machine runs random operations on a store and on plain sets.
type machine struct {
	t      *testing.T
	random *rand.Rand
	dir    string
	writer *Writer
	model  state
	// large is true if small changes should take the paths of large ones.
	large bool
}

func TestRandomOperationsMatchAPlainSet(t *testing.T) {
	for seed := range uint64(4) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			t.Parallel()
			runMachine(t, seed)
		})
	}
}

func runMachine(t *testing.T, seed uint64) {
	m := &machine{t: t, random: rand.New(rand.NewPCG(seed, 0)), dir: storeFolder(t), model: newState(), large: seed%2 == 1}
	// This source is heavy enough to keep its segment apart, so that later ones carry removals.
	load(t, m.dir, m.model, "s0", 0, 900)
	m.open()
	operations := []func(){m.load, m.load, m.load, m.drop, m.describe, m.update, m.update, m.flush, m.reopen}
	for range 100 {
		operations[m.random.IntN(len(operations))]()
	}
	m.flush()
}

func (m *machine) name() string { return fmt.Sprint("s", m.random.IntN(4)) }

func (m *machine) triples() []rdf.Triple {
	pool := records(m.name(), m.random.IntN(2), 12)
	for _, term := range oddTerms {
		pool = append(pool, triple(rdf.Blank("b"), iri("odd"), term))
	}
	triples := make([]rdf.Triple, m.random.IntN(40))
	for i := range triples {
		triples[i] = pool[m.random.IntN(len(pool))]
	}
	return triples
}

func (m *machine) quads() []rdf.Quad {
	graphs := []rdf.Term{{}, iri("other"), rdf.IRI(entry(m.name(), 0).Graph), rdf.IRI(entry(m.name(), 0).Graph)}
	var quads []rdf.Quad
	for _, t := range m.triples() {
		quads = append(quads, rdf.Quad{Triple: t, Graph: graphs[m.random.IntN(len(graphs))]})
	}
	return quads
}

func (m *machine) load() {
	source, triples := entry(m.name(), m.random.IntN(3)), m.triples()
	if source.Name == "s0" {
		triples = append(triples, records("s0", 0, 880+m.random.IntN(40))...)
	}
	must(m.t, commit(m.t.Context(), m.writer, source, triples))
	m.model.load(source, triples)
}

func (m *machine) drop() {
	name := m.name()
	if m.requireLoaded(name, m.writer.Drop(m.t.Context(), name)) {
		m.model.drop(name)
	}
}

func (m *machine) describe() {
	source := entry(m.name(), m.random.IntN(100))
	if m.requireLoaded(source.Name, m.writer.Describe(m.t.Context(), source)) {
		m.model.sources[source.Name] = source
	}
}

func (m *machine) requireLoaded(name string, err error) bool {
	_, loaded := m.model.sources[name]
	if loaded && err != nil || !loaded && !errors.Is(err, backend.ErrNoSource) {
		m.t.Fatalf("source %s, loaded %v: %v", name, loaded, err)
	}
	return loaded
}

func (m *machine) update() {
	remove, add := m.quads(), m.quads()
	if m.random.IntN(5) == 0 {
		add = nil
		for quad := range m.model.graph(entry(m.name(), 0).Graph) {
			remove = append(remove, quad)
		}
	}
	must(m.t, m.writer.Apply(m.t.Context(), remove, add))
	m.model.apply(remove, add)
	requireState(m.t, readStore(m.t, m.dir), m.model)
}

func (m *machine) flush() {
	must(m.t, m.writer.Flush(m.t.Context()))
	requireState(m.t, readStore(m.t, m.dir), m.model)
	order := dataset.Order(m.random.IntN(int(dataset.OrderCount)))
	requireState(m.t, readOrder(takeSnapshot(m.t, m.writer), order), m.model)
}

func (m *machine) reopen() {
	m.flush()
	must(m.t, m.writer.Close())
	requireSound(m.t, m.dir)
	switch m.random.IntN(4) {
	case 0:
		_, err := Compact(m.t.Context(), m.dir)
		must(m.t, err)
	case 1:
		must(m.t, os.Remove(filepath.Join(m.dir, indexName, "manifest")))
	}
	m.open()
}

func (m *machine) open() {
	if m.writer = openWriter(m.t, m.dir); m.large {
		m.writer.leastRewrite = 5
	}
}

func TestRandomOperationsMatchAPlainSetFromScratchFiles(t *testing.T) {
	t.Cleanup(spill.SetLimits(spill.Limits{Small: 2048, Run: 256}))
	runMachine(t, 5)
}
