package words

import (
	"slices"
	"strings"

	"github.com/ricograph/ricograph/internal/budget"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
)

const (
	// maxWords is the most in one search. A set of its phrases fits a uint64.
	maxWords = 64
	// maxSearches is the most in one query.
	maxSearches = 64
)

func tooMany(limit int, what string) error {
	return budget.Exceeded("text:query takes at most %d %s", limit, what)
}

// phrase is words that must follow each other in one literal. Most have one word.
type phrase struct {
	words []string
	// prefix lets the last word go on.
	prefix bool
}

// parsePhrases splits text at spaces outside quotation marks. So O'Brien and MS-12/3 are phrases too.
func parsePhrases(text string) (phrases []phrase, err error) {
	count, quoted := 0, true
	for stretch := range strings.SplitSeq(text, `"`) {
		parts := strings.FieldsSeq(stretch)
		if quoted = !quoted; quoted {
			parts = slices.Values([]string{stretch})
		}
		for part := range parts {
			p := phrase{prefix: strings.HasSuffix(part, "*")}
			for word := range dataset.Words(rdf.String(part)) {
				if count++; count > maxWords {
					return nil, tooMany(maxWords, "words")
				}
				p.words = append(p.words, string(word))
			}
			// Lucene's AND asks for what is so anyway.
			if len(p.words) > 0 && (quoted || part != "AND") {
				phrases = append(phrases, p)
			}
		}
	}
	return phrases, nil
}

// length is about how many bytes of a literal the phrase accounts for, with a space after it.
func (p phrase) length() (length int) {
	for _, word := range p.words {
		length += len(word) + 1
	}
	return length
}

// opensASCIIWord spares most literals the folding of each word: those that have one as it stands, first or after a space.
func opensASCIIWord(text, word string) bool {
	for at := 0; at+len(word) <= len(text); at++ {
		if text[at]|0x20 == word[0] && word[0] >= 'a' && word[0] <= 'z' && (at == 0 || text[at-1] == ' ') && text[at+1:at+len(word)] == word[1:] {
			return true
		}
	}
	return false
}

// isIn reports whether a term has the phrase.
func (p phrase) isIn(term rdf.Term) bool {
	if len(p.words) == 1 && p.prefix && term.Kind == rdf.KindLiteral && term.Datatype == "" && opensASCIIWord(term.Value, p.words[0]) {
		return true
	}
	// Bit i of matched is set if the words just read are the phrase's first i+1.
	last, matched := len(p.words)-1, uint64(0)
	for word := range dataset.Words(term) {
		var equal uint64
		for i, wanted := range p.words {
			if len(word) >= len(wanted) && string(word[:len(wanted)]) == wanted && (len(word) == len(wanted) || p.prefix && i == last) {
				equal |= 1 << i
			}
		}
		if matched = (matched<<1 | 1) & equal; matched>>last != 0 {
			return true
		}
	}
	return false
}
