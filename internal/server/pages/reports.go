package pages

import (
	"cmp"
	"io"
	"maps"
	"mime"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/ricograph/ricograph/internal/report"
	"github.com/ricograph/ricograph/internal/server/exchange"
)

// reportFormats and reportTypes go together. The first is for a client with no preference.
var (
	reportFormats = []string{"json", "html", "csv", "xlsx", "sparql", "table"}
	reportTypes   = []string{
		"application/json", htmlType, "text/csv", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
		"application/sparql-query", "text/plain",
	}
)

// reportParameters are all that a report's address may have. A misspelt filter must not give a wider total.
var reportParameters = []string{"source", "holder", "within", "since", "until", "estimate", "unit", "limit", "param", "format", "page", "sort"}

func chooseFormat(request *http.Request, wanted string) (string, error) {
	if wanted != "" && !slices.Contains(reportFormats, wanted) {
		return "", exchange.Failf(http.StatusBadRequest, "format must be one of %s, not %q", strings.Join(reportFormats, ", "), wanted)
	}
	if wanted != "" {
		return wanted, nil
	}
	if chosen := exchange.Negotiate(request, reportTypes...); chosen >= 0 {
		return reportFormats[chosen], nil
	}
	return "", exchange.Failf(http.StatusNotAcceptable, "a report can be had as %s", strings.Join(reportTypes, ", "))
}

type reportListPage struct {
	frame
	Groups []reportGroup
}

type reportGroup struct {
	Purpose string
	Reports []reportEntry
}

type reportEntry struct {
	link
	Summary string
}

// summaryOf names the form's field where a summary names the command's flag.
func summaryOf(query *report.Query) string {
	return strings.ReplaceAll(query.Summary, "--limit", "the row limit")
}

func (s *Site) reportList(reply *exchange.Reply, request *http.Request) error {
	format, err := chooseFormat(request, request.URL.Query().Get("format"))
	switch {
	case err != nil:
		return err
	case format == "sparql":
		return exchange.Failf(http.StatusNotAcceptable, "the list of reports is not a query")
	case format != "html":
		return sendTable(reply, request, s.Bank.List(), format)
	}
	page := reportListPage{frame: frame{Title: "Reports", Section: "/reports"}}
	for _, query := range s.Bank.Listed() {
		if purpose := cmp.Or(query.Purpose, "Your own"); len(page.Groups) == 0 || page.Groups[len(page.Groups)-1].Purpose != purpose {
			page.Groups = append(page.Groups, reportGroup{Purpose: purpose})
		}
		group := &page.Groups[len(page.Groups)-1]
		group.Reports = append(group.Reports, reportEntry{link{titleOf(query.Name), reportAddress(query.Name, nil)}, summaryOf(query)})
	}
	return render(reply, "reports", &page)
}

// findReport takes NAME, or NAME.FORMAT.
func (s *Site) findReport(request *http.Request) (query *report.Query, format string, err error) {
	name, wanted := request.PathValue("name"), request.URL.Query().Get("format")
	query, err = s.Bank.Find(name)
	if dot := strings.LastIndexByte(name, '.'); err != nil && dot > 0 && wanted == "" {
		query, err = s.Bank.Find(name[:dot])
		wanted = name[dot+1:]
	}
	if err == nil {
		format, err = chooseFormat(request, wanted)
	}
	return query, format, err
}

func (s *Site) report(reply *exchange.Reply, request *http.Request) error {
	if name, _, _ := strings.Cut(request.PathValue("name"), "."); s.Bank.IsAnnual(name) {
		return s.annual(reply, request)
	}
	query, format, err := s.findReport(request)
	if err != nil {
		return err
	}
	options, err := reportOptions(request.URL.RawQuery)
	if err != nil {
		return err
	}
	if format == "html" && query.NeedsSince && options.Since == "" {
		return toThisYear(reply, request)
	}
	if format == "html" {
		return s.reportPage(reply, request, query, options)
	}
	var table *report.Table
	var text string
	err = s.read(request, func(r reading) (err error) {
		if format == "sparql" {
			text, err = query.Text(r.ctx, r.store, options)
		} else {
			table, err = query.Run(r.ctx, r.store, options)
		}
		return err
	})
	if err != nil {
		return err
	}
	if table != nil {
		if err := sortRows(request.Context(), table, request.URL.Query().Get("sort")); err != nil {
			return err
		}
		return sendTable(reply, request, table, format)
	}
	reply.SetType("application/sparql-query")
	_, err = io.WriteString(reply, text)
	return err
}

// toThisYear gives a page about a period its usual start. The address then says so, as its downloads must.
func toThisYear(reply *exchange.Reply, request *http.Request) error {
	http.Redirect(reply, request, addressWith(request, "since", time.Now().Format("2006")+"-01-01"), http.StatusSeeOther)
	return nil
}

func sendTable(reply *exchange.Reply, request *http.Request, table *report.Table, format string) error {
	return table.Write(download(reply, request, table.Name, format), format)
}

// download gives a reply the headers of a table in a format.
func download(reply *exchange.Reply, request *http.Request, name, format string) report.Destination {
	reply.SetType(reportTypes[slices.Index(reportFormats, format)])
	if format == "csv" || format == "xlsx" {
		attach(reply, name+"."+format)
	}
	// What a browser fetches is likely to be opened in a spreadsheet.
	return report.Destination{Writer: reply, Context: request.Context(), IsFile: wantsPage(request)}
}

func attach(reply *exchange.Reply, fileName string) {
	reply.Header().Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": fileName}))
}

// reportOptions takes an empty value, as a form sends for a field left alone, for none.
func reportOptions(encoded string) (options report.Options, err error) {
	parameters, err := url.ParseQuery(encoded)
	if err != nil {
		return options, exchange.Failf(http.StatusBadRequest, "the parameters cannot be read: %v", err)
	}
	for _, name := range slices.Sorted(maps.Keys(parameters)) {
		parameters[name] = slices.DeleteFunc(parameters[name], func(value string) bool { return value == "" && name != "estimate" })
		if !slices.Contains(reportParameters, name) {
			return options, exchange.Failf(http.StatusBadRequest, "a report takes %s, and not %q", strings.Join(reportParameters, ", "), name)
		}
		if len(parameters[name]) > 1 && name != "source" && name != "param" {
			return options, exchange.Failf(http.StatusBadRequest, "a report takes one %s", name)
		}
	}
	estimate, unit, limit := parameters.Get("estimate"), parameters.Get("unit"), parameters.Get("limit")
	options = report.Options{
		Sources: parameters["source"], Holder: parameters.Get("holder"), Within: strings.TrimSpace(parameters.Get("within")),
		Since: parameters.Get("since"), Until: parameters.Get("until"),
		Estimate: parameters.Has("estimate") && estimate != "false" && estimate != "0", Feet: unit == "feet",
	}
	if !slices.Contains([]string{"", "true", "1", "false", "0"}, estimate) {
		return options, exchange.Failf(http.StatusBadRequest, "estimate must be true or false, not %q", estimate)
	}
	if unit != "" && unit != "feet" && unit != "metres" {
		return options, exchange.Failf(http.StatusBadRequest, "unit must be metres or feet, not %q", unit)
	}
	if options.Limit, err = strconv.Atoi(limit); limit != "" && (err != nil || options.Limit < 0) {
		return options, exchange.Failf(http.StatusBadRequest, "limit must be a number of rows, not %q", limit)
	}
	for _, assignment := range parameters["param"] {
		name, value, found := strings.Cut(assignment, "=")
		if !found {
			return options, exchange.Failf(http.StatusBadRequest, "write param as NAME=VALUE, not %q", assignment)
		}
		options.Parameters = append(options.Parameters, report.Parameter{Name: strings.TrimSpace(name), Value: value})
	}
	return options, nil
}
