package cayley

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/cayleygraph/cayley/graph"
	cayleykv "github.com/cayleygraph/cayley/graph/kv"
	cayleyproto "github.com/cayleygraph/cayley/graph/proto"
	"github.com/cayleygraph/quad"
	"github.com/hidal-go/hidalgo/kv/flat"
	flatleveldb "github.com/hidal-go/hidalgo/kv/flat/leveldb"
	"github.com/syndtr/goleveldb/leveldb"
	"github.com/syndtr/goleveldb/leveldb/storage"
	"google.golang.org/protobuf/proto"

	"github.com/ricograph/ricograph/internal/backend/embedded/store/disk"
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

func decode(id dataset.ID) rdf.Term { return rdf.IRI(fmt.Sprint("urn:term:", id)) }

// spillEarly makes small writes take the path of large ones.
func spillEarly(t *testing.T) {
	usual := spillSize
	spillSize = 8 << 10
	t.Cleanup(func() { spillSize = usual })
}

func create(t *testing.T) (*Database, *Write) {
	d := build(t, Content{})
	return d, begin(t, d)
}

func build(t *testing.T, content Content) *Database {
	folder := filepath.Join(t.TempDir(), "cayley")
	promised, err := Build(t.Context(), folder, content)
	must(t, err)
	d, err := Open(folder, Expected{})
	must(t, err)
	t.Cleanup(d.Close)
	if stamp, err := d.Stamp(); err != nil || stamp != promised {
		t.Fatalf("the stamp is %q, %v; Build gave %q", stamp, err, promised)
	}
	return d
}

func listOf(keys []dataset.Key) *spill.Keys {
	return spill.NewList(nil).AddAll(slices.Values([][]dataset.Key{keys}))
}

func begin(t *testing.T, d *Database) *Write {
	w, err := d.Begin(filepath.Join(t.TempDir(), "spill"))
	must(t, err)
	t.Cleanup(w.Close)
	return w
}

// dump reads all of Cayley's keys, with the times taken out of the log.
func dump(t *testing.T, level *leveldb.DB) map[string][]byte {
	pairs := map[string][]byte{}
	entries := level.NewIterator(nil, nil)
	defer entries.Release()
	for entries.Next() {
		key, value := string(entries.Key()), bytes.Clone(entries.Value())
		if strings.HasPrefix(key, "log/") {
			var primitive cayleyproto.Primitive
			must(t, proto.Unmarshal(value, &primitive))
			value = binary.AppendUvarint(fmt.Appendf(nil, "%d %d %d %d %v %q ", primitive.Subject, primitive.Predicate,
				primitive.Object, primitive.Label, primitive.Deleted, primitive.Value), primitive.ID)
		}
		if !strings.HasPrefix(key, "ricograph/") {
			pairs[key] = value
		}
	}
	must(t, entries.Error())
	return pairs
}

// plainCayley is Cayley on its own LevelDB adapter.
type plainCayley struct {
	level *leveldb.DB
	quads graph.QuadStore
}

func newPlainCayley(t *testing.T) plainCayley {
	level, err := leveldb.Open(storage.NewMemStorage(), nil)
	must(t, err)
	t.Cleanup(func() { must(t, level.Close()) })
	adapter := flat.Upgrade(flatleveldb.New(level))
	must(t, cayleykv.Init(adapter, nil))
	quads, err := cayleykv.New(adapter, graph.Options{cayleykv.OptNoBloom: true})
	must(t, err)
	return plainCayley{level, quads}
}

func (p plainCayley) apply(t *testing.T, action graph.Procedure, keys []dataset.Key) {
	var deltas []graph.Delta
	for _, key := range keys {
		delta := graph.Delta{Action: action}
		for column, direction := range quad.Directions {
			if key[column] != 0 {
				delta.Quad.Set(direction, quad.IRI(decode(key[column]).Value))
			}
		}
		deltas = append(deltas, delta)
	}
	must(t, p.quads.ApplyDeltas(deltas, graph.IgnoreOpts{}))
}

func TestTheBufferWritesJustWhatPlainCayleyWrites(t *testing.T) {
	spillEarly(t)
	random, plain := rand.New(rand.NewPCG(1, 2)), newPlainCayley(t)
	d, w := create(t)
	var committed []dataset.Key
	for round := range 8 {
		touched, added := slices.Clone(committed), []dataset.Key(nil)
		for range 4 {
			first := len(added)
			for range 150 {
				// Subjects are shared widely and objects rarely, so that lists grow and nodes come and go.
				key := dataset.Key{1 + dataset.ID(random.IntN(20)), 1 + dataset.ID(random.IntN(2)), 1 + dataset.ID(random.IntN(1<<random.IntN(11))), dataset.ID(random.IntN(3))}
				if !slices.Contains(touched, key) {
					touched, added = append(touched, key), append(added, key)
				}
			}
			random.Shuffle(len(committed), func(i, j int) { committed[i], committed[j] = committed[j], committed[i] })
			removed := committed[:len(committed)/4]
			committed = committed[len(removed):]
			must(t, errors.Join(w.Add(t.Context(), listOf(added[first:]), decode), w.Remove(t.Context(), listOf(removed), decode)))
			plain.apply(t, graph.Add, added[first:])
			plain.apply(t, graph.Delete, removed)
		}
		promised, err := w.Prepare(t.Context())
		must(t, errors.Join(err, w.Commit()))
		if stamp, err := d.Stamp(); err != nil || stamp != promised {
			t.Fatalf("the stamp is %q, %v; Prepare gave %q", stamp, err, promised)
		}
		if got, want := dump(t, d.level), dump(t, plain.level); !maps.EqualFunc(got, want, bytes.Equal) {
			t.Fatalf("round %d: %d keys differ from plain Cayley's %d", round, len(got), len(want))
		}
		committed, w = append(committed, added...), begin(t, d)
	}
}

func TestAFailedSpillFailsTheWrite(t *testing.T) {
	spillEarly(t)
	var keys []dataset.Key
	for id := range dataset.ID(200) {
		keys = append(keys, dataset.Key{1, 2, 3 + id})
	}
	for _, failing := range []string{"create spill", "write spill"} {
		_, w := create(t)
		remove := disk.SetFailpoint(func(step string) error {
			if step == failing {
				return syscall.ENOSPC
			}
			return nil
		})
		err := w.Add(t.Context(), listOf(keys), decode)
		remove()
		if !errors.Is(err, syscall.ENOSPC) {
			t.Errorf("%s: got %v", failing, err)
		}
	}
}
