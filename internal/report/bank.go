// Package report runs the canned queries against any store and presents their answers.
package report

import (
	"fmt"
	"io/fs"
	"os"
	"regexp"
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
	// NeedsRecord is set for a report about one record.
	NeedsRecord bool

	text    string
	builtIn bool
	// comparesSources is set for a report that looks beyond the sources in its scope.
	comparesSources bool
	// totals and bar name columns. shown, if set, is the few columns that a terminal has room for.
	totals, shown []string
	bar           string
	// divides names the report whose totals this one must reach.
	divides  string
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

// reportFiles gives the order in which reports are listed.
var reportFiles = []string{"totals.rq", "breakdowns.rq", "evidence.rq", "cleanup.rq"}

var builtIn = sync.OnceValue(func() builtInBanks {
	return builtInBanks{reports: readBuiltIn(reportFiles...), lookups: readBuiltIn("lookups.rq"), fragments: readBuiltIn("fragments.rq")}
})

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

// List is a table of the reports.
func (b *Bank) List() *Table {
	table := &Table{Name: "reports", Columns: []Column{{Name: "report"}, {Name: "answers"}}, Bar: -1}
	for _, query := range b.reports {
		table.Rows = append(table.Rows, []Cell{{Text: query.Name}, {Text: query.Summary}})
	}
	return table
}

// Find returns the report with a name.
func (b *Bank) Find(name string) (*Query, error) {
	if query := named(b.reports, name); query != nil {
		return query, nil
	}
	names := make([]string, len(b.reports))
	for i, query := range b.reports {
		names[i] = query.Name
	}
	return nil, &NotFoundError{What: "report", Name: name, Choices: names}
}

func named(all []*Query, name string) *Query {
	if i := slices.IndexFunc(all, func(query *Query) bool { return query.Name == name }); i >= 0 {
		return all[i]
	}
	return nil
}

var (
	tagLine  = regexp.MustCompile(`^#\s*tag:\s*(\S*)`)
	lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n")
)

// parseBank reads knakk/sparql's convention: "# tag: name" starts a query, and other comment lines are dropped.
func parseBank(file, text string, builtIn bool) ([]*Query, error) {
	var all []*Query
	var tagLines []int
	for i, line := range strings.Split(lineEnds.Replace(strings.TrimPrefix(text, "\ufeff")), "\n") {
		trimmed := strings.TrimSpace(line)
		switch tag := tagLine.FindStringSubmatch(line); {
		case tag != nil && (tag[1] == "" || named(all, tag[1]) != nil):
			return nil, fmt.Errorf("%s: line %d: a tag needs a name that no other query has", file, i+1)
		case tag != nil:
			all, tagLines = append(all, &Query{Name: tag[1], builtIn: builtIn}), append(tagLines, i+1)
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
		if _, err := template.New(all[i].Name).Parse(all[i].text); err != nil {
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
	case key == "divides":
		q.divides = value
	case key == "table":
		q.shown = strings.Fields(value)
	case key == "coverage":
		q.coverage = coverageKind(value)
	case comment == "needs: record":
		q.NeedsRecord = true
	case comment == "needs: all sources":
		q.comparesSources = true
	case q.Summary == "":
		q.Summary = comment
	default:
		q.Description = strings.TrimSpace(q.Description + " " + comment)
	}
}
