package sheet

import (
	_ "embed"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/ricograph/ricograph/loader/internal/text"
	"github.com/ricograph/ricograph/loader/internal/units"
)

// meaning is what a column's name says about it. The zero value is an unknown name.
type meaning struct {
	field      Field
	confidence confidence
	// unit goes after a bare number in the column.
	unit units.Unit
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

//go:embed columns.txt
var columnNames string

type vocabulary struct {
	names map[string]meaning
	// prefixes are sorted longest first.
	prefixes []string
}

var knownNames = sync.OnceValue(func() vocabulary {
	known := vocabulary{names: map[string]meaning{}}
	for line := range strings.Lines(columnNames) {
		field, names, found := strings.Cut(strings.TrimSpace(line), ": ")
		if !found || strings.HasPrefix(line, "#") {
			continue
		}
		for name := range strings.SplitSeq(names, ",") {
			entry := meaning{field: Field(field), confidence: exact}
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

var (
	// decoration is a schema's prefix, an ISAD(G) element number, a Solr suffix or a repeat's number.
	decoration = regexp.MustCompile(`(?i)^/?(?:field|dc|dcterms|dct|mods|dublin core|item type metadata)[\s._:/-]+|^n_|^\d(?:\.\d+)+\.?\s*|[_\s](?:m?[st]|ss|[ts]e?sim)$|[\s._#-]*\d+$`)
	qualifier  = regexp.MustCompile(`\s*[(\[~（].*`)
	// aboutATerm ends the name of a column that qualifies another, such as subject_1_source.
	aboutATerm = regexp.MustCompile(`(?i)[\s._-](?:id|source|authority|type)$`)
	// aboutTheRecord marks a qualifier that makes a column about the catalogue entry or the scan.
	aboutTheRecord = regexp.MustCompile(`(?i)digiti|scan|modif|updat|catalog|access|receiv`)
)

// recognise says what a column of this name holds.
func recognise(name string) meaning {
	if name == "" || len(name) > maxNameSize {
		return meaning{}
	}
	known := knownNames()
	if found, ok := known.names[text.Key(name)]; ok {
		return found
	}
	if found := recogniseMeasure(name); found.field != "" {
		return found
	}
	plain := decoration.ReplaceAllString(qualifier.ReplaceAllString(name, ""), "")
	found, ok := known.names[text.Key(plain)]
	if !ok {
		found = recogniseMeasure(plain)
	}
	if found.field == Date && aboutTheRecord.MatchString(name) {
		return meaning{}
	}
	if found.field.isSize() && found.unit == (units.Unit{}) {
		found.unit = units.Within(qualifier.FindString(name))
	}
	if found.field == "" && !aboutATerm.MatchString(plain) {
		key := text.Key(plain)
		if index := slices.IndexFunc(known.prefixes, func(prefix string) bool { return strings.HasPrefix(key, prefix) }); index >= 0 {
			found = known.names[known.prefixes[index]]
		}
	}
	found.confidence = min(found.confidence, qualified)
	return found
}
