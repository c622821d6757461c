package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/backend/embedded"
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
			requestFileFlag(), choiceFlag("format", answer.Formats()...), outputFlag(),
			&cli.BoolFlag{Name: "explain", Usage: "run the query, and print its plan with estimated and actual rows"},
		),
		Before: argumentCount(0, 1),
		Action: withRequest(runQuery),
	}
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
		for _, warning := range sparql.Warnings(c.Context, backend.Request{Text: text}) {
			warn(warning)
		}
		err := run(c, store, backend.Request{Text: text})
		if err != nil && path != "" {
			return fmt.Errorf("%s: %w", path, err)
		}
		return err
	})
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
	err = writeOutput(c, func(to report.Destination) error { return answer.Write(to, result, c.String("format"), to.Width) })
	return errors.Join(err, result.Close())
}

func explainQuery(c *cli.Context, store backend.Backend, request backend.Request) error {
	local, isLocal := store.(*embedded.Backend)
	if !isLocal {
		return usagef("--explain shows ricograph's own plan, so it does not work with --endpoint")
	}
	plan, err := local.Explain(c.Context, request)
	if err != nil {
		return err
	}
	return writeOutput(c, func(to report.Destination) error {
		_, err := io.WriteString(to, plan)
		return err
	})
}
