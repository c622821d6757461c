package update

// Whole graphs are managed here. DEFAULT is always the unnamed graph alone,
// even where queries read the union: DROP DEFAULT must not wipe every source.

import (
	"context"
	"errors"
	"fmt"

	"github.com/ricograph/ricograph/internal/budget"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
	"github.com/ricograph/ricograph/internal/sparql/algebra"
)

// graphPlace is where an SPOG key has its graph.
const graphPlace = 3

// collect adds to a set the quads in a scope, of which graph is that of OneGraph.
func (e *editor) collect(ctx context.Context, keys keySet, scope algebra.Scope, graph rdf.Term) error {
	id, known := e.overlay.Lookup(graph)
	if !known {
		return nil
	}
	length := 1
	if scope == algebra.NamedGraphs || scope == algebra.AllGraphs {
		length = 0
	}
	cursor := e.overlay.View().Cursor(dataset.GSPO)
	cursor.Seek(dataset.Key{id}, length)
	for run := cursor.Next(); len(run) > 0 && ctx.Err() == nil; run = cursor.Next() {
		for _, key := range run {
			if key = dataset.GSPO.Restore(key); scope != algebra.NamedGraphs || key[graphPlace] != 0 {
				if err := e.planRemoval(keys, key); err != nil {
					return err
				}
			}
		}
	}
	return ctx.Err()
}

// clear never fails for an absent graph, which cannot be told from an empty one.
func (e *editor) clear(ctx context.Context, operation *algebra.Clear) error {
	removals := keySet{}
	if err := e.collect(ctx, removals, operation.Scope, operation.Graph); err != nil {
		return err
	}
	e.commit(removals, nil)
	return nil
}

func (e *editor) create(operation *algebra.Create) error {
	id, known := e.overlay.Lookup(operation.Graph)
	if !known || operation.Silent {
		return nil
	}
	cursor := e.overlay.View().Cursor(dataset.GSPO)
	if cursor.Seek(dataset.Key{id}, 1); len(cursor.Next()) > 0 {
		return &GraphError{Graph: operation.Graph, Exists: true}
	}
	return nil
}

// transfer refuses an absent source, lest a mistyped name empty the destination.
func (e *editor) transfer(ctx context.Context, operation *algebra.Transfer) error {
	if operation.From == operation.To {
		return nil
	}
	source, removals, additions := keySet{}, keySet{}, keySet{}
	if err := e.collect(ctx, source, algebra.OneGraph, operation.From); err != nil {
		return err
	}
	if len(source) == 0 && !operation.From.IsZero() {
		if operation.Silent {
			return nil
		}
		return &GraphError{Graph: operation.From}
	}
	destination := e.internTerm(operation.To)
	for key := range source {
		key[graphPlace] = destination
		if err := e.plan(additions, key); err != nil {
			return err
		}
	}
	if operation.ClearFrom {
		removals = source
	}
	if operation.ClearTo {
		if err := e.collect(ctx, removals, algebra.OneGraph, operation.To); err != nil {
			return err
		}
	}
	e.commit(removals, additions)
	return nil
}

// load adds a whole document or none of it. With INTO, its own graph names are dropped.
func (e *editor) load(ctx context.Context, operation *algebra.Load) error {
	additions, blanks := keySet{}, blankScope{}
	err := e.Load(ctx, operation.Source.Value, func(quad rdf.Quad) error {
		if !operation.Into.IsZero() {
			quad.Graph = operation.Into
		}
		quad.Subject, quad.Object, quad.Graph = e.renamed(blanks, quad.Subject), e.renamed(blanks, quad.Object), e.renamed(blanks, quad.Graph)
		if err := e.plan(additions, e.intern(quad)); err != nil {
			return err
		}
		return ctx.Err()
	})
	switch {
	case err == nil:
		e.commit(nil, additions)
	case !operation.Silent || errors.Is(err, budget.ErrOverLimit):
		return err
	}
	return ctx.Err()
}

// GraphError refuses an operation on a graph that is absent or, for CREATE, present.
type GraphError struct {
	Graph  rdf.Term
	Exists bool
}

func (e *GraphError) Error() string {
	if e.Exists {
		return fmt.Sprintf("the graph %v already exists", e.Graph)
	}
	return fmt.Sprintf("there is no graph %v", e.Graph)
}
