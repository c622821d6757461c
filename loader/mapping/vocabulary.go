package mapping

import (
	"strings"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/syntax"
	"github.com/ricograph/ricograph/internal/rdf/terms"
	"github.com/ricograph/ricograph/ontology"
)

// Vocabulary emits the project's own terms, and every type and unit as a source's graph describes those it uses.
func Vocabulary(vocabulary *ontology.Vocabulary, emit func(rdf.Triple) error) error {
	err := syntax.Parse(strings.NewReader(ontology.Namespace), syntax.Turtle, syntax.Options{},
		func(quad rdf.Quad, _ int) error { return emit(quad.Triple) })
	if err != nil {
		return err
	}
	m := New(Options{Emit: emit})
	for _, extentType := range vocabulary.Types() {
		m.extentType(extentType)
	}
	for _, unit := range vocabulary.Units() {
		m.unit(unit)
	}
	return m.err
}

// extentType gives a type one rdfs:label, so that a query which groups by label has one row for it.
func (m *Mapper) extentType(extentType *ontology.ExtentType) rdf.Term {
	thing := rdf.IRI(extentType.IRI)
	var broader rdf.Term
	if extentType.Broader != nil {
		broader = m.extentType(extentType.Broader)
	}
	if !m.firstMention(thing, terms.ExtentType) {
		return thing
	}
	label := rdf.Text(extentType.Label.Text, extentType.Label.Language)
	m.add(thing, terms.Type, terms.SKOSConcept)
	m.add(thing, terms.Label, label)
	m.add(thing, terms.PrefLabel, label)
	for _, translation := range extentType.Translations {
		m.add(thing, terms.PrefLabel, rdf.Text(translation.Text, translation.Language))
	}
	if !broader.IsZero() {
		m.add(thing, terms.Broader, broader)
	}
	m.mark(thing, terms.Derived, extentType.Derived)
	return thing
}

func (m *Mapper) unit(unit *ontology.Unit) rdf.Term {
	thing := rdf.IRI(unit.IRI)
	if m.firstMention(thing, terms.UnitOfMeasurement) {
		m.add(thing, terms.Label, rdf.Text(unit.Label, "en"))
	}
	return thing
}
