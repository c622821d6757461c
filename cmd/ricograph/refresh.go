package main

import (
	"fmt"
	"os"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/display"
	"github.com/ricograph/ricograph/internal/ingest"
	"github.com/ricograph/ricograph/internal/ingest/harvest"
)

func refreshCommand() *cli.Command {
	return &cli.Command{
		Name: "refresh", Usage: "bring the sources that were loaded from a URL up to date", ArgsUsage: "[SOURCE]",
		Description: "Each is read with the options of its load, --public-only among them. One that fails is left as it was.\n\n" +
			"Example:\n  ricograph refresh\n  ricograph refresh archives.example.org --full",
		Flags: backendFlags(
			&cli.BoolFlag{Name: "full", Usage: "fetch every record, not only those that have changed"},
			harvestCredentialsFlag(), vocabularyFlag(),
		),
		Before: argumentCount(0, 1),
		Action: withBackend(runRefresh),
	}
}

func runRefresh(c *cli.Context, store backend.Backend) error {
	sources, err := sourcesToRefresh(c, store)
	if err != nil {
		return err
	}
	given, err := credentials(c, "harvest")
	if err != nil {
		return err
	}
	options := ingest.Options{Version: programVersion()}
	if options.Vocabulary, err = vocabularyOf(c); err != nil {
		return err
	}
	var withLogin []string
	for _, source := range sources {
		if source.Harvest != nil && source.Harvest.Login {
			withLogin = append(withLogin, source.Harvest.Address)
		}
	}
	var failed error
	for _, source := range sources {
		refresh := harvest.Refresh{Full: c.Bool("full"), Options: options}
		// One site's password must not go to another.
		if c.Args().Present() || source.Harvest.Login {
			refresh.Credentials = harvest.Credentials(given)
		}
		var err error
		if source.Harvest != nil && source.Harvest.Login && !harvest.OneSite(withLogin) {
			err = fmt.Errorf("several sites need credentials, so refresh it by name, with its own: ricograph refresh %s", source.Name)
		} else {
			err = refreshSource(c, store, source, refresh)
		}
		if c.Err() != nil {
			return c.Err()
		} else if err != nil {
			failed = errReported
			newLoadProgress(os.Stderr).Notice(ingest.Notice{Severity: ingest.Refusal, Message: fmt.Sprintf("source %q: %v", source.Name, err)})
		}
	}
	return failed
}

func sourcesToRefresh(c *cli.Context, store backend.Backend) ([]backend.Source, error) {
	sources, err := store.Sources(c.Context)
	if err != nil {
		return nil, err
	}
	if c.Args().Present() {
		source, err := backend.FindSource(sources, c.Args().First())
		return []backend.Source{source}, err
	}
	if sources = slices.DeleteFunc(sources, func(source backend.Source) bool { return source.Harvest == nil }); len(sources) == 0 {
		fmt.Fprintln(stderr, "note: no source was loaded from a URL, so there is nothing to refresh")
	}
	return sources, nil
}

// refreshSource prints one line, which suits a mail from cron.
func refreshSource(c *cli.Context, store backend.Backend, before backend.Source, refresh harvest.Refresh) error {
	progress := newLoadProgress(os.Stderr)
	outcome, err := harvester(c).Refresh(c.Context, store, before.Name, refresh, progress)
	progress.clear()
	after := slices.Concat(outcome.Loaded, outcome.Unchanged)
	switch {
	case err != nil:
		return withLoginAdvice(err)
	case outcome.Refused > 0 || len(after) == 0:
		return fmt.Errorf("what %s gives could not be loaded, so the source is as it was", before.Harvest.Address)
	}
	change := "unchanged"
	if len(outcome.Loaded) > 0 {
		change = "refreshed"
	}
	metres := outcome.Total.Columns[outcome.Total.Bar]
	fmt.Fprintf(stdout, "%s: %s, %s, %s linear metres\n", before.Name, change, display.Count(after[0].Records, "record"), metres.Rounded(metres.Total))
	return nil
}
