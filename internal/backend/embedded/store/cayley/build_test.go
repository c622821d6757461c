package cayley

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/cayleygraph/cayley/graph"
	cayleykv "github.com/cayleygraph/cayley/graph/kv"
	cayleyleveldb "github.com/cayleygraph/cayley/graph/kv/leveldb"
	"github.com/cayleygraph/quad"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
	"github.com/ricograph/ricograph/internal/spill"
)

// anyTerm gives terms of every kind.
func anyTerm(id dataset.ID) rdf.Term {
	text := fmt.Sprint("a \"/\\\n", id)
	if id < 10 {
		return [...]rdf.Term{rdf.IRI(text), rdf.String(strings.Repeat(text, 99)), rdf.Text("", text), rdf.Typed("", text)}[id%4]
	} else if id == 10 {
		return rdf.String("")
	}
	return [...]rdf.Term{rdf.IRI(text), rdf.Blank(text), rdf.String(text), rdf.Text(text, "cy"), rdf.Typed(text, rdf.XSDDecimal)}[id%5]
}

func quadsOf(keys []dataset.Key) (quads []quad.Quad) {
	w := &Write{}
	for _, key := range keys {
		quads = append(quads, w.quad(key, anyTerm))
	}
	return quads
}

func TestBuildWritesJustWhatPlainCayleyWrites(t *testing.T) {
	defer spill.SetLimits(spill.Limits{Small: 64 << 10, Run: 7000})()
	// The largest has more than a page of the log, and ids with both bytes that need an escape.
	for _, count := range []int{0, 1, 48_000} {
		const lastID = 40_000
		random, seen, keys := rand.New(rand.NewPCG(5, 6)), map[dataset.Key]bool{}, spill.NewList(nil)
		for keys.Len() < count {
			key := dataset.Key{1 + dataset.ID(random.IntN(4000)), 1 + dataset.ID(random.IntN(3)), 1 + dataset.ID(random.IntN(lastID>>(12*random.IntN(4)/3*random.IntN(2)))), dataset.ID(random.IntN(3))}
			if !seen[key] {
				seen[key] = true
				keys.Add(key)
			}
		}
		plain := newPlainCayley(t)
		for batch := range batches(keys) {
			writer, err := plain.quads.NewQuadWriter()
			must(t, err)
			_, err = writer.WriteQuads(quadsOf(batch))
			must(t, errors.Join(err, writer.Close()))
		}
		d, want := build(t, Content{Quads: keys, LastID: lastID, Decode: anyTerm}), dump(t, plain.level)
		if got := dump(t, d.level); !maps.EqualFunc(got, want, bytes.Equal) {
			t.Fatalf("%d quads: %d keys differ from plain Cayley's %d", count, len(got), len(want))
		}
		for key := range want {
			if found, err := d.level.Has([]byte(key), nil); err != nil || !found {
				t.Fatalf("a search does not find %q: %v", key, err)
			}
		}
		if horizon, err := counter(d.get, horizonKey); err != nil || count > 1 && horizon <= logPage {
			t.Errorf("the log has %d entries, %v", horizon, err)
		}
	}
}

func TestPlainCayleyWritesToWhatWasBuilt(t *testing.T) {
	first, second := []dataset.Key{{1, 2, 3, 4}, {1, 2, 5, 0}}, []dataset.Key{{1, 2, 6, 4}}
	d := build(t, Content{Quads: listOf(first), LastID: 5, Decode: anyTerm})
	d.Close()
	database, err := cayleyleveldb.Open(d.folder, nil)
	must(t, err)
	opened, err := cayleykv.New(database, graph.Options{cayleykv.OptNoBloom: true})
	must(t, err)
	plain := newPlainCayley(t)
	must(t, plain.quads.ApplyDeltas([]graph.Delta{{Action: graph.Add, Quad: quadsOf(first)[0]}, {Action: graph.Add, Quad: quadsOf(first)[1]}}, graph.IgnoreOpts{}))
	for _, quads := range []graph.QuadStore{opened, plain.quads} {
		must(t, quads.ApplyDeltas([]graph.Delta{{Action: graph.Add, Quad: quadsOf(second)[0]}, {Action: graph.Delete, Quad: quadsOf(first)[0]}}, graph.IgnoreOpts{}))
	}
	must(t, opened.Close())
	reopened, err := Open(d.folder, Expected{})
	must(t, err)
	defer reopened.Close()
	if got, want := dump(t, reopened.level), dump(t, plain.level); !maps.EqualFunc(got, want, bytes.Equal) {
		t.Errorf("got %q\nwant %q", got, want)
	}
}
