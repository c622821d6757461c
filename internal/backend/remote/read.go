package remote

import (
	"context"
	"errors"
	"slices"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/backend/remote/distinct"
	"github.com/ricograph/ricograph/internal/sparql/algebra"
	"github.com/ricograph/ricograph/internal/sparql/results"
)

const (
	// viewAttempts is how often a read is tried while writes keep overtaking it.
	viewAttempts = 3
	// settleChecks is how often to look, with a doubling delay, for the end of a replacement.
	settleChecks = 6
)

// Query implements backend.Reader. The request is vetted before anything is sent.
func (b *Backend) Query(ctx context.Context, request backend.Request) (*results.Result, error) {
	b = b.actingFor(ctx)
	request, query, err := b.vet(ctx, request)
	if err != nil {
		return nil, err
	}
	// Other queries go on while a source is not whole. The load that mends it asks some.
	if addsUp(query) {
		return b.total(ctx, request, query)
	}
	current, err := b.state(ctx, queryPatience)
	if err != nil {
		return nil, err
	}
	return b.answer(ctx, request, query, current)
}

// total answers from a store in which no graph was being replaced, from the query's start to its answer.
func (b *Backend) total(ctx context.Context, request backend.Request, query *algebra.Query) (result *results.Result, err error) {
	discard := func() {
		if result != nil {
			result.Close()
		}
	}
	err = b.whileStill(ctx, func(current state) (err error) {
		discard()
		result, err = b.answer(ctx, request, query, current)
		return err
	})
	if err != nil {
		discard()
		return nil, err
	}
	return result, nil
}

func (b *Backend) vet(ctx context.Context, request backend.Request) (_ backend.Request, _ *algebra.Query, err error) {
	request, err = b.engine.Standard(ctx, request, func(probe backend.Request) (*results.Result, error) { return b.Query(ctx, probe) })
	if err != nil {
		return request, nil, err
	}
	if b.queries.lends(ctx) {
		request, err = b.forwardForStranger(ctx, request)
	} else {
		request, _, err = b.engine.ForwardQuery(ctx, request)
	}
	if err != nil {
		return request, nil, err
	}
	query, err := b.engine.ParseQuery(ctx, request)
	return request, query, err
}

func addsUp(query *algebra.Query) (found bool) {
	algebra.Walk(query.Pattern, func(pattern algebra.Pattern) bool {
		group, isGroup := pattern.(*algebra.Group)
		found = found || isGroup && slices.ContainsFunc(group.Aggregates, func(aggregate algebra.Aggregate) bool {
			return aggregate.Function == "SUM" || aggregate.Function == "COUNT"
		})
		return !found
	})
	return found
}

func (b *Backend) answer(ctx context.Context, request backend.Request, query *algebra.Query, current state) (*results.Result, error) {
	found, err := b.layoutAt(ctx, current.revision)
	if err != nil {
		return nil, err
	}
	if request, err = b.overUnion(ctx, request, query, found); err != nil {
		return nil, err
	}
	if query.Form == algebra.Construct || query.Form == algebra.Describe {
		return b.graph(ctx, request, func(triples int) error {
			if !found.virtuoso {
				return nil
			}
			return b.checkBelowRowCap(ctx, triples)
		})
	}
	result, err := b.solutions(ctx, request, queryPatience)
	if err == nil && (result.Kind == results.Boolean) != (query.Form == algebra.Ask) {
		return nil, errors.Join(b.queries.failure(0, "gave the answer to another form of query"), result.Close())
	}
	return result, err
}

// overUnion changes a request as far as is needed for the store to answer it as the embedded one would.
func (b *Backend) overUnion(ctx context.Context, request backend.Request, query *algebra.Query, found *layout) (backend.Request, error) {
	switch {
	case query.Dataset == nil && found.split && addsUp(query):
		return request, b.queries.failure(0, "has extents both in its default graph and in named graphs, and a total would miss some; "+
			"move the former to a named graph, or make the default graph the union of all")
	case query.Dataset == nil:
		request.DefaultGraphs, request.NamedGraphs = found.union, found.graphs
	case len(query.Dataset.Default) < 2:
		return request, nil
	}
	text, err := distinct.Rewrite(query, func(triples distinct.Triples) (bool, error) { return b.repeats(ctx, found, triples) })
	if text != "" {
		request.Text = text
	}
	return request, err
}

func (b *Backend) settledState(ctx context.Context) (state, error) {
	for checked, delay := 1, b.retryDelay; ; checked, delay = checked+1, delay*2 {
		current, err := b.state(ctx, queryPatience)
		if err != nil || current.unsettled == "" {
			return current, err
		}
		if checked == settleChecks {
			return current, b.queries.failure(0, "holds only a part of source %q, so no total can be given; "+
				"if no load is replacing it now, load it again or drop it", current.unsettled)
		}
		if err := sleep(ctx, delay); err != nil {
			return current, err
		}
	}
}

// View implements backend.Backend. The protocol has no snapshots, so read is run again if a write overtook it.
func (b *Backend) View(ctx context.Context, read func(backend.Reader) error) error {
	b = b.actingFor(ctx)
	return b.whileStill(ctx, func(current state) error { return read(&view{Backend: b, state: current}) })
}

func (b *Backend) whileStill(ctx context.Context, read func(state) error) error {
	for range viewAttempts {
		before, err := b.settledState(ctx)
		if err != nil {
			return err
		}
		if err := read(before); err != nil {
			return err
		}
		if after, err := b.state(ctx, queryPatience); err != nil || after == before {
			return err
		}
	}
	return b.queries.failure(0, "changed each time that it was read; try again when the load is over")
}

type view struct {
	*Backend
	state state
}

func (v *view) Query(ctx context.Context, request backend.Request) (*results.Result, error) {
	request, query, err := v.vet(ctx, request)
	if err != nil {
		return nil, err
	}
	return v.answer(ctx, request, query, v.state)
}
