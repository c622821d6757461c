package mapping

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"net/url"
	"strings"
	"unicode"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/ontology/words"
)

// maxSlugLength keeps the readable part of a shared IRI short; a digest keeps it unique.
const maxSlugLength = 48

// GraphIRI names the graph of a source.
func GraphIRI(base, source string) string { return base + "source/" + segment(source) }

// CheckBase reports why base cannot start the IRIs of a store.
func CheckBase(base string) error {
	parsed, err := url.Parse(base)
	if err != nil || !parsed.IsAbs() || rdf.IRI(base).String() != "<"+base+">" {
		return fmt.Errorf("%q is not an absolute IRI", base)
	}
	if !strings.ContainsAny(base[len(base)-1:], "/#:") {
		return fmt.Errorf("%q must end in / or #", base)
	}
	return nil
}

// segment escapes text as one path segment. It leaves no "~", which marks a repeated id.
func segment(text string) string {
	if text == "." || text == ".." {
		return strings.Repeat("%2E", len(text))
	}
	return strings.ReplaceAll(url.PathEscape(text), "~", "%7E")
}

// sharedIRI names a thing by its name alone, so that all sources meet in it.
func (m *Mapper) sharedIRI(kind, name string) rdf.Term { return m.keyedIRI(kind, name, name) }

// keyedIRI is the same for the same key. name only makes it readable, and must follow from the key.
func (m *Mapper) keyedIRI(kind, name, key string) rdf.Term {
	slug := strings.Map(func(r rune) rune {
		if r > unicode.MaxASCII {
			return -1
		}
		return r
	}, strings.Join(words.Fold(name), "-"))
	slug = strings.Trim(slug[:min(len(slug), maxSlugLength)], "-")
	digest := sha256.Sum256([]byte(key))
	return rdf.IRI(m.options.Base + kind + "/" + strings.TrimPrefix(slug+"-"+hex.EncodeToString(digest[:6]), "-"))
}
