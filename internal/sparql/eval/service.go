package eval

// SERVICE sends its pattern as written, once to each endpoint, and hash-joins
// with the answer. No binding leaves this process.

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/sparql/plan"
	"github.com/ricograph/ricograph/internal/sparql/results"
)

// Service reaches other endpoints, and decides which may be reached.
type Service interface {
	// Select sends a SELECT query to an endpoint. Its errors name the endpoint. The caller closes the Result.
	Select(ctx context.Context, endpoint, query string) (*results.Result, error)
}

// ErrNoService is the failure of a SERVICE pattern when Options has no Service.
var ErrNoService = errors.New("no other endpoint may be reached")

// ErrNoEndpoint is the failure of SERVICE with a variable that names no endpoint.
var ErrNoEndpoint = errors.New("the variable after SERVICE is not bound to an IRI by the patterns before it")

func (m *machine) compileService(node *plan.Service, next step) step {
	answers, merge := map[id]*table{}, m.newMerger(node.Columns, next).merge
	return func() bool {
		endpoint := m.read(node.Endpoint)
		if answers[endpoint] == nil {
			answer := m.newTable(node.Columns)
			if err := m.fetch(node, m.terms.Term(endpoint), answer); err != nil {
				if m.checkContext(); !node.Silent {
					abort(err)
				}
				answer.reset()
				answer.add(make([]id, len(node.Columns)))
			}
			answers[endpoint] = answer
		}
		return answers[endpoint].probe(merge)
	}
}

func (m *machine) fetch(node *plan.Service, endpoint rdf.Term, into *table) error {
	if endpoint.Kind != rdf.KindIRI {
		return ErrNoEndpoint
	}
	if m.options.Service == nil {
		return fmt.Errorf("SERVICE %s: %w", endpoint, ErrNoService)
	}
	answer, err := m.options.Service.Select(m.ctx, strings.Clone(endpoint.Value), node.Query)
	if err != nil {
		return err
	}
	defer answer.Close()
	if answer.Kind != results.Solutions {
		return fmt.Errorf("SERVICE %s: the answer is not a table of solutions", endpoint)
	}
	return m.store(answer, node.Variables, into)
}

func (m *machine) store(answer *results.Result, variables []string, into *table) error {
	columns := make([]int, len(answer.Variables))
	for i, name := range answer.Variables {
		columns[i] = slices.Index(variables, name)
	}
	// Blank node labels mean nothing outside the answer that they came in.
	blankPrefix := m.environment.NewBlank().Term().Value + "_"
	values := make([]id, len(variables))
	for {
		row, err := answer.Next()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		m.spend(functionTicks)
		for i, term := range row {
			if term.Kind == rdf.KindBlank {
				term.Value = fmt.Sprintf("%s%x", blankPrefix, term.Value)
			}
			if columns[i] >= 0 {
				values[columns[i]] = m.terms.Intern(term)
			}
		}
		into.add(values)
	}
}
