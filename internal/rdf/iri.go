package rdf

import (
	"fmt"
	"strings"
)

// IsAbsoluteIRI reports whether iri starts with a scheme.
func IsAbsoluteIRI(iri string) bool { return schemeLength(iri) > 0 }

// IsIRICharacter reports whether Turtle and SPARQL allow c between angle brackets.
func IsIRICharacter(c rune) bool {
	switch c {
	case '<', '>', '"', '{', '}', '|', '^', '`', '\\':
		return false
	}
	return c > ' '
}

// ResolveIRI resolves a reference against a base by RFC 3986. It changes
// neither case nor escapes, and returns an absolute reference as it is, since
// RDF compares IRIs as strings.
func ResolveIRI(base, reference string) (string, error) {
	switch {
	case IsAbsoluteIRI(reference):
		return reference, nil
	case base == "":
		return "", fmt.Errorf("relative IRI <%s> has no base IRI to resolve against", reference)
	case !IsAbsoluteIRI(base):
		return "", fmt.Errorf("base IRI <%s> is not absolute", base)
	}
	scheme := base[:schemeLength(base)]
	from, to := splitReference(base[len(scheme):]), splitReference(reference)
	switch {
	case to.authority != "":
		from.authority, from.path, from.query = to.authority, removeDotSegments(to.path), to.query
	case strings.HasPrefix(to.path, "/"):
		from.path, from.query = removeDotSegments(to.path), to.query
	case to.path != "":
		from.path, from.query = removeDotSegments(from.folder()+to.path), to.query
	case to.query != "":
		from.query = to.query
	}
	return scheme + from.authority + from.path + from.query + to.fragment, nil
}

// schemeLength counts the scheme and its colon; it is 0 when there is none.
func schemeLength(iri string) int {
	for i := range len(iri) {
		switch c := iri[i]; {
		case c >= 'a' && c <= 'z' || c >= 'A' && c <= 'Z':
		case i > 0 && (c >= '0' && c <= '9' || c == '+' || c == '-' || c == '.'):
		case i > 0 && c == ':':
			return i + 1
		default:
			return 0
		}
	}
	return 0
}

// referenceParts keeps each part's delimiter, so an empty part differs from an absent one.
type referenceParts struct {
	authority, path, query, fragment string
}

func splitReference(text string) referenceParts {
	var parts referenceParts
	if i := strings.IndexByte(text, '#'); i >= 0 {
		text, parts.fragment = text[:i], text[i:]
	}
	if i := strings.IndexByte(text, '?'); i >= 0 {
		text, parts.query = text[:i], text[i:]
	}
	if host, found := strings.CutPrefix(text, "//"); found {
		host, _, _ = strings.Cut(host, "/")
		parts.authority = text[:len("//")+len(host)]
	}
	parts.path = text[len(parts.authority):]
	return parts
}

func (p referenceParts) folder() string {
	if p.authority != "" && p.path == "" {
		return "/"
	}
	return p.path[:strings.LastIndexByte(p.path, '/')+1]
}

func removeDotSegments(path string) string {
	if !strings.HasPrefix(path, ".") && !strings.Contains(path, "/.") {
		return path
	}
	root := ""
	if rest, found := strings.CutPrefix(path, "/"); found {
		root, path = "/", rest
	}
	segments := strings.Split(path, "/")
	kept := make([]string, 0, len(segments))
	for i, segment := range segments {
		if segment != "." && segment != ".." {
			kept = append(kept, segment)
			continue
		}
		if segment == ".." && len(kept) > 0 {
			kept = kept[:len(kept)-1]
		}
		if i == len(segments)-1 {
			kept = append(kept, "")
		}
	}
	return root + strings.Join(kept, "/")
}

// CheckIRI reports why a string cannot be an IRI in RDF: it is relative, or has a character that no syntax can write.
func CheckIRI(iri string) error {
	for i := range len(iri) {
		if c := iri[i]; !iriBytes[c] {
			return fmt.Errorf("IRI %.200q holds the character %q, which must be percent-encoded", iri, c)
		}
	}
	if !IsAbsoluteIRI(iri) {
		return fmt.Errorf("IRI <%.200s> is not absolute", iri)
	}
	return nil
}
