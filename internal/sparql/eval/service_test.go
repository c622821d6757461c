package eval

import (
	"context"
	"errors"
	"slices"
	"testing"

	"github.com/ricograph/ricograph/internal/rdf/dataset"
	"github.com/ricograph/ricograph/internal/sparql/results"
)

var errUnreachable = errors.New("unreachable")

// endpoints answers SERVICE from datasets in memory, and counts the requests.
type endpoints struct {
	t        *testing.T
	datasets map[string]dataset.Dataset
	requests int
}

func (e *endpoints) Select(ctx context.Context, endpoint, query string) (*results.Result, error) {
	if e.requests++; e.datasets[endpoint] == nil {
		return nil, errUnreachable
	}
	return Query(ctx, e.datasets[endpoint], parse(e.t, query), Options{})
}

func newEndpoints(t *testing.T) *endpoints {
	return &endpoints{t: t, datasets: map[string]dataset.Dataset{
		namespace + "fonds": load(t, `:file :shelf "A1" . :absent :shelf "B2"`),
		namespace + "copy":  load(t, sampleData),
	}}
}

func TestService(t *testing.T) {
	check(t, Options{Service: newEndpoints(t)}, []example{
		{"join", `SELECT ?a ?s { ?a :in ?b SERVICE :fonds { ?a :shelf ?s } }`, "file A1"},
		{"optional", `SELECT ?a ?s { ?a :in ?b OPTIONAL { SERVICE :fonds { ?a :shelf ?s } } }`, "file A1|item -|series -"},
		{"silent", `SELECT ?a ?s { ?a :in :fonds SERVICE SILENT :down { ?a :shelf ?s } }`, "series -"},
		{"variable", `SELECT ?s { :series :in ?e OPTIONAL { SERVICE ?e { ?a :shelf ?s } } }`, "A1|B2"},
		{"blank nodes stay apart", `SELECT ?n { :fonds :note ?n SERVICE :copy { :fonds :note ?n } }`, ""},
	})
}

func TestServiceIsAskedOnce(t *testing.T) {
	remote := newEndpoints(t)
	got := lines(t, load(t, sampleData), `SELECT ?a { ?a :in ?b FILTER EXISTS { SERVICE :fonds { ?a :shelf ?s } } }`, Options{Service: remote})
	if !slices.Equal(got, []string{"file"}) || remote.requests != 1 {
		t.Errorf("got %q after %d requests, want file after 1", got, remote.requests)
	}
}

func TestServiceFailureNamesTheEndpoint(t *testing.T) {
	query := parse(t, `SELECT * { SERVICE :down { ?a ?p ?b } }`)
	for want, options := range map[error]Options{errUnreachable: {Service: newEndpoints(t)}, ErrNoService: {}} {
		if _, err := Query(t.Context(), load(t, ""), query, options); !errors.Is(err, want) {
			t.Errorf("got %v, want %v and the endpoint", err, want)
		}
	}
}
