package report

import (
	"context"
	"fmt"
	"strings"
	"sync"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/rdf"
)

var pageBank = sync.OnceValue(func() []*Query { return readBuiltIn("pages.rq") })

// Terms fill the placeholders of a built-in query. Several for one name are written with spaces between, as VALUES has them.
type Terms map[string][]rdf.Term

func (t Terms) placeholders() placeholders {
	values := placeholdersFor(Options{})
	for name, terms := range t {
		written := make([]string, len(terms))
		for i, term := range terms {
			if written[i] = term.String(); term.Datatype == rdf.XSDInteger && plainNumber.MatchString(term.Value) {
				written[i] = term.Value // LIMIT takes no other form.
			}
		}
		values[name] = strings.Join(written, " ")
	}
	return values
}

// PageText returns a query of queries/pages.rq.
func PageText(name string, terms Terms) (string, error) {
	query := named(pageBank(), name)
	if query == nil {
		return "", fmt.Errorf("pages.rq has no query %q", name)
	}
	return terms.placeholders().expand(query)
}

// PageRows answers a query of queries/pages.rq.
func PageRows(ctx context.Context, store backend.Reader, name string, terms Terms) ([][]rdf.Term, error) {
	query := named(pageBank(), name)
	if query == nil {
		return nil, fmt.Errorf("pages.rq has no query %q", name)
	}
	return rowsOf(ctx, store, query, terms.placeholders())
}

// Examples are the queries that the query page offers. PageText gives their SPARQL.
func Examples() (examples []*Query) {
	for _, query := range pageBank() {
		if strings.HasPrefix(query.Name, "example-") {
			examples = append(examples, query)
		}
	}
	return examples
}

// WithoutCoverage is the report less the work of measuring its coverage, for a page that has that already.
func (q *Query) WithoutCoverage() *Query {
	bare := *q
	bare.coverage = ""
	return &bare
}
