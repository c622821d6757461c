package mapping

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/cockroachdb/apd/v3"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/terms"
	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/extent"
	"github.com/ricograph/ricograph/ontology"
	"github.com/ricograph/ricograph/ontology/words"
)

// addParsersDoubts maps the choices made within a record's statements.
func (m *Mapper) addParsersDoubts(subject rdf.Term, statements []statement, readings []extent.Reading, placed *node) {
	for i, reading := range readings {
		for _, doubt := range reading.Doubts {
			m.addDoubt(subject, loader.Doubt{Kind: doubt.Kind, Statement: statements[i].Text, Question: doubt.Question}, doubt.OtherMetres, placed)
		}
	}
}

// dropAskedAlready keeps a reader's question about a size, which knows the format, in place of the parser's.
func dropAskedAlready(readings []extent.Reading, asked []loader.Doubt) {
	if slices.ContainsFunc(asked, func(doubt loader.Doubt) bool { return doubt.Kind == loader.LengthOrDimension }) {
		for i := range readings {
			readings[i].Doubts = slices.DeleteFunc(readings[i].Doubts, func(doubt extent.Doubt) bool { return doubt.Kind == loader.LengthOrDimension })
		}
	}
}

// addReadersDoubts maps the choices that a reader made between rows and fields.
func (m *Mapper) addReadersDoubts(subject rdf.Term, doubts []loader.Doubt, placed *node, language string) {
	for _, doubt := range doubts {
		var other *apd.Decimal
		if !doubt.LeftOut {
			other = extent.Metres(m.options.Parser.Read(doubt.Instead, placed.context(language)))
			if other == nil && !placed.families.has(ontology.ShelfLength) {
				continue // Neither way is there a length.
			}
		}
		m.addDoubt(subject, doubt, other, placed)
	}
}

var hintMeaning = words.Lookup("extent-hint")

// doubtsOfCustody asks about a collection whose title has a tag such as "[deaccessioned]", or whose note opens with such words.
func doubtsOfCustody(record *loader.Record) []loader.Doubt {
	if len(record.Extents) == 0 {
		return nil
	}
	const longestHint, longestOpening = 4, 60
	parts := strings.FieldsFunc(strings.ReplaceAll(record.Title, " - ", ":"), func(r rune) bool { return strings.ContainsRune("[]():*–—", r) })
	if len(parts) == 1 {
		parts = nil
	}
	for _, part := range append(parts, record.Notes...) {
		opening := strings.Fields(strings.ToValidUTF8(part[:min(len(part), longestOpening)], ""))
		for size := min(len(opening), longestHint); size > 0; size-- {
			said := strings.Join(opening[:size], " ")
			// One word that opens a longer text is often an adjective: "Discarded drafts are in box 2".
			adjective := size == 1 && len(opening) > 1 && !slices.ContainsFunc(opening[1:min(len(opening), 3)], isFigure)
			if meaning := hintMeaning(said); (meaning == "removed" || meaning == "elsewhere") && !adjective {
				return []loader.Doubt{{
					Kind: loader.MayHaveLeft, Statement: record.Extents[0].Text, LeftOut: true,
					Question: "The description says “" + said + "”. Does the archive still hold this material? It was counted.",
				}}
			}
		}
	}
	return nil
}

func isFigure(word string) bool { return strings.ContainsFunc(word, unicode.IsDigit) }

// addDoubt takes the record's own shelf length if the choice went the other way, or nil.
func (m *Mapper) addDoubt(subject rdf.Term, doubt loader.Doubt, other *apd.Decimal, placed *node) {
	placed.doubts++
	thing := rdf.IRI(m.options.Base + "doubt/" + placed.path.String() + "/" + strconv.Itoa(int(placed.doubts)))
	m.add(thing, terms.Type, terms.Doubt)
	m.add(thing, terms.About, subject)
	m.add(thing, terms.DoubtKind, rdf.String(string(doubt.Kind)))
	m.add(thing, terms.Statement, rdf.String(doubt.Statement))
	m.add(thing, terms.Question, rdf.String(doubt.Question))
	m.mark(thing, terms.LeftOut, doubt.LeftOut)
	if other != nil {
		m.add(thing, terms.OtherMetres, decimal(other))
	}
}
