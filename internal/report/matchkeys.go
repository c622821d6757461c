package report

import (
	"context"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/rdf"
)

// maxListedKeys is the most keys to name in a query. For more, it is quicker to fetch all there are.
const maxListedKeys = 100

// MatchKey is a key under which a graph has a top-level record.
type MatchKey struct {
	Key, Record, Graph string
}

// MatchKeys finds at least the entries that share a key or a record with those wanted.
func MatchKeys(ctx context.Context, store backend.Reader, wanted []MatchKey) ([]MatchKey, error) {
	if len(wanted) > maxListedKeys {
		wanted = nil
	}
	var keys, records []rdf.Term
	for _, one := range wanted {
		keys = append(keys, rdf.String(one.Key))
		if one.Record != "" {
			records = append(records, rdf.IRI(one.Record))
		}
	}
	// Not every store takes an empty VALUES.
	records = append(records, rdf.IRI(rdf.Ricograph+"noRecord"))
	rows, err := lookUp(ctx, store, "match-keys", Terms{"Keys": keys, "Records": records}.placeholders())
	found := make([]MatchKey, len(rows))
	for i, row := range rows {
		found[i] = MatchKey{Key: row[0].Value, Record: row[1].Value, Graph: row[2].Value}
	}
	return found, err
}

// CommonKeys are the match keys that rest on an identifier which many collections share, and so say nothing.
func CommonKeys(ctx context.Context, store backend.Reader) (map[string]bool, error) {
	rows, err := lookUp(ctx, store, "common-keys", placeholdersFor(Options{}))
	common := map[string]bool{}
	for _, row := range rows {
		common[row[0].Value] = true
	}
	return common, err
}
