package report

import (
	"context"
	"strings"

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
	var keys, records []string
	for i := 0; i < len(wanted) && len(wanted) <= maxListedKeys; i++ {
		keys = append(keys, rdf.String(wanted[i].Key).String())
		if wanted[i].Record != "" {
			records = append(records, rdf.IRI(wanted[i].Record).String())
		}
	}
	// Not every store takes an empty VALUES.
	records = append(records, "rg:noRecord")
	rows, err := lookUp(ctx, store, "match-keys", placeholders{"Keys": strings.Join(keys, " "), "Records": strings.Join(records, " ")})
	found := make([]MatchKey, len(rows))
	for i, row := range rows {
		found[i] = MatchKey{Key: row[0].Value, Record: row[1].Value, Graph: row[2].Value}
	}
	return found, err
}
