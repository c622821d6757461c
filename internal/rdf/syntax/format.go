// Package syntax reads and writes RDF 1.1 as N-Quads, N-Triples, Turtle, TriG,
// RDF/XML and JSON-LD. Lexical forms pass through unchanged, nothing is ever
// fetched, and every format but JSON-LD is read as a stream.
package syntax

import (
	"mime"
	"path/filepath"
	"slices"
	"strings"
)

// Format is a concrete syntax of RDF.
type Format uint8

// The formats. The zero Format is N-Quads, which holds any dataset.
const (
	NQuads Format = iota
	NTriples
	Turtle
	TriG
	RDFXML
	JSONLD
)

var formats = [...]struct {
	name                   string
	mediaTypes, extensions []string
}{
	NQuads:   {"nquads", []string{"application/n-quads", "text/x-nquads"}, []string{".nq", ".nquads"}},
	NTriples: {"ntriples", []string{"application/n-triples"}, []string{".nt", ".ntriples"}},
	Turtle:   {"turtle", []string{"text/turtle", "application/x-turtle"}, []string{".ttl", ".turtle"}},
	TriG:     {"trig", []string{"application/trig", "application/x-trig"}, []string{".trig"}},
	RDFXML:   {"rdfxml", []string{"application/rdf+xml"}, []string{".rdf", ".owl", ".rdfs"}},
	JSONLD:   {"jsonld", []string{"application/ld+json"}, []string{".jsonld"}},
}

// Formats lists every format.
func Formats() []Format { return []Format{NQuads, NTriples, Turtle, TriG, RDFXML, JSONLD} }

// String returns the name that the command line uses.
func (f Format) String() string { return formats[f].name }

// MediaType returns the registered media type.
func (f Format) MediaType() string { return formats[f].mediaTypes[0] }

// MediaTypes returns the registered media type, then older ones that are still in use.
func (f Format) MediaTypes() []string { return slices.Clone(formats[f].mediaTypes) }

// Extension returns the usual file extension, with its dot.
func (f Format) Extension() string { return formats[f].extensions[0] }

// HoldsGraphs reports whether the format can name graphs.
func (f Format) HoldsGraphs() bool { return f == NQuads || f == TriG || f == JSONLD }

// FormatByName finds a format by what String returns.
func FormatByName(name string) (Format, bool) {
	return findFormat(func(f Format) bool { return strings.EqualFold(f.String(), name) })
}

// FormatByMediaType finds a format by a Content-Type, which may have parameters.
func FormatByMediaType(contentType string) (Format, bool) {
	mediaType, _, _ := mime.ParseMediaType(contentType) // A bad parameter still leaves the type.
	return findFormat(func(f Format) bool { return slices.Contains(formats[f].mediaTypes, mediaType) })
}

// FormatByFileName finds a format by a file's extension.
func FormatByFileName(name string) (Format, bool) {
	extension := strings.ToLower(filepath.Ext(name))
	return findFormat(func(f Format) bool { return slices.Contains(formats[f].extensions, extension) })
}

func findFormat(matches func(Format) bool) (Format, bool) {
	for _, format := range Formats() {
		if matches(format) {
			return format, true
		}
	}
	return 0, false
}
