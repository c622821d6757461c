package report

import (
	"context"
	"crypto/sha256"
	"encoding/base64"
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
	query := named(builtIn().lookups, "holdings")
	found, err := query.surveyOf(ctx, store)
	if err != nil {
		return nil, err
	}
	rows, err := rowsOf(ctx, store, query, placeholdersFor(Options{survey: found}))
	if err != nil {
		return nil, err
	}
	holdings, places := make([]Holding, len(rows)), make(map[rdf.Term]int, len(rows))
	for i, row := range rows {
		holdings[i], places[row[0]] = holdingIn(row), i
	}
	if !found.has("HasReplacements") && !found.has("HasExclusions") {
		return holdings, nil
	}

	corrections, err := Corrections(ctx, store)
	if err != nil {
		return nil, err
	}
	found.lapsed = nil
	for _, correction := range corrections {
		if correction.Action == Replace {
			found.lapsed = append(found.lapsed, correction.IRI)
		}
	}
	found.needless = append(slices.Clone(found.needless), "HasExclusions")
	rows, err = rowsOf(ctx, store, query, placeholdersFor(Options{survey: found}))
	for i := range holdings {
		holdings[i].Catalogue = nil
	}
	for _, row := range rows {
		uncorrected := holdingIn(row)
		if at, known := places[row[0]]; known {
			holdings[at].Catalogue = uncorrected.Catalogue
		} else {
			uncorrected.Corrected = nil
			holdings = append(holdings, uncorrected)
		}
	}
	return holdings, err
}

func holdingIn(row []rdf.Term) Holding {
	metres := cellOf(row[1]).Number
	return Holding{
		Record: row[0], Catalogue: metres, Corrected: metres,
		Source: row[2].Value, Title: row[3].Value, Identifier: row[4].Value, Holder: row[5].Value, Internal: row[6].Value == "1",
	}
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
