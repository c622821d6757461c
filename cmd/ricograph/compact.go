package main

import (
	"fmt"

	"github.com/cockroachdb/apd/v3"
	"github.com/urfave/cli/v2"

	"github.com/ricograph/ricograph/internal/backend/embedded/store"
	"github.com/ricograph/ricograph/internal/display"
)

func compactCommand() *cli.Command {
	return &cli.Command{
		Name: "compact", Usage: "reclaim the space of replaced and dropped sources",
		Description: "It needs room for a second copy of the store while it runs.\n\nExample:\n  ricograph compact --store archive.db",
		Flags:       localFlags(choiceFlag("format", "text", "json")),
		Before:      argumentCount(0, 0),
		Action: func(c *cli.Context) error {
			if err := refuseEndpoint(c, "a remote store has its own tools"); err != nil {
				return err
			}
			sizes, err := store.Compact(c.Context, storeFolder(c), announceWait)
			if err != nil {
				return err
			}
			if c.String("format") == "json" {
				return writeJSON(stdout, sizes)
			}
			fmt.Fprintf(stdout, "Compacted from %s to %s.\n",
				display.Bytes(apd.New(sizes.Before.Total(), 0)), display.Bytes(apd.New(sizes.After.Total(), 0)))
			return nil
		},
	}
}
