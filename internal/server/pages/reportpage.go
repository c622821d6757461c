package pages

import (
	"context"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"golang.org/x/text/collate"
	"golang.org/x/text/language"

	"github.com/ricograph/ricograph/internal/report"
	"github.com/ricograph/ricograph/internal/server/exchange"
)

const rowsPerPage = 50

type reportPage struct {
	frame
	Query            *report.Query
	Summary, Address string
	Filters          filters
	// Scope names the record that the report is narrowed to, if its filter is an IRI.
	Scope *summary
	// Problem is why the report could not be run as asked.
	Problem string
	Grid    *grid
	Pager   *pager
	Omitted int
	// Total is that of the main column, which a long table would have out of sight.
	Total     string
	Notes     []note
	Downloads []link
	AsSPARQL  string
}

// filters is the state of a report's form.
type filters struct {
	report.Options
	Accepted report.Accepted
	// Chosen has an entry for each list of sources to show.
	Chosen, AllSources, AllHolders []string
	HasLengths                     bool
	// Assignments are the parameters of a user's own report.
	Assignments []string
}

func (s *Site) reportPage(reply *exchange.Reply, request *http.Request, query *report.Query, options report.Options) (err error) {
	page := reportPage{frame: frame{Title: titleOf(query.Name), Section: "/reports"}, Query: query}
	page.Summary, page.Address = summaryOf(query), reportAddress(query.Name, nil)
	if page.Pager, err = pagerOf(request, rowsPerPage); err != nil {
		return err
	}
	err = s.read(request, func(r reading) (err error) {
		if page.Filters, err = r.filtersFor(query, options); err != nil || query.NeedsRecord && options.Within == "" {
			return err
		}
		table, err := query.Run(r.ctx, r.store, options)
		if err != nil {
			return err
		}
		if err := sortRows(r.ctx, table, request.URL.Query().Get("sort")); err != nil {
			return err
		}
		page.show(table, request, r.links)
		page.Scope, err = r.recordAt(options.Within)
		return err
	})
	if err != nil {
		failure := exchange.FailureOf(err)
		if failure.Status != http.StatusBadRequest && failure.Status != http.StatusNotFound {
			return err
		}
		page.Problem = capitalised(failure.Message)
		if strings.Contains(failure.Message, "--param") {
			page.Filters.Assignments = append(page.Filters.Assignments, "")
		}
	}
	return renderFailed(reply, "report", &page, err)
}

func (r reading) filtersFor(query *report.Query, options report.Options) (form filters, err error) {
	form = filters{Options: options, Accepted: query.Accepts(options.Parameters...), Chosen: options.Sources, HasLengths: options.Feet}
	if len(form.Chosen) == 0 {
		form.Chosen = []string{""}
	}
	for _, parameter := range options.Parameters {
		form.Assignments = append(form.Assignments, parameter.Name+"="+parameter.Value)
	}
	sources, err := r.store.Sources(r.ctx)
	for _, source := range sources {
		form.AllSources = append(form.AllSources, source.Name)
	}
	if err == nil && form.Accepted.Holder {
		form.AllHolders, err = report.Holders(r.ctx, r.store)
	}
	// The form must show the holder that the table is for, in whatever case it was given.
	if i := slices.IndexFunc(form.AllHolders, func(name string) bool { return strings.EqualFold(name, form.Holder) }); i >= 0 && !slices.Contains(form.AllHolders, form.Holder) {
		form.Holder = form.AllHolders[i]
	}
	return form, err
}

func (p *reportPage) show(table *report.Table, request *http.Request, to links) {
	parameters := request.URL.Query()
	order := parameters.Get("sort")
	p.Pager.setTotal(len(table.Rows))
	p.Grid, p.Omitted = gridOf(table, p.Pager.First-1, p.Pager.Last, to), table.Omitted
	if p.Grid.HasShares {
		column := table.Columns[table.Bar]
		p.Total = column.Rounded(column.Total) + " (" + strings.ToLower(column.Heading()) + ")"
	}
	for i := range p.Grid.Headings {
		column := &p.Grid.Headings[i]
		next := column.name
		switch order {
		case column.name:
			column.Sorted, next = "ascending", "-"+next
		case "-" + column.name:
			column.Sorted = "descending"
		default:
			if column.Numeric {
				next = "-" + next
			}
		}
		column.Address = addressWith(request, "sort", next, "page", "")
		p.Filters.HasLengths = p.Filters.HasLengths || column.name == "linearMetres" || column.name == "cubicMetres"
	}
	scope := url.Values{}
	for _, name := range []string{"source", "holder", "within"} {
		if parameters.Get(name) != "" {
			scope[name] = parameters[name]
		}
	}
	p.Notes, p.AsSPARQL = notesOf(table, scope), queryAddress(table.Query)
	for _, download := range []link{{"Excel", "xlsx"}, {"CSV", "csv"}, {"JSON", "json"}} {
		_, rest, _ := strings.Cut(addressWith(request, "format", download.Address, "page", ""), "?")
		p.Downloads = append(p.Downloads, link{download.Text, p.Address + "?" + rest})
	}
}

// sortRows orders by a column's name, or against it after a "-". Empty cells go last either way.
func sortRows(ctx context.Context, table *report.Table, order string) error {
	if order == "" {
		return nil
	}
	name, descending := strings.CutPrefix(order, "-")
	var names []string
	for _, column := range table.Columns {
		names = append(names, column.Name)
	}
	column := slices.Index(names, name)
	if column < 0 {
		return exchange.Failf(http.StatusBadRequest, "sort must be one of the columns %s, not %q", strings.Join(names, ", "), name)
	}
	collator := collate.New(language.Und, collate.Numeric)
	slices.SortStableFunc(table.Rows, func(first, second []report.Cell) int {
		a, b := first[column], second[column]
		if a.Text == "" || b.Text == "" || ctx.Err() != nil {
			return min(len(b.Text), 1) - min(len(a.Text), 1)
		}
		if descending {
			a, b = b, a
		}
		if table.Columns[column].Numeric {
			return a.Number.Cmp(b.Number)
		}
		return collator.CompareString(a.Text, b.Text)
	})
	return ctx.Err()
}
