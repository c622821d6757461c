package mapping

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/terms"
	"github.com/ricograph/ricograph/internal/spill"
	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/ontology/words"
)

// topRecord is a top-level record that waits for its match keys, which depend on its length and on the rest of its file.
type topRecord struct {
	subject, title, file spill.Text
	placed               *node
	// sure keys always hold, and lone ones if no other record of the file has them. Measured ones go on with the length.
	sure, lone, measured spill.Text
	// callNumber is set where only a neighbour could tell it from that of another archive.
	callNumber spill.Text
	// code is the first call number, as written.
	code spill.Text
}

// keyEnd parts the keys of a list, and a key from its file.
const keyEnd = "\x00"

func keysIn(list spill.Text) []string {
	return strings.FieldsFunc(list.String(), func(r rune) bool { return string(r) == keyEnd })
}

// noteTop gathers what tells a collection when it is seen twice. A title alone does only for a set, and only if it has
// several words: many things are called "Photographs". An identifier alone never does, since every archive has an MS 1.
func (m *Mapper) noteTop(subject rdf.Term, record *loader.Record, placed *node) {
	var sure, lone, measured []string
	var callNumber, code string
	if strings.HasPrefix(record.ID, "oai:") {
		sure = append(sure, "OAI identifier: "+record.ID)
	}
	titleWords := withoutTrailingDates(words.Fold(record.Title))
	title, identified := strings.Join(titleWords, " "), false
	for _, written := range record.Identifiers {
		identifier := folded(written)
		if identified = identified || identifier != ""; identifier != "" && title != "" {
			sure = append(sure, "title and identifier: "+title+" / "+identifier)
		}
		if placed.single || !isCallNumber(identifier) {
			continue
		}
		code = cmp.Or(code, written)
		measured = append(measured, "identifier and length: "+plainCallNumber(identifier))
		if record.Holder != "" && record.ID != "" && folded(record.ID) != identifier {
			lone = append(lone, "holder, id and identifier: "+folded(record.Holder)+" / "+record.ID+" / "+identifier)
		} else {
			callNumber = cmp.Or(callNumber, plainCallNumber(identifier))
		}
		if len(record.Creators) > 0 {
			lone = append(lone, "identifier and creator: "+identifier+" / "+nameInAnyOrder(record.Creators[0].Name))
		}
	}
	if !placed.single && len(titleWords) > 1 {
		lone = append(lone, "title: "+title)
		if !identified {
			measured = append(measured, "title and length: "+folded(record.Title+datesOf(record)))
		}
	}
	lone = slices.Compact(slices.Sorted(slices.Values(lone)))
	for _, key := range lone {
		use := record.Position.File + keyEnd + key
		m.keyUses.Set(use, m.keyUses.Get(use)+1)
	}
	keep := func(texts ...string) spill.Text { return m.texts.Keep(strings.Join(texts, keyEnd)) }
	m.tops.Add(topRecord{m.texts.KeepTerm(subject), keep(record.Title), keep(record.Position.File), placed, keep(sure...), keep(lone...), keep(measured...), keep(callNumber), keep(code)})
}

// finishMatchKeys marks each top-level record so that it can be recognised in another row or file.
func (m *Mapper) finishMatchKeys() {
	m.doubtNestedCodes()
	var before, top *topRecord
	for after := range m.tops.All() {
		if top != nil {
			m.finishTop(top, before, after)
		}
		before, top = top, after
	}
	if top != nil {
		m.finishTop(top, before, nil)
	}
}

func (m *Mapper) finishTop(top, before, after *topRecord) {
	file := top.file.String()
	keys := append(keysIn(top.sure), slices.DeleteFunc(keysIn(top.lone), func(key string) bool { return m.keyUses.Get(file+keyEnd+key) > 1 })...)
	if top.placed.metres > 0 {
		for _, key := range keysIn(top.measured) {
			// Three figures let "10 feet" meet "3.05 m".
			keys = append(keys, key+" / "+strconv.FormatFloat(float64(top.placed.metres), 'g', 3, 32))
		}
		if key := cmp.Or(top.keyBeside(before, "after"), top.keyBeside(after, "before")); key != "" {
			keys = append(keys, key)
		}
	}
	slices.Sort(keys)
	m.addMatchKeys(top.subject.Term(), top.title.String(), file, slices.Compact(keys))
}

// keyBeside knows a collection that was both retitled and remeasured: two archives have an MS 1, but not next to the same title.
func (top *topRecord) keyBeside(neighbour *topRecord, side string) string {
	if top.callNumber == "" || neighbour == nil || neighbour.file != top.file {
		return ""
	}
	title := words.Fold(neighbour.title.String())
	if len(title) < 2 {
		return ""
	}
	return "identifier and place in the list: " + top.callNumber.String() + " / " + side + " " + strings.Join(title, " ")
}

func (m *Mapper) addMatchKeys(subject rdf.Term, title, file string, keys []string) {
	for _, key := range keys {
		m.add(subject, terms.MatchKey, rdf.String(key))
		if found := (Collection{Key: key, Title: title, IRI: iriOf(subject), File: file}); m.options.Collect != nil {
			m.options.Collect(found)
		} else {
			m.summary.Collections = append(m.summary.Collections, found)
		}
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
