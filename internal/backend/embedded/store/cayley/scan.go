package cayley

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	cayleyproto "github.com/cayleygraph/cayley/graph/proto"
	"github.com/cayleygraph/quad"
	"github.com/cayleygraph/quad/pquads"
	"github.com/syndtr/goleveldb/leveldb/opt"
	"github.com/syndtr/goleveldb/leveldb/util"
	"google.golang.org/protobuf/proto"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
	"github.com/ricograph/ricograph/internal/spill"
)

// Scan reads every quad from Cayley's log, as an SPOG key of the ids that
// number gives to the terms. Number must not give the id 0. Foreign is true
// if another program has put a term there in a form that a Write would not give it.
func (d *Database) Scan(ctx context.Context, area *spill.Area, number func(rdf.Term) (dataset.ID, error)) (quads *spill.Keys, foreign bool, err error) {
	horizon, horizonErr := counter(d.get, horizonKey)
	size, sizeErr := counter(d.get, sizeKey)
	if err := errors.Join(horizonErr, sizeErr); err != nil {
		return nil, false, err
	}
	if horizon > lastCayleyID || size > horizon {
		return nil, false, fmt.Errorf("the database counts %d quads among %d entries", size, horizon)
	}
	passing := area.Within()
	defer passing.Close()
	ids, logged := spill.Make[dataset.ID](passing, int(horizon+1)), spill.NewList(passing)
	err = d.eachPrimitive(ctx, func(p *cayleyproto.Primitive) error {
		switch {
		case max(p.ID, p.Subject, p.Predicate, p.Object, p.Label) > horizon:
			return errors.New("it lies beyond the end of the log")
		case p.IsNode():
			value, term, err := readNode(p)
			if err != nil {
				return err
			}
			foreign = foreign || valueOf(term) != value
			ids[p.ID], err = number(term)
			return err
		case !p.Deleted:
			logged.Add(dataset.Key{dataset.ID(p.Subject), dataset.ID(p.Predicate), dataset.ID(p.Object), dataset.ID(p.Label)})
		}
		return nil
	})
	if err != nil {
		return nil, false, err
	}
	if uint64(logged.Len()) != size {
		return nil, false, fmt.Errorf("the database counts %d quads, but its log holds %d", size, logged.Len())
	}
	quads = spill.NewList(area)
	for key := range spill.Each(logged.All()) {
		for column, node := range key {
			if key[column] = ids[node]; node != 0 && ids[node] == 0 {
				return nil, false, fmt.Errorf("the log lacks node %d", node)
			}
		}
		quads.Add(key)
	}
	return quads, foreign, nil
}

// VerifyChecksums reads every block of every table.
func (d *Database) VerifyChecksums(ctx context.Context) error {
	entries := d.level.NewIterator(nil, &opt.ReadOptions{DontFillCache: true})
	defer entries.Release()
	for entries.Next() && ctx.Err() == nil {
	}
	return cmp.Or(ctx.Err(), entries.Error())
}

func readNode(node *cayleyproto.Primitive) (quad.Value, rdf.Term, error) {
	value, err := pquads.UnmarshalValue(node.Value)
	if err != nil {
		return nil, rdf.Term{}, err
	}
	term, err := termOf(value)
	return value, term, err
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
