package store

import (
	"bytes"
	"encoding/json"
	"errors"
	"iter"
	"slices"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/backend/embedded/store/index"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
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

// planner works out a change against the published index and the batch that follows it.
type planner struct {
	change
	view         *index.View
	batched      *index.Terms
	sources      catalogue
	leastRewrite int
	// anew is true if the change removes so much that it needs restate.
	anew bool
	// emptied are the graphs that such a change clears before it adds, whose quads removed does not list.
	emptied []dataset.ID
}

func (p *planner) empty() bool {
	return !p.anew && len(p.added)+len(p.removed)+len(p.put)+len(p.dropped) == 0
}

func (p *planner) storeSize() int { return p.view.Estimate(dataset.SPOG, dataset.Key{}, 0) }

func (p *planner) graphSize(graph dataset.ID) int {
	return p.view.Estimate(dataset.GSPO, dataset.Key{graph}, 1)
}

// number returns the id for each of some distinct terms, giving the next ids to new ones.
func (p *planner) number(terms index.TermList) ([]dataset.ID, error) {
	firstBatched := int(p.view.LastID()) + 1
	next := firstBatched + p.batched.List().Len()
	if terms.Len() > int(dataset.MaxID)-next {
		return nil, errOutOfIDs
	}
	ids := make([]dataset.ID, terms.Len())
	p.terms = terms.Filter(func(i int) (isNew bool) {
		place, found := p.batched.Find(terms.Encoded(i))
		if found {
			ids[i] = dataset.ID(firstBatched + place)
		} else if ids[i], found = p.view.Find(terms.Encoded(i)); !found {
			ids[i] = dataset.ID(next)
			next++
		}
		return !found
	})
	return ids, nil
}

// replaceGraph makes SPOG keys, which it reuses, the whole content of their graph. Only the last call may have keys.
func (p *planner) replaceGraph(graph dataset.ID, keys []dataset.Key) {
	keys = sortedSet(keys)
	removals := 0
	for _, stale := range p.differences(graph, keys) {
		if stale {
			removals++
		}
	}
	if p.worthRewriting(removals) {
		p.anew, p.emptied, p.added = true, append(p.emptied, graph), keys
		return
	}
	added := keys[:0]
	p.removed = slices.Grow(p.removed, removals)
	for key, stale := range p.differences(graph, keys) {
		if stale {
			p.removed = append(p.removed, key)
		} else {
			added = append(added, key)
		}
	}
	if len(added) < cap(added)/2 {
		added = slices.Clone(added) // The batch should not hold on to room for quads that were there already.
	}
	p.added = added
}

// differences yields, in order, the keys that a graph lacks, and with true the graph's quads that keys lack.
func (p *planner) differences(graph dataset.ID, sorted []dataset.Key) iter.Seq2[dataset.Key, bool] {
	return func(yield func(key dataset.Key, stale bool) bool) {
		next := 0
		for run := range index.Runs(p.view.Cursor(dataset.GSPO), dataset.Key{graph}, 1) {
			for _, key := range run {
				old := dataset.GSPO.Restore(key)
				for ; next < len(sorted) && index.CompareKeys(sorted[next], old) < 0; next++ {
					if !yield(sorted[next], false) {
						return
					}
				}
				if next < len(sorted) && sorted[next] == old {
					next++
				} else if !yield(old, true) {
					return
				}
			}
		}
		for next < len(sorted) && yield(sorted[next], false) {
			next++
		}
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
	if old, loaded := p.sources.byName[source.Name]; !loaded || !sameSource(old, source) {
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
