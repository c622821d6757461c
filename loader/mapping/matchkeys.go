package mapping

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/terms"
	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/ontology/words"
)

// topRecord is a top-level record that waits for its match keys, which depend on its length and on the rest of its file.
type topRecord struct {
	subject     rdf.Term
	title, file string
	placed      *measures
	// sure keys always hold, and lone ones if no other record of the file has them. Measured ones go on with the length.
	sure, lone, measured []string
}

// noteTop gathers what tells a collection when it is seen twice. A title alone does only for a set, and only if it has
// several words: many things are called "Photographs". An identifier alone never does, since every archive has an MS 1.
func (m *Mapper) noteTop(subject rdf.Term, record *loader.Record, placed *measures) {
	top := topRecord{subject: subject, title: strings.Clone(record.Title), file: record.Position.File, placed: placed}
	if strings.HasPrefix(record.ID, "oai:") {
		top.sure = append(top.sure, "OAI identifier: "+record.ID)
	}
	titleWords := withoutTrailingDates(words.Fold(record.Title))
	title, identified := strings.Join(titleWords, " "), false
	for _, written := range record.Identifiers {
		identifier := folded(written)
		if identified = identified || identifier != ""; identifier != "" && title != "" {
			top.sure = append(top.sure, "title and identifier: "+title+" / "+identifier)
		}
		if placed.single || !isCallNumber(identifier) {
			continue
		}
		top.measured = append(top.measured, "identifier and length: "+plainCallNumber(identifier))
		if record.Holder != "" && record.ID != "" && folded(record.ID) != identifier {
			top.lone = append(top.lone, "holder, id and identifier: "+folded(record.Holder)+" / "+record.ID+" / "+identifier)
		}
		if len(record.Creators) > 0 {
			top.lone = append(top.lone, "identifier and creator: "+identifier+" / "+nameInAnyOrder(record.Creators[0].Name))
		}
	}
	if !placed.single && len(titleWords) > 1 {
		top.lone = append(top.lone, "title: "+title)
		if !identified {
			top.measured = append(top.measured, "title and length: "+folded(record.Title+datesOf(record)))
		}
	}
	m.tops = append(m.tops, top)
}

// finishMatchKeys marks each top-level record so that it can be recognised in another row or file.
func (m *Mapper) finishMatchKeys() {
	type use struct{ file, key string }
	uses := map[use]int{}
	for i := range m.tops {
		top := &m.tops[i]
		top.lone = slices.Compact(slices.Sorted(slices.Values(top.lone)))
		for _, key := range top.lone {
			uses[use{top.file, key}]++
		}
	}
	for _, top := range m.tops {
		keys := append(top.sure, slices.DeleteFunc(top.lone, func(key string) bool { return uses[use{top.file, key}] > 1 })...)
		for i := 0; i < len(top.measured) && top.placed.metres > 0; i++ {
			// Three figures let "10 feet" meet "3.05 m".
			keys = append(keys, top.measured[i]+" / "+strconv.FormatFloat(float64(top.placed.metres), 'g', 3, 32))
		}
		slices.Sort(keys)
		m.addMatchKeys(top.subject, top.title, top.file, slices.Compact(keys))
	}
	m.tops = nil
}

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

func folded(text string) string { return strings.Join(words.Fold(text), " ") }

// isCallNumber is true of "ms 12", and not of "manuscripts" or of a row's number.
func isCallNumber(identifier string) bool {
	return strings.ContainsFunc(identifier, unicode.IsDigit) && (len(identifier) > 4 || strings.ContainsFunc(identifier, unicode.IsLetter))
}

var callNumberPart = regexp.MustCompile(`\pL+|[1-9]\d*`)

// plainCallNumber makes "ms044" the same as "ms 44".
func plainCallNumber(identifier string) string {
	return strings.Join(callNumberPart.FindAllString(identifier, -1), " ")
}

// nameInAnyOrder makes "Quill, Ida, 1880-1950" the same as "Ida Quill".
func nameInAnyOrder(name string) string {
	parts := slices.DeleteFunc(words.Fold(name), func(word string) bool { return strings.ContainsFunc(word, unicode.IsDigit) })
	slices.Sort(parts)
	return strings.Join(parts, " ")
}

func datesOf(record *loader.Record) (all string) {
	for _, date := range record.Dates {
		all += " " + date.Text + " " + date.Begin + " " + date.End
	}
	return all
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
