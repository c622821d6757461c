package eval

import (
	"flag"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
)

var seeds = flag.Uint64("seeds", 4000, "how many random queries to try")

func referenceLines(t *testing.T, quads []rdf.Quad, text string, options Options) (want []string, ok bool) {
	query := parse(t, text)
	r := newReference(quads, query.Dataset, options)
	for _, s := range r.solve(query.Pattern) {
		row := make([]rdf.Term, len(query.Variables))
		for i, variable := range query.Variables {
			row[i] = s[variable]
		}
		want = append(want, line(row))
	}
	slices.Sort(want)
	return want, !r.gaveUp()
}

func TestRandomQueriesAgreeWithTheSpecificationWithTheOptimiserOnAndOff(t *testing.T) {
	var answered uint64
	defer func(usual int) { lastingValues = usual }(lastingValues)
	for seed := range *seeds {
		// The larger graphs bring in adjacency tables, hash joins and the pruning of sorts.
		g := &generator{Rand: rand.New(rand.NewPCG(seed, 0)), nodes: []int{3, 4, 6, 20}[seed%4]}
		lastingValues = int(seed % 3)
		quads, text := g.quads(), g.query()
		options := Options{UnnamedDefaultGraph: g.IntN(4) == 0}
		want, ok := referenceLines(t, quads, text, options)
		if !ok {
			continue
		}
		data := dataset.NewMemory(quads)
		for _, options.Unoptimised = range []bool{true, false} {
			if got := lines(t, data, text, options); !slices.Equal(got, want) {
				t.Fatalf("seed %d, %+v\n%s\n%sgot  %.400q\nwant %.400q", seed, options, text, explain(t, data, text, options), got[:min(len(got), 20)], want[:min(len(want), 20)])
			}
		}
		if len(want) > 0 {
			answered++
		}
	}
	if answered < *seeds/4 {
		t.Errorf("only %d of %d queries had solutions, which proves too little", answered, *seeds)
	}
}
