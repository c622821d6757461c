package sheet

import (
	"slices"
	"strconv"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/text"
	"github.com/ricograph/ricograph/ontology/words"
)

// outline reads a hierarchy from the order of rows: a record is in the last one of a lesser depth.
type outline struct {
	// open holds the latest record at each depth, outermost first.
	open  []outlineEntry
	count int
}

type outlineEntry struct {
	alias, level string
	// depth is zero for a level that levelDepths lacks.
	depth int
}

// levelDepths orders the levels of the list "level", by their English names.
var levelDepths = map[string]int{
	"Fonds": 1, "Collection": 1, "Record group": 1, "Accession": 1, "Subfonds": 2, "Subgroup": 2,
	"Series": seriesDepth, "Subseries": 4, "Sub-subseries": 5, "File": fileDepth, "Item": 7, "Part": 8,
}

const seriesDepth, fileDepth = 3, 6

var levelMeaning = words.Lookup("level")

// depthOf is zero for a local level.
func depthOf(level string) int {
	if level == "" {
		return 0
	}
	_, name, _ := strings.Cut(levelMeaning(level), " ")
	return levelDepths[name]
}

// link takes a number or the name of a level. A local level is beside
// the last of that name, or else beneath the record before it.
func (o *outline) link(cell string, record *loader.Record) {
	o.count++
	entry := outlineEntry{alias: "#" + strconv.Itoa(o.count), level: text.Key(cell)}
	entry.depth = depthOf(cell)
	if depth, err := strconv.Atoi(wholeNumber(cell)); err == nil || entry.level == "" {
		entry.depth = max(depth, 1)
	}
	if closed := slices.IndexFunc(o.open, func(above outlineEntry) bool {
		return above.level == entry.level || entry.depth > 0 && above.depth >= entry.depth
	}); closed >= 0 {
		o.open = o.open[:closed]
	}
	if len(o.open) > 0 {
		record.Parent = o.open[len(o.open)-1].alias
	}
	record.Aliases = append(record.Aliases, entry.alias)
	o.open = append(o.open, entry)
}
