package main

import (
	"errors"
	"fmt"
	"log/slog"
	"net"
	"os"
	"path/filepath"
	"runtime/debug"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/report"
	"github.com/ricograph/ricograph/internal/server"
	"github.com/ricograph/ricograph/internal/server/guard"
)

func serveCommand() *cli.Command {
	return &cli.Command{
		Name: "serve", Usage: "serve web pages, reports and a SPARQL endpoint",
		Description: "Pages are at /, reports at /reports/NAME, SPARQL at /sparql and the Graph Store Protocol at /gsp.\n" +
			"The server is read-only unless RICOGRAPH_TOKEN or --token-file gives it a token for writers to send.\n\n" +
			"Example:\n  ricograph serve\n  ricograph serve --addr 0.0.0.0:7979 --public-host data.example.org",
		Flags: serverFlags(
			&cli.StringSliceFlag{Name: "public-host", Usage: "also answer requests addressed to the host `NAME`, or * for any"},
			&cli.StringSliceFlag{Name: "cors", Usage: "let pages from `ORIGIN` read replies, or * for any"},
			&cli.StringFlag{Name: "token-file", TakesFile: true, Usage: "allow writes that bear the token in `FILE`"},
			choiceFlag("log-format", "text", "json"), choiceFlag("log-level", "info", "warn", "error"),
		),
		Before: argumentCount(0, 0),
		Action: withBackend(runServe),
	}
}

// serverFlags are a command's own flags, and those of any server.
func serverFlags(own ...cli.Flag) []cli.Flag {
	return servingFlags(append(own,
		&cli.StringFlag{Name: "addr", Value: server.DefaultAddress, Usage: "listen on `HOST:PORT`"},
		&cli.DurationFlag{Name: "timeout", Value: server.DefaultTimeLimit, Usage: "stop a request after this `TIME`, or 0 for never"},
		&cli.UintFlag{Name: "max-queries", Value: server.DefaultMaxQueries, Usage: "run at most `N` queries at once"},
		&cli.UintFlag{Name: "max-body", Value: server.DefaultMaxBodyBytes >> 20, Usage: "refuse a request body of over `MiB`"},
		&cli.UintFlag{Name: "max-upload", Value: server.DefaultMaxUploadBytes >> 20, Usage: "refuse an upload of catalogue files of over `MiB`"},
		bankFlag(), inferFlag(), vocabularyFlag(),
	)...)
}

func newServer(c *cli.Context, stored backend.Backend, options server.Options) (*server.Server, error) {
	engine, err := newEngine(c)
	if err != nil {
		return nil, err
	}
	serving, err := server.New(server.EmptyUntilWritten(stored, engine), options)
	if err != nil {
		return nil, usageError{err}
	}
	return serving, nil
}

func runServe(c *cli.Context, stored backend.Backend) error {
	options, err := serverOptions(c)
	if err == nil {
		options.Token, err = writeToken(c)
	}
	if err != nil {
		return err
	}
	serving, err := newServer(c, stored, options)
	if err != nil {
		return err
	}
	listener, err := net.Listen("tcp", c.String("addr"))
	if err != nil {
		return fmt.Errorf("%w; choose another address with --addr", err)
	}
	limitGarbage(options.Rules)
	options.Log.Info("serving", "url", "http://"+listener.Addr().String()+"/", "writable", options.Token != "")
	go warnIfUnreadable(c, stored, options.Log)
	go server.WarnIfExposed(c.Context, listener.Addr(), stored, options.Log)
	return serving.Serve(c.Context, listener)
}

// ballast is never touched, so it takes no memory. The index is mapped and the heap small, and
// without this the collector would run for nearly every query, and add half to its CPU time.
var ballast []byte

// limitGarbage has the collector work harder as the process nears what its requests may hold. Left alone, it allows twice that.
func limitGarbage(rules guard.Rules) {
	const ownBytes, ballastBytes = 32 << 20, 24 << 20
	ballast = make([]byte, ballastBytes)
	if os.Getenv("GOMEMLIMIT") == "" && rules.MaxMemory > 0 {
		turns := int64(rules.MaxQueries)
		if rules.Token != "" {
			turns++ // Writers have one of their own.
		}
		debug.SetMemoryLimit(ownBytes + int64(len(ballast)) + turns*(rules.MaxMemory+rules.MaxBodyBytes))
	}
}

// warnIfUnreadable does not stop the server: a store may yet be made, and a remote one may yet come up.
func warnIfUnreadable(c *cli.Context, stored backend.Backend, log *slog.Logger) {
	switch _, err := stored.Base(c.Context); {
	case errors.Is(err, backend.ErrNoStore):
		log.Warn("there is no store yet, so answers are empty until something is loaded", "store", storeFolder(c))
	case err != nil && c.Err() == nil:
		log.Error("the store cannot be read", "error", err)
	}
}

func serverOptions(c *cli.Context) (server.Options, error) {
	options := server.Options{Log: serverLog(c), Infer: c.Bool("infer"), Rules: guard.Rules{
		Hosts: c.StringSlice("public-host"), Origins: c.StringSlice("cors"), TimeLimit: c.Duration("timeout"),
		MaxQueries: int(c.Uint("max-queries")), MaxBodyBytes: int64(c.Uint("max-body")) << 20, MaxMemory: int64(c.Uint("max-memory")) << 20,
	}}
	options.MaxUploadBytes, options.Loading.Version = int64(c.Uint("max-upload"))<<20, programVersion()
	options.Harvester = harvester(c)
	host, _, err := net.SplitHostPort(c.String("addr"))
	switch {
	case err != nil:
		return options, usagef("--addr %q: write it as HOST:PORT, such as %s", c.String("addr"), server.DefaultAddress)
	case options.MaxQueries <= 0 || options.MaxBodyBytes <= 0 || options.MaxUploadBytes <= 0 || options.TimeLimit < 0:
		return options, usagef("--max-queries, --max-body and --max-upload must be above 0, and --timeout not below it")
	case host != "":
		options.Hosts = append(options.Hosts, host)
	}
	if options.Loading.Vocabulary, err = vocabularyOf(c); err != nil {
		return options, err
	}
	if path := c.String("vocabulary"); path != "" {
		if options.Loading.VocabularyFile, err = filepath.Abs(path); err != nil {
			return options, err
		}
	}
	options.Bank, err = report.OpenBank(c.StringSlice("bank")...)
	return options, err
}

// writeToken is never a flag's value, which other users of the machine could see.
func writeToken(c *cli.Context) (string, error) {
	if !c.IsSet("token-file") {
		return strings.TrimSpace(os.Getenv("RICOGRAPH_TOKEN")), nil
	}
	content, err := os.ReadFile(c.String("token-file"))
	token := strings.TrimSpace(strings.TrimPrefix(string(content), "\ufeff"))
	if err == nil && (token == "" || strings.ContainsAny(token, "\r\n")) {
		err = fmt.Errorf("%s: a token file must hold one line, the token", c.String("token-file"))
	}
	return token, err
}

func serverLog(c *cli.Context) *slog.Logger {
	var level slog.Level
	_ = level.UnmarshalText([]byte(c.String("log-level"))) // The flag takes only slog's own names.
	if c.String("log-format") == "json" {
		return slog.New(slog.NewJSONHandler(stderr, &slog.HandlerOptions{Level: level}))
	}
	return slog.New(slog.NewTextHandler(stderr, &slog.HandlerOptions{Level: level}))
}
