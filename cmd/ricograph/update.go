package main

import (
	"github.com/urfave/cli/v2"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/report"
	"github.com/ricograph/ricograph/internal/report/correct"
)

func updateCommand() *cli.Command {
	return &cli.Command{
		Name: "update", Usage: "run a SPARQL update, all or nothing", ArgsUsage: "'SPARQL'",
		Description: "An edit to a source's graph lasts until that source is read again.\n\n" +
			"Example:\n  ricograph update 'DELETE WHERE { ?record rico:note ?note }'",
		Flags:  queryingFlags(requestFileFlag(), timeoutFlag()),
		Before: argumentCount(0, 1),
		Action: withRequest(func(c *cli.Context, store backend.Backend, request backend.Request) error {
			if warning := report.EditWarning(request.Text); warning != "" {
				warn(warning)
			}
			if err := store.Update(c.Context, request); err != nil {
				return err
			}
			for _, notice := range correct.AfterUpdate(c.Context, store) {
				warn(notice)
			}
			return nil
		}),
	}
}
