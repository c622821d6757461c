package sheet

import (
	"slices"
	"strconv"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/text"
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

// levelDepths orders the levels that most schemes share.
var levelDepths = map[string]int{
	"fonds": 1, "collection": 1, "recordgroup": 1, "accession": 1, "fondo": 1, "fundo": 1, "bestand": 1, "coleccion": 1, "colecao": 1, "sammlung": 1,
	"subfonds": 2, "sousfonds": 2, "subgroup": 2, "series": 3, "serie": 3,
	"subseries": 4, "sousserie": 4, "subsubseries": 5, "file": 6, "dossier": 6, "folder": 6, "item": 7, "piece": 7, "part": 8,
}

func isTopLevel(level string) bool { return levelDepths[text.Key(level)] == 1 }

// link takes a number or the name of a level. A local level is beside
// the last of that name, or else beneath the record before it.
func (o *outline) link(cell string, record *loader.Record) {
	o.count++
	entry := outlineEntry{alias: "#" + strconv.Itoa(o.count), level: text.Key(cell)}
	entry.depth = levelDepths[entry.level]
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
