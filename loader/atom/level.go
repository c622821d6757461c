package atom

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/ontology/words"
)

// settleLevel reads a level that AtoM, in one language, uses for a set and others use for an item.
// It matters because "40 cm" is the shelf length of one and the size of the other.
func settleLevel(record *loader.Record) {
	language, _, _ := strings.Cut(strings.ToLower(record.Language), "-")
	for _, row := range words.List("atom level") {
		if language != "" && language != row.Language ||
			!slices.ContainsFunc(row.Spellings, func(level string) bool { return strings.EqualFold(level, record.Level) }) {
			continue
		}
		if language == "" && len(record.Extents) > 0 {
			size := record.Extents[0]
			size.Dimensions = true
			record.Doubts = append(record.Doubts, loader.Doubt{
				Kind: loader.LengthOrDimension, Statement: size.Text, Instead: []loader.Statement{size},
				Question: fmt.Sprintf("Is the level %q a %s, or a single item whose size this is? It was counted as shelf length.",
					record.Level, strings.ToLower(row.Meaning)),
			})
		}
		record.Level = row.Meaning
	}
}
