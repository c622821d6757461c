// Command ricograph loads archival catalogues as RiC-O graphs, totals their extents, and serves SPARQL.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime/debug"
	"slices"
	"syscall"

	"github.com/urfave/cli/v2"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/display/answer"
	"github.com/ricograph/ricograph/internal/report"
	"github.com/ricograph/ricograph/internal/sparql/syntax"
)

// Exit statuses.
const (
	exitFailed = 1
	exitUsage  = 2
)

// version is set by the release build.
var version string

// errReported ends a command that has already said what failed.
var errReported = errors.New("failed")

type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// After the first signal, a second ends the process at once.
	context.AfterFunc(ctx, stop)
	app := newApp()
	os.Exit(exitStatus(app.RunContext(ctx, flagsFirst(app, os.Args))))
}

func newApp() *cli.App {
	app := &cli.App{
		Name:    "ricograph",
		Usage:   "load archival catalogues as RiC-O, total their extents, and serve SPARQL",
		Version: programVersion(),
		Description: "Start with:\n\n  ricograph load exports/\n  ricograph report linear-metres\n\n" +
			"`ricograph COMMAND --help` gives a command's flags and an example.",
		// The help lists groups in the order of their names.
		Commands: slices.Concat(
			group("All in a browser", openCommand()),
			group("Bring records in", loadCommand(), refreshCommand(), sourcesCommand(), dropCommand()),
			group("Get a total, and defend it", reportCommand(), correctCommand(), extentCommand()),
			group("Publish and query the graph", serveCommand(), queryCommand(), updateCommand(), exportCommand()),
			group("Upkeep", checkCommand(), compactCommand(), completionCommand()),
		),
		EnableBashCompletion:      true,
		DisableSliceFlagSeparator: true,
		// Errors are printed in one place, exitStatus.
		ExitErrHandler: func(*cli.Context, error) {},
		OnUsageError:   asUsageError,
		Action: func(c *cli.Context) error {
			if c.Args().Present() {
				return usagef("no command %q; did you mean %q?", c.Args().First(), nearestCommand(c.App, c.Args().First()))
			}
			return cli.ShowAppHelp(c)
		},
	}
	for _, command := range app.Commands {
		// With a help subcommand, "help" and "h" could not be arguments.
		command.OnUsageError, command.HideHelpCommand = asUsageError, true
	}
	return app
}

func group(name string, commands ...*cli.Command) []*cli.Command {
	for _, command := range commands {
		command.Category = name
	}
	return commands
}

func asUsageError(_ *cli.Context, err error, _ bool) error { return usageError{err} }

func programVersion() string {
	if version != "" {
		return version
	}
	if build, ok := debug.ReadBuildInfo(); ok && build.Main.Version != "" {
		return build.Main.Version
	}
	return "(devel)"
}

func exitStatus(err error) int {
	var syntaxError *syntax.Error
	var unknown *report.NotFoundError
	switch {
	case err == nil:
		return 0
	case errors.Is(err, errReported):
		return exitFailed
	case errors.Is(err, context.Canceled):
		err = errors.New("interrupted")
	case errors.Is(err, backend.ErrNoStore):
		err = fmt.Errorf("%w; load something first, or name the store with --store", err)
	case errors.As(err, &syntaxError):
		err = fmt.Errorf("%w\n%s", err, syntaxError.Excerpt())
	}
	fmt.Fprintln(stderr, "ricograph:", err)
	if errors.As(err, new(usageError)) || errors.As(err, new(*report.OptionError)) || errors.As(err, new(cli.ExitCoder)) ||
		errors.Is(err, answer.ErrWrongFormat) || errors.As(err, &unknown) && unknown.What == "report" {
		return exitUsage
	}
	return exitFailed
}
