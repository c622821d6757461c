package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/backend/embedded"
	"github.com/ricograph/ricograph/internal/backend/remote"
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
// The endpoint's variables are read by hand, so that a flag can win over them and help cannot show a password.
func backendFlags(own ...cli.Flag) []cli.Flag {
	return append(own, storeFlag(),
		&cli.StringFlag{Name: "endpoint", Usage: "work on the SPARQL store at `URL` instead [$RICOGRAPH_ENDPOINT]"},
		&cli.StringFlag{Name: "update-endpoint", Usage: "send its updates to another `URL` [$RICOGRAPH_UPDATE_ENDPOINT]"},
		credentialsFlag("endpoint", ""),
	)
}

// localFlags are backendFlags for a command that calls refuseEndpoint.
func localFlags(own ...cli.Flag) []cli.Flag {
	return append(own, storeFlag(), &cli.StringFlag{Name: "endpoint", Hidden: true})
}

// refuseEndpoint keeps a command for the embedded store from working on it when another was meant.
func refuseEndpoint(c *cli.Context, advice string) error {
	address, _, err := endpointURLs(c)
	if err == nil && address != "" {
		return usagef("%s works only on an embedded store, not with --endpoint or RICOGRAPH_ENDPOINT; %s", c.Command.Name, advice)
	}
	return err
}

// endpointURLs are empty for an embedded store. A flag wins over the environment.
func endpointURLs(c *cli.Context) (query, update string, err error) {
	query, update = c.String("endpoint"), c.String("update-endpoint")
	storeVariable := os.Getenv("RICOGRAPH_STORE")
	// IsSet alone is also true for the variable.
	storeByFlag := c.IsSet("store") && c.String("store") != storeVariable
	if !c.IsSet("endpoint") && !storeByFlag {
		if query = os.Getenv("RICOGRAPH_ENDPOINT"); query != "" {
			update = cmp.Or(update, os.Getenv("RICOGRAPH_UPDATE_ENDPOINT"))
		}
	}
	switch {
	case c.IsSet("endpoint") && query == "":
		err = usagef("--endpoint cannot be empty")
	case c.IsSet("endpoint") && storeByFlag:
		err = usagef("--store and --endpoint cannot be used together")
	case !c.IsSet("endpoint") && query != "" && storeVariable != "":
		err = usagef("both RICOGRAPH_STORE and RICOGRAPH_ENDPOINT are set; unset one")
	case query == "" && update != "":
		err = usagef("--update-endpoint needs --endpoint")
	}
	return query, update, err
}

// credentialsFlag is --PURPOSE-credentials, which credentials reads.
func credentialsFlag(purpose, usage string) cli.Flag {
	variable := "RICOGRAPH_" + strings.ToUpper(purpose)
	return &cli.StringFlag{
		Name: purpose + "-credentials", EnvVars: []string{variable + "_CREDENTIALS"}, TakesFile: true,
		Usage: usage + "a `FILE` with USER:PASSWORD or Bearer TOKEN; or set " + variable + "_USER and _PASSWORD, or _TOKEN",
	}
}

func credentials(c *cli.Context, purpose string) (remote.Credentials, error) {
	if path := c.String(purpose + "-credentials"); path != "" {
		return remote.ReadCredentials(path)
	}
	variable := func(name string) string { return os.Getenv("RICOGRAPH_" + strings.ToUpper(purpose) + name) }
	return remote.Credentials{User: variable("_USER"), Password: variable("_PASSWORD"), Token: variable("_TOKEN")}, nil
}

// servingFlags are queryingFlags, and those that say what a request with no token may do on a remote store.
func servingFlags(own ...cli.Flag) []cli.Flag {
	return append(queryingFlags(own...),
		credentialsFlag("reader", "for requests with no token, the remote store's read-only login: "),
		&cli.StringSliceFlag{Name: "allow-function", Usage: "let such requests call the remote store's functions whose IRIs start with `PREFIX`"},
	)
}

// queryingFlags are backendFlags for a command that runs a user's SPARQL.
func queryingFlags(own ...cli.Flag) []cli.Flag {
	return backendFlags(append(own,
		&cli.StringSliceFlag{Name: "allow-host", Usage: "let SERVICE and LOAD reach `HOST` or HOST:PORT"},
		&cli.UintFlag{Name: "max-memory", Value: eval.DefaultMemoryLimit >> 20, Usage: "refuse a query that needs over `MiB` of working memory"},
	)...)
}

func storeFolder(c *cli.Context) string { return cmp.Or(c.String("store"), defaultStore) }

func announceWait(holder string) {
	fmt.Fprintf(stderr, "Waiting for the store, which is held by %s\n", holder)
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
	options := remote.Options{Engine: engine, AllowedFunctions: c.StringSlice("allow-function")}
	if i := slices.IndexFunc(options.AllowedFunctions, func(prefix string) bool { return !strings.Contains(prefix, ":") }); i >= 0 {
		return nil, usagef("--allow-function takes the start of an IRI, such as bif:contains, not %q", options.AllowedFunctions[i])
	}
	if options.QueryURL, options.UpdateURL, err = endpointURLs(c); err != nil {
		return nil, err
	}
	if options.QueryURL == "" {
		return &embedded.Backend{Folder: storeFolder(c), Engine: engine, Waiting: announceWait}, nil
	}
	if options.Credentials, err = credentials(c, "endpoint"); err != nil {
		return nil, err
	}
	if options.ReaderCredentials, err = credentials(c, "reader"); err != nil {
		return nil, err
	}
	store, err := remote.New(options)
	if err != nil {
		return nil, usageError{err}
	}
	return store, nil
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
