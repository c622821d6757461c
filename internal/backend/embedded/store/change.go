package store

import (
	"bytes"
	"encoding/json"
	"errors"
	"slices"

	"github.com/cespare/xxhash/v2"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/backend/embedded/store/index"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
	"github.com/ricograph/ricograph/internal/spill"
)

var errOutOfIDs = errors.New("the index has no ids left for new terms: compact the store")

// change is the true difference that one call makes to the store. Working it out alters nothing.
type change struct {
	// terms are new to both the index and the batch, and take the next ids.
	terms          spill.TermList
	added, removed *spill.Keys
	put            []backend.Source
	dropped        []string
}

// planner works out a change against the published index and the batch that follows it.
type planner struct {
	change
	area    *spill.Area
	view    *index.View
	batched *spill.Terms
	sources catalogue
}

func newPlanner(area *spill.Area, view *index.View, sources catalogue) *planner {
	return &planner{
		change: change{added: spill.NewList(area), removed: spill.NewList(area)},
		area:   area, view: view, batched: &spill.Terms{}, sources: sources,
	}
}

func (p *planner) empty() bool {
	return p.added.Len()+p.removed.Len()+len(p.put)+len(p.dropped) == 0
}

func (p *planner) graphSize(graph dataset.ID) int {
	return p.view.Estimate(dataset.GSPO, dataset.Key{graph}, 1)
}

// number returns the id for each of some distinct terms, giving the next ids to new ones.
func (p *planner) number(terms spill.TermList) ([]dataset.ID, error) {
	firstBatched := int(p.view.LastID()) + 1
	next := firstBatched + p.batched.List().Len()
	if terms.Len() > int(dataset.MaxID)-next {
		return nil, errOutOfIDs
	}
	ids := spill.Make[dataset.ID](p.area, terms.Len())
	p.terms = terms.Filter(p.area, func(i int) (isNew bool) {
		hash := xxhash.Sum64String(terms.Encoded(i))
		place, found := p.batched.Find(terms.Encoded(i), hash)
		if found {
			ids[i] = dataset.ID(firstBatched + place)
		} else if ids[i], found = p.view.Find(terms.Encoded(i), hash); !found {
			ids[i] = dataset.ID(next)
			next++
		}
		return !found
	})
	return ids, nil
}

// replaceGraph makes a set of GSPO keys the whole content of their graph.
func (p *planner) replaceGraph(graph dataset.ID, keys *spill.Keys) {
	for key, isNew := range spill.Differences(keys.All(), index.Runs(p.view.Cursor(dataset.GSPO), dataset.Key{graph}, 1)) {
		if isNew {
			p.added.Add(dataset.GSPO.Restore(key))
		} else {
			p.removed.Add(dataset.GSPO.Restore(key))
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
	slices.SortFunc(keys, spill.Compare)
	return slices.Compact(keys)
}

// sameSource reports whether two entries are stored alike.
func sameSource(a, b backend.Source) bool {
	first, firstErr := json.Marshal(a)
	second, secondErr := json.Marshal(b)
	return firstErr == nil && secondErr == nil && bytes.Equal(first, second)
}
