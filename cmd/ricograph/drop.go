package main

import (
	"fmt"

	"github.com/urfave/cli/v2"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/display"
	"github.com/ricograph/ricograph/internal/ingest"
	"github.com/ricograph/ricograph/internal/report/history"
)

func dropCommand() *cli.Command {
	return &cli.Command{
		Name: "drop", Usage: "remove a source from the store", ArgsUsage: "SOURCE",
		Description: "Example:\n  ricograph drop harbour-trust",
		Flags:       backendFlags(asOfFlag()),
		Before:      argumentCount(1, 1),
		Action:      withBackend(runDrop),
	}
}

func runDrop(c *cli.Context, store backend.Backend) error {
	if err := history.CheckDay(c.String("as-of")); err != nil {
		return usageError{err}
	}
	source, notices, err := ingest.Drop(c.Context, store, c.Args().First(), c.String("as-of"))
	if err != nil {
		return err
	}
	for _, notice := range notices {
		warn(notice)
	}
	fmt.Fprintf(stdout, "Dropped %q: %s.\n", source.Name, display.Count(source.Records, "record"))
	return harvester(c).Forget(c.Context, store, source)
}
