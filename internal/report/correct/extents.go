package correct

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/terms"
	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/mapping"
)

// extentsOf reads a statement as a load would on a set of records, and gives its extents to the record.
func (c *change) extentsOf(record, correction rdf.Term, id, statement string) ([]rdf.Triple, error) {
	var mapped []rdf.Triple
	mapper := mapping.New(mapping.Options{
		Base: c.base, Source: graphName, Parser: c.parser(), Warn: func(loader.Position, string) {},
		Emit: func(triple rdf.Triple) error { mapped = append(mapped, triple); return nil },
	})
	// An answer to "decimal or thousands?" must not raise the same question.
	written := loader.Statement{Text: statement, DecimalPoint: !strings.Contains(statement, ",")}
	if err := mapper.Record(&loader.Record{ID: id, Kind: loader.KindSet, Extents: []loader.Statement{written}}); err != nil {
		return nil, err
	}
	summary, err := mapper.Finish()
	if err != nil {
		return nil, err
	}
	says := func(predicate rdf.Term, value string) bool {
		return slices.ContainsFunc(mapped, func(triple rdf.Triple) bool {
			return triple.Predicate == predicate && (value == "" || triple.Object.Value == value)
		})
	}
	switch {
	case says(terms.DoubtKind, string(loader.DecimalOrThousands)) || says(terms.Omission, "ambiguous number"):
		return nil, fmt.Errorf("the number in %q can be read two ways; write it with a decimal point, and no mark for thousands", statement)
	case summary.Unread > 0 || !says(terms.MeasureFamily, "") && !says(terms.Omission, "dimension"):
		return nil, fmt.Errorf("the extent %q cannot be read; give a number and a unit, such as \"2.5 linear metres\", or \"0 m\" for no length", statement)
	}

	var kept []rdf.Triple
	var reached []rdf.Term
	for _, triple := range mapped {
		if triple.Predicate == terms.HasExtent {
			reached = append(reached, triple.Object)
			kept = append(kept, rdf.Triple{Subject: record, Predicate: terms.HasExtent, Object: triple.Object},
				rdf.Triple{Subject: triple.Object, Predicate: own("correction"), Object: correction})
		}
	}
	// The extents come with their types and units, and without the record that stood in.
	for i := 0; i < len(reached); i++ {
		for _, triple := range mapped {
			if triple.Subject != reached[i] || triple.Predicate.Value == rdf.RiCO+"isExtentOf" {
				continue
			}
			if kept = append(kept, triple); triple.Object.Kind == rdf.KindIRI && !slices.Contains(reached, triple.Object) {
				reached = append(reached, triple.Object)
			}
		}
	}
	return kept, nil
}

// withPhrases adds to a statement those of the phrases that leave it readable, with the same lengths.
func (c *change) withPhrases(statement string, phrases []string) string {
	lengthsIn := func(text string) (lengths []rdf.Term) {
		triples, _ := c.extentsOf(rdf.Term{}, rdf.Term{}, "trial", text) // What cannot be read has none.
		for _, triple := range triples {
			if triple.Predicate == terms.LinearMetres || triple.Predicate == terms.Restated {
				lengths = append(lengths, triple.Object)
			}
		}
		return lengths
	}
	for _, phrase := range phrases {
		if before := lengthsIn(statement); before != nil && slices.Equal(before, lengthsIn(statement+phrase)) {
			statement += phrase
		}
	}
	return statement
}
