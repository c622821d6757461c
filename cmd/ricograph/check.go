package main

import (
	"fmt"

	"github.com/urfave/cli/v2"

	"github.com/ricograph/ricograph/internal/backend/embedded/store"
	"github.com/ricograph/ricograph/internal/display"
)

func checkCommand() *cli.Command {
	return &cli.Command{
		Name: "check", Usage: "verify the index against Cayley, and repair it",
		Description: "Example:\n  ricograph check --store archive.db",
		Flags:       localFlags(choiceFlag("format", "text", "json")),
		Before:      argumentCount(0, 0),
		Action: func(c *cli.Context) error {
			if err := refuseEndpoint(c, "a remote store has its own tools"); err != nil {
				return err
			}
			found, err := store.Check(c.Context, storeFolder(c), announceWait)
			if err != nil {
				return err
			}
			if c.String("format") == "json" {
				return writeJSON(stdout, found)
			}
			if found.Recovered {
				fmt.Fprintln(stdout, "An interrupted write was finished or undone.")
			}
			if found.Problem != "" {
				fmt.Fprintf(stdout, "The index was rebuilt: %s.\n", found.Problem)
			}
			fmt.Fprintf(stdout, "Cayley and the index agree: %s, %s.\n", display.Count(found.Sources, "source"), display.Count(found.Quads, "quad"))
			return nil
		},
	}
}
