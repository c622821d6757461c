package main

import (
	"cmp"
	"fmt"
	"io"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/display"
	"github.com/ricograph/ricograph/internal/report"
)

func reportCommand() *cli.Command {
	return &cli.Command{
		Name: "report", Usage: "run a canned report, or list them", ArgsUsage: "[NAME [RECORD]]",
		Description: "A RECORD is an identifier, a title or an IRI.\n" + report.Overview() +
			"\nExample:\n  ricograph report linear-metres --estimate\n  ricograph report collections --format xlsx --output collections.xlsx\n" +
			"  ricograph report explain F12\n  ricograph report doubts --output doubts.xlsx\n" +
			"  ricograph report annual --since 2025-04-01 --output return.xlsx",
		Flags: queryingFlags(
			choiceFlag("format", append(slices.Clone(report.Formats), "html", "sparql")...), outputFlag(),
			&cli.StringSliceFlag{Name: "source", KeepSpace: true, Usage: "only the source `NAME`"},
			&cli.StringSliceFlag{Name: "holder", KeepSpace: true, Usage: "only records held by `NAME`"},
			&cli.StringSliceFlag{Name: "within", KeepSpace: true, Usage: "only `RECORD` and what is beneath it"},
			&cli.BoolFlag{Name: "estimate", Usage: "add a column of metres estimated from boxes and volumes"},
			&cli.StringFlag{Name: "since", Usage: "from `DATE` on, such as 2026-04-01"},
			&cli.StringFlag{Name: "until", Usage: "up to and including `DATE`"},
			choiceFlag("unit", "metres", "feet"),
			&cli.UintFlag{Name: "limit", Usage: "show at most `N` rows", DefaultText: "all"},
			bankFlag(),
			&cli.StringSliceFlag{Name: "param", KeepSpace: true, Usage: "fill a placeholder of your own query: `NAME=VALUE`"},
		),
		Before:       argumentCount(0, 2),
		BashComplete: completeReport,
		Action:       withBackend(runReport),
	}
}

func runReport(c *cli.Context, store backend.Backend) error {
	bank, err := report.OpenBank(c.StringSlice("bank")...)
	if err != nil {
		return err
	}
	if !c.Args().Present() {
		return writeOutput(c, func(to report.Destination) error { return bank.List().Write(to, listFormat(c)) })
	}
	if bank.IsAnnual(c.Args().First()) {
		return runAnnual(c, store)
	}
	if c.String("format") == "html" {
		return usagef("only report annual is written as html; `ricograph serve` has a page for each of the others")
	}
	query, err := bank.Find(c.Args().First())
	if err != nil {
		return err
	}
	options, err := reportOptions(c, query)
	if err != nil {
		return err
	}
	if c.String("format") == "sparql" {
		return printReportQuery(c, store, query, options)
	}
	var table *report.Table
	err = store.View(c.Context, func(view backend.Reader) error {
		table, err = query.Run(c.Context, view, options)
		return err
	})
	if err != nil {
		return err
	}
	return writeReport(c, table)
}

func listFormat(c *cli.Context) string {
	if format := c.String("format"); format != "sparql" && format != "html" {
		return format
	}
	return "table"
}

func reportOptions(c *cli.Context, query *report.Query) (report.Options, error) {
	holders, records := c.StringSlice("holder"), c.StringSlice("within")
	options := report.Options{
		Sources: c.StringSlice("source"), Holder: cmp.Or(holders...), Within: cmp.Or(records...),
		Estimate: c.Bool("estimate"), Feet: c.String("unit") == "feet", Limit: int(c.Uint("limit")),
		Since: c.String("since"), Until: c.String("until"),
	}
	switch {
	case len(holders) > 1 || len(records) > 1:
		return options, usagef("give --holder and --within once each; the reports by-holder and collections have a row for each")
	case c.NArg() == 2 && (!query.NeedsRecord || c.IsSet("within")):
		return options, usagef("report %s: %q is one argument too many; did you mean --within?", query.Name, c.Args().Get(1))
	case c.NArg() == 2:
		options.Within = c.Args().Get(1)
	case c.IsSet("holder") && options.Holder == "" || c.IsSet("within") && options.Within == "":
		return options, usagef("--holder and --within cannot be empty")
	}
	err := assignments(c, "param", func(name, value string) {
		options.Parameters = append(options.Parameters, report.Parameter{Name: name, Value: value})
	})
	return options, err
}

func printReportQuery(c *cli.Context, store backend.Reader, query *report.Query, options report.Options) error {
	text, err := query.Text(c.Context, store, options)
	if err != nil {
		return err
	}
	return writeOutput(c, func(to report.Destination) error {
		_, err := io.WriteString(to, text)
		return err
	})
}

func writeReport(c *cli.Context, table *report.Table) error {
	format := c.String("format")
	err := writeOutput(c, func(to report.Destination) error { return table.Write(to, format) })
	// CSV has no place for what the total leaves out.
	if err == nil && format == "csv" && len(table.Rows) > 0 {
		for _, note := range table.Notes() {
			fmt.Fprintln(stderr, display.Line(note))
		}
	}
	return err
}

func completeReport(c *cli.Context) {
	cli.DefaultCompleteWithFlags(c.Command)(c)
	if bank, err := report.OpenBank(); err == nil && !c.Args().Present() {
		for _, query := range bank.Listed() {
			fmt.Fprintln(stdout, query.Name)
		}
	}
}
