package cayley

import (
	"bytes"
	"cmp"
	"context"
	"crypto/rand"
	"encoding/binary"
	"encoding/json"
	"errors"
	"maps"
	"os"
	"slices"
	"strings"
	"time"

	cayleykv "github.com/cayleygraph/cayley/graph/kv"
	"github.com/cayleygraph/quad"
	"golang.org/x/sync/errgroup"

	"github.com/ricograph/ricograph/internal/rdf/dataset"
	"github.com/ricograph/ricograph/internal/spill"
)

// cayleyVersion is that of the keys which Build writes.
const cayleyVersion = 2

// Content is all that a new database holds.
type Content struct {
	// Quads are distinct SPOG keys, whose ids run up to LastID.
	Quads     *spill.Keys
	LastID    dataset.ID
	Decode    Decoder
	Catalogue Catalogue
}

// Build writes a durable database in a new folder, and returns its stamp. Its keys
// are those that Cayley's own writer would set, given the quads in batches as Write gives them.
func Build(ctx context.Context, folder string, content Content) (string, error) {
	settings := map[string][]byte{commitKey: []byte(rand.Text()), commitsKey: counterValue(1)}
	if err := errors.Join(content.Catalogue.changeFrom(Catalogue{}, settings), os.Mkdir(folder, 0o777)); err != nil {
		return "", err
	}
	area := &spill.Area{Folder: folder}
	defer area.Close()
	group, ctx := errgroup.WithContext(ctx)
	b := &builder{
		tables: &tableSet{ctx: ctx, folder: folder}, decode: content.Decode, now: uint64(time.Now().UnixNano()),
		nodes:   spill.Make[builtNode](area, int(content.LastID)+1),
		forward: spill.NewSet(area, 2), backward: spill.NewSet(area, 3),
	}
	b.log = logWriter{area: area, out: b.tables.writer(false)}
	for batch := range batches(content.Quads) {
		if err := cmp.Or(b.add(batch), b.log.out.err, area.Err()); err != nil {
			return "", err
		}
	}
	if b.log.lastID > 0 {
		settings[horizonKey], settings[sizeKey] = counterValue(uint64(b.log.lastID)), counterValue(uint64(content.Quads.Len()))
	}
	group.Go(b.log.flush)
	group.Go(func() error { return b.writeLists(forwardBucket, b.forward, 2) })
	group.Go(func() error { return b.writeLists(backwardBucket, b.backward, 3) })
	group.Go(func() error { return b.writeNodes(area) })
	group.Go(func() error { return b.writeSettings(settings) })
	if err := group.Wait(); err != nil {
		return "", err
	}
	if err := errors.Join(b.tables.writeManifest(), writeWitness(folder, 1)); err != nil {
		return "", err
	}
	return stamp(func(key []byte) ([]byte, error) { return settings[string(key)], nil })
}

// builtNode is what Build knows of a term. Each byte of its hash is a rank, so that it sorts as its key does.
type builtNode struct {
	node
	hash [quad.HashSize]byte
}

type newNode struct {
	hash [quad.HashSize]byte
	term dataset.ID
}

type builder struct {
	tables *tableSet
	decode Decoder
	now    uint64
	log    logWriter
	// nodes are by the ids of their terms.
	nodes []builtNode
	fresh []newNode
	// Each of these has the ranks of a key's parts, and then the id of a quad.
	forward, backward *spill.Keys
}

// The fields of a log entry, as the tags of their protocol buffer.
const (
	fieldSubject   = 2 << 3
	fieldTimestamp = 7 << 3
	fieldValue     = 8<<3 | 2
)

// add numbers a batch as Cayley does: first its new nodes in the order of their hashes, and then its quads.
func (b *builder) add(batch []dataset.Key) error {
	b.fresh = b.fresh[:0]
	for _, key := range batch {
		for _, term := range key {
			if b.nodes[term].count++; term != 0 && b.nodes[term].count == 1 {
				b.fresh = append(b.fresh, newNode{term: term})
				quad.HashTo(valueOf(b.decode(term)), b.fresh[len(b.fresh)-1].hash[:])
			}
		}
	}
	if uint64(b.log.lastID)+uint64(len(b.fresh)+len(batch)) > lastCayleyID {
		return errOutOfIDs
	}
	slices.SortFunc(b.fresh, func(a, b newNode) int { return bytes.Compare(a.hash[:], b.hash[:]) })
	var entry, value []byte
	for _, n := range b.fresh {
		value = appendValue(value[:0], b.decode(n.term))
		entry = appendText(appendNumbers(entry[:0], fieldTimestamp, b.now, fieldValue), value)
		b.nodes[n.term].id = uint32(b.log.add(entry))
		for i, c := range n.hash {
			b.nodes[n.term].hash[i] = toRank[c]
		}
	}
	for _, key := range batch {
		entry = entry[:0]
		for column, term := range key {
			if id := b.nodes[term].id; id != 0 {
				entry = binary.AppendUvarint(append(entry, byte(fieldSubject+column<<3)), uint64(id))
				key[column] = toRank.of(dataset.ID(id))
			}
		}
		entry = appendNumbers(entry, fieldTimestamp, b.now)
		id := b.log.add(entry)
		b.forward.Add(dataset.Key{key[0], key[1], id})
		b.backward.Add(dataset.Key{key[2], key[1], key[0], id})
	}
	return nil
}

// writeLists writes a bucket whose keys have some nodes, and whose values list the quads with those.
func (b *builder) writeLists(bucket string, sorted *spill.Keys, nodes int) error {
	var (
		out     = b.tables.writer(false)
		key     = append([]byte(bucket), separator)
		list    []byte
		current dataset.Key
	)
	// The first key to go out is the bucket's own, with no list.
	for next := range spill.Each(sorted.All()) {
		id := next[nodes]
		if next[nodes] = 0; next != current {
			out.put(key, list)
			key, list, current = key[:len(bucket)+1], list[:0], next
			for _, rank := range next[:nodes] {
				key = appendID(key, fromRank.of(rank))
			}
		}
		list = binary.AppendUvarint(list, uint64(id))
	}
	out.put(key, list)
	return out.cut()
}

// sortedNodes deals the nodes out by the first byte of their hashes and sorts each share, so it touches little of a large array at a time.
func (b *builder) sortedNodes(area *spill.Area) []builtNode {
	var ends [256]int
	used := b.nodes[1:]
	for i := range used {
		ends[used[i].hash[0]]++
	}
	total := 0
	for first, count := range ends {
		ends[first], total = total, total+count
	}
	sorted := spill.Make[builtNode](area, total)
	for _, n := range used {
		sorted[ends[n.hash[0]]] = n
		ends[n.hash[0]]++
	}
	start := 0
	for _, end := range ends {
		slices.SortFunc(sorted[start:end], func(a, b builtNode) int {
			if x, y := binary.BigEndian.Uint64(a.hash[:]), binary.BigEndian.Uint64(b.hash[:]); x != y {
				return cmp.Compare(x, y)
			}
			return bytes.Compare(a.hash[:], b.hash[:])
		})
		start = end
	}
	return sorted
}

func (b *builder) writeNodes(area *spill.Area) error {
	ids, counts := b.tables.writer(true), b.tables.writer(true)
	var key, value []byte
	for _, n := range b.sortedNodes(area) {
		if n.id == 0 {
			continue // No quad has the term.
		}
		hash := n.hash[:]
		for i, rank := range hash {
			hash[i] = fromRank[rank]
		}
		key = appendEscaped(append(appendEscaped(key[:0], nodeIDLetter, hash[0], hash[1]), separator), hash...)
		value = binary.AppendUvarint(value[:0], uint64(n.id))
		ids.put(key, value)
		key[0], value = nodeCountLetter, binary.AppendUvarint(value[:0], uint64(n.count))
		counts.put(key, value)
	}
	return errors.Join(ids.cut(), counts.cut())
}

// writeSettings adds Cayley's own to some settings, and writes them.
func (b *builder) writeSettings(settings map[string][]byte) error {
	indexes, err := json.Marshal(cayleykv.DefaultQuadIndexes)
	if err != nil {
		return err
	}
	settings[metaBucket+"/"], settings[metaBucket+"/indexes"], settings[metaBucket+"/version"] = nil, indexes, counterValue(cayleyVersion)
	out := b.tables.writer(false)
	for _, bucket := range []string{metaBucket, ownBucket} {
		for _, key := range slices.Sorted(maps.Keys(settings)) {
			if strings.HasPrefix(key, bucket) {
				out.put([]byte(key), settings[key])
			}
		}
		if err := out.cut(); err != nil {
			return err
		}
	}
	return nil
}
