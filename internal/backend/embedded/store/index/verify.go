package index

import (
	"context"
	"fmt"

	"github.com/cespare/xxhash/v2"

	"github.com/ricograph/ricograph/internal/rdf/dataset"
	"github.com/ricograph/ricograph/internal/spill"
)

// digest stands for a set of quads, whatever their order and their terms' ids.
type digest struct {
	count int
	sum   uint64
}

// add takes an SPOG key, and the hash of the term for each id.
func (d *digest) add(quad dataset.Key, hashes []uint64) {
	terms := [...]uint64{hashes[quad[0]], hashes[quad[1]], hashes[quad[2]], hashes[quad[3]]}
	d.count++
	d.sum += xxhash.Sum64(aliasBytes(terms[:]))
}

// Verify checks every block, the dictionary, and that each order holds just the
// quads of whole, a delta from the empty index. Its findings wrap ErrDamaged.
func (v *View) Verify(ctx context.Context, whole Delta) error {
	if err := v.VerifyChecksums(); err != nil {
		return err
	}
	area := &spill.Area{Folder: v.folder}
	defer area.Close()
	hashes := spill.Make[uint64](area, max(whole.Terms.Len(), int(v.lastID))+1)
	for place := range whole.Terms.Len() {
		hashes[place+1] = xxhash.Sum64String(whole.Terms.Encoded(place))
	}
	var want digest
	for quad := range spill.Each(whole.Added.All()) {
		want.add(quad, hashes)
	}
	for id := dataset.ID(1); id <= v.lastID; id++ {
		d, place := v.locate(id)
		encoded := d.encoded(place)
		hashes[id] = xxhash.Sum64String(encoded)
		if found, _ := v.Find(encoded, hashes[id]); found != id || !d.number(place).agrees(packNumber(spill.Decode(encoded))) {
			return fmt.Errorf("%w: the dictionary is wrong about term %d", ErrDamaged, id)
		}
	}
	for order := range dataset.OrderCount {
		got, err := v.digest(ctx, order, hashes)
		switch {
		case err != nil:
			return err
		case got.count != want.count:
			return fmt.Errorf("%w: it holds %d quads, and Cayley holds %d", ErrDamaged, got.count, want.count)
		case got != want:
			return fmt.Errorf("%w: its quads are not those in Cayley", ErrDamaged)
		}
	}
	return nil
}

func (v *View) digest(ctx context.Context, order dataset.Order, hashes []uint64) (digest, error) {
	var (
		d        digest
		previous dataset.Key
	)
	for keys := range Runs(v.Cursor(order), dataset.Key{}, 0) {
		if err := ctx.Err(); err != nil {
			return d, err
		}
		for _, key := range keys {
			if spill.Compare(previous, key) >= 0 || max(key[0], key[1], key[2], key[3]) > v.lastID {
				return d, fmt.Errorf("%w: key %v is out of place", ErrDamaged, key)
			}
			d.add(order.Restore(key), hashes)
			previous = key
		}
	}
	return d, nil
}
