// Package atom reads the archival descriptions that AtoM (Access to Memory)
// exports as CSV and serves as JSON.
package atom

import (
	"cmp"
	"path/filepath"
	"regexp"
	"slices"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/rows"
	"github.com/ricograph/ricograph/loader/internal/sheet"
)

// CSV is AtoM's table of descriptions, ISAD(G) or RAD, as text or as a workbook.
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
	return slices.ContainsFunc(book.Tables, isDescriptions), nil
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
var splitExport = regexp.MustCompile(`(?i)^(.+)_\d{10}(?:\.\w+)*$`)

func exportName(file loader.File) string {
	if match := splitExport.FindStringSubmatch(filepath.Base(file.Name)); match != nil {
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

// columns are the indexes of AtoM's own columns in one table, or -1.
type columns struct {
	slug, parentSlug int
	events           eventColumns
}

func (c *columns) adjust(table *sheet.Table) {
	c.slug, c.parentSlug = table.Claim("slug"), table.Claim("qubitParentSlug")
	c.events = claimEvents(table)
	table.PipesOnly, table.IdentifiersRepeat = true, true
	if table.Count("legacyId") == 0 {
		table.Assume("slug", sheet.ID) // Translations share it too.
	}
	if table.Count("culture") == 0 {
		table.Assume("languageCode", sheet.Culture) // EHRI's name for it.
	}
	// An accession's number is shared by all that came in with it.
	table.Assume("accessionNumber", sheet.Ignore)
}

func readCSV(files []loader.File, options loader.Options, sink loader.Sink) error {
	sites := newSites()
	var own columns
	eachTable := func(sink loader.Sink, use func(*site, string, *sheet.Table) error) error {
		for _, file := range files {
			scope := exportScope(file)
			err := sheet.EachTable(file, options, sink, own.adjust, func(table *sheet.Table) error {
				return use(sites.named(cmp.Or(scope, table.Place)), scope, table)
			})
			if err != nil {
				return err
			}
		}
		return nil
	}

	err := eachTable(nil, func(site *site, _ string, table *sheet.Table) error {
		return site.tree.Survey(table, func(row rows.Row) { site.survey(table, own, row) })
	})
	if err != nil {
		return err
	}
	return eachTable(sink, func(site *site, scope string, table *sheet.Table) error {
		if len(options.Columns) > 0 || table.Count("legacyId", "extentAndMedium") < 2 {
			table.ReportColumns(sink)
		}
		table.CheckExtents(sink)
		return site.tree.Each(table, sink, func(row rows.Row, record *loader.Record) error {
			record.Scope = scope
			own.events.addTo(record, row)
			site.link(table, own, row, record)
			return sink.Record(record)
		})
	})
}
