// Package annual puts the reports together as the one document that an archive hands in each year.
package annual

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/report"
)

// largestShown is how many of the largest collections are listed, unless a limit is given.
const largestShown = 10

// Return is the annual return.
type Return struct {
	// Holder is the repository, if there is only one. Scope says how the return was narrowed.
	Holder, Scope string
	// Since and Until are the period, and Prepared the day on which all else stood as shown.
	Since, Until, Prepared string
	// Unit is metres or feet.
	Unit string
	// Holdings are the totals, and Balance leads from the opening total to the first of them.
	Holdings, Balance []Figure
	// Growth is the change over the period, if history tells it.
	Growth *Figure
	// Caveats belong with the Balance, and Coverage with the total.
	Caveats, Coverage []string
	Sections          []Section
	Method            string
}

// Section is one table of the return.
type Section struct {
	Title string
	Lead  string
	Table *report.Table
	// Printed is the most rows that the page has room for. The workbook has them all.
	Printed int
	// Chart is set if the workbook draws the table.
	Chart bool
}

// part is how a report becomes a Section.
type part struct {
	report, title, lead string
	// columns are named as they are in metres.
	columns string
	printed int
	chart   bool
	// least is the number of rows that makes the section worth its room.
	least int
}

var parts = []part{
	{"by-material", "By material", "", "material linearMetres estimatedMetres", 15, true, 0},
	{"by-status", "By status", "", "status linearMetres estimatedMetres", 2, true, 0},
	{"by-location", "By location", "", "location linearMetres estimatedMetres containers", 8, true, 0},
	{"by-holder", "By repository", "", "holder linearMetres estimatedMetres", 8, true, 2},
	{"changes", "Changes", "Collections that were added, removed or changed in the period. An unpublished one loses its title when it goes.", "title identifier change cause linearMetres", 20, false, 1},
	{"accessions", "Accessions", "What the registers say came in and went out. This is not added to the change, which the catalogue gives.",
		"date event title identifier statement linearMetres", 20, false, 1},
	{"largest", "Largest collections", "", "title identifier linearMetres estimatedMetres", 100, true, 1},
	{"cubic", "Cubic holdings", "A collection that also states a length is in the shelf total too.", "title identifier cubicMetres", 5, false, 1},
	{"digital", "Digital holdings", "", "title identifier bytes files", 5, false, 1},
	{"corrections", "Corrections", "Where the archivist has overruled the catalogue.", "title action extent reason date status", 15, false, 0},
	{"doubts", "Open doubts", "Readings that could go the other way, and what the total would then change by.",
		"title statement question metresAtStake", 10, false, 0},
}

// compiler gathers a return from one state of a store.
type compiler struct {
	*Return
	ctx     context.Context
	store   backend.Reader
	options report.Options
	tables  map[string]*report.Table
}

// Compile asks many queries, so store should be a view that holds still.
func Compile(ctx context.Context, store backend.Reader, options report.Options) (*Return, error) {
	options, err := report.CheckAnnual(options)
	if err != nil {
		return nil, err
	}
	today := time.Now().Format(time.DateOnly)
	c := &compiler{
		Return: &Return{Since: options.Since, Until: cmp.Or(options.Until, today), Prepared: today, Unit: "metres", Method: method},
		ctx:    ctx, store: store, options: options, tables: map[string]*report.Table{},
	}
	if options.Feet {
		c.Unit = "feet"
	}
	if err := c.runAll(); err != nil {
		return nil, err
	}
	for _, one := range parts {
		if table := c.tables[one.report]; table != nil && len(table.Rows) >= one.least {
			c.Sections = append(c.Sections, Section{one.title, one.lead, c.pick(table, one.columns), one.printed, one.chart})
		}
	}
	c.describe()
	return c.Return, errors.Join(c.addFigures(), c.addSources())
}

func (c *compiler) runAll() (err error) {
	if c.tables["linear-metres"], err = c.run("linear-metres", c.options); err != nil {
		return err
	}
	for _, one := range parts {
		if one.report == "changes" {
			continue
		}
		if c.tables[one.report], err = c.run(one.report, c.options); err != nil {
			return err
		}
	}
	return c.runChanges()
}

// run gives a report those of the options that it takes.
func (c *compiler) run(name string, options report.Options) (*report.Table, error) {
	bank, err := report.OpenBank()
	if err != nil {
		return nil, err
	}
	query, err := bank.Find(name)
	if err != nil {
		return nil, err
	}
	if !query.NeedsSince {
		options.Since, options.Until = "", ""
		if query != report.Headline() {
			query = query.WithoutCoverage()
		}
	}
	options.Estimate = options.Estimate && query.Accepts().Estimate
	options.Feet = options.Feet && name != "digital" && name != "corrections"
	if options.Limit = cmp.Or(options.Limit, largestShown); name != "largest" {
		options.Limit = 0
	}
	return query.Run(c.ctx, c.store, options)
}

// runChanges opens the period no earlier than the history, since a first load is not growth.
func (c *compiler) runChanges() error {
	options := c.options
	table, err := c.run("changes", options)
	switch {
	case errors.Is(err, report.ErrNotTopLevel):
		c.Caveats = append(c.Caveats, "The change is not known, as history is kept only of whole collections.")
		return nil
	case err != nil:
		return err
	}
	switch start := table.Period.Start; {
	case start == "" || start > c.Until || start > c.Since && len(table.Period.Days) <= 1 && start == c.Until:
		c.Caveats = append(c.Caveats, "The change is not known, as there is no earlier state of the catalogue to compare with.")
		return nil
	case start > c.Since:
		c.Caveats = append(c.Caveats, fmt.Sprintf("The earliest state of the catalogue on record is that of %s, so the change is measured from then.", spelt(start)))
		options.Since = start
		table, err = c.run("changes", options)
	}
	c.tables["changes"] = table
	return err
}

// named gives a column's name in the return's unit.
func (c *compiler) named(column string) string {
	if c.options.Feet {
		return report.NameInFeet(column)
	}
	return column
}

// pick keeps some of a table's columns, less those of text that are empty throughout.
func (c *compiler) pick(table *report.Table, columns string) *report.Table {
	picked := &report.Table{Name: table.Name, Bar: -1, Rows: make([][]report.Cell, len(table.Rows)), Remarks: table.Remarks}
	if table.Period != nil {
		picked.Remarks = nil
	}
	for name := range strings.FieldsSeq(columns) {
		at := table.Column(c.named(name))
		if at < 0 || name == "identifier" && !slices.ContainsFunc(table.Rows, func(row []report.Cell) bool { return row[at].Text != "" }) {
			continue
		}
		if at == table.Bar {
			picked.Bar = len(picked.Columns)
		}
		column := table.Columns[at]
		column.Detail = false
		picked.Columns = append(picked.Columns, column)
		for i, row := range table.Rows {
			picked.Rows[i] = append(picked.Rows[i], row[at])
		}
	}
	return picked
}

func (c *compiler) describe() {
	holders := c.tables["by-holder"].Rows
	if len(holders) == 1 && !strings.HasPrefix(holders[0][0].Text, "(") {
		c.Holder = holders[0][0].Text
	}
	var limits []string
	if c.options.Holder != "" {
		limits = append(limits, "what is held by "+cmp.Or(c.Holder, c.options.Holder))
	}
	if len(c.options.Sources) > 0 {
		limits = append(limits, "what comes from "+strings.Join(c.options.Sources, " or "))
	}
	if c.options.Within != "" {
		limits = append(limits, "what is within "+c.options.Within)
	}
	if len(limits) > 0 {
		c.Scope = "Only " + strings.Join(limits, ", and ") + "."
	}
	// The notes point to other reports, which the reader of a document cannot run.
	for _, note := range c.tables["linear-metres"].Notes() {
		if sentence, pointer, points := strings.Cut(note, " (report "); !points {
			c.Coverage = append(c.Coverage, note)
		} else if !strings.HasPrefix(pointer, "by-material") {
			c.Coverage = append(c.Coverage, strings.TrimPrefix(sentence, "Coverage: ")+".")
		}
	}
}

func (c *compiler) addSources() error {
	sources, err := c.store.Sources(c.ctx)
	table := &report.Table{Name: "sources", Bar: -1, Columns: []report.Column{
		{Name: "source"}, {Name: "format"}, {Name: "asOf"}, {Name: "loaded"}, {Name: "records", Numeric: true},
	}}
	for _, source := range sources {
		if len(c.options.Sources) > 0 && !slices.Contains(c.options.Sources, source.Name) {
			continue
		}
		loaded, format := source.LoadedAt.Local().Format(time.DateOnly), source.Format
		if source.Edited {
			format += ", edited since"
		}
		table.Rows = append(table.Rows, []report.Cell{
			{Text: source.Name}, {Text: format}, {Text: cmp.Or(source.AsOf, loaded)}, {Text: loaded},
			{Text: fmt.Sprint(source.Records), Number: whole(source.Records)},
		})
	}
	c.Sections = append(c.Sections, Section{Title: "Sources", Table: table, Printed: 12})
	return err
}

// spelt writes a day as 31 March 2026.
func spelt(day string) string {
	parsed, err := time.Parse(time.DateOnly, day)
	if err != nil {
		return day
	}
	return parsed.Format("2 January 2006")
}

// Period says what the return covers.
func (r *Return) Period() string { return spelt(r.Since) + " to " + spelt(r.Until) }

const method = "The figures are read from the catalogue's own statements of extent. A record's statement stands for everything beneath it, " +
	"a restatement counts once, an accession is left out once its description has a length, and the size of an object is never taken for shelf length. " +
	"Boxes and cubic volume are not in the total; any estimate from them is shown apart. A foot is 0.3048 m. " +
	"The range lets every open doubt go down, and then up; it does not allow for collections that were never measured. " +
	"Kinds of material follow the SAA-ACRL/RBMS Guidelines for Standardized Holdings Counts and Measures, and come from the statement, " +
	"or else from the record's genres or scope note. The change compares dated summaries of each collection, " +
	"so one that was only renamed or moved is not growth. Figures are rounded for display, so a column may differ from its total in the last place."
