package main

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/ingest"
	"github.com/ricograph/ricograph/internal/ingest/harvest"
	"github.com/ricograph/ricograph/internal/ingest/input"
	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/mapping"
)

func loadCommand() *cli.Command {
	return &cli.Command{
		Name: "load", Usage: "read catalogue files, or harvest a site, into the store", ArgsUsage: "PATH... | URL...",
		Description: "A PATH is a file, a folder, a .gz, .zip or .tar.gz, or - for standard input.\n" +
			"A URL is that of OAI-PMH, ArchivesSpace's API, AtoM's API or a file; `ricograph refresh` keeps it up to date.\n" +
			"Each file or URL is a source. Loading a source again replaces it.\n\n" +
			"Example:\n  ricograph load exports/\n  ricograph load https://archives.example.org/oai --set fonds\n  ricograph load shelf-list.xlsx --map extent=\"Physical Size\" --dry-run",
		Flags: backendFlags(
			&cli.StringFlag{Name: "source", Usage: "put all the files in one source, `NAME`, replacing any of that name"},
			&cli.StringFlag{
				Name: "from", Usage: "the `FORMAT`, in place of detection: " + strings.Join(ingest.FormatNames(), ", "),
				Action: func(_ *cli.Context, value string) error { return checkChoice("from", value, ingest.FormatNames()) },
			},
			&cli.StringFlag{Name: "encoding", Usage: "the files' character encoding, by `NAME`, such as windows-1250"},
			&cli.StringSliceFlag{Name: "map", Usage: "read a table's column as a field: `FIELD=COLUMN`"},
			languageFlag(), vocabularyFlag(), asOfFlag(),
			&cli.StringFlag{Name: "base", Usage: "start a new store's IRIs with `IRI`", DefaultText: backend.DefaultBase},
			&cli.BoolFlag{Name: "public-only", Usage: "leave out drafts, internal units and private fields"},
			&cli.StringSliceFlag{Name: "public-status", Usage: "take the status `VALUE` to mean public"},
			&cli.BoolFlag{Name: "dry-run", Usage: "read everything and write nothing"},
			&cli.BoolFlag{Name: "force", Usage: "read unchanged sources too, discarding any edits to them"},
			&cli.BoolFlag{Name: "all-warnings", Usage: "show every warning and skipped file"},
			&cli.StringFlag{Name: "prefix", Usage: "harvest OAI-PMH in the metadata format `PREFIX`", DefaultText: "the safest for totals"},
			&cli.StringFlag{Name: "set", Usage: "harvest only the OAI-PMH set `SPEC`"},
			&cli.StringFlag{
				Name: "kind", Usage: "the `KIND` of site at a URL, in place of detection: " + strings.Join(harvest.Kinds, ", "),
				Action: func(_ *cli.Context, value string) error { return checkChoice("kind", value, harvest.Kinds) },
			},
			&cli.Float64Flag{Name: "rate", Value: harvest.DefaultRate, Usage: "send a site at most `N` requests a second"},
			harvestCredentialsFlag(),
		),
		Before: argumentCount(1, -1),
		Action: withBackend(runLoad),
	}
}

func runLoad(c *cli.Context, store backend.Backend) error {
	options, err := loadOptions(c)
	if err != nil {
		return err
	}
	if slices.ContainsFunc(c.Args().Slice(), harvest.IsAddress) {
		return loadAddresses(c, store, options)
	}
	if c.IsSet("prefix") || c.IsSet("set") || c.IsSet("kind") {
		return usagef("--prefix, --set and --kind are for a URL, which starts with http:// or https://")
	}
	batch := input.Gather(c.Context, c.Args().Slice(), os.Stdin, storeFolder(c))
	defer batch.Close()
	return showLoad(options, strings.Join(c.Args().Slice(), ", "), func(progress *loadProgress) (ingest.Outcome, error) {
		return ingest.Load(c.Context, batch, store, options, progress)
	})
}

// showLoad runs a load of something, and says how it went.
func showLoad(options ingest.Options, what string, load func(*loadProgress) (ingest.Outcome, error)) error {
	progress := newLoadProgress(os.Stderr)
	outcome, err := load(progress)
	progress.clear()
	if err != nil {
		return err
	}
	if err := outcome.Write(destination(os.Stdout)); err != nil {
		return err
	}
	if options.DryRun {
		progress.Notice(ingest.Notice{Message: "this was a dry run; nothing was written"})
	}
	if outcome.Refused > 0 {
		return errReported
	}
	if len(outcome.Loaded)+len(outcome.Unchanged)+outcome.Withheld == 0 {
		return errors.New("no catalogue files in " + what)
	}
	return nil
}

func loadOptions(c *cli.Context) (options ingest.Options, err error) {
	options = ingest.Options{
		Base: c.String("base"), Source: c.String("source"), From: c.String("from"), Version: programVersion(),
		Reading:    loader.Options{Encoding: c.String("encoding"), Language: mapping.LanguageTag(c.String("lang"))},
		PublicOnly: c.Bool("public-only"), PublicStatuses: c.StringSlice("public-status"),
		AsOf: c.String("as-of"), DryRun: c.Bool("dry-run"), Force: c.Bool("force"), AllWarnings: c.Bool("all-warnings"),
	}
	if err := options.Check(); err != nil {
		return options, usageError{err}
	}
	err = assignments(c, "map", func(field, column string) {
		options.Reading.Columns = append(options.Reading.Columns, loader.ColumnMapping{Field: field, Column: column})
	})
	if path := c.String("vocabulary"); err == nil && path != "" {
		options.VocabularyFile, err = filepath.Abs(path)
	}
	if err == nil {
		options.Vocabulary, err = vocabularyOf(c)
	}
	return options, err
}
