package main

import (
	"github.com/urfave/cli/v2"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/report"
)

func sourcesCommand() *cli.Command {
	return &cli.Command{
		Name: "sources", Usage: "list what is loaded",
		Description: "JSON has each source's graph and the paths of its files.\n\nExample:\n  ricograph sources --format json",
		Flags:       backendFlags(choiceFlag("format", report.Formats...), outputFlag()),
		Before:      argumentCount(0, 0),
		Action: withBackend(func(c *cli.Context, store backend.Backend) error {
			sources, err := store.Sources(c.Context)
			if err != nil {
				return err
			}
			return writeOutput(c, func(to report.Destination) error {
				if c.String("format") == "json" {
					return writeJSON(to, append([]backend.Source{}, sources...))
				}
				return report.SourceTable(sources).Write(to, c.String("format"))
			})
		}),
	}
}
