package report

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/base64"
	"maps"
	"slices"

	"github.com/cockroachdb/apd/v3"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/rdf"
)

// Holding is a top-level record's part in the headline total.
type Holding struct {
	Record                            rdf.Term
	Source, Title, Identifier, Holder string
	Internal                          bool
	// Catalogue is its shelf length without corrections, and Corrected with them. Either is nil if it is then not held.
	Catalogue, Corrected *apd.Decimal
}

// Holdings lists the top-level records that are sets or have a shelf length, in no order.
func Holdings(ctx context.Context, store backend.Reader) ([]Holding, error) {
	found, err := named(builtIn().lookups, "top-lengths").surveyOf(ctx, store)
	if err != nil {
		return nil, err
	}
	values := placeholdersFor(Options{survey: found})
	corrected, err := lengthsByTop(ctx, store, values)
	if err != nil {
		return nil, err
	}
	catalogue := corrected
	if found.has("HasReplacements") || found.has("HasExclusions") {
		values["HasReplacements"], values["HasExclusions"], values["Uncorrected"] = "", "", "true"
		if catalogue, err = lengthsByTop(ctx, store, values); err != nil {
			return nil, err
		}
	}
	rows, err := lookUp(ctx, store, "top-names", values)
	names := make(map[rdf.Term][]rdf.Term, len(rows))
	for _, row := range rows {
		names[row[0]] = row
	}
	either := maps.Clone(catalogue)
	maps.Copy(either, corrected)
	// An accession that has been described is no longer held, and can still be named.
	for record := range names {
		either[record] = nil
	}
	holdings := make([]Holding, 0, len(either))
	for record := range either {
		holding := Holding{Record: record, Catalogue: catalogue[record], Corrected: corrected[record]}
		if row := names[record]; row != nil {
			holding.Source, holding.Title, holding.Identifier, holding.Holder = row[1].Value, row[2].Value, row[3].Value, row[4].Value
			holding.Internal = row[5].Value == "1"
		}
		holdings = append(holdings, holding)
	}
	return holdings, err
}

// lengthsByTop gives a length that has two records at its top to the first of them.
func lengthsByTop(ctx context.Context, store backend.Reader, values placeholders) (map[rdf.Term]*apd.Decimal, error) {
	sets, err := lookUp(ctx, store, "top-sets", values)
	if err != nil {
		return nil, err
	}
	sums := make(map[rdf.Term]*apd.Decimal, len(sets))
	for _, row := range sets {
		sums[row[0]] = new(apd.Decimal)
	}
	lengths, err := lookUp(ctx, store, "top-lengths", values)
	slices.SortFunc(lengths, func(a, b []rdf.Term) int { return cmp.Compare(a[0].Value, b[0].Value) })
	steps, counted := apd.MakeErrDecimal(exact), make(map[[2]rdf.Term]bool, len(lengths))
	for _, row := range lengths {
		length, metres := [2]rdf.Term{row[1], row[2]}, cellOf(row[3]).Number
		if counted[length] || metres == nil {
			continue
		}
		if counted[length] = true; sums[row[0]] == nil {
			sums[row[0]] = new(apd.Decimal)
		}
		sum := sums[row[0]]
		sum.Reduce(steps.Add(sum, sum, metres))
	}
	return sums, cmp.Or(err, steps.Err())
}

// HistoryRows answers a query of queries/history.rq.
func HistoryRows(ctx context.Context, store backend.Reader, name string, terms Terms) ([][]rdf.Term, error) {
	return lookUp(ctx, store, name, terms.placeholders())
}

// Digest stands for a name in the history, which must not show what the catalogue may later withhold.
func Digest(name string) string {
	sum := sha256.Sum256([]byte(name))
	return base64.RawURLEncoding.EncodeToString(sum[:6])
}
