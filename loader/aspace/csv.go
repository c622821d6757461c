package aspace

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/rows"
	"github.com/ricograph/ricograph/loader/internal/sheet"
)

// CSV is a download of search results, plain or extended, a report, or a sheet of accessions to import.
var CSV = loader.Format{Name: "aspace-csv", Detect: detectCSV, Read: pass(eachInCSV).read}

// layout reads one of the kinds of CSV.
type layout func(table *sheet.Table, sink loader.Sink, visit func(saved) error) error

// layoutOf returns nil for any other table.
func layoutOf(table *sheet.Table) layout {
	isNested := func(heading string) bool { return strings.Contains(heading, nesting) }
	hasExtentList := slices.ContainsFunc(table.Sample(table.Find("extents")), func(cell string) bool { return strings.Contains(cell, numberAndType) })
	// Anyone's sheet may have a "Record title" or a "Primary type".
	isReport := slices.ContainsFunc(table.Headings(), func(heading string) bool { return strings.EqualFold(heading, "record_title") })
	hasModelTypes := slices.ContainsFunc(table.Sample(table.Find("primary_type")), describesHoldings)
	switch {
	case table.Count("jsonmodel_type", "uri") > 0 && slices.ContainsFunc(table.Headings(), isNested), table.Count("extents::0::number") > 0:
		return readNested
	case table.Count("accession_title") > 0 && table.Count("accession_number_1", "accession_id_1") > 0:
		return readNested
	case isReport && table.Count("extent_extent", "date__date", "accession_date", "resource_type") > 0,
		table.Count("extent_extent", "extent_portion") == 2:
		return readReport
	case hasExtentList, hasModelTypes, table.Count("Resource/Accession", "title") == 2:
		return readResults
	}
	return nil
}

func detectCSV(file loader.File, options loader.Options) (bool, error) {
	book, err := sheet.Open(file, options)
	if err != nil {
		return false, err
	}
	defer book.Close()
	return len(book.Tables) > 0 && layoutOf(book.Tables[0]) != nil, nil
}

func eachInCSV(file loader.File, options loader.Options, sink loader.Sink, visit func(saved) error) error {
	if len(options.Columns) > 0 && sink != nil {
		sink.Warn(loader.Position{File: file.Name}, "--map is not used for ArchivesSpace's own columns; to use it, add --from table")
	}
	options.Columns = nil
	return sheet.EachTable(file, options, sink, func(table *sheet.Table) { table.Entity = sheet.Exported }, func(table *sheet.Table) error {
		read := layoutOf(table)
		if read == nil {
			return loader.Position{File: table.Place}.Errorf("%w: its columns are not those of an ArchivesSpace export", loader.ErrNotCatalogue)
		}
		return read(table, sink, visit)
	})
}

// cells finds the columns of a flat table by name, and keeps track of those that are never asked for.
type cells struct {
	table    *sheet.Table
	headings []string
	indexes  map[string]int
	asked    map[int]bool
}

func newCells(table *sheet.Table) *cells {
	return &cells{table: table, headings: table.Headings(), indexes: map[string]int{}, asked: map[int]bool{}}
}

func (c *cells) index(name string) int {
	index, known := c.indexes[name]
	if !known {
		index = c.table.Find(name)
		c.indexes[name], c.asked[index] = index, true
	}
	return index
}

// get returns the first of the named cells that holds something.
func (c *cells) get(row rows.Row, names ...string) (found value) {
	for _, name := range names {
		found = cmp.Or(found, value(row.Cell(c.index(name))))
	}
	return found
}

func (c *cells) unread(row rows.Row) (names []string) {
	for index, heading := range c.headings {
		if !c.asked[index] && row.Cell(index) != "" && !slices.Contains(routine, heading) {
			names = append(names, heading)
		}
	}
	return names
}

// model reads the columns that reports and search results share.
func (c *cells) model(row rows.Row) *model {
	m := &model{
		Title: c.get(row, "record_title", "title"), ID0: c.get(row, "identifier", "accession_number", "four_part_id"),
		Level: c.get(row, "level"), URI: c.get(row, "uri"), ComponentID: c.get(row, "component_id"), EADID: c.get(row, "ead_id"),
		AccessionDate: c.get(row, "accession_date"), Language: c.get(row, "language"),
	}
	m.Publish, m.Suppressed = flag(c.get(row, "publish", "published")), flag(c.get(row, "suppressed"))
	m.UnpublishedAncestor = flag(c.get(row, "has_unpublished_ancestor"))
	m.Type = strings.ReplaceAll(strings.ToLower(string(c.get(row, "primary_type", "jsonmodel_type", "record_type"))), " ", "_")
	if m.Type = cmp.Or(m.Type, typeInURI(string(m.URI))); m.Type == "" && (m.AccessionDate != "" || c.get(row, "accession_number") != "") {
		m.Type = accession
	}
	m.RefID = c.get(row, "ref_id")
	return m
}

// numberAndType parts the two in a list of extents such as "2 --- linear_feet,4 --- gigabytes".
const numberAndType = " --- "

// readResults reads Download CSV. Its extents are a record's whole ones or, if it has none, its parts.
func readResults(table *sheet.Table, sink loader.Sink, visit func(saved) error) error {
	columns := newCells(table)
	if sink != nil && columns.index("extents") < 0 {
		sink.Warn(loader.Position{File: table.Place}, "no column of extents, so these records add nothing to totals; add Extent to the browse columns in ArchivesSpace's preferences")
	}
	return table.Each(sink, func(row rows.Row) error {
		for index, cell := range row.Cells {
			row.Cells[index] = strings.ReplaceAll(cell, `\,`, ",")
		}
		m := columns.model(row)
		context := string(columns.get(row, "context", "Resource/Accession", "Found in"))
		if m.path = string(m.Title); context != "" {
			m.path, m.Type = context+pathSeparator+m.path, cmp.Or(m.Type, archivalObject)
		}
		for uri := range strings.SplitSeq(string(columns.get(row, "ancestors")), ",") {
			if uri = strings.TrimSpace(uri); uri != "" {
				m.Ancestors = append(m.Ancestors, reference{Ref: uri})
			}
		}
		if m.Type = cmp.Or(m.Type, resource); !describesHoldings(m.Type) {
			warnOfOtherType(sink, table.At(row), m.Type)
			return nil
		}
		if m.Type != archivalObject {
			m.RefID = m.ID0
		}
		if m.Type == accession {
			m.path = "" // It often has its resource's title.
		}
		m.Extents, m.Dates = listedExtents(string(columns.get(row, "extents"))), []date{{Expression: columns.get(row, "dates")}}
		m.unread = columns.unread(row)
		return visit(saved{at: table.At(row), holding: m})
	})
}

// warnOfOtherType says nothing of the agents, subjects and the like that any search finds.
func warnOfOtherType(sink loader.Sink, at loader.Position, modelName string) {
	if sink != nil && !slices.Contains(linkedTypes, modelName) {
		sink.Warn(at, fmt.Sprintf("left out: its type is %q, and not resource, archival_object or accession", modelName))
	}
}

func listedExtents(list string) (extents []extent) {
	for list != "" {
		number, rest, _ := strings.Cut(list, numberAndType)
		var kind string
		kind, list, _ = strings.Cut(rest, ",")
		extents = append(extents, extent{Number: value(strings.TrimSpace(number)), Type: value(strings.TrimSpace(kind))})
	}
	return extents
}
