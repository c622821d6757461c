// Package answer writes the result of an ad hoc query in a format chosen by name.
package answer

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/ricograph/ricograph/internal/display"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/syntax"
	"github.com/ricograph/ricograph/internal/sparql/results"
)

// Table is the format for people. For a graph, it means Turtle.
const Table = "table"

// ErrWrongFormat is wrapped by the error for a format that cannot hold the kind of answer.
var ErrWrongFormat = errors.New("wrong format")

// Formats lists the names that Write takes.
func Formats() []string {
	names := []string{Table}
	for _, format := range results.Formats() {
		names = append(names, format.String())
	}
	return append(names, RDFFormats()...)
}

// RDFFormats lists the names of the RDF syntaxes.
func RDFFormats() (names []string) {
	for _, format := range syntax.Formats() {
		names = append(names, format.String())
	}
	return names
}

// Write writes a result. width is the terminal's, or zero.
func Write(out io.Writer, result *results.Result, format string, width int) error {
	rdfFormat, isRDF := syntax.FormatByName(format)
	resultFormat, isResults := results.FormatByName(format)
	switch {
	case result.Kind == results.Graph && isRDF:
		return WriteGraph(out, result, rdfFormat)
	case result.Kind == results.Graph && format == Table:
		return WriteGraph(out, result, syntax.Turtle)
	case result.Kind == results.Graph:
		return fmt.Errorf("%w: CONSTRUCT and DESCRIBE give RDF, so use one of %s", ErrWrongFormat, strings.Join(RDFFormats(), ", "))
	case isResults:
		return results.Write(out, resultFormat, result)
	case isRDF:
		return fmt.Errorf("%w: %s is for CONSTRUCT and DESCRIBE; use table, csv, tsv, json or xml", ErrWrongFormat, format)
	case result.Kind == results.Boolean:
		_, err := fmt.Fprintln(out, result.Boolean)
		return err
	}
	return writeTable(out, result, width)
}

// WriteGraph writes the triples of a graph result. It leaves the document open if they fail.
func WriteGraph(out io.Writer, triples results.Rows, format syntax.Format) error {
	writer := syntax.NewWriter(out, format, rdf.WellKnownPrefixes())
	for {
		row, err := triples.Next()
		if errors.Is(err, io.EOF) {
			return writer.Close()
		}
		if err == nil {
			err = writer.Write(rdf.Quad{Triple: rdf.Triple{Subject: row[0], Predicate: row[1], Object: row[2]}})
		}
		if err != nil {
			return err
		}
	}
}

// writeTable lays out the table by its first rows, and streams the rest.
func writeTable(out io.Writer, result *results.Result, width int) error {
	const heldBytes, cellBytes = 8 << 20, 32
	grid := display.Grid{Columns: make([]display.Column, len(result.Variables))}
	for i, name := range result.Variables {
		grid.Columns[i] = display.Column{Heading: name, Right: true, Keep: true}
	}
	prefixes := rdf.WellKnownPrefixes()
	cellsOf := func(row []rdf.Term) []string {
		cells := make([]string, len(row))
		for i, term := range row {
			cells[i] = shown(term, prefixes)
		}
		return cells
	}
	for held := 0; held < heldBytes; held += cellBytes {
		row, err := result.Next()
		if errors.Is(err, io.EOF) {
			return grid.Write(out, width)
		}
		if err != nil {
			return err
		}
		for i, term := range row {
			if held += cellBytes + len(term.Value); !term.IsZero() && !term.IsNumber() {
				grid.Columns[i].Right, grid.Columns[i].Keep = false, grid.Columns[i].Keep && term.Kind == rdf.KindIRI
			}
		}
		grid.Rows = append(grid.Rows, cellsOf(row))
	}
	grid.More = func() ([]string, error) {
		row, err := result.Next()
		return cellsOf(row), err
	}
	return grid.Write(out, width)
}

func shown(term rdf.Term, prefixes []rdf.Prefix) string {
	if term.Kind == rdf.KindBlank {
		return term.String()
	}
	for i := 0; i < len(prefixes) && term.Kind == rdf.KindIRI; i++ {
		if local, found := strings.CutPrefix(term.Value, prefixes[i].Namespace); found && !strings.ContainsAny(local, "/#%") {
			return prefixes[i].Name + ":" + local
		}
	}
	return term.Value
}
