package sheet

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
	"github.com/ricograph/ricograph/loader/internal/rows"
	"github.com/ricograph/ricograph/loader/internal/text"
)

// record builds a row's record, all but its ID, Parent and statuses.
func (t *Table) record(row rows.Row) *loader.Record {
	record := &loader.Record{Position: t.At(row), Language: LanguageTag(t.Value(row, Culture)), Level: t.level(row), Gone: t.gone(row)}
	if order := t.Value(row, Order); order != "" {
		rank, _ := strconv.ParseUint(wholeNumber(order), 10, 30) // Without a number, rows keep their own order.
		record.Rank = int(rank)
	}
	public, forStaff := t.partStaffCells(row)
	t.measure(public, record)
	t.describe(public, record)
	if forStaff.Filled() > 0 {
		t.describe(forStaff, field.Private(record))
		t.measureForStaff(row, record)
	}
	t.addAccession(public, record)
	record.Unkept = append(record.Unkept, t.Unkept(public)...)
	return record
}

// Unkept names the unread columns in which a row has something.
func (t *Table) Unkept(row rows.Row) (names []string) {
	for _, current := range t.unread {
		if !isBlank(row.Cell(current.index)) {
			names = append(names, cmp.Or(current.name, "column "+strconv.Itoa(current.index+1)))
		}
	}
	return names
}

func (t *Table) describe(row rows.Row, record *loader.Record) {
	record.Title = text.PlainLine(t.Value(row, Title))
	record.Identifiers = t.list(row, Identifier)
	record.Dates = t.dates(row)
	record.Languages = t.list(row, Language)
	record.ContentTypes = t.list(row, ContentType)
	record.Carriers = t.list(row, Carrier)
	record.ScopeAndContent = t.paragraphs(row, Description)
	record.AccessConditions = t.paragraphs(row, Access)
	record.UseConditions = t.paragraphs(row, Rights)
	record.History = t.paragraphs(row, History)
	record.Notes = t.paragraphs(row, Note)
	record.Arrangement = t.paragraphs(row, Arrangement)
	record.Accruals = t.paragraphs(row, Accruals)
	record.PhysicalDescription = t.paragraphs(row, Physical)
	record.Copies = t.copies(row)
	t.addTerms(row, record)
	t.addLinks(row, record)
	for _, current := range t.byField[History] {
		if cell := row.Cell(current.index); current.detail == "creator" && !isBlank(cell) {
			field.AttachHistory(record.Creators, "", text.StripMarkup(cell))
		}
	}
}

// level may stand in the depth column.
func (t *Table) level(row rows.Row) string {
	if depth := t.Value(row, Depth); !t.Has(Level) && !isNumber(depth) {
		return text.Tidy(depth)
	}
	return text.Tidy(t.Value(row, Level))
}

// PlaceID is the id of a record that has none of its own, from its place among the records.
func PlaceID(ordinal int) string { return "record-" + strconv.Itoa(ordinal) }

// listsAccessions finds a register, in which a row has a date of entry and goes by the accession's number alone.
func (t *Table) listsAccessions() bool {
	return t.Has(AccessionDate) && !slices.ContainsFunc(t.byField[Identifier], func(c *column) bool { return c.field != Accession }) &&
		(t.Has(Accession) || !t.Has(Title) && t.Has(ID))
}

func (t *Table) addAccession(row rows.Row, record *loader.Record) {
	numbers := t.list(row, Accession)
	if !t.listsAccessions() {
		record.FromAccessions = numbers
		return
	}
	if len(numbers) == 0 {
		field.Add(&numbers, t.OwnID(row))
	}
	record.Accession = &loader.Accession{Keys: numbers, Date: loader.Date{Text: text.PlainLine(t.Value(row, AccessionDate))}}
	// These would name the donor.
	if record.History = nil; record.Private != nil {
		record.Private = &loader.Record{Extents: record.Private.Extents, Doubts: record.Private.Doubts}
	}
	for _, current := range t.byField[History] {
		if !isBlank(row.Cell(current.index)) {
			record.Unkept = append(record.Unkept, current.name)
		}
	}
}

// addLinks keeps the addresses of digital objects, and those in running text.
func (t *Table) addLinks(row rows.Row, record *loader.Record) {
	for _, current := range t.byField[DigitalObject] {
		cell := row.Cell(current.index)
		addresses := text.Addresses(cell)
		for _, address := range addresses {
			field.AddLink(&record.DigitalObjects, address, "")
		}
		if len(addresses) == 0 && !isBlank(cell) {
			record.Unkept = append(record.Unkept, current.name)
		}
	}
	for _, wanted := range []Field{Related, Description, History, Note} {
		for _, current := range t.byField[wanted] {
			cell := row.Cell(current.index)
			addresses := text.Addresses(cell)
			for _, address := range addresses {
				field.AddLink(&record.Related, address, "")
			}
			if wanted == Related && !isBlank(cell) && !slices.Contains(addresses, cell) {
				field.Add(&record.Notes, text.StripMarkup(cell))
			}
		}
	}
}

// paragraphs gathers running text. Only notes are repeated within a cell.
func (t *Table) paragraphs(row rows.Row, wanted Field) []string {
	var values []string
	for _, current := range t.byField[wanted] {
		parts := []string{row.Cell(current.index)}
		if parts[0] == "" {
			continue
		}
		if wanted == Note {
			parts = strings.Split(text.WithoutInternal(parts[0]), "|")
		}
		for _, part := range parts {
			if part = text.StripMarkup(part); !isBlank(part) {
				values = append(values, part)
			}
		}
	}
	return values
}

// dates lines up the nth text with the nth start and the nth end.
func (t *Table) dates(row rows.Row) []loader.Date {
	parallel := func(wanted Field) []string {
		var values []string
		for _, current := range t.byField[wanted] {
			values = append(values, Positional(row.Cell(current.index))...)
		}
		return values
	}
	var dates []loader.Date
	field.Add(&dates, ZipDates(parallel(Date), parallel(StartDate), parallel(EndDate))...)
	for kind, wanted := range [...]Field{loader.DateBulk: BulkDate, loader.DatePublication: PublicationDate, loader.DateOther: OtherDate} {
		for _, written := range parallel(wanted) {
			if written != "" {
				field.Add(&dates, loader.Date{Text: written, Kind: loader.DateKind(kind)})
			}
		}
	}
	return dates
}

// Positional splits a cell at its pipes, keeping the place of each blank or NULL.
func Positional(cell string) []string {
	values := strings.Split(cell, "|")
	for index, value := range values {
		if values[index] = text.PlainLine(value); isBlank(values[index]) {
			values[index] = ""
		}
	}
	return values
}

// Nth is "" beyond the end of a list.
func Nth(values []string, index int) string { return rows.Row{Cells: values}.Cell(index) }

// ZipDates makes a date of each position in three parallel lists, even an empty one.
func ZipDates(texts, begins, ends []string) []loader.Date {
	dates := make([]loader.Date, max(len(texts), len(begins), len(ends)))
	for index := range dates {
		dates[index] = loader.Date{Text: Nth(texts, index), Begin: Nth(begins, index), End: Nth(ends, index)}
	}
	return dates
}
