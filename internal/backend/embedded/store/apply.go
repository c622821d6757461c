package store

import (
	"context"
	"slices"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
	"github.com/ricograph/ricograph/internal/spill"
)

// Apply removes some quads and then adds others, all or nothing, and returns
// once that is durable. Removing an absent quad or adding a present one does
// nothing. A source whose graph changes is marked as edited, and one whose graph
// is emptied is dropped.
func (w *Writer) Apply(ctx context.Context, remove, add []rdf.Quad) error {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	// An update may touch any graph, so it has a batch to itself.
	if err := w.flush(ctx); err != nil {
		return err
	}
	if err := w.change(ctx, nil, func(p *planner) error { return p.update(remove, add) }); err != nil {
		return err
	}
	return w.flushAndRest(ctx)
}

func (p *planner) update(remove, add []rdf.Quad) error {
	adding, err := p.numberQuads(add)
	if err != nil {
		return err
	}
	cursor := p.view.Cursor(dataset.SPOG)
	present := func(key dataset.Key) bool {
		cursor.Seek(key, len(key))
		return len(cursor.Next()) > 0
	}
	for _, key := range p.findQuads(remove) {
		if _, addedAgain := slices.BinarySearchFunc(adding, key, spill.Compare); !addedAgain && present(key) {
			p.removed.Add(key)
		}
	}
	for _, key := range slices.DeleteFunc(adding, present) {
		p.added.Add(key)
	}
	p.markEdited()
	return nil
}

// termsOf lists a quad's terms in SPOG order, without the unnamed graph.
func termsOf(quad rdf.Quad) []rdf.Term {
	terms := []rdf.Term{quad.Subject, quad.Predicate, quad.Object, quad.Graph}
	if quad.Graph.IsZero() {
		return terms[:len(terms)-1]
	}
	return terms
}

// numberQuads returns quads as a sorted set of keys, giving ids to new terms.
func (p *planner) numberQuads(quads []rdf.Quad) ([]dataset.Key, error) {
	terms := spill.Terms{Area: p.area}
	keys := make([]dataset.Key, len(quads))
	for i, quad := range quads {
		for column, term := range termsOf(quad) {
			place, err := terms.Add(term)
			if err != nil {
				return nil, err
			}
			keys[i][column] = dataset.ID(place + 1)
		}
	}
	ids, err := p.number(terms.List())
	if err != nil {
		return nil, err
	}
	ids = slices.Insert(ids, 0, 0)
	for i, key := range keys {
		keys[i] = dataset.Key{ids[key[0]], ids[key[1]], ids[key[2]], ids[key[3]]}
	}
	return sortedSet(keys), nil
}

// findQuads returns the quads whose terms all have ids, as a sorted set of keys.
func (p *planner) findQuads(quads []rdf.Quad) []dataset.Key {
	keys := make([]dataset.Key, 0, len(quads))
	for _, quad := range quads {
		key, known := dataset.Key{}, true
		for column, term := range termsOf(quad) {
			if key[column], known = p.view.Lookup(term); !known {
				break
			}
		}
		if known {
			keys = append(keys, key)
		}
	}
	return sortedSet(keys)
}

func (p *planner) markEdited() {
	growth := map[dataset.ID]int{}
	for key := range spill.Each(p.added.All()) {
		growth[dataset.GSPO.Arrange(key)[0]]++
	}
	for key := range spill.Each(p.removed.All()) {
		growth[dataset.GSPO.Arrange(key)[0]]--
	}
	for graph, change := range growth {
		term := p.view.Term(graph)
		if place := int(graph) - int(p.view.LastID()) - 1; place >= 0 {
			term = p.terms.At(place)
		}
		name, isSource := p.sources.nameOf[term.Value]
		source := p.sources.byName[name]
		switch {
		case !isSource || term.Kind != rdf.KindIRI:
		case p.graphSize(graph)+change == 0:
			p.dropped = append(p.dropped, source.Name)
		default:
			source.Edited = true
			p.describe(source)
		}
	}
}
