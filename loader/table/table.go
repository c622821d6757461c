// Package table reads catalogues kept as CSV, tab-delimited text or xlsx: exports from
// CONTENTdm, Islandora and the like, and any spreadsheet whose columns can be recognised.
package table

import (
	"errors"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/rows"
	"github.com/ricograph/ricograph/loader/internal/sheet"
)

// Format is a table with a record in each row. It accepts much, so detect it last.
var Format = loader.Format{Name: "table", Detect: detect, Read: read}

// UnknownColumnsError is the cause of the refusal of a table with too few known columns.
type UnknownColumnsError = sheet.UnknownColumnsError

// Columns show a table to a person who is to say what they hold.
type Columns = sheet.Columns

// ColumnsOf describes the first table in a file, whether or not enough of its columns are known.
func ColumnsOf(file loader.File, options loader.Options) (columns Columns, err error) {
	_, err = detect(file, options)
	if unknown, found := errors.AsType[*UnknownColumnsError](err); found {
		return unknown.Columns, nil
	}
	err = sheet.EachTable(file, options, nil, adjust, func(table *sheet.Table) error {
		if columns.Headings == nil {
			columns = table.Columns()
		}
		return nil
	})
	return columns, err
}

func detect(file loader.File, options loader.Options) (bool, error) {
	book, err := sheet.Open(file, options)
	if err != nil {
		return false, err
	}
	defer book.Close()
	switch {
	case len(book.Tables) == 0:
		return false, book.OtherEntity()
	case isOwnReport(book.Tables[0]):
		return false, loader.Position{File: file.Name}.Errorf("%w: it is one of ricograph's reports", loader.ErrNotCatalogue)
	case !book.Tables[0].IsCatalogue():
		return false, book.Unfamiliar()
	}
	return true, nil
}

// isOwnReport finds a report that was saved beside the exports, and would count their extents again.
func isOwnReport(table *sheet.Table) bool {
	namesRecords := table.Count("source", "title", "identifier", "record") == 4
	return namesRecords && table.Count("linearMetres", "linearFeet", "bytes", "seconds", "position") > 0
}

func read(files []loader.File, options loader.Options, sink loader.Sink) error {
	for _, file := range files {
		err := sheet.EachTable(file, options, sink, adjust, func(table *sheet.Table) error { return readTable(table, options, sink) })
		if err != nil {
			return err
		}
	}
	return nil
}

// adjust settles the columns whose meaning depends on the system that wrote them.
func adjust(table *sheet.Table) {
	if table.Count("CONTENTdm number", "cdmid", "CONTENTdm file name") > 0 {
		// This is when the entry was made. A collection's own field of that name comes earlier.
		table.IgnoreLast("Date created")
		if table.Count("Date", "Date original") > 0 {
			table.Assume("Date created", sheet.Unread) // Beside those, it dates the scan.
		}
	}
	if listsObjects(table) {
		// Elsewhere, a format such as "35 mm" could pass for a shelf length.
		for _, name := range []string{"format", "dc.format", "dcterms.format", "Dublin Core:Format"} {
			table.Assume(name, sheet.Format)
		}
	}
	if table.Count("node_id") == 0 {
		// Workbench puts a Drupal node's number here, which would pass for a value of its id column.
		table.Assume("field_member_of", sheet.Unread)
	}
	if table.Count("node_uuid") > 0 {
		table.Assume("ispartof", sheet.Parent)
		table.Assume("ismemberof", sheet.Parent)
		for _, name := range []string{"images", "documents", "audios", "videos", "model", "upload_associated_warcs"} {
			table.Assume(name, sheet.DigitalObject)
		}
	}
	if table.Count("latitude", "longitude") == 2 {
		table.Assume("location", sheet.Place)
	}
}

func readTable(table *sheet.Table, options loader.Options, sink loader.Sink) error {
	tree := sheet.NewTree()
	tree.ParentsAreRowNumbers = table.Count("cmodel", "node_uuid") > 0
	if err := tree.Survey(table, nil); err != nil {
		return err
	}
	table.ReportColumns(sink)
	table.CheckExtents(sink)
	tree.WarnOfVagueStatuses(table, options, sink)
	kinds := newKinds(table)
	compoundFile := table.Find("CONTENTdm file name")
	return tree.Each(table, sink, func(row rows.Row, record *loader.Record) error {
		if record.Level == "" {
			record.Kind = kinds.of(row)
		}
		if strings.HasSuffix(row.Cell(compoundFile), ".cpd") && len(record.Extents) > 0 {
			sink.Warn(record.Position, "tab-delimited exports do not link a compound object to its pages, "+
				"so an extent stated on both counts twice; CONTENTdm's XML export links them")
			compoundFile = -1 // Once is enough.
		}
		return sink.Record(record)
	})
}
