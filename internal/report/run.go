package report

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/sparql/results"
)

// Text returns the report's SPARQL, with every rule, so that it stays right as the store changes.
// It needs a store only to check the names in a scope.
func (q *Query) Text(ctx context.Context, store backend.Reader, options Options) (string, error) {
	options, err := q.prepare(ctx, store, options)
	if err != nil {
		return "", err
	}
	if options.survey, err = q.surveyOf(ctx, store); err != nil && !errors.Is(err, backend.ErrNoStore) {
		return "", err
	}
	options.survey.needless = nil
	return placeholdersFor(options).expand(q)
}

func (q *Query) prepare(ctx context.Context, store backend.Reader, options Options) (Options, error) {
	if err := q.check(options); err != nil {
		return options, err
	}
	return resolve(ctx, store, options)
}

// Run answers the report. It asks several queries, so store should be a view that holds still.
func (q *Query) Run(ctx context.Context, store backend.Reader, options Options) (*Table, error) {
	options, err := q.prepare(ctx, store, options)
	if err != nil {
		return nil, err
	}
	if options.survey, err = q.surveyOf(ctx, store); err != nil {
		return nil, fmt.Errorf("report %s: %w", q.Name, err)
	}
	text, err := placeholdersFor(options).expand(q)
	if err != nil {
		return nil, err
	}
	// A record that two sources describe is in the scope of both, so the other's statements are kept out this way.
	if graphs := slices.Concat(options.graphs, options.Graphs); len(graphs) > 0 && !q.comparesSources {
		store = backend.OnlyGraphs(store, append(graphs, options.survey.correctionGraphs...))
		options.confined = len(options.Graphs) == 0
	}
	asked, request := store, backend.Request{Text: text}
	if q.mark != "" {
		asked, request.Text, err = q.onSkeleton(ctx, store, options)
	} else if options.confined {
		request.Text, err = placeholdersFor(options).expand(q)
	}
	if err != nil {
		return nil, fmt.Errorf("report %s: %w", q.Name, err)
	}
	result, err := asked.Query(ctx, request)
	if err != nil {
		return nil, fmt.Errorf("report %s: %w", q.Name, err)
	}
	if result.Kind != results.Solutions {
		return nil, errors.Join(fmt.Errorf("report %s is not a SELECT query", q.Name), result.Close())
	}
	rows, err := results.Collect(result)
	if err != nil {
		return nil, fmt.Errorf("report %s: %w", q.Name, err)
	}
	table, err := q.tabulate(result.Variables, rows, options)
	if err != nil {
		return nil, err
	}
	table.Query = text
	if err := q.checkTotals(ctx, store, options, table); err != nil {
		return nil, err
	}
	switch q.coverage {
	case "":
	case historyCoverage:
		err = table.measurePeriod(ctx, store, options)
	case datesCoverage:
		err = table.describeAccessions(ctx, store, options)
	default:
		table.Coverage, err = measureCoverage(ctx, store, options, q.coverage, table)
	}
	return table, err
}

func lookUp(ctx context.Context, store backend.Reader, name string, values placeholders) ([][]rdf.Term, error) {
	return rowsOf(ctx, store, named(builtIn().lookups, name), values)
}

func rowsOf(ctx context.Context, store backend.Reader, query *Query, values placeholders) ([][]rdf.Term, error) {
	_, rows, err := query.rows(ctx, store, values)
	return rows, err
}

func (q *Query) rows(ctx context.Context, store backend.Reader, values placeholders) (variables []string, rows [][]rdf.Term, err error) {
	text, err := values.expand(q)
	if err != nil {
		return nil, nil, err
	}
	result, err := store.Query(ctx, backend.Request{Text: text})
	if err != nil {
		return nil, nil, err
	}
	rows, err = results.Collect(result)
	return result.Variables, rows, err
}
