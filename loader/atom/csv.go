// Package atom reads the descriptions, accessions and authority records that
// AtoM (Access to Memory) exports as CSV, and the descriptions that it serves as JSON.
package atom

import (
	"cmp"
	"path/filepath"
	"regexp"
	"slices"
	"sync"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
	"github.com/ricograph/ricograph/loader/internal/rows"
	"github.com/ricograph/ricograph/loader/internal/sheet"
)

// CSV is AtoM's tables, of descriptions in ISAD(G) or RAD and of other entities, as text or as a workbook.
var CSV = loader.Format{Name: "atom-csv", Detect: detectCSV, Read: readCSV, Series: exportName}

func detectCSV(file loader.File, options loader.Options) (bool, error) {
	book, err := sheet.Open(file, options)
	if err != nil {
		return false, err
	}
	defer book.Close()
	if err := book.OtherEntity(); err != nil {
		return false, err
	}
	return slices.ContainsFunc(book.Tables, func(table *sheet.Table) bool { return table.Entity != "" || isDescriptions(table) }), nil
}

// isDescriptions allows for hidden columns. A few ISAD(G) names alone do not make a table AtoM's.
func isDescriptions(table *sheet.Table) bool {
	own := table.Count("qubitParentSlug", "eventActors", "eventDates", "eventStartDates", "subjectAccessPoints", "culture")
	shared := table.Count("extentAndMedium", "levelOfDescription", "scopeAndContent", "archivalHistory", "publicationStatus", "parentId")
	hasLegacyID := table.Count("legacyId") > 0
	if !table.IsCatalogue() {
		return hasLegacyID && shared > 1
	}
	return hasLegacyID && own+shared > 0 || own > 0 && own+shared > 1 || shared > 3
}

// splitExport matches the names that AtoM gives the parts of a large export, such as isad_0000000002.csv.
var splitExport = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(?i)^(.+)_\d{10}(?:\.\w+)*$`) })

func exportName(file loader.File) string {
	if match := splitExport().FindStringSubmatch(filepath.Base(file.Name)); match != nil {
		return match[1]
	}
	return ""
}

// exportScope is empty for a file that stands alone.
func exportScope(file loader.File) string {
	if name := exportName(file); name != "" {
		return filepath.Join(filepath.Dir(file.Name), name)
	}
	return ""
}

// rowReader adds to a record what one of AtoM's tables says in columns of its own.
type rowReader func(rows.Row, *loader.Record)

// otherTables set up a table of each entity that is not a description.
var otherTables = map[sheet.Entity]func(*sheet.Table) rowReader{
	sheet.Accessions: accessions, sheet.Deaccessions: deaccessions, sheet.Authorities: authorities, sheet.Relations: relations,
}

func descriptions(table *sheet.Table) rowReader {
	table.Claim("slug")
	table.Assume("qubitParentSlug", sheet.ParentSlug)
	if table.Count("legacyId") == 0 {
		table.Assume("slug", sheet.ID) // Translations share it too.
	}
	if table.Count("culture") == 0 {
		table.Assume("languageCode", sheet.Culture) // EHRI's name for it.
	}
	// An accession's number is shared by all that came in with it, so it is no identifier.
	accession, events := table.Claim("accessionNumber"), claimEvents(table)
	return func(row rows.Row, record *loader.Record) {
		if cell := row.Cell(accession); cell != "" {
			field.Add(&record.FromAccessions, sheet.Positional(cell)...)
		}
		events.addTo(record, row)
		settleLevel(record)
	}
}

func readCSV(files []loader.File, options loader.Options, sink loader.Sink) error {
	sites := newSites()
	var readRow rowReader
	adjust := func(table *sheet.Table) {
		table.PipesOnly, table.IdentifiersRepeat = true, true
		if table.Entity == "" {
			readRow = descriptions(table)
		} else {
			readRow = otherTables[table.Entity](table)
		}
	}
	eachTable := func(sink loader.Sink, use func(*site, string, *sheet.Table) error) error {
		for _, file := range files {
			scope := exportScope(file)
			err := sheet.EachTable(file, options, sink, adjust, func(table *sheet.Table) error {
				return use(sites.named(cmp.Or(scope, table.Place)), scope, table)
			})
			if err != nil {
				return err
			}
		}
		return nil
	}

	err := eachTable(nil, func(site *site, _ string, table *sheet.Table) error {
		slug := table.Find("slug")
		return site.tree.Survey(table, func(row rows.Row) { site.survey(row.Cell(slug), table.Value(row, sheet.ParentSlug)) })
	})
	if err != nil {
		return err
	}
	warned := false
	return eachTable(sink, func(site *site, scope string, table *sheet.Table) error {
		if table.Entity == "" {
			if len(options.Columns) > 0 || table.Count("legacyId", "extentAndMedium") < 2 {
				table.ReportColumns(sink)
			}
			table.CheckExtents(sink)
			if !site.tree.HasStatuses() && !warned {
				warned = true
				sheet.WarnOfDrafts(table.Place, options, sink, "export the column publicationStatus, or only public descriptions")
			}
		}
		slug := table.Find("slug")
		return site.tree.Each(table, sink, func(row rows.Row, record *loader.Record) error {
			record.Scope = scope
			readRow(row, record)
			if record.Role == loader.Original {
				site.link(record, row.Cell(slug), table.Value(row, sheet.ParentSlug), slug >= 0)
			}
			if record.Agent != nil && record.Agent.Name == "" {
				sink.Warn(record.Position, "left out: it has no authorized form of name")
				return nil
			}
			return sink.Record(record)
		})
	})
}
