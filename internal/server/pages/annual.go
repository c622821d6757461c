package pages

import (
	"html/template"
	"net/http"
	"net/url"
	"strings"

	"github.com/ricograph/ricograph/internal/report"
	"github.com/ricograph/ricograph/internal/report/annual"
	"github.com/ricograph/ricograph/internal/server/exchange"
)

type annualPage struct {
	reportPage
	Return template.HTML
}

// annual serves the return as a page of the site and, at annual.FORMAT, as a file to keep.
func (s *Site) annual(reply *exchange.Reply, request *http.Request) error {
	_, extension, isFile := strings.Cut(request.PathValue("name"), ".")
	if !isFile {
		extension = request.URL.Query().Get("format")
	}
	format, err := chooseFormat(request, extension)
	if err != nil {
		return err
	}
	options, err := reportOptions(request.URL.RawQuery)
	switch {
	case err != nil:
		return err
	case format == "sparql":
		return report.ErrAnnualIsNoQuery
	case format == "html" && options.Since == "":
		return toThisYear(reply, request)
	case format == "html" && !isFile:
		return s.annualPage(reply, request, options)
	}
	var compiled *annual.Return
	err = s.read(request, func(r reading) (err error) {
		compiled, err = annual.Compile(r.ctx, r.store, options)
		return err
	})
	if err != nil {
		return err
	}
	if format == "html" {
		attach(reply, report.Annual+".html")
	}
	return compiled.Write(download(reply, request, report.Annual, format), format)
}

func (s *Site) annualPage(reply *exchange.Reply, request *http.Request, options report.Options) error {
	page := annualPage{reportPage: reportPage{frame: frame{Title: "Annual return", Section: "/reports"}, Query: report.Headline()}}
	page.Address = reportAddress(report.Annual, nil)
	err := s.read(request, func(r reading) (err error) {
		if page.Filters, err = r.filtersFor(report.Headline(), options); err != nil {
			return err
		}
		compiled, err := annual.Compile(r.ctx, r.store, options)
		if err == nil {
			page.Return, err = compiled.Body()
		}
		return err
	})
	page.Filters.Accepted.Since, page.Filters.Accepted.Until, page.Filters.HasLengths = true, true, true
	if err != nil {
		failure := exchange.FailureOf(err)
		if failure.Status != http.StatusBadRequest && failure.Status != http.StatusNotFound {
			return err
		}
		page.Problem = capitalised(failure.Message)
	}
	parameters := request.URL.Query()
	parameters.Del("format")
	printable := url.URL{Path: page.Address + ".html", RawQuery: parameters.Encode()}
	page.Downloads = []link{{"Excel", addressWith(request, "format", "xlsx")}, {"Printable page", printable.String()}}
	return renderFailed(reply, "annual", &page, err)
}
