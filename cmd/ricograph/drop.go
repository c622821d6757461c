package main

import (
	"errors"
	"fmt"

	"github.com/urfave/cli/v2"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/display"
)

func dropCommand() *cli.Command {
	return &cli.Command{
		Name: "drop", Usage: "remove a source from the store", ArgsUsage: "SOURCE",
		Description: "Example:\n  ricograph drop harbour-trust",
		Flags:       backendFlags(),
		Before:      argumentCount(1, 1),
		Action:      withBackend(runDrop),
	}
}

func runDrop(c *cli.Context, store backend.Backend) (err error) {
	sources, err := store.Sources(c.Context)
	if err != nil {
		return err
	}
	source, err := backend.FindSource(sources, c.Args().First())
	if err != nil {
		return err
	}
	writer, err := store.OpenWriter(c.Context, "")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, writer.Close()) }()
	if err := writer.Drop(c.Context, source.Name); err != nil {
		return err
	}
	if err := writer.Flush(c.Context); err != nil {
		return err
	}
	fmt.Fprintf(stdout, "Dropped %q: %s.\n", source.Name, display.Count(source.Records, "record"))
	return nil
}
