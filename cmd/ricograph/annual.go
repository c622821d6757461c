package main

import (
	"github.com/urfave/cli/v2"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/report"
	"github.com/ricograph/ricograph/internal/report/annual"
)

func runAnnual(c *cli.Context, store backend.Backend) error {
	if c.String("format") == "sparql" {
		return report.ErrAnnualIsNoQuery
	}
	options, err := reportOptions(c, &report.Query{Name: report.Annual})
	if err != nil {
		return err
	}
	var compiled *annual.Return
	err = store.View(c.Context, func(view backend.Reader) error {
		compiled, err = annual.Compile(c.Context, view, options)
		return err
	})
	if err != nil {
		return err
	}
	return writeOutput(c, func(to report.Destination) error { return compiled.Write(to, c.String("format")) })
}
