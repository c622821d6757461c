package report

import (
	"context"
	"iter"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/sparql/results"
)

// maxListedKeys is the most keys to name in a query. For more, it is quicker to fetch all there are.
const maxListedKeys = 100

// MatchKey is a key under which a graph has a top-level record.
type MatchKey struct {
	Key, Record, Graph string
}

// MatchKeys calls found with at least the entries that share a key or a record with those wanted.
func MatchKeys(ctx context.Context, store backend.Reader, wanted iter.Seq[MatchKey], found func(MatchKey)) error {
	var keys, records []rdf.Term
	for one := range wanted {
		if len(keys) == maxListedKeys {
			keys, records = nil, nil
			break
		}
		keys = append(keys, rdf.String(one.Key))
		if one.Record != "" {
			records = append(records, rdf.IRI(one.Record))
		}
	}
	// Not every store takes an empty VALUES.
	records = append(records, rdf.IRI(rdf.Ricograph+"noRecord"))
	text, err := Terms{"Keys": keys, "Records": records}.placeholders().expand(named(builtIn().lookups, "match-keys"))
	if err != nil {
		return err
	}
	result, err := store.Query(ctx, backend.Request{Text: text})
	if err != nil {
		return err
	}
	return results.Each(result, func(row []rdf.Term) { found(MatchKey{Key: row[0].Value, Record: row[1].Value, Graph: row[2].Value}) })
}

// CommonKeys are the match keys that say nothing: they rest on an identifier which many collections share, or a correction has settled them.
func CommonKeys(ctx context.Context, store backend.Reader) (map[string]bool, error) {
	rows, err := lookUp(ctx, store, "common-keys", placeholdersFor(Options{}))
	common := map[string]bool{}
	for _, row := range rows {
		common[row[0].Value] = true
	}
	return common, err
}
