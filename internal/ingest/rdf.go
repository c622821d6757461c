package ingest

import (
	"crypto/sha256"
	"errors"
	"fmt"

	"github.com/ricograph/ricograph/internal/budget"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/syntax"
	"github.com/ricograph/ricograph/loader"
)

// maxMendingsShown keeps a file whose every IRI has a space from burying its other warnings.
const maxMendingsShown = 5

// standardPrefixes can mean only one thing, so a file that forgets to declare one is still read.
var standardPrefixes = map[string]string{"rdf": rdf.RDF, "rdfs": rdf.RDFS, "xsd": rdf.XSD, "owl": rdf.OWL}

func rdfFormats() []*format {
	var formats []*format
	for _, rdfSyntax := range syntax.Formats() {
		detect := func(file loader.File, _ loader.Options) (bool, error) {
			head, err := readHead(file)
			detected, found := syntax.Detect(head, file.Name)
			return found && detected == rdfSyntax, err
		}
		read := func(files []loader.File, _ loader.Options, sink *reading) error {
			for _, file := range files {
				if err := readRDF(file, rdfSyntax, sink); err != nil {
					return located(file.Name, err)
				}
			}
			return nil
		}
		formats = append(formats, &format{Format: loader.Format{Name: rdfSyntax.String(), Detect: detect}, read: read})
	}
	return formats
}

// readRDF puts all of a file's triples in the source's graph.
func readRDF(file loader.File, rdfSyntax syntax.Format, sink *reading) error {
	content, err := file.Open()
	if err != nil {
		return err
	}
	defer content.Close()
	// No two files share a blank node, and a reload gives the same ones.
	sink.rdfFiles++
	digest := sha256.Sum256(fmt.Append(nil, sink.graph, " ", sink.rdfFiles))
	options := syntax.Options{Base: sink.graph + "/", BlankPrefix: fmt.Sprintf("b%x_", digest[:6])}
	options.AssumePrefix = func(name string, line int) (string, bool) {
		namespace, known := standardPrefixes[name]
		if known {
			sink.Warn(loader.Position{File: file.Name, Unit: loader.Line, Number: line},
				fmt.Sprintf("the prefix %q is not declared; it is taken to be <%s>", name+":", namespace))
		}
		return namespace, known
	}
	options.Budget = budget.Open(sink.ctx, budget.Unlimited)
	defer options.Budget.Close()
	warned := false
	options.MendAmpersand = func(line int) {
		if !warned {
			warned = true
			sink.Warn(loader.Position{File: file.Name, Unit: loader.Line, Number: line},
				"an & that starts no reference is read as text, here and elsewhere; XML writes it &amp;")
		}
	}
	mended := 0
	options.MendIRI = func(written, iri string, line int) {
		if mended++; mended <= maxMendingsShown {
			sink.Warn(loader.Position{File: file.Name, Unit: loader.Line, Number: line},
				fmt.Sprintf("%.200q is not a valid IRI; it is read as <%.200s>", written, iri))
		}
	}
	namesGraphs := false
	err = syntax.Parse(content, rdfSyntax, options, func(quad rdf.Quad, line int) error {
		namesGraphs = namesGraphs || !quad.Graph.IsZero()
		return sink.mapper.Triple(quad.Triple, loader.Position{File: file.Name, Unit: loader.Line, Number: line})
	})
	if fault := new(syntax.Error); errors.As(err, &fault) {
		at := loader.Position{File: file.Name, Unit: loader.Line, Number: fault.Line}
		return at.Errorf("column %d: %s", fault.Column, fault.Message)
	}
	if mended > maxMendingsShown {
		sink.Warn(loader.Position{File: file.Name}, fmt.Sprintf("%d more IRIs are mended in the same way", mended-maxMendingsShown))
	}
	if namesGraphs {
		sink.Inform(loader.Position{File: file.Name}, "a source is one graph, so the graphs that this file names are merged into <"+sink.graph+">")
	}
	return err
}
