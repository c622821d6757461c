package cayley

import (
	"context"
	"errors"
	"fmt"

	cayleyproto "github.com/cayleygraph/cayley/graph/proto"
	"github.com/cayleygraph/quad/pquads"
	"github.com/syndtr/goleveldb/leveldb/opt"
	"github.com/syndtr/goleveldb/leveldb/util"
	"google.golang.org/protobuf/proto"

	"github.com/ricograph/ricograph/internal/dataset"
	"github.com/ricograph/ricograph/internal/rdf"
)

// Scan reads every quad from Cayley's log, as an SPOG key of the ids that
// number gives to the terms. Number must not give the id 0.
func (d *Database) Scan(ctx context.Context, number func(rdf.Term) (dataset.ID, error)) ([]dataset.Key, error) {
	horizon, horizonErr := counter(d.get, horizonKey)
	size, sizeErr := counter(d.get, sizeKey)
	if err := errors.Join(horizonErr, sizeErr); err != nil {
		return nil, err
	}
	if horizon > lastCayleyID || size > horizon {
		return nil, fmt.Errorf("Cayley counts %d quads among %d entries", size, horizon)
	}
	ids, quads := make([]dataset.ID, horizon+1), make([]dataset.Key, 0, size)
	err := d.eachPrimitive(ctx, func(p *cayleyproto.Primitive) (err error) {
		switch {
		case max(p.ID, p.Subject, p.Predicate, p.Object, p.Label) > horizon:
			return errors.New("it lies beyond the end of the log")
		case p.IsNode():
			ids[p.ID], err = numberNode(p, number)
		case !p.Deleted:
			quads = append(quads, dataset.Key{dataset.ID(p.Subject), dataset.ID(p.Predicate), dataset.ID(p.Object), dataset.ID(p.Label)})
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	if uint64(len(quads)) != size {
		return nil, fmt.Errorf("Cayley counts %d quads, but its log holds %d", size, len(quads))
	}
	for i := range quads {
		for column, node := range quads[i] {
			if quads[i][column] = ids[node]; node != 0 && ids[node] == 0 {
				return nil, fmt.Errorf("Cayley's log lacks node %d", node)
			}
		}
	}
	return quads, nil
}

func numberNode(node *cayleyproto.Primitive, number func(rdf.Term) (dataset.ID, error)) (dataset.ID, error) {
	value, err := pquads.UnmarshalValue(node.Value)
	if err != nil {
		return 0, err
	}
	term, err := termOf(value)
	if err != nil {
		return 0, err
	}
	return number(term)
}

func (d *Database) eachPrimitive(ctx context.Context, visit func(*cayleyproto.Primitive) error) error {
	entries := d.level.NewIterator(util.BytesPrefix([]byte(logBucket+"/")), &opt.ReadOptions{DontFillCache: true})
	defer entries.Release()
	var primitive cayleyproto.Primitive
	for entries.Next() {
		if err := ctx.Err(); err != nil {
			return err
		}
		if len(entries.Value()) == 0 {
			continue // The bucket's own key.
		}
		err := proto.Unmarshal(entries.Value(), &primitive)
		if err == nil {
			err = visit(&primitive)
		}
		if err != nil {
			return fmt.Errorf("entry %x of Cayley's log: %w", entries.Key()[len(logBucket)+1:], err)
		}
	}
	return entries.Error()
}
