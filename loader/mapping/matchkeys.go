package mapping

import (
	"slices"
	"strings"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/terms"
	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/ontology/words"
)

// addMatchKeys marks a top-level record so that it can be recognised in another file.
func (m *Mapper) addMatchKeys(subject rdf.Term, title, file string, keys []string) {
	for _, key := range keys {
		m.add(subject, terms.MatchKey, rdf.String(key))
		m.summary.Collections = append(m.summary.Collections, Collection{Key: key, Title: title, IRI: iriOf(subject), File: file})
	}
}

func iriOf(term rdf.Term) string {
	if term.Kind != rdf.KindIRI {
		return ""
	}
	return term.Value
}

// matchKeys trusts a title alone only for a set, and only if it has several
// words: many things are called "Photographs". It trusts an identifier only with
// its holder or its title, since every archive has an MS 1.
func matchKeys(record *loader.Record, item bool) []string {
	var keys []string
	if strings.HasPrefix(record.ID, "oai:") {
		keys = append(keys, "OAI identifier: "+record.ID)
	}
	titleWords := withoutTrailingDates(words.Fold(record.Title))
	title := strings.Join(titleWords, " ")
	distinctive := !item && len(titleWords) > 1
	if distinctive {
		keys = append(keys, "title: "+title)
	}
	for _, written := range record.Identifiers {
		identifier := strings.Join(words.Fold(written), " ")
		if identifier == "" {
			continue
		}
		if !distinctive && title != "" {
			keys = append(keys, "title and identifier: "+title+" / "+identifier)
		}
		if !item && record.Holder != "" && strings.Trim(identifier, "0123456789") != "" {
			keys = append(keys, "holder and identifier: "+strings.Join(words.Fold(record.Holder), " ")+" / "+identifier)
		}
	}
	slices.Sort(keys)
	return slices.Compact(keys)
}

// withoutTrailingDates drops the span that some formats append to a title. A
// single year stays, as it often tells two sets apart.
func withoutTrailingDates(words []string) []string {
	end, years := len(words), 0
	for ; end > 0; end-- {
		word := words[end-1]
		if len(word) == 4 && strings.Trim(word, "0123456789") == "" {
			years++
		} else if !slices.Contains([]string{"bulk", "circa", "ca"}, word) {
			break
		}
	}
	if years < 2 {
		return words
	}
	return words[:end]
}
