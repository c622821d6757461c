package pages

import (
	"cmp"
	"net/http"
	"time"

	"github.com/cockroachdb/apd/v3"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/display"
	"github.com/ricograph/ricograph/internal/report"
	"github.com/ricograph/ricograph/internal/server/exchange"
)

// overviewRows is how many types and how many collections the overview shows.
const overviewRows = 8

type overviewPage struct {
	frame
	Empty bool
	shelf
	Sources, Records int
	LastLoad         time.Time
	// Measured counts the top-level records with a shelf length; Stated those that give it themselves.
	Measured, Stated int
	// StatedShare and MeasuredShare are their percentages.
	StatedShare, MeasuredShare string
	Types, Largest             []bar
	MoreTypes                  int
}

type bar struct{ Label, Address, Value, Share string }

func (s *Site) overview(reply *exchange.Reply, request *http.Request) error {
	var page overviewPage
	err := s.read(request, func(r reading) error {
		page = overviewPage{frame: frame{Title: "Overview", Section: "/"}}
		records, err := r.rows("any-record", nil)
		if page.Empty = len(records) == 0; err != nil || page.Empty {
			return err
		}
		sources, err := r.store.Sources(r.ctx)
		if err != nil {
			return err
		}
		page.addSources(sources)
		headline, err := report.Headline().Run(r.ctx, r.store, report.Options{})
		if err != nil {
			return err
		}
		page.addHeadline(headline, r.links)
		largest, err := s.Bank.Find("largest")
		if err != nil {
			return err
		}
		table, err := largest.WithoutCoverage().Run(r.ctx, r.store, report.Options{Limit: overviewRows})
		if err == nil {
			page.Largest = barsOf(table, "title", r.links)
		}
		return err
	})
	if err != nil {
		return err
	}
	return render(reply, "overview", &page)
}

func (p *overviewPage) addSources(sources []backend.Source) {
	p.Sources = len(sources)
	for _, source := range sources {
		p.Records += source.Records
		if source.LoadedAt.After(p.LastLoad) {
			p.LastLoad = source.LoadedAt
		}
	}
}

func (p *overviewPage) addHeadline(headline *report.Table, to links) {
	p.shelf = shelfOf(headline)
	p.Types, p.MoreTypes = barsOf(headline, "extentType", to), max(0, len(headline.Rows)-overviewRows)
	p.Measured = p.Coverage.TopLevelRecords - p.Coverage.WithoutShelfLength
	p.Stated = p.Measured - p.Coverage.PartlyMeasured
	all := float64(max(1, p.Coverage.TopLevelRecords))
	p.StatedShare, p.MeasuredShare = percentage(float64(p.Stated)/all), percentage(float64(p.Measured)/all)
}

func metres(number *apd.Decimal) string { return display.Fixed(number, 2) }

func barsOf(table *report.Table, labelColumn string, to links) []bar {
	bars, shares := make([]bar, min(len(table.Rows), overviewRows)), table.Shares()
	for r := range bars {
		bars[r] = bar{Value: table.Columns[table.Bar].Show(table.Rows[r][table.Bar]), Share: percentage(shares[r])}
		for i, value := range table.Rows[r] {
			if table.Columns[i].Name == labelColumn {
				bars[r].Label = cmp.Or(value.Text, untitled)
			} else if value.IsIRI {
				bars[r].Address = to.to(value.Text)
			}
		}
	}
	return bars
}
