package sheet

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/rows"
	"github.com/ricograph/ricograph/loader/internal/text"
)

// Tree gives records their ids and parents. It reads the tables twice, because what
// a parent cell refers to depends on rows that may come later.
type Tree struct {
	// ParentsAreRowNumbers is for IMI and Archipelago, whose parent 2 is the row below the header.
	ParentsAreRowNumbers bool

	// ids counts the records with each id.
	ids map[string]int
	// named holds the values of the parent column.
	named map[string]bool
	// levelByCode holds the level of each reference code, for tables that name no parents.
	levelByCode map[string]string
	// above holds the latest record at each depth.
	above   []string
	ordinal int
	// firstLevel is that of the first top-level record with an extent.
	firstLevel string
	// informed and advised keep each remark on the hierarchy to one.
	informed, advised bool
	// decimals carries what the survey saw to the second reading, by Table.Place.
	decimals map[string]decimalEvidence
}

// NewTree returns a tree for the tables that share one set of ids.
func NewTree() *Tree {
	return &Tree{ids: map[string]int{}, named: map[string]bool{}, levelByCode: map[string]string{}, decimals: map[string]decimalEvidence{}}
}

// Survey is the first reading of a table. It also passes each row to visit, unless that is nil.
func (tree *Tree) Survey(table *Table, visit func(rows.Row)) error {
	var decimals decimalEvidence
	err := table.Each(nil, func(row rows.Row) error {
		decimals.add(table, row)
		if id := table.OwnID(row); id != "" {
			tree.ids[strings.Clone(id)]++
		}
		if parent := table.parent(row); parent != "" && !tree.named[parent] {
			tree.named[strings.Clone(parent)] = true
		}
		if code := table.code(row); code != "" && !table.Has(Parent) && !table.Has(Depth) && table.Has(Level) {
			tree.levelByCode[strings.Clone(code)] = strings.Clone(table.Value(row, Level))
		}
		if visit != nil {
			visit(row)
		}
		return nil
	})
	tree.decimals[table.Place] = decimals
	return err
}

// HasID reports whether a surveyed table has a record with this id.
func (tree *Tree) HasID(id string) bool { return tree.ids[id] > 0 }

// Each is the second reading. It calls visit with each row and its record.
func (tree *Tree) Each(table *Table, sink loader.Sink, visit func(rows.Row, *loader.Record) error) error {
	table.decimals = tree.decimals[table.Place]
	return table.Each(sink, func(row rows.Row) error {
		record := table.Record(row)
		tree.ordinal++
		own := table.OwnID(row)
		if !table.Has(ID) && tree.ids[own] > 1 && !tree.named[own] {
			own = "" // In a box list, every row may bear the collection's number.
		}
		record.ID = cmp.Or(own, PlaceID(tree.ordinal))
		if len(record.Identifiers) == 0 && own != "" && !isNumber(own) && table.hasCitableIDs() {
			record.Identifiers = []string{own}
		}
		switch {
		case table.Has(Parent):
			tree.linkByName(table, row, record)
		case table.Has(Depth):
			tree.linkByDepth(table, row, record)
		case !table.LinkedByFormat:
			tree.linkByCode(table, row, record, sink)
		}
		tree.addAliases(table, row, record)
		return visit(row, record)
	})
}

// OwnID is the value of the id column or, in a table without one, the first identifier.
func (t *Table) OwnID(row rows.Row) string {
	field := ID
	if !t.Has(ID) && !t.IdentifiersRepeat {
		field = Identifier
	}
	if id := firstValue(t.Value(row, field)); hasWords(id) {
		return wholeNumber(id)
	}
	return ""
}

// hasCitableIDs reports whether the ids mean something to people, and not only to a database.
func (t *Table) hasCitableIDs() bool {
	return t.Has(ID) && !slices.Contains([]string{"legacyid", "uuid", "nodeuuid"}, t.byField[ID][0].keys[0])
}

func (t *Table) parent(row rows.Row) string { return wholeNumber(firstValue(t.Value(row, Parent))) }

// code is the reference code, which may spell out the record's place in the hierarchy.
func (t *Table) code(row rows.Row) string {
	return firstValue(cmp.Or(t.Value(row, Identifier), t.Value(row, ID)))
}

func firstValue(cell string) string {
	first, _, _ := strings.Cut(cell, "|")
	return text.Tidy(first)
}

// wholeNumber undoes the "12.0" that data tools write in a column of ids with gaps.
func wholeNumber(id string) string {
	if digits, found := strings.CutSuffix(id, ".0"); found && digits != "" && strings.Trim(digits, "0123456789") == "" {
		return digits
	}
	return id
}

func (tree *Tree) linkByName(table *Table, row rows.Row, record *loader.Record) {
	record.Parent = table.parent(row)
	if record.Parent == "0" && !tree.HasID("0") {
		record.Parent = ""
	}
}

// addAliases lets a parent cell name a record by identifier, title or row, where no id matches it.
func (tree *Tree) addAliases(table *Table, row rows.Row, record *loader.Record) {
	if len(tree.named) == 0 {
		return
	}
	candidates := append([]string{record.Title}, record.Identifiers...)
	if tree.ParentsAreRowNumbers {
		candidates = []string{strconv.Itoa(row.Number - table.lastHeaderRow().Number + 1)}
	}
	for _, alias := range candidates {
		// A number that matches no id is a missing parent, and not some record's identifier.
		if tree.named[alias] && !tree.HasID(alias) && alias != record.Parent && (tree.ParentsAreRowNumbers || !isNumber(alias)) {
			record.Aliases = append(record.Aliases, alias)
		}
	}
}

// linkByDepth reads an outline: a record of depth 2 is in the last one of depth 1.
func (tree *Tree) linkByDepth(table *Table, row rows.Row, record *loader.Record) {
	depth, err := strconv.Atoi(wholeNumber(table.Value(row, Depth)))
	if err != nil || depth < 1 {
		depth = 1
	}
	tree.above = tree.above[:min(depth-1, len(tree.above))]
	if len(tree.above) > 0 {
		record.Parent = tree.above[len(tree.above)-1]
	}
	alias := "#" + strconv.Itoa(tree.ordinal)
	record.Aliases = append(record.Aliases, alias)
	tree.above = append(tree.above, alias)
}

// linkByCode puts MS 12/3 in MS 12 if their levels differ. Where that leaves
// several levels at the top, a total may count the same shelves twice.
func (tree *Tree) linkByCode(table *Table, row rows.Row, record *loader.Record, sink loader.Sink) {
	if !table.Has(Level) {
		return
	}
	code := table.code(row)
	if code != "" && code != record.ID {
		record.Aliases = append(record.Aliases, code)
	}
	for end := strings.LastIndexAny(code, codeSeparators); end > 0; end = strings.LastIndexAny(code[:end], codeSeparators) {
		if level, found := tree.levelByCode[code[:end]]; found && !strings.EqualFold(level, table.Value(row, Level)) {
			record.Parent = code[:end]
			if !tree.informed {
				tree.informed = true
				sink.Inform(record.Position, fmt.Sprintf("no parent column, so reference codes give the hierarchy: %q is in %q", code, record.Parent))
			}
			return
		}
	}
	if len(record.Extents) == 0 || record.Level == "" || tree.advised {
		return
	}
	tree.firstLevel = cmp.Or(tree.firstLevel, record.Level)
	if !strings.EqualFold(tree.firstLevel, record.Level) && (!isTopLevel(tree.firstLevel) || !isTopLevel(record.Level)) {
		tree.advised = true
		sink.Warn(record.Position, fmt.Sprintf("levels %q and %q but no parent column, so if one record is within another, "+
			"totals count it twice; name the column with --map parent=COLUMN", tree.firstLevel, record.Level))
	}
}

const codeSeparators = "/.-_:, "

func isTopLevel(level string) bool {
	switch text.Key(level) {
	case "fonds", "collection", "recordgroup", "accession":
		return true
	}
	return false
}
