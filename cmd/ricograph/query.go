package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/display/answer"
	"github.com/ricograph/ricograph/internal/report"
	"github.com/ricograph/ricograph/internal/sparql"
)

func queryCommand() *cli.Command {
	return &cli.Command{
		Name: "query", Usage: "run a SPARQL query", ArgsUsage: "'SPARQL'",
		Description: "rico:, rg:, rdfs: and other well-known prefixes need no declaration.\n\n" +
			"Example:\n  ricograph query 'SELECT ?title { ?fonds rico:hasRecordSetType rst:Fonds ; rico:title ?title }'",
		Flags: queryingFlags(
			requestFileFlag(), choiceFlag("format", append(answer.Formats(), "xlsx")...), outputFlag(), inferFlag(), timeoutFlag(),
			&cli.BoolFlag{Name: "explain", Usage: "run the query, and print its plan with estimated and actual rows"},
		),
		Before: argumentCount(0, 1),
		Action: withRequest(runQuery),
	}
}

func inferFlag() cli.Flag {
	return &cli.BoolFlag{Name: "infer", Usage: "answer queries with RiC-O's subclasses, sub-properties and inverses too"}
}

func timeoutFlag() cli.Flag {
	return &cli.DurationFlag{Name: "timeout", Usage: "stop after this `TIME`, such as 30s", DefaultText: "never"}
}

func requestFileFlag() cli.Flag {
	return &cli.StringFlag{Name: "file", Aliases: []string{"f"}, TakesFile: true, Usage: "read the SPARQL from `FILE`, or - for standard input"}
}

// withRequest makes an action of a function that runs the SPARQL in the argument or in --file.
func withRequest(run func(*cli.Context, backend.Backend, backend.Request) error) cli.ActionFunc {
	return withBackend(func(c *cli.Context, store backend.Backend) error {
		text, path := c.Args().First(), c.String("file")
		if c.Args().Present() == (path != "") {
			return usagef("give the SPARQL as one argument, or with --file")
		}
		if path != "" || text == "-" {
			content, err := readFileOrStdin(path)
			if err != nil {
				return err
			}
			text = strings.TrimPrefix(string(content), "\ufeff")
		}
		request := backend.Request{Text: text, Infer: c.Bool("infer")}
		for _, warning := range sparql.Warnings(c.Context, request) {
			warn(warning)
		}
		err := withinTimeout(c, func() error { return run(c, store, request) })
		if err != nil && path != "" {
			return fmt.Errorf("%s: %w", path, err)
		}
		return err
	})
}

// withinTimeout runs work with --timeout on the command's context.
func withinTimeout(c *cli.Context, work func() error) error {
	limit := c.Duration("timeout")
	if limit < 0 {
		return usagef("--timeout cannot be below 0")
	}
	if limit > 0 {
		var cancel context.CancelFunc
		c.Context, cancel = context.WithTimeout(c.Context, limit)
		defer cancel()
	}
	err := work()
	if err != nil && errors.Is(c.Err(), context.DeadlineExceeded) {
		return fmt.Errorf("the %s was stopped at its --timeout of %v", c.Command.Name, limit)
	}
	return err
}

func readFileOrStdin(path string) ([]byte, error) {
	if path == "" || path == "-" {
		return io.ReadAll(os.Stdin)
	}
	return os.ReadFile(path)
}

func runQuery(c *cli.Context, store backend.Backend, request backend.Request) error {
	if c.Bool("explain") {
		return explainQuery(c, store, request)
	}
	result, err := store.Query(c.Context, request)
	if err != nil {
		return err
	}
	hint := backend.WatchForHint(result)
	err = writeOutput(c, func(to report.Destination) error {
		if c.String("format") == "xlsx" {
			return report.WriteAnswer(to, result, "xlsx")
		}
		return answer.Write(to, result, c.String("format"), to.Width)
	})
	if err = errors.Join(err, result.Close()); err == nil && hint.InferenceWouldHelp(c.Context, store, request) {
		fmt.Fprintln(stderr, "note: this finds nothing as it stands, but it does with --infer")
	}
	return err
}

func explainQuery(c *cli.Context, store backend.Backend, request backend.Request) error {
	if c.String("format") == "xlsx" {
		return usagef("--explain prints text, not a workbook")
	}
	plan, err := backend.Explain(c.Context, store, request)
	if errors.Is(err, backend.ErrNoPlan) {
		return usagef("--explain shows ricograph's own plan, so it does not work with --endpoint")
	}
	if err != nil {
		return err
	}
	return writeOutput(c, func(to report.Destination) error {
		_, err := io.WriteString(to, plan)
		return err
	})
}
