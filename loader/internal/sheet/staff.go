package sheet

import (
	"slices"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
	"github.com/ricograph/ricograph/loader/internal/rows"
)

// headsStaffColumn reports whether a column's name, with its qualifier in brackets, says that it is for staff.
func headsStaffColumn(holds Field, name, qualifier string) bool {
	switch {
	case holds == Dimensions:
		return field.PlainlyForStaff(qualifier) // A box has internal dimensions.
	case holds.isSize():
		return field.OnlyForStaff(qualifier) // "Extent (restricted)" measures a part.
	case !holds.isDescriptive():
		return false
	case field.SaysClosed(qualifier):
		// In these, it tells when a file was closed, or on what terms.
		return !slices.Contains([]Field{Date, StartDate, EndDate, OtherDate, Access, Rights}, holds)
	}
	return hasWord(name, "hide", "staff") || hasWord(name, "not") && hasWord(name, "show", "maybe shown") || field.OnlyForStaff(qualifier)
}

// readLayout finds what is for staff by its place: on a sheet so named, in a hidden column, or by a label above or below the header.
func (t *Table) readLayout() {
	if field.PlainlyForStaff(t.source.Name) {
		t.banner = t.source.Name
	}
	for _, current := range t.columns {
		// A hidden size is most often a step in a formula, or the same in another unit.
		if t.source.HidesColumn(current.index) && !current.field.isSize() {
			t.setApart(current)
		}
	}
	first, last := t.header.rows[0].Number, t.lastHeaderRow().Number
	for _, row := range t.source.Preview {
		switch {
		case row.Number > last:
			if t.isSubheading(row) {
				t.readLabels(row, false)
			}
			return
		case row.Number == last:
			if first < last {
				t.readLabels(row, false)
			}
		case row.Number == first, row.Number == first-1 && (row.Filled() > 1 || row.Cell(0) == ""):
			t.readLabels(row, true)
		case row.Filled() == 1 && labelsStaff(strings.Join(row.Cells, "")):
			t.banner = strings.Join(row.Cells, "")
		}
	}
}

// labelsStaff passes over "Donor:" and the like, which in a title block name the next cell.
func labelsStaff(cell string) bool {
	return !strings.HasSuffix(cell, ":") && (field.PlainlyForStaff(cell) || field.OnlyForStaff(cell) && hasWord(cell, "hide"))
}

// readLabels takes a merged label to run over the blanks that follow it.
func (t *Table) readLabels(row rows.Row, merged bool) {
	label := ""
	for _, current := range t.columns {
		if cell := row.Cell(current.index); cell != "" || !merged {
			label = cell
		}
		if labelsStaff(label) && (!current.field.isSize() || headsStaffColumn(current.field, "", label)) {
			t.setApart(current)
		}
	}
}

func (t *Table) setApart(current *column) {
	if current.confidence != mapped && (current.field.isDescriptive() || current.field.isSize()) {
		current.apart, t.hasStaffColumns = true, true
	}
}

// hiddenRow is the status of a workbook's hidden row. Being unknown, it is named by the load, and can be declared public.
const hiddenRow = "hidden row"

// layoutStatuses are those that a row has by its place.
func (t *Table) layoutStatuses(row rows.Row) (statuses []string) {
	if field.Add(&statuses, t.banner); row.Hidden {
		statuses = append(statuses, hiddenRow)
	}
	return statuses
}

// isForStaff reports whether the column's cell in this row is not for the public.
func (c *column) isForStaff(row rows.Row) bool {
	return c.forStaff || c.apart || slices.ContainsFunc(c.guards, func(guard *column) bool {
		return !isBlank(row.Cell(guard.index)) && !MeansPublic(row.Cell(guard.index))
	})
}

func (t *Table) partStaffCells(row rows.Row) (public, forStaff rows.Row) {
	if !t.hasStaffColumns {
		return row, rows.Row{}
	}
	public = rows.Row{Number: row.Number, Cells: slices.Clone(row.Cells)}
	forStaff = rows.Row{Number: row.Number, Cells: make([]string, len(row.Cells))}
	for _, current := range t.columns[:min(len(t.columns), len(row.Cells))] {
		if current.isForStaff(row) {
			if public.Cells[current.index] = ""; !current.field.isIncidental() || current.apart {
				forStaff.Cells[current.index] = row.Cells[current.index]
			}
		}
	}
	return public, forStaff
}

// orderSizes puts the columns for staff last, so that no public statement depends on one.
func (t *Table) orderSizes() {
	all := slices.Concat(t.byField[Extent], t.byField[ContainerSummary], t.byField[Format], t.byField[Dimensions])
	forStaff := func(c *column) bool { return c.forStaff || c.apart }
	t.sizes = slices.DeleteFunc(slices.Clone(all), forStaff)
	t.sizes = append(t.sizes, slices.DeleteFunc(all, func(c *column) bool { return !forStaff(c) })...)
}

// measureForStaff makes private what the whole row adds to a record's public extents and doubts.
func (t *Table) measureForStaff(row rows.Row, record *loader.Record) {
	var whole loader.Record
	if t.measure(row, &whole); len(whole.Extents) > len(record.Extents) {
		record.Private.Extents, record.Private.Doubts = whole.Extents[len(record.Extents):], whole.Doubts[len(record.Doubts):]
	}
}

// goesByStaffNumber reports whether the row's id is an identifier in a column for staff.
func (t *Table) goesByStaffNumber(row rows.Row) bool {
	if t.Has(ID) || t.IdentifiersRepeat || t.OwnID(row) == "" {
		return false
	}
	given := slices.IndexFunc(t.byField[Identifier], func(c *column) bool { return !isBlank(row.Cell(c.index)) })
	return t.byField[Identifier][given].isForStaff(row)
}
