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
	"github.com/ricograph/ricograph/loader/internal/field"
	"github.com/ricograph/ricograph/ontology"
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

// doubtsOfCustody asks about a collection whose title has a tag such as "[deaccessioned]", or whose note or location opens with such words.
func doubtsOfCustody(record *loader.Record) []loader.Doubt {
	if len(record.Extents) == 0 || slices.ContainsFunc(record.Doubts, func(doubt loader.Doubt) bool { return doubt.Kind == loader.MayHaveLeft && doubt.LeftOut }) {
		return nil
	}
	tags := strings.FieldsFunc(strings.ReplaceAll(record.Title, " - ", ":"), func(r rune) bool { return strings.ContainsRune("[]():*–—", r) })
	if len(tags) == 1 {
		tags = nil
	}
	var places []string
	for _, held := range record.Copies {
		places = append(places, held.Location)
	}
	doubts := slices.Concat(
		field.InNote.Doubt(record, slices.Concat(tags, record.Notes, record.AccessConditions)...),
		field.InPlace.Doubt(record, places...),
		field.InHistory.Doubt(record, record.History...))
	return doubts[:min(len(doubts), 1)]
}

// doubtNestedCodes asks whether D12/1 is part of D12, where the source gives each a length and links neither.
func (m *Mapper) doubtNestedCodes() {
	for top := range m.tops.All() {
		if top.code != "" && top.placed.metres > 0 {
			m.keyUses.Set(keyEnd+top.code.String(), 1)
		}
	}
	for top := range m.tops.All() {
		code := top.code.String()
		for end := strings.LastIndexByte(code, '/'); end > 0 && top.placed.metres > 0; end = strings.LastIndexByte(code[:end], '/') {
			if m.keyUses.Get(keyEnd+code[:end]) > 0 {
				m.addDoubt(top.subject.Term(), loader.Doubt{
					Kind: loader.SeenTwice, Statement: code, LeftOut: true,
					Question: "Is " + code + " part of " + code[:end] + ", whose figure would then cover it? Both were counted.",
				}, nil, top.placed)
				break
			}
		}
	}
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
