package mapping

import (
	"strconv"

	"github.com/cockroachdb/apd/v3"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/terms"
	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/extent"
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

// addDoubt takes the record's own shelf length if the choice went the other way, or nil.
func (m *Mapper) addDoubt(subject rdf.Term, doubt loader.Doubt, other *apd.Decimal, placed *node) {
	placed.doubts++
	thing := rdf.IRI(m.options.Base + "doubt/" + placed.path + "/" + strconv.Itoa(int(placed.doubts)))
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
