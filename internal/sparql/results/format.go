package results

import (
	"mime"
	"slices"
	"strings"
)

// Format is one of the W3C formats for Solutions and Booleans.
type Format uint8

// The formats. CSV loses datatypes and languages, so it can only be written.
const (
	JSON Format = iota
	XML
	CSV
	TSV
)

var formats = [...]struct {
	name       string
	mediaTypes []string
}{
	JSON: {"json", []string{"application/sparql-results+json", "application/json"}},
	XML:  {"xml", []string{"application/sparql-results+xml", "application/xml", "text/xml"}},
	CSV:  {"csv", []string{"text/csv"}},
	TSV:  {"tsv", []string{"text/tab-separated-values"}},
}

// Formats lists every format.
func Formats() []Format { return []Format{JSON, XML, CSV, TSV} }

// String returns the name that the command line uses.
func (f Format) String() string { return formats[f].name }

// MediaType returns the registered media type.
func (f Format) MediaType() string { return formats[f].mediaTypes[0] }

// MediaTypes returns the registered media type, then the general ones that also stand for it.
func (f Format) MediaTypes() []string { return slices.Clone(formats[f].mediaTypes) }

// FormatByName finds a format by what String returns.
func FormatByName(name string) (Format, bool) {
	for _, format := range Formats() {
		if strings.EqualFold(format.String(), name) {
			return format, true
		}
	}
	return 0, false
}

// FormatByMediaType finds a format by a Content-Type, which may have parameters.
func FormatByMediaType(contentType string) (Format, bool) {
	mediaType, _, _ := mime.ParseMediaType(contentType) // A bad parameter still leaves the type.
	for _, format := range Formats() {
		if slices.Contains(formats[format].mediaTypes, mediaType) {
			return format, true
		}
	}
	return 0, false
}
