package main

import (
	"github.com/urfave/cli/v2"

	"github.com/ricograph/ricograph/internal/backend/embedded"
	"github.com/ricograph/ricograph/internal/display/answer"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/syntax"
	"github.com/ricograph/ricograph/internal/report"
	"github.com/ricograph/ricograph/internal/report/history"
	"github.com/ricograph/ricograph/loader/mapping"
)

func exportCommand() *cli.Command {
	return &cli.Command{
		Name: "export", Usage: "write the store, or the project's vocabulary, as RDF",
		Description: "nquads, trig and jsonld keep each source's graph; the others merge them.\n\n" +
			"Example:\n  ricograph export --format turtle --source harbour-trust\n  ricograph export --format turtle --ontology",
		Flags: localFlags(
			choiceFlag("format", answer.RDFFormats()...), outputFlag(),
			&cli.StringFlag{Name: "source", Usage: "only the source `NAME`"},
			&cli.BoolFlag{Name: "ontology", Usage: "write the rg: terms and the ExtentType and unit vocabulary; needs no store"},
			vocabularyFlag(),
		),
		Before: argumentCount(0, 0),
		Action: runExport,
	}
}

func runExport(c *cli.Context) error {
	if c.Bool("ontology") && c.IsSet("source") {
		return usagef("--ontology and --source cannot be used together")
	}
	format, _ := syntax.FormatByName(c.String("format")) // The flag has checked it.
	export := exportStore
	if c.Bool("ontology") {
		export = exportOntology
	} else if err := refuseEndpoint(c, "use that store's own dump, or `query` with CONSTRUCT"); err != nil {
		return err
	}
	return writeOutput(c, func(to report.Destination) error {
		writer := syntax.NewWriter(to, format, rdf.WellKnownPrefixes())
		if err := export(c, format, writer); err != nil {
			return err
		}
		return writer.Close()
	})
}

func exportStore(c *cli.Context, format syntax.Format, writer *syntax.Writer) error {
	store := &embedded.Backend{Folder: storeFolder(c)}
	defer store.Close()
	base, err := store.Base(c.Context)
	if err != nil {
		return err
	}
	// The history is this store's own, and no part of the catalogue.
	options := embedded.ExportOptions{Source: c.String("source"), Merged: !format.HoldsGraphs(), Without: history.Graph(base)}
	return store.Export(c.Context, options, writer.Write)
}

func exportOntology(c *cli.Context, _ syntax.Format, writer *syntax.Writer) error {
	vocabulary, err := vocabularyOf(c)
	if err != nil {
		return err
	}
	return mapping.Vocabulary(vocabulary, func(triple rdf.Triple) error { return writer.Write(rdf.Quad{Triple: triple}) })
}
