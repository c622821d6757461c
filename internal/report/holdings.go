package report

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/base64"
	"maps"
	"slices"
	"strconv"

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
// A source that has over most of them is one lump, with a blank node for its record.
func Holdings(ctx context.Context, store backend.Reader, most int) ([]Holding, error) {
	found, err := named(builtIn().lookups, "top-lengths").surveyOf(ctx, store)
	if err != nil {
		return nil, err
	}
	values := placeholdersFor(Options{survey: found})
	lumps, err := sourcesToLump(ctx, store, values, most)
	if err != nil {
		return nil, err
	}
	values["Lumps"] = termList(lumps, rdf.String)
	corrected, err := lengthsByTop(ctx, store, values, lumps)
	if err != nil {
		return nil, err
	}
	catalogue := corrected
	if found.has("HasReplacements") || found.has("HasExclusions") {
		values["HasReplacements"], values["HasExclusions"], values["Uncorrected"] = "", "", "true"
		if catalogue, err = lengthsByTop(ctx, store, values, lumps); err != nil {
			return nil, err
		}
	}
	rows, err := lookUp(ctx, store, "top-names", values)
	names := make(map[rdf.Term][]rdf.Term, len(rows))
	for _, row := range rows {
		names[row[0]] = row
	}
	for _, source := range lumps {
		names[lumpOf(source)] = []rdf.Term{1: rdf.String(source), 2: rdf.String("All of source " + source), 5: {}}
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

func lumpOf(source string) rdf.Term { return rdf.Blank("source " + source) }

func sourcesToLump(ctx context.Context, store backend.Reader, values placeholders, most int) (names []string, err error) {
	sources, err := store.Sources(ctx)
	values = maps.Clone(values)
	for _, source := range sources {
		if source.Records <= most {
			continue
		}
		values["Lump"], values["Limit"] = rdf.String(source.Name).String(), strconv.Itoa(most+1)
		count, err := lookUp(ctx, store, "count-tops", values)
		if err != nil {
			return nil, err
		}
		if len(count) > 0 && count[0][0].Value == values["Limit"] {
			names = append(names, source.Name)
		}
	}
	return names, err
}

// lengthsByTop gives a length that has two records at its top, or is in two lumps, to the first of them.
func lengthsByTop(ctx context.Context, store backend.Reader, values placeholders, lumps []string) (map[rdf.Term]*apd.Decimal, error) {
	sums := map[rdf.Term]*apd.Decimal{}
	for i, source := range lumps {
		own := maps.Clone(values)
		own["Lump"], own["Lumps"] = rdf.String(source).String(), termList(lumps[:i], rdf.String)
		rows, err := lookUp(ctx, store, "lump-length", own)
		if err != nil {
			return nil, err
		}
		sum := new(apd.Decimal)
		if len(rows) > 0 && cellOf(rows[0][0]).Number != nil {
			sum.Reduce(cellOf(rows[0][0]).Number)
		}
		sums[lumpOf(source)] = sum
	}
	sets, err := lookUp(ctx, store, "top-sets", values)
	if err != nil {
		return nil, err
	}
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
