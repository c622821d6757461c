// Package sheet reads catalogue records from a table: it finds the header, works
// out what each column holds, checks the rows, and builds a record from each.
// The formats built on it add their own columns and rules.
package sheet

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/rows"
	"github.com/ricograph/ricograph/loader/internal/text"
)

// Book is an open file and the tables in it.
type Book struct {
	// Tables are the sheets with a catalogue's header or, failing that, the first sound table.
	Tables []*Table

	file    loader.File
	options loader.Options
	source  *rows.Book
	// skipped are the names of the other sheets that hold something.
	skipped []string
	// otherEntity is what a table lists, if it is known not to be descriptions.
	otherEntity Entity
}

// Open finds the tables in a file. There are none in prose, markup or binary data.
func Open(file loader.File, options loader.Options) (*Book, error) {
	source, err := rows.Open(file, options, func(preview []rows.Row) int { return findHeader(preview, options.Columns).rating() })
	if err != nil {
		return nil, err
	}
	book := &Book{file: file, options: options, source: source}
	var candidates []*Table
	for _, worksheet := range source.Sheets {
		found := findHeader(padded(worksheet), options.Columns)
		if found.fit == noTable || worksheet.Hidden {
			continue
		}
		table := newTable(file.Name, worksheet, found)
		if table.Entity = table.entity(); len(options.Columns) > 0 && !table.Entity.IsRead() {
			table.Entity = ""
		}
		if table.Entity != "" && !table.Entity.IsRead() {
			book.otherEntity = table.Entity
			continue
		}
		candidates = append(candidates, table)
	}
	book.Tables = bestTables(candidates)
	for _, worksheet := range source.Sheets {
		if len(worksheet.Preview) > 0 && !slices.ContainsFunc(book.Tables, func(table *Table) bool { return table.source == worksheet }) {
			book.skipped = append(book.skipped, worksheet.Name)
		}
	}
	if len(book.Tables) > 1 {
		for _, table := range book.Tables {
			table.Place = fmt.Sprintf("%s [%s]", file.Name, table.source.Name)
		}
	}
	return book, nil
}

// padded gives a worksheet's first rows one width, as a text file's have.
func padded(worksheet *rows.Sheet) []rows.Row {
	if worksheet.Separator != 0 {
		return worksheet.Preview
	}
	width := 0
	for _, row := range worksheet.Preview {
		width = max(width, len(row.Cells))
	}
	preview := slices.Clone(worksheet.Preview)
	for index, row := range preview {
		preview[index].Cells = slices.Concat(row.Cells, make([]string, width-len(row.Cells)))
	}
	return preview
}

// bestTables prefers catalogues with rows to empty templates, and those to unfamiliar tables.
func bestTables(candidates []*Table) []*Table {
	catalogues := slices.DeleteFunc(slices.Clone(candidates), func(table *Table) bool { return !table.IsCatalogue() })
	filled := slices.DeleteFunc(slices.Clone(catalogues), func(table *Table) bool {
		return table.source.Preview[len(table.source.Preview)-1].Number <= table.lastHeaderRow().Number
	})
	switch {
	case len(filled) > 0:
		return filled
	case len(catalogues) > 0:
		return catalogues[:1]
	}
	return candidates[:min(len(candidates), 1)]
}

// Close releases the file.
func (b *Book) Close() { b.source.Close() }

// OtherEntity returns an error if the file lists something else than descriptions, such as donors.
func (b *Book) OtherEntity() error {
	if b.otherEntity == "" || len(b.Tables) > 0 && b.Tables[0].IsCatalogue() {
		return nil
	}
	return loader.Position{File: b.file.Name}.Errorf("%w: this is an AtoM table of %s; export the archival descriptions instead",
		loader.ErrNotCatalogue, b.otherEntity)
}

// Unfamiliar returns the error for a file that has no catalogue's header.
func (b *Book) Unfamiliar() error {
	if err := b.OtherEntity(); err != nil {
		return err
	}
	if len(b.Tables) == 0 {
		return loader.Position{File: b.file.Name}.Errorf("no table with a header row was found; the file is empty, or of another format")
	}
	table := b.Tables[0]
	if err := b.applyMappings(); err != nil {
		return table.At(table.lastHeaderRow()).Errorf("%w: %w", loader.ErrNotCatalogue, errors.Unwrap(err))
	}
	return table.unknownColumns()
}

// EachTable opens a file, applies --map, and calls use with each table. Before that, adjust
// may change what a table's columns mean. Remarks go to sink, unless it is nil.
func EachTable(file loader.File, options loader.Options, sink loader.Sink, adjust func(*Table), use func(*Table) error) error {
	book, err := Open(file, options)
	if err != nil {
		return err
	}
	defer book.Close()
	if len(book.Tables) == 0 || book.Tables[0].header.known == 0 && book.Tables[0].Entity == "" {
		return book.Unfamiliar()
	}
	if err := book.applyMappings(); err != nil {
		return err
	}
	for _, table := range book.Tables {
		adjust(table)
		table.settle()
		if err := use(table); err != nil {
			return err
		}
	}
	if sink != nil {
		book.reportSheets(sink)
	}
	return nil
}

// applyMappings requires each column that --map names to be in some table.
func (b *Book) applyMappings() error {
	first := b.Tables[0]
	for _, mapping := range b.options.Columns {
		wanted, err := mappedField(mapping.Field)
		if err != nil {
			return &loader.Error{Position: loader.Position{File: b.file.Name}, Cause: err}
		}
		found := false
		for _, table := range b.Tables {
			found = table.assign(mapping.Column, wanted) || found
		}
		if !found {
			return first.At(first.lastHeaderRow()).Errorf("--map %s: no column is named %q; the columns are %s",
				mapping.Field, mapping.Column, strings.Join(named(first.Headings()), ", "))
		}
	}
	return nil
}

// mappedField also takes a known column name for its field, such as "repository" for holder.
func mappedField(name string) (meaning, error) {
	var choices []string
	for _, field := range mappableFields {
		if sameName(string(field), name) {
			return meaning{field: field}, nil
		}
		choices = append(choices, string(field))
	}
	if found := knownNames().names[text.Key(name)]; found.confidence == exact {
		return found, nil
	}
	return meaning{}, fmt.Errorf("--map: there is no field %q; the fields are %s", name, strings.Join(choices, ", "))
}
