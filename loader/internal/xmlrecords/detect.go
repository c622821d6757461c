package xmlrecords

import (
	"bytes"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/text"
	"github.com/ricograph/ricograph/loader/internal/xmlstream"
)

const (
	// headSize is how much of a file is looked at to see whether it is XML.
	headSize = 1024
	// maxStrangers is how many elements of an unknown wrapper may come before its first record.
	maxStrangers = 1000
)

var (
	// wrapperRoots promise records, so a file with one that holds none is refused, not passed over.
	wrapperRoots = []string{"OAI-PMH", "searchRetrieveResponse", "mets", "modsCollection", "DScribeDatabase"}
	// foreignRoots belong to documents that may have Dublin Core or MODS inside and are no catalogue.
	// A Fedora object keeps every old version of its description.
	foreignRoots = []string{
		"html", "svg", "rss", "feed", "package", "xmpmeta", "coreProperties", "document-meta",
		"stylesheet", "transform", "schema", "TEI", "digitalObject",
	}
)

// Detector returns a loader.Format's Detect. A file is of one kind at most,
// so the order in which formats are tried does not matter.
func Detector(kind Kind) func(loader.File, loader.Options) (bool, error) {
	return func(file loader.File, _ loader.Options) (bool, error) {
		best, err := detect(file, kind == DublinCore)
		return best == kind, err
	}
}

func detect(file loader.File, considerRDF bool) (Kind, error) {
	head, err := text.Head(file, loader.Options{}, headSize)
	head = bytes.TrimSpace(head)
	if err != nil || len(head) > 0 && head[0] != '<' {
		return none, err
	}
	reader, err := xmlstream.Skim(file)
	if err != nil {
		return none, err
	}
	defer reader.Close()

	search := search{walker: walker{reader: reader}}
	search.visit, search.enter, search.endPackage = search.consider, search.mayHoldRecords, search.stopIfFound
	search.walk(&container{})
	declared := bytes.HasPrefix(head, []byte("<?xml")) || bytes.HasPrefix(head, []byte("<!DOCTYPE"))
	switch promised := search.promising || search.described+search.deleted > 0; {
	case search.root == "RDF" && considerRDF && isFlatDublinCore(reader):
		return DublinCore, nil
	case search.root == "RDF" || search.best != none:
		return search.best, nil
	case reader.Err() != nil && (declared || promised):
		return none, reader.Err()
	case search.isEmptyPage():
		return EmptyPage, nil
	case promised:
		return none, search.noRecords(file, "EAD, EAC-CPF, MODS, MARCXML, Calm or Dublin Core")
	}
	return none, nil
}

// search walks as far as the first record, or the end of the METS document that holds it.
type search struct {
	walker
	root      string
	best      Kind
	strangers int
	// promising says that the file has a wrapper that is made for records.
	promising bool
}

func (s *search) consider(record found) {
	s.best = max(s.best, record.kind)
	s.stopped = record.section == ""
}

func (s *search) stopIfFound() { s.stopped = s.best != none }

func (s *search) mayHoldRecords(element *container) bool {
	s.root = element.root
	if s.root == "RDF" || slices.Contains(foreignRoots, s.root) {
		return false
	}
	s.strangers++
	s.promising = s.promising || slices.Contains(wrapperRoots, s.root) || strings.HasSuffix(element.namespace, "/MARC21/slim")
	return s.promising || s.strangers <= maxStrangers+s.deleted
}

// isFlatDublinCore reads the rest of rdf:RDF. Anything but descriptions
// made of plain Dublin Core properties needs a reader of RDF.
func isFlatDublinCore(reader *xmlstream.Reader) bool {
	fields := 0
	for description := range reader.Children() {
		if description.Name != "Description" || description.HasAttributesBesides("about", "lang", "base") {
			return false
		}
		for property := range reader.Children() {
			if !IsDublinCore(property) || property.HasAttributesBesides("resource", "lang", "datatype", "type") {
				return false
			}
			for range reader.Children() {
				return false
			}
			fields++
		}
	}
	return fields > 0
}
