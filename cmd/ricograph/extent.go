package main

import (
	"bufio"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/ricograph/ricograph/internal/display/reading"
	"github.com/ricograph/ricograph/loader/extent"
	"github.com/ricograph/ricograph/loader/mapping"
)

// maxStatementLine is the longest line of standard input.
const maxStatementLine = 16 << 20

func extentCommand() *cli.Command {
	return &cli.Command{
		Name: "extent", Usage: "show how an extent statement is read", ArgsUsage: "[STATEMENT]",
		Description: "With no STATEMENT, it reads one from each line of standard input. It needs no store.\n\n" +
			"Example:\n  ricograph extent '14 boxes (6 linear feet); 120 folders'",
		Flags: []cli.Flag{
			choiceFlag("format", "table", "json"),
			&cli.StringFlag{Name: "level", Value: "set", Usage: "the record's `LEVEL`, such as item, on which a bare length is a dimension"},
			languageFlag(), vocabularyFlag(),
			// Scripts may pass one --store to every command.
			&cli.StringFlag{Name: "store", Hidden: true},
		},
		Action: runExtent,
	}
}

func runExtent(c *cli.Context) error {
	vocabulary, err := vocabularyOf(c)
	if err != nil {
		return err
	}
	context, known := mapping.ContextAt(c.String("level"))
	if !known {
		return usagef("--level %q: use set or item, or a level such as fonds, series, file or part", c.String("level"))
	}
	parser := extent.NewParser(vocabulary)
	context.Language = mapping.LanguageTag(c.String("lang"))
	var statements []reading.Statement
	err = eachStatement(c, func(text string) error {
		statement := reading.Read(parser, text, context)
		if c.String("format") == "json" {
			return statement.WriteJSON(stdout)
		}
		statements = append(statements, statement)
		return nil
	})
	if len(statements) == 0 {
		return err
	}
	return errors.Join(err, reading.WriteTable(stdout, statements, terminalWidth(os.Stdout)))
}

func eachStatement(c *cli.Context, each func(text string) error) error {
	if c.Args().Present() && c.Args().First() != "-" {
		return each(strings.Join(c.Args().Slice(), " "))
	}
	lines, number := bufio.NewScanner(os.Stdin), 1
	lines.Buffer(nil, maxStatementLine)
	for ; lines.Scan(); number++ {
		if err := errors.Join(each(strings.TrimPrefix(lines.Text(), "\ufeff")), c.Err()); err != nil {
			return err
		}
	}
	if err := lines.Err(); err != nil {
		return fmt.Errorf("standard input: line %d: %w", number, err)
	}
	return nil
}
