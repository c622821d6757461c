package syntax

import (
	"strconv"
	"strings"

	"github.com/ricograph/ricograph/internal/rdf"
)

// PlainQuery returns a query token for token, but with nothing that two parsers could read
// differently: no comment, prefix, relative IRI or escaped name, and space between tokens.
func PlainQuery(text string, options Options) (string, error) {
	if _, err := ParseQuery(text, options); err != nil {
		return "", err
	}
	options.Budget = nil // The second reading keeps only its text, which has a limit.
	plain, err := parse(text, options, MaxQueryBytes, (*parser).plain)
	if err != nil {
		return "", err
	}
	return plain.String(), nil
}

func (p *parser) plain() *strings.Builder {
	var text strings.Builder
	if p.declarations(); p.base != "" {
		text.WriteString("BASE " + rdf.IRI(p.base).String())
	}
	blanks := map[string]int{}
	// Lines are kept, so that a store's error gives the right one.
	for written := 0; p.token.kind != tokenEnd; written = p.previousEnd {
		text.WriteString(strings.Repeat("\n", strings.Count(p.text[written:p.token.start], "\n")) + " ")
		text.WriteString(p.plainToken(blanks))
		if text.Len() > MaxQueryBytes {
			p.overLimit("the query is longer than %d MiB with its IRIs written out", MaxQueryBytes>>20)
		}
	}
	return &text
}

func (p *parser) plainToken(blanks map[string]int) string {
	switch {
	case p.atIRI():
		return p.iri().String()
	case p.token.kind == tokenString:
		literal := p.literal()
		if literal.Datatype == "" && literal.Language == "" && p.text[p.previousEnd-1] != '"' && p.text[p.previousEnd-1] != '\'' {
			// Virtuoso tells a string that is typed from one that is not.
			return literal.String() + "^^" + rdf.IRI(rdf.XSDString).String()
		}
		return literal.String()
	case p.at("TRUE", "FALSE"):
		return strings.ToLower(p.take().value)
	case p.atVariable():
		return "?" + p.take().value
	case p.token.kind == tokenBlank:
		label := p.take().value
		if blanks[label] == 0 {
			blanks[label] = len(blanks) + 1
		}
		return "_:b" + strconv.Itoa(blanks[label])
	}
	return p.take().value
}
