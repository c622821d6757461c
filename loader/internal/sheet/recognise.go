package sheet

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/ricograph/ricograph/loader/internal/text"
	"github.com/ricograph/ricograph/loader/internal/units"
	"github.com/ricograph/ricograph/ontology/words"
)

// meaning is what a column's name says about it. The zero value is an unknown name.
type meaning struct {
	field      Field
	confidence confidence
	// detail is the role of the agents in the column, or the type of its containers.
	detail string
	// unit goes after a bare number in the column.
	unit units.Unit
	// forStaff marks a column such as "Notes (internal)".
	forStaff bool
}

// confidence orders the columns that offer the same field.
type confidence uint8

const (
	weak confidence = iota + 1
	// qualified is a known name with something added, such as "Title (English)".
	qualified
	exact
	mapped
)

// maxNameSize is longer than any column name that means something here.
const maxNameSize = 200

type vocabulary struct {
	names map[string]meaning
	// prefixes are sorted longest first.
	prefixes []string
}

var knownNames = sync.OnceValue(func() vocabulary {
	known := vocabulary{names: map[string]meaning{}}
	for _, row := range words.List("column") {
		field, detail, _ := strings.Cut(row.Meaning, " ")
		for _, name := range row.Spellings {
			entry := meaning{field: Field(field), detail: detail, confidence: exact}
			switch name[len(name)-1] {
			case '?':
				entry.confidence = weak
			case '*':
				known.prefixes = append(known.prefixes, text.Key(name))
			}
			known.names[text.Key(name)] = entry
		}
	}
	slices.SortStableFunc(known.prefixes, func(a, b string) int { return len(b) - len(a) })
	return known
})

// wordMeaning says what a word in a heading tells of its column.
var wordMeaning = words.Lookup("column word")

func hasWord(name string, meanings ...string) bool {
	return slices.ContainsFunc(wordsOf(name), func(word string) bool { return slices.Contains(meanings, wordMeaning(word)) })
}

// wordsOf also parts a name such as "isPrivate" at its capitals.
func wordsOf(name string) []string { return text.Words(hump().ReplaceAllString(name, "$1 $2")) }

func pattern(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}

var (
	hump = pattern(`(\p{Ll})(\p{Lu})`)
	// decoration is a schema's prefix, an ISAD(G) element number, a Solr suffix or a repeat's number.
	decoration = pattern(`(?i)^/?(?:field|dc|dcterms|dct|mods|dublin core|item type metadata)[\s._:/-]+|^n_|^\d(?:\.\d+)+\.?\s*|[_\s](?:m?[st]|ss|[ts]e?sim)$|[\s._#-]*\d+$`)
	// aboutATerm ends the name of a column that qualifies another, such as subject_1_source.
	aboutATerm = pattern(`(?i)[\s._-](?:id|source|authority|type)$`)
)

// cutQualifier parts "Title (English)" at its bracket.
func cutQualifier(name string) (plain, qualifier string) {
	if start := strings.IndexAny(name, "([~（"); start >= 0 {
		return strings.TrimSpace(name[:start]), name[start:]
	}
	return name, ""
}

// recognise says what a column of this name holds.
func recognise(name string) meaning {
	if name == "" || len(name) > maxNameSize {
		return meaning{}
	}
	known := knownNames()
	plain, qualifier := cutQualifier(name)
	if found, ok := known.names[text.Key(name)]; ok {
		if found.field == Extent {
			found.unit = joinedUnit(name)
		}
		return found
	}
	if found := recogniseMeasure(name); found.field != "" {
		return found
	}
	plain = decoration().ReplaceAllString(plain, "")
	found, ok := known.names[text.Key(plain)]
	if !ok {
		_, part := cutPart(plain)
		found = cmp.Or(recogniseMeasure(plain), recognisePrivacy(plain), part)
	}
	if found.field == Date && (hasWord(name, "entry") || hasWord(qualifier, "part", "filler")) {
		return meaning{} // It dates the catalogue's entry, or the scan.
	}
	if found.field.isSize() && found.unit == (units.Unit{}) {
		found.unit = units.Within(qualifier)
	}
	if found.field == "" && !aboutATerm().MatchString(plain) {
		key := text.Key(plain)
		if index := slices.IndexFunc(known.prefixes, func(prefix string) bool { return strings.HasPrefix(key, prefix) }); index >= 0 {
			found = known.names[known.prefixes[index]]
		}
	}
	found.confidence = min(found.confidence, qualified)
	found.forStaff = headsStaffColumn(found.field, name, qualifier)
	return found
}
