package report

import (
	"context"
	"slices"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
	"github.com/ricograph/ricograph/internal/rdf/terms"
	"github.com/ricograph/ricograph/internal/sparql"
)

// The query that divides lengths among their parts is more than Virtuoso can compile once it has a scope and corrections.
// So the store is asked simple questions, which apply those, and the same query then runs here on the few facts that it needs.

// skeleton is the measured records in a scope, each linked straight to all the measured records above it.
type skeleton []rdf.Quad

func (s *skeleton) add(subject, predicate, object rdf.Term) {
	if !object.IsZero() {
		*s = append(*s, rdf.Quad{Triple: rdf.Triple{Subject: subject, Predicate: predicate, Object: object}})
	}
}

// onSkeleton returns a store and a text that give the answer of a report which divides by a mark.
func (q *Query) onSkeleton(ctx context.Context, store backend.Reader, options Options) (backend.Reader, string, error) {
	values, mark := placeholdersFor(options), rdf.IRI(rdf.Ricograph+q.mark)
	values["Mark"] = mark.String()
	var facts skeleton
	measured := map[rdf.Term]bool{}
	addExtent := func(value rdf.Term) func([]rdf.Term) {
		return func(row []rdf.Term) {
			record, extent := row[0], row[1]
			measured[record] = true
			facts.add(record, terms.HasExtent, extent)
			facts.add(extent, value, row[2])
			facts.add(extent, mark, row[3])
			facts.add(record, mark, row[4])
			facts.add(extent, terms.Restated, row[5])
		}
	}
	for _, step := range []struct {
		lookup string
		needed bool
		take   func([]rdf.Term)
	}{
		{"marked-lengths", true, addExtent(terms.LinearMetres)},
		{"marked-estimates", options.Estimate, addExtent(terms.EstimatedMetres)},
		{"lengths-above", true, func(row []rdf.Term) {
			// An accession that is described has no length that counts, and still stands for what is beneath it.
			if facts.add(row[0], terms.IsDirectlyIncludedIn, row[1]); !measured[row[1]] {
				facts.add(row[1], terms.HasExtent, row[1])
				facts.add(row[1], terms.LinearMetres, rdf.Typed("0", rdf.XSDInteger))
			}
		}},
		{"marked-containers", mark == terms.Location, func(row []rdf.Term) {
			facts.add(row[0], terms.HasOrHadAnalogueInstantiation, row[0])
			facts.add(row[0], terms.InContainer, row[0])
			facts.add(row[0], mark, row[1])
		}},
	} {
		if !step.needed {
			continue
		}
		rows, err := lookUp(ctx, store, step.lookup, values)
		if err != nil {
			return nil, "", err
		}
		for _, row := range rows {
			step.take(row)
		}
	}
	engine, err := sparql.New(sparql.Options{})
	if err != nil {
		return nil, "", err
	}
	text, err := placeholdersFor(Options{Estimate: options.Estimate, survey: survey{needless: slices.Clone(conditions)}}).expand(q)
	return &backend.Fixed{Data: dataset.NewMemory(facts), Engine: engine}, text, err
}
