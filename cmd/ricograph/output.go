package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"
	"golang.org/x/term"

	"github.com/ricograph/ricograph/internal/display"
	"github.com/ricograph/ricograph/internal/rdf/syntax"
	"github.com/ricograph/ricograph/internal/report"
)

// All that a command prints goes through these, so that no data can give a terminal a command.
var stdout, stderr = harmlessOnTerminal(os.Stdout), display.Harmless(os.Stderr)

func harmlessOnTerminal(file *os.File) io.Writer {
	if isTerminal(file) {
		return display.Harmless(file)
	}
	return file
}

func outputFlag() cli.Flag {
	return &cli.StringFlag{
		Name: "output", Aliases: []string{"o"}, TakesFile: true, Action: inferFormat,
		Usage: "write to `FILE`, which is replaced only on success; without --format, its extension decides",
	}
}

func inferFormat(c *cli.Context, path string) error {
	format := strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))
	if rdfFormat, isRDF := syntax.FormatByFileName(path); isRDF && format != "xml" && format != "json" {
		format = rdfFormat.String()
	}
	for _, flag := range c.Command.Flags {
		if choice, isText := flag.(*cli.StringFlag); isText && choice.Name == "format" && !c.IsSet("format") && choice.Action(c, format) == nil {
			return c.Set("format", format)
		}
	}
	if !c.IsSet("format") && slices.Contains([]string{"xlsx", "xls", "ods"}, format) {
		return usagef("--output %s: %s cannot write a .%s file; see --format in its help", path, c.Command.Name, format)
	}
	return nil
}

// terminalWidth is zero for what is no terminal.
func terminalWidth(file *os.File) int {
	width, _, err := term.GetSize(int(file.Fd()))
	if err != nil {
		return 0
	}
	return width
}

func destination(file *os.File) report.Destination {
	info, err := file.Stat()
	return report.Destination{
		Writer: harmlessOnTerminal(file), Width: terminalWidth(file), IsFile: err == nil && info.Mode().IsRegular(), IsTerminal: isTerminal(file),
	}
}

// writeOutput runs write on --output, or on standard output.
func writeOutput(c *cli.Context, write func(report.Destination) error) error {
	writeTo := func(file *os.File) error {
		to := destination(file)
		to.Context = c.Context
		return write(to)
	}
	path := c.String("output")
	if path == "" || path == "-" {
		return writeTo(os.Stdout)
	}
	partial := filepath.Join(filepath.Dir(path), fmt.Sprintf(".%s.%d.part", filepath.Base(path), os.Getpid()))
	// A device, a pipe or a link is written through, not replaced.
	if info, err := os.Lstat(path); err == nil && !info.Mode().IsRegular() {
		partial = path
	}
	file, err := os.Create(partial)
	if err != nil {
		return fmt.Errorf("%s: %w", path, errors.Unwrap(err))
	}
	if err = errors.Join(writeTo(file), file.Close()); partial == path {
		return err
	}
	if err != nil {
		return errors.Join(err, os.Remove(partial))
	}
	return os.Rename(partial, path)
}

func writeJSON[T any](out io.Writer, value T) error {
	encoder := json.NewEncoder(out)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}

func warn(message string) { fmt.Fprintln(stderr, "warning:", display.Line(message)) }

func isTerminal(file *os.File) bool { return term.IsTerminal(int(file.Fd())) }
