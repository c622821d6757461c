package sheet

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/ricograph/ricograph/internal/spill"
	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
	"github.com/ricograph/ricograph/loader/internal/rows"
	"github.com/ricograph/ricograph/loader/internal/text"
)

// Tree gives records their ids and parents. It reads the tables twice, because what
// a parent cell refers to depends on rows that may come later.
type Tree struct {
	// ParentsAreRowNumbers is for IMI and Archipelago, whose parent 2 is the row below the header.
	ParentsAreRowNumbers bool
	// Linked says that some row names its parent, so no hierarchy is to be inferred.
	Linked bool

	area *spill.Area
	ids  spill.Map[idUse]
	// named holds the values of the parent column.
	named spill.Map[struct{}]
	// copies holds the rows that repeat an earlier row in every cell, id included.
	copies  map[loader.Position]bool
	ordinal int
	// surveys carries what the first reading saw to the second, by Table.Place.
	surveys  map[string]survey
	surveyed int

	privacy      privacy
	translations translations
	outline      outline
	codes        referenceCodes
	doubts       doubts
}

type survey struct {
	decimals decimalEvidence
	sumRows  map[int]sumRow
}

// idUse is how many rows have an id, and a hash of the first.
type idUse struct {
	rows int
	hash uint64
}

// NewTree returns a tree for the tables that share one set of ids.
func NewTree() *Tree {
	tree := &Tree{
		copies: map[loader.Position]bool{}, surveys: map[string]survey{},
		privacy: privacy{used: map[string]bool{}, denials: map[Fingerprint]denial{}},
	}
	area := spill.AreaOf(tree)
	tree.area, tree.ids, tree.named = area, spill.NewMap[idUse](area), spill.NewMap[struct{}](area)
	tree.codes = referenceCodes{spill.NewMap[coded](area), spill.Texts{Area: area}}
	tree.translations = translations{originals: spill.NewMap[original](area), cultures: map[string]int32{}}
	return tree
}

// HasStatuses reports whether a surveyed row has a publication status.
func (tree *Tree) HasStatuses() bool { return len(tree.privacy.used) > 0 }

// Survey is the first reading of a table. It also passes each row to visit, unless that is nil.
func (tree *Tree) Survey(table *Table, visit func(rows.Row)) error {
	var decimals decimalEvidence
	figures := sums{area: tree.area}
	err := table.Each(nil, func(row rows.Row) error {
		if tree.countID(table, row) {
			tree.copies[table.At(row)] = true
			return nil
		}
		tree.surveyed++
		tree.translations.survey(table, row, tree.surveyed, tree.privacy.survey(table, row))
		decimals.add(table, row)
		if parent := table.parent(row); parent != "" {
			tree.named.Set(parent, struct{}{})
			tree.Linked = true
		}
		if tree.Linked = tree.Linked || table.Value(row, ParentSlug) != ""; !tree.Linked && !table.Has(Depth) {
			tree.codes.add(table, row)
			if table.Entity == "" && !table.Has(Culture) {
				figures.add(table, row)
			}
		}
		if visit != nil {
			visit(row)
		}
		return nil
	})
	tree.surveys[table.Place] = survey{decimals, figures.find()}
	return err
}

// countID reports whether the row is a copy. Only a database's own id can show that:
// two folders in a box list may be alike in every cell.
func (tree *Tree) countID(table *Table, row rows.Row) (isCopy bool) {
	id := table.OwnID(row)
	if id == "" {
		return false
	}
	hash := rowHash(row)
	use, seen := tree.ids.Find(id)
	if !seen {
		use.hash = hash
	} else if use.hash == hash && table.Has(ID) {
		return true
	}
	use.rows++
	tree.ids.Set(id, use)
	return false
}

// HasID reports whether a surveyed table has a record with this id.
func (tree *Tree) HasID(id string) bool { return tree.ids.Has(id) }

func (tree *Tree) isShared(id string) bool { return tree.ids.Get(id).rows > 1 }

// Each is the second reading. It calls visit with each row and its record.
func (tree *Tree) Each(table *Table, sink loader.Sink, visit func(rows.Row, *loader.Record) error) error {
	seen := tree.surveys[table.Place]
	table.decimals = seen.decimals
	return table.Each(sink, func(row rows.Row) error {
		if tree.copies[table.At(row)] {
			sink.Warn(table.At(row), fmt.Sprintf("left out: it repeats the earlier row with the id %q in every cell", table.OwnID(row)))
			return nil
		}
		record := table.record(row)
		tree.ordinal++
		first := tree.translations.originalOf(table, row, tree.ordinal)
		tree.privacy.mark(table, row, record, first.stated)
		own := table.OwnID(row)
		if !table.Has(ID) && tree.isShared(own) && !tree.named.Has(own) {
			own = "" // In a box list, every row may bear the collection's number.
		}
		if table.goesByStaffNumber(row) {
			field.Add(&record.Aliases, own)
			own = "" // It would show in the record's IRI.
		}
		record.ID = cmp.Or(own, PlaceID(first.ordinal))
		if len(record.Identifiers) == 0 && own != "" && !isNumber(own) && table.hasCitableIDs() {
			record.Identifiers = []string{own}
		}
		switch {
		case first.ordinal != tree.ordinal:
			record.Role, record.Doubts = loader.Translation, nil
			return visit(row, record)
		case tree.Linked:
			tree.linkByName(table, row, record)
		case table.Has(Depth):
			tree.outline.link(table.Value(row, Depth), record)
		case table.Entity == "":
			sum, isSum := seen.sumRows[row.Number]
			if isSum {
				sum.mark(record)
			}
			tree.linkByCode(table, row, record, sink)
			tree.doubts.checkIndent(row.Indent, record, isSum)
			tree.doubts.check(table, record, sink)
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
	return t.Has(ID) && !slices.Contains([]string{"legacyid", "slug", "uuid", "nodeuuid"}, t.byField[ID][0].keys[0])
}

// parent drops the scheme that Fedora puts before a PID.
func (t *Table) parent(row rows.Row) string {
	return strings.TrimPrefix(wholeNumber(firstValue(t.Value(row, Parent))), "info:fedora/")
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
	if tree.named.Len() == 0 {
		return
	}
	candidates := append([]string{record.Title}, record.Identifiers...)
	if tree.ParentsAreRowNumbers {
		candidates = []string{strconv.Itoa(row.Number - table.lastHeaderRow().Number + 1)}
	}
	for _, alias := range candidates {
		// A number that matches no id is a missing parent, and not some record's identifier.
		if tree.named.Has(alias) && !tree.HasID(alias) && alias != record.Parent && (tree.ParentsAreRowNumbers || !isNumber(alias)) {
			record.Aliases = append(record.Aliases, alias)
		}
	}
}
