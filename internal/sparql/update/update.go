// Package update works out what a SPARQL 1.1 Update request changes. It writes
// nothing: the operations run in order over an overlay of the dataset, and the
// net difference goes to the store, which applies it all or nothing.
package update

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"strconv"

	"github.com/ricograph/ricograph/internal/budget"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
	"github.com/ricograph/ricograph/internal/sparql/algebra"
	"github.com/ricograph/ricograph/internal/sparql/eval"
)

// What an added quad and a new term take, beside the term's text: in the
// overlay's maps and orders, and then in Changes.
const (
	bytesPerQuad = 400
	bytesPerTerm = 150
)

// Changes is the net effect of a request. Remove holds only quads that the
// dataset has, and Add only quads that it lacks.
type Changes struct {
	Remove, Add []rdf.Quad
}

// Options say how a request runs.
type Options struct {
	// Options are those of each WHERE. Unless the default graph is the unnamed
	// one, a DELETE that names no graph removes a triple from every graph, and
	// an INSERT that names none puts a new value where the old one was. The
	// memory limit also bounds, by itself, what the request adds.
	eval.Options
	// Load reads the document at an IRI.
	Load func(ctx context.Context, iri string, handle func(rdf.Quad) error) error
}

// Evaluate returns the changes that a request makes to data.
func Evaluate(ctx context.Context, data dataset.Dataset, request *algebra.Update, options Options) (Changes, error) {
	e := &editor{Options: options, overlay: dataset.NewOverlay(data), blankPrefix: "u" + rand.Text() + "_", vacated: map[property][]dataset.ID{}}
	e.added, e.removed = budget.Open(ctx, cmp.Or(options.MemoryLimit, budget.DefaultMemory)), budget.Open(ctx, budget.Unlimited)
	defer e.added.Close()
	defer e.removed.Close()
	for i, operation := range request.Operations {
		if err := e.apply(ctx, operation); err != nil {
			if len(request.Operations) > 1 {
				err = fmt.Errorf("operation %d: %w", i+1, err)
			}
			return Changes{}, err
		}
	}
	remove, add := e.overlay.Difference()
	if err := data.Err(); err != nil {
		return Changes{}, err
	}
	return Changes{Remove: remove, Add: add}, nil
}

// editor carries one request's changes from operation to operation.
type editor struct {
	Options
	overlay *dataset.Overlay
	// blankPrefix is random, so that no new blank node can be a stored one.
	blankPrefix string
	blankCount  int
	// What is removed is at most the store, so only the budget of a request bounds it.
	added, removed *budget.Account
	// uncharged is the size of the terms made since the last quad was planned.
	uncharged int
	// vacated has the graphs from which the request has deleted a value of each property.
	vacated map[property][]dataset.ID
}

// property is a subject and a predicate.
type property [2]dataset.ID

func (e *editor) apply(ctx context.Context, operation algebra.Operation) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	switch operation := operation.(type) {
	case *algebra.Modify:
		return e.modify(ctx, operation)
	case *algebra.Load:
		return e.load(ctx, operation)
	case *algebra.Clear:
		return e.clear(ctx, operation)
	case *algebra.Create:
		return e.create(operation)
	case *algebra.Transfer:
		return e.transfer(ctx, operation)
	}
	return fmt.Errorf("unknown update operation %T", operation)
}

// keySet collects the quads that an operation will remove or add when it has read all it needs.
type keySet map[dataset.Key]struct{}

// plan puts a quad among those to add, within the memory limit.
func (e *editor) plan(additions keySet, key dataset.Key) error {
	bytes := e.uncharged
	if _, planned := additions[key]; !planned {
		additions[key] = struct{}{}
		bytes += bytesPerQuad
	}
	e.uncharged = 0
	return tooLarge(e.added.Use(bytes))
}

// planRemoval puts a stored quad among those to remove.
func (e *editor) planRemoval(removals keySet, key dataset.Key) error {
	if _, planned := removals[key]; planned {
		return e.removed.Work(1)
	}
	removals[key] = struct{}{}
	return tooLarge(e.removed.Use(bytesPerQuad))
}

// TooLargeError refuses an update that changes more than fits in its working memory.
type TooLargeError struct{ Cause *budget.MemoryError }

func (e *TooLargeError) Error() string {
	return fmt.Sprintf("the update changes more than fits in its working memory (--max-memory), at most %d triples: split it, or load a file", e.Cause.Limit/bytesPerQuad)
}

// Unwrap lets callers treat this as they do a query that is too large.
func (e *TooLargeError) Unwrap() error { return e.Cause }

func tooLarge(err error) error {
	if cause, found := errors.AsType[*budget.MemoryError](err); found {
		return &TooLargeError{cause}
	}
	return err
}

// commit makes an operation's changes: first the removals, then the additions.
func (e *editor) commit(removals, additions keySet) {
	for key := range removals {
		e.overlay.Remove(key)
	}
	for key := range additions {
		e.overlay.Add(key)
	}
}

func (e *editor) intern(quad rdf.Quad) (key dataset.Key) {
	for place, term := range [...]rdf.Term{quad.Subject, quad.Predicate, quad.Object, quad.Graph} {
		key[place] = e.internTerm(term)
	}
	return key
}

func (e *editor) internTerm(term rdf.Term) dataset.ID {
	id, made := e.overlay.Intern(term)
	if made {
		e.uncharged += bytesPerTerm + term.Size()
	}
	return id
}

// blankScope gives the new node for each label of one template instance, or of one document.
type blankScope map[string]rdf.Term

// renamed returns any term but a blank node as it is.
func (e *editor) renamed(scope blankScope, term rdf.Term) rdf.Term {
	if term.Kind != rdf.KindBlank {
		return term
	}
	if _, known := scope[term.Value]; !known {
		e.blankCount++
		scope[term.Value] = rdf.Blank(e.blankPrefix + strconv.Itoa(e.blankCount))
	}
	return scope[term.Value]
}
