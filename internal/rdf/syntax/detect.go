package syntax

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"strings"

	"github.com/ricograph/ricograph/internal/rdf"
)

// detectionBase lets a document with relative IRIs be recognised.
const detectionBase = "file:///"

// Detect tells a document's format from its first few kilobytes, as they are on disk.
//
// The file's name only settles what the content leaves open. Where it says
// nothing, N-Triples is reported as N-Quads and Turtle as TriG, since the rest
// of the document may name graphs.
func Detect(head []byte, fileName string) (Format, bool) {
	if decoded, err := decode(bytes.NewReader(head), RDFXML); err == nil {
		head, _ = io.ReadAll(decoded) // What was decoded before a fault will do.
	}
	named, isNamed := FormatByFileName(fileName)
	inTurtleFamily := isNamed && named != RDFXML && named != JSONLD
	switch {
	case inTurtleFamily && readsAs(head, named) == cleanly:
		return named, true
	case startsRDFXML(head):
		return RDFXML, true
	case startsJSONLD(head, isNamed && named == JSONLD):
		return JSONLD, true
	case readsAs(head, NQuads) == cleanly:
		return NQuads, true
	}
	reading := readsAs(head, TriG)
	if inTurtleFamily && reading != cleanly {
		// A damaged file is still in its format, whose parser will say what is wrong.
		return named, reading == inPart || startsLikeTurtle(head)
	}
	return TriG, reading != notAtAll
}

type reading uint8

const (
	notAtAll reading = iota
	// inPart is at least one directive or statement, and then a fault.
	inPart
	cleanly
)

func readsAs(head []byte, format Format) reading {
	stated := false
	parser := newTurtleParser(scanner{source: bytes.NewReader(head), mend: func(_, _ string, _ int) {}}, format, Options{Base: detectionBase}, func(quad rdf.Quad, _ int) error {
		// Prose such as "(1)" reads as a list.
		stated = stated || quad.Predicate.Value != rdf.RDFFirst && quad.Predicate.Value != rdf.RDFRest
		return nil
	})
	fault, failed := errors.AsType[*Error](parser.parse())
	// A fault on the last of several lines may only be where the head was cut.
	cutShort := failed && (fault.atEnd || fault.Line > max(1, bytes.Count(head, []byte{'\n'})) && parser.finished > 0)
	switch {
	case (!failed || cutShort) && (stated || parser.finished > 0):
		return cleanly
	case parser.finished > 0:
		return inPart
	}
	return notAtAll
}

func startsLikeTurtle(head []byte) bool {
	first := lexer{scanner: scanner{source: bytes.NewReader(head)}}
	first.advance()
	switch first.kind {
	case tokenEnd:
		return first.err == nil
	case tokenAt, tokenWord:
		return strings.EqualFold(first.text, "prefix") || strings.EqualFold(first.text, "base")
	case tokenIRI:
		return strings.Contains(first.text, "://")
	}
	return first.kind == tokenBlank || first.kind == tokenPrefixedName
}

func startsRDFXML(head []byte) bool {
	root := newXMLReader(scanner{source: bytes.NewReader(head)}).child("an element")
	if root == nil {
		return false
	}
	for _, attribute := range root.attributes {
		if attribute.name.namespace == rdf.RDF {
			return true
		}
	}
	return root.name.namespace == rdf.RDF
}

// startsJSONLD looks at the keys of the first object. "@id" and "@type" alone
// prove nothing: JSON converted from XML has them too.
func startsJSONLD(head []byte, named bool) bool {
	decoder := json.NewDecoder(bytes.NewReader(head))
	token, _ := decoder.Token()
	if named {
		return token == json.Delim('[') || token == json.Delim('{')
	}
	if token == json.Delim('[') {
		token, _ = decoder.Token()
	}
	hasKeyword, hasIRI := false, false
	for token == json.Delim('{') && decoder.More() {
		name, _ := decoder.Token()
		key, _ := name.(string)
		var value json.RawMessage
		err := decoder.Decode(&value)
		hasKeyword = hasKeyword || key == "@id" || key == "@type"
		hasIRI = hasIRI || strings.Contains(key, "://") || key == "@type" && bytes.HasPrefix(value, []byte("[")) && bytes.Contains(value, []byte("://"))
		if key == "@context" || key == "@graph" || hasKeyword && hasIRI {
			return true
		}
		if err != nil {
			break
		}
	}
	return false
}
