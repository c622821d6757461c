package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"

	"github.com/urfave/cli/v2"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/embedded"
	"github.com/ricograph/ricograph/internal/sparql"
	"github.com/ricograph/ricograph/internal/sparql/eval"
)

const defaultStore = "ricograph.db"

func storeFlag() cli.Flag {
	return &cli.StringFlag{
		Name: "store", EnvVars: []string{"RICOGRAPH_STORE"}, Value: defaultStore, TakesFile: true, Usage: "the store's `DIR`",
	}
}

// backendFlags are a command's own flags, and those that choose the store it works on.
func backendFlags(own ...cli.Flag) []cli.Flag { return append(own, storeFlag()) }

// queryingFlags are backendFlags for a command that runs a user's SPARQL.
func queryingFlags(own ...cli.Flag) []cli.Flag {
	return backendFlags(append(own,
		&cli.StringSliceFlag{Name: "allow-host", Usage: "let SERVICE and LOAD reach `HOST` or HOST:PORT"},
		&cli.UintFlag{Name: "max-memory", Value: eval.DefaultMemoryLimit >> 20, Usage: "refuse a query that needs over `MiB` of working memory"},
	)...)
}

func storeFolder(c *cli.Context) string { return cmp.Or(c.String("store"), defaultStore) }

func announceWait(holder string) {
	fmt.Fprintf(os.Stderr, "Waiting for the store, which is held by %s\n", holder)
}

// newEngine lets LOAD read local files only for `update`, whose user has the files anyway.
func newEngine(c *cli.Context) (*sparql.Engine, error) {
	engine, err := sparql.New(sparql.Options{
		UnionDefaultGraph: true, LocalFiles: c.Command.Name == "update",
		AllowedHosts: c.StringSlice("allow-host"), MemoryLimit: int64(c.Uint("max-memory")) << 20,
	})
	if err != nil {
		return nil, usagef("--allow-host: %w", err)
	}
	return engine, nil
}

func openBackend(c *cli.Context) (backend.Backend, error) {
	engine, err := newEngine(c)
	if err != nil {
		return nil, err
	}
	return &embedded.Backend{Folder: storeFolder(c), Engine: engine, Waiting: announceWait}, nil
}

// withBackend makes an action of a function that works on the chosen store.
func withBackend(run func(*cli.Context, backend.Backend) error) cli.ActionFunc {
	return func(c *cli.Context) error {
		opened, err := openBackend(c)
		if err != nil {
			return err
		}
		return errors.Join(run(c, opened), opened.Close())
	}
}
