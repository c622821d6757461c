package main

import (
	"bytes"
	"fmt"
	"io"
	"os"

	"github.com/urfave/cli/v2"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/report/correct"
	"github.com/ricograph/ricograph/loader"
)

func correctCommand() *cli.Command {
	return &cli.Command{
		Name: "correct", Usage: "settle doubts and put totals right, from a sheet", ArgsUsage: "FILE",
		Description: "FILE is a CSV file or workbook with the columns record, action, extent and reason, or - for standard input.\n" +
			"A record is an identifier, a title or an IRI. Whoever can read the store can read the reason. The actions are:\n\n" +
			"  replace   give the record the statement in extent\n" +
			"  exclude   leave out the record and all beneath it\n" +
			"  confirm   settle its doubts as they stand\n" +
			"  withdraw  remove its correction\n\n" +
			"`ricograph report doubts --output doubts.xlsx` writes a sheet to fill in.\n\nExample:\n  ricograph correct doubts.xlsx",
		Flags: backendFlags(
			&cli.StringFlag{Name: "encoding", Usage: "the file's character encoding, by `NAME`, such as windows-1250"},
			vocabularyFlag(),
		),
		Before: argumentCount(1, 1),
		Action: withBackend(runCorrect),
	}
}

func runCorrect(c *cli.Context, store backend.Backend) error {
	vocabulary, err := vocabularyOf(c)
	if err != nil {
		return err
	}
	path := c.Args().First()
	file := loader.File{Name: path, Open: func() (io.ReadCloser, error) { return os.Open(path) }}
	if path == "-" {
		content, err := io.ReadAll(os.Stdin)
		file = loader.File{Name: "standard input", Open: func() (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(content)), err }}
	}
	rows, err := correct.ReadSheet(file, loader.Options{Encoding: c.String("encoding")})
	if err != nil {
		return err
	}
	if len(rows) == 0 {
		warn(fmt.Sprintf("%s: no row has an action, so nothing changes", file.Name))
	}
	outcome, err := correct.Apply(c.Context, store, rows, vocabulary)
	if err != nil {
		return err
	}
	return outcome.Write(destination(os.Stdout))
}
