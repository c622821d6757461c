package store

import (
	"bytes"
	"encoding/json"
	"errors"
	"slices"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/dataset"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/store/index"
)

var errOutOfIDs = errors.New("the index has no ids left for new terms: compact the store")

// change is the true difference that one call makes to the store. Working it out alters nothing.
type change struct {
	// terms are new to both the index and the batch, and take the next ids.
	terms          index.TermList
	added, removed []dataset.Key
	put            []backend.Source
	dropped        []string
}

func (c *change) empty() bool {
	return len(c.added)+len(c.removed)+len(c.put)+len(c.dropped) == 0
}

// planner works out a change against the published index and the batch that follows it.
type planner struct {
	change
	view    *index.View
	batched *index.Terms
	sources map[string]backend.Source
}

// number returns the id for each of some distinct terms, giving the next ids to new ones.
func (p *planner) number(terms index.TermList) ([]dataset.ID, error) {
	firstBatched := int(p.view.LastID()) + 1
	firstNew := firstBatched + len(p.batched.List())
	if len(terms) > int(dataset.MaxID)-firstNew {
		return nil, errOutOfIDs
	}
	ids := make([]dataset.ID, len(terms))
	p.terms = make(index.TermList, 0, len(terms))
	for i, encoded := range terms {
		if place, found := p.batched.Find(encoded); found {
			ids[i] = dataset.ID(firstBatched + place)
		} else if ids[i], found = p.view.Find(encoded); !found {
			ids[i] = dataset.ID(firstNew + len(p.terms))
			p.terms = append(p.terms, encoded)
		}
	}
	return ids, nil
}

// replaceGraph makes SPOG keys, which it reuses, the whole content of their graph.
func (p *planner) replaceGraph(graph dataset.ID, keys []dataset.Key) {
	keys = sortedSet(keys)
	added := keys[:0]
	for run := range index.Runs(p.view.Cursor(dataset.GSPO), dataset.Key{graph}, 1) {
		for _, key := range run {
			old := dataset.GSPO.Restore(key)
			for len(keys) > 0 && index.CompareKeys(keys[0], old) < 0 {
				added, keys = append(added, keys[0]), keys[1:]
			}
			if len(keys) > 0 && keys[0] == old {
				keys = keys[1:]
			} else {
				p.removed = append(p.removed, old)
			}
		}
	}
	added = append(added, keys...)
	if len(added) < cap(added)/2 {
		added = slices.Clone(added) // The batch should not hold on to room for quads that were there already.
	}
	if len(added) > 0 {
		p.added = added
	}
}

// emptyGraph removes a graph's quads.
func (p *planner) emptyGraph(graph string) {
	if id, found := p.view.Lookup(rdf.IRI(graph)); found {
		p.replaceGraph(id, nil)
	}
}

// describe sets a source's entry, unless it is the same already.
func (p *planner) describe(source backend.Source) {
	if old, loaded := p.sources[source.Name]; !loaded || !sameSource(old, source) {
		source.Files = slices.Clone(source.Files)
		p.put = append(p.put, source)
	}
}

func sortedSet(keys []dataset.Key) []dataset.Key {
	slices.SortFunc(keys, index.CompareKeys)
	return slices.Compact(keys)
}

// sameSource reports whether two entries are stored alike.
func sameSource(a, b backend.Source) bool {
	first, firstErr := json.Marshal(a)
	second, secondErr := json.Marshal(b)
	return firstErr == nil && secondErr == nil && bytes.Equal(first, second)
}
