package mapping

import (
	"fmt"
	"net/url"
	"strings"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/terms"
	"github.com/ricograph/ricograph/loader"
)

// addRelated links to an address itself where it is an IRI, and otherwise to a node that holds it.
func (m *Mapper) addRelated(subject, predicate rdf.Term, links []loader.Link, language string) {
	for _, link := range links {
		if link == (loader.Link{}) {
			continue
		}
		thing, isIRI := addressIRI(link.Address)
		if !isIRI {
			thing = m.keyedIRI("related", link.Address, m.sourcePath+link.Address+" "+link.Title)
		}
		if thing.Value != link.Address {
			m.addIdentifiers(thing, []string{link.Address})
		}
		m.add(subject, predicate, thing)
		m.once(thing, terms.Type, terms.RelatedResource)
		if link.Title != link.Address {
			m.addTexts(thing, terms.LinkText, language, link.Title)
		}
	}
}

// addressIRI escapes what a browser would, so that strict parsers read the result.
// It is false for a relative address, a drive's path, and words with a colon.
func addressIRI(address string) (rdf.Term, bool) {
	scheme, rest, _ := strings.Cut(address, ":")
	if !rdf.IsAbsoluteIRI(address) || len(scheme) < 2 || strings.Trim(rest, "/") == "" || rest[0] == ' ' {
		return rdf.Term{}, false
	}
	var mended strings.Builder
	inFragment := false
	for i, c := range address {
		if isUnfitForIRI(c) || c == '#' && inFragment || c == '%' && !startsWithHexPair(address[i+1:]) {
			for _, b := range []byte(string(c)) {
				fmt.Fprintf(&mended, "%%%02X", b)
			}
		} else {
			mended.WriteRune(c)
		}
		inFragment = inFragment || c == '#'
	}
	parsed, err := url.Parse(mended.String())
	return rdf.IRI(mended.String()), err == nil && strings.Count(parsed.User.String(), "%40") == 0
}

// isUnfitForIRI follows RFC 3987, which also keeps out controls, private use and specials.
func isUnfitForIRI(c rune) bool {
	return !rdf.IsIRICharacter(c) || c == '[' || c == ']' || c >= 0x7F && c <= 0xA0 || c >= 0xE000 && c <= 0xF8FF || c >= 0xFFF0 && c <= 0xFFFF
}

func startsWithHexPair(text string) bool {
	return len(text) >= 2 && strings.Trim(text[:2], "0123456789abcdefABCDEF") == ""
}
