package mapping

import (
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/terms"
	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
)

// describe maps the fields that a record, its amendments and its finding aid may all have.
func (m *Mapper) describe(subject rdf.Term, record *loader.Record, placed *node, language string) {
	m.addTexts(subject, terms.Title, language, record.Title)
	m.addIdentifiers(subject, record.Identifiers)
	m.addTexts(subject, terms.ScopeAndContent, language, record.ScopeAndContent...)
	m.addTexts(subject, terms.ConditionsOfAccess, language, record.AccessConditions...)
	m.addTexts(subject, terms.ConditionsOfUse, language, record.UseConditions...)
	m.addTexts(subject, terms.History, language, record.History...)
	m.addTexts(subject, terms.Note, language, record.Notes...)
	m.addTexts(subject, terms.RecordResourceStructure, language, record.Arrangement...)
	m.addTexts(subject, placed.ifSet(terms.Accruals, terms.Note), language, record.Accruals...)
	m.addDates(subject, record, placed, language)
	m.addAgents(subject, record, placed, language)
	m.addAccessPoints(subject, record, placed)
	m.addInstantiations(subject, record, placed, language)
	m.addRelated(subject, terms.IsRecordResourceAssociatedWithRecordResource, record.Related, language)
}

// ifSet chooses between the properties that RiC-O has for a set and for a single record.
func (n *node) ifSet(forSet, forRecord rdf.Term) rdf.Term {
	if n.class == loader.KindSet {
		return forSet
	}
	return forRecord
}

func (m *Mapper) addTexts(subject, predicate rdf.Term, language string, texts ...string) {
	for _, text := range texts {
		if text != "" {
			m.add(subject, predicate, m.text(text, language))
		}
	}
}

func (m *Mapper) addIdentifiers(subject rdf.Term, identifiers []string) {
	m.addKeys(subject, terms.Identifier, identifiers...)
}

func (m *Mapper) addAccessPoints(subject rdf.Term, record *loader.Record, placed *node) {
	m.addHeadings(subject, terms.HasOrHadSubject, record, loader.SubjectHeading)
	m.addHeadings(subject, terms.IsAssociatedWithPlace, record, loader.PlaceHeading)
	m.addHeadings(subject, terms.HasOrHadSubject, record, loader.PlaceHeading)
	m.addHeadings(subject, terms.Documents, record, loader.FunctionHeading)
	m.addHeadings(subject, placed.ifSet(terms.HasOrHadSomeMembersWithDocumentaryFormType, terms.HasDocumentaryFormType), record, loader.GenreHeading)
	for _, name := range record.ContentTypes {
		m.add(subject, placed.ifSet(terms.HasOrHadSomeMembersWithContentType, terms.HasContentOfType),
			m.named("content-type", terms.ContentType, name, loader.Authority{}))
	}
	for _, written := range record.Languages {
		m.add(subject, placed.ifSet(terms.HasOrHadSomeMembersWithLanguage, terms.HasOrHadLanguage), m.materialLanguage(written))
	}
}

// headingKinds gives each kind of heading its place in IRIs, and its class.
var headingKinds = [...]struct {
	path  string
	class rdf.Term
}{
	loader.SubjectHeading:  {"subject", terms.Concept},
	loader.PlaceHeading:    {"place", terms.Place},
	loader.GenreHeading:    {"genre", terms.DocumentaryFormType},
	loader.FunctionHeading: {"activity", terms.Activity},
}

func (m *Mapper) addHeadings(subject, predicate rdf.Term, record *loader.Record, kind loader.HeadingKind) {
	names := *field.Headings(record, kind)
	if len(names) == 0 {
		return
	}
	identified := map[string]bool{}
	for _, heading := range record.Authorities {
		if heading.Kind == kind {
			identified[heading.Name] = true
			m.add(subject, predicate, m.named(headingKinds[kind].path, headingKinds[kind].class, heading.Name, heading.Authority))
		}
	}
	for _, name := range names {
		if !identified[name] {
			m.add(subject, predicate, m.named(headingKinds[kind].path, headingKinds[kind].class, name, loader.Authority{}))
		}
	}
}
