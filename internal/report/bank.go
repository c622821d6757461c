// Package report runs the canned queries against any store and presents their answers.
package report

import (
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"
	"sync"
	"text/template"

	"github.com/ricograph/ricograph/queries"
)

// Query is one entry of a query bank.
type Query struct {
	Name string
	// Summary is the first comment line after the tag; Description is the rest.
	Summary, Description string
	// Purpose heads the group that a built-in report is listed in.
	Purpose string
	// NeedsRecord is set for a report about one record, and NeedsSince for one about a period.
	NeedsRecord, NeedsSince bool

	text    string
	parsed  func() (*template.Template, error)
	builtIn bool
	// comparesSources is set for a report that looks beyond the sources in its scope.
	comparesSources bool
	// totals name columns. shown, if set, is the few columns that a terminal has room for.
	totals, shown []string
	// bar and wrapped name a column each: one to draw, and one that a terminal must show whole.
	bar, wrapped string
	// divides names the report whose totals this one must reach.
	divides string
	// mark names the rg: property that it divides lengths by, where their parts have it.
	mark     string
	coverage coverageKind
}

// Bank is a set of reports.
type Bank struct {
	reports []*Query
}

// builtInBanks are the parsed files of package queries.
type builtInBanks struct {
	reports, lookups, fragments []*Query
}

// reportFiles are the banks of built-in reports, in the order of their listing, each with what its reports are for.
var reportFiles = []struct{ name, purpose string }{
	{"totals.rq", "To total the holdings"},
	{"breakdowns.rq", "To divide the total up"},
	{"holdings.rq", "To divide the total up"},
	{"changes.rq", annualPurpose},
	{"doubts.rq", "To settle what is uncertain"},
	{"evidence.rq", "To defend a total"},
	{"cleanup.rq", "To mend the catalogue"},
}

var builtIn = sync.OnceValue(func() builtInBanks {
	banks := builtInBanks{
		lookups:   readBuiltIn("lookups.rq", "survey.rq", "history.rq", "skeleton.rq"),
		fragments: readBuiltIn("fragments/records.rq", "fragments/extents.rq", "fragments/columns.rq", "fragments/divisions.rq", "fragments/history.rq"),
	}
	for _, file := range reportFiles {
		for _, query := range readBuiltIn(file.name) {
			query.Purpose, banks.reports = file.purpose, append(banks.reports, query)
		}
	}
	return banks
})

// Overview lists the built-in reports by what they are for.
func Overview() string {
	var text strings.Builder
	purpose := ""
	for _, query := range withAnnual(builtIn().reports) {
		if query.Purpose != purpose {
			purpose = query.Purpose
			fmt.Fprintf(&text, "\n%s:\n", purpose)
		}
		fmt.Fprintf(&text, "  %-14s %s\n", query.Name, query.Summary)
	}
	return text.String()
}

func readBuiltIn(names ...string) (all []*Query) {
	for _, name := range names {
		text, err := fs.ReadFile(queries.Files, name)
		if err != nil {
			panic(err)
		}
		parsed, err := parseBank(name, string(text), true)
		if err != nil {
			panic(err)
		}
		all = append(all, parsed...)
	}
	return all
}

// Headline is the report of shelf length by ExtentType.
func Headline() *Query { return named(builtIn().reports, "linear-metres") }

// OpenBank returns the built-in reports and those in the user's bank files.
func OpenBank(paths ...string) (*Bank, error) {
	bank := &Bank{reports: slices.Clone(builtIn().reports)}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		own, err := parseBank(path, string(text), false)
		if err != nil {
			return nil, err
		}
		for _, query := range own {
			if named(bank.reports, query.Name) != nil {
				return nil, fmt.Errorf("%s: there is already a report named %q; give yours another tag", path, query.Name)
			}
			bank.reports = append(bank.reports, query)
		}
	}
	return bank, nil
}

// Reports lists the reports, the built-in ones first.
func (b *Bank) Reports() []*Query { return b.reports }

// Listed is Reports and the annual return.
func (b *Bank) Listed() []*Query { return withAnnual(b.reports) }

// List is a table of the reports.
func (b *Bank) List() *Table {
	table := &Table{Name: "reports", Columns: []Column{{Name: "report"}, {Name: "answers"}}, Bar: -1}
	for _, query := range b.Listed() {
		table.Rows = append(table.Rows, []Cell{{Text: query.Name}, {Text: query.Summary}})
	}
	return table
}

// Find returns the report with a name.
func (b *Bank) Find(name string) (*Query, error) {
	if query := named(b.reports, name); query != nil {
		return query, nil
	}
	var names []string
	for _, query := range b.Listed() {
		names = append(names, query.Name)
	}
	return nil, &NotFoundError{What: "report", Name: name, Choices: names}
}

func named(all []*Query, name string) *Query {
	if i := slices.IndexFunc(all, func(query *Query) bool { return query.Name == name }); i >= 0 {
		return all[i]
	}
	return nil
}

var lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n")

// tagIn returns the name in a line such as "# tag: name".
func tagIn(line string) (name string, isTag bool) {
	comment, isComment := strings.CutPrefix(line, "#")
	rest, isTag := strings.CutPrefix(strings.TrimSpace(comment), "tag:")
	if !isComment || !isTag {
		return "", false
	}
	return append(strings.Fields(rest), "")[0], true
}

func newQuery(name string, builtIn bool) *Query {
	query := &Query{Name: name, builtIn: builtIn}
	query.parsed = sync.OnceValues(func() (*template.Template, error) {
		return template.New(name).Option("missingkey=error").Parse(query.text)
	})
	return query
}

// parseBank reads knakk/sparql's convention: "# tag: name" starts a query, and other comment lines are dropped.
func parseBank(file, text string, builtIn bool) ([]*Query, error) {
	var all []*Query
	var tagLines []int
	for i, line := range strings.Split(lineEnds.Replace(strings.TrimPrefix(text, "\ufeff")), "\n") {
		trimmed := strings.TrimSpace(line)
		switch tag, isTag := tagIn(line); {
		case isTag && (tag == "" || named(all, tag) != nil):
			return nil, fmt.Errorf("%s: line %d: a tag needs a name that no other query has", file, i+1)
		case isTag:
			all, tagLines = append(all, newQuery(tag, builtIn)), append(tagLines, i+1)
		case strings.HasPrefix(trimmed, "#"):
			if len(all) > 0 && all[len(all)-1].text == "" {
				all[len(all)-1].annotate(strings.TrimSpace(trimmed[1:]))
			}
		case len(all) > 0:
			all[len(all)-1].text += line + "\n"
		case trimmed != "":
			return nil, fmt.Errorf(`%s: line %d: a query must follow a line such as "# tag: my-report"`, file, i+1)
		}
	}
	if len(all) == 0 {
		return nil, fmt.Errorf(`%s: no queries; each starts with a line such as "# tag: my-report"`, file)
	}
	for i := 0; i < len(all) && !builtIn; i++ {
		if _, err := all[i].parsed(); err != nil {
			return nil, fmt.Errorf("%s: line %d: %w", file, tagLines[i], err)
		}
	}
	return all, nil
}

// annotate takes a comment between a tag and its query.
func (q *Query) annotate(comment string) {
	key, value, _ := strings.Cut(comment, ": ")
	switch {
	case key == "total":
		q.totals = strings.Fields(value)
	case key == "bar":
		q.bar = value
	case key == "wrap":
		q.wrapped = value
	case key == "divides":
		q.divides = value
	case key == "mark" && q.builtIn:
		q.mark = value
	case key == "table":
		q.shown = strings.Fields(value)
	case key == "coverage":
		q.coverage = coverageKind(value)
	case comment == "needs: record":
		q.NeedsRecord = true
	case comment == "needs: since":
		q.NeedsSince = true
	case comment == "needs: all sources":
		q.comparesSources = true
	case q.Summary == "":
		q.Summary = comment
	default:
		q.Description = strings.TrimSpace(q.Description + " " + comment)
	}
}
