package mapping

import (
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/terms"
	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/dates"
)

// describe maps the fields that an original, a supplement and a translation may all have.
func (m *Mapper) describe(subject rdf.Term, record *loader.Record, placed *node) {
	language := m.languageOf(record)
	m.addTexts(subject, terms.Title, language, record.Title)
	for _, identifier := range record.Identifiers {
		if identifier != "" {
			m.add(subject, terms.Identifier, rdf.String(identifier))
		}
	}
	m.addTexts(subject, terms.ScopeAndContent, language, record.ScopeAndContent...)
	m.addTexts(subject, terms.ConditionsOfAccess, language, record.AccessConditions...)
	m.addTexts(subject, terms.ConditionsOfUse, language, record.UseConditions...)
	m.addTexts(subject, terms.History, language, record.History...)
	m.addTexts(subject, terms.Note, language, record.Notes...)
	m.addDates(subject, record, placed, language)
	m.addAgents(subject, record, placed)
	m.addAccessPoints(subject, record, placed, language)
	m.measure(subject, record, placed, language)
}

func (m *Mapper) addTexts(subject, predicate rdf.Term, language string, texts ...string) {
	for _, text := range texts {
		if text != "" {
			m.add(subject, predicate, m.text(text, language))
		}
	}
}

// addDates gives a record one beginning and one end, spanning all its dates.
func (m *Mapper) addDates(subject rdf.Term, record *loader.Record, placed *node, language string) {
	for _, date := range record.Dates {
		m.addTexts(subject, terms.Date, language, date.Text)
	}
	if placed.dated || len(record.Dates) == 0 {
		return
	}
	span, doubts := dates.Span(record.Dates, dates.OrderFor(m.options.Language))
	for _, doubt := range doubts {
		m.options.Warn(record.Position, doubt)
	}
	m.addBound(subject, terms.BeginningDate, span.Begin, placed)
	m.addBound(subject, terms.EndDate, span.End, placed)
}

func (m *Mapper) addBound(subject, predicate rdf.Term, day dates.Day, placed *node) {
	if day.Year == 0 {
		return
	}
	datatype := rdf.XSDDate
	if day.Month == 0 {
		datatype = rdf.XSDGYear
	} else if day.Day == 0 {
		datatype = rdf.XSDGYearMonth
	}
	m.add(subject, predicate, rdf.Typed(day.String(), datatype))
	placed.dated = true
}

// addAgents takes a translated name for the same agent, not a second one.
func (m *Mapper) addAgents(subject rdf.Term, record *loader.Record, placed *node) {
	if record.Holder != "" && placed.holder == "" {
		holder := m.agent(loader.Agent{Name: record.Holder})
		placed.holder = holder.Value
		m.add(subject, terms.HasOrHadHolder, holder)
	}
	if record.Role != loader.Translation || !placed.credited {
		for _, creator := range record.Creators {
			m.add(subject, terms.HasCreator, m.agent(creator))
			placed.credited = true
		}
	}
	for _, name := range record.Names {
		m.add(subject, terms.HasOrHadSubject, m.agent(name))
	}
}

// agent gives every agent the class Agent, so that queries need no inference.
func (m *Mapper) agent(agent loader.Agent) rdf.Term {
	thing := m.sharedIRI("agent", agent.Name)
	if m.firstMention(thing, terms.Agent) {
		m.add(thing, terms.Name, rdf.String(agent.Name))
	}
	switch agent.Kind {
	case loader.AgentPerson:
		m.firstMention(thing, terms.Person)
	case loader.AgentFamily:
		m.firstMention(thing, terms.Family)
	case loader.AgentCorporateBody:
		m.firstMention(thing, terms.CorporateBody)
	case loader.AgentUnspecified:
	}
	return thing
}

func (m *Mapper) addAccessPoints(subject rdf.Term, record *loader.Record, placed *node, language string) {
	hasForm, hasLanguage := terms.HasDocumentaryFormType, terms.HasOrHadLanguage
	if placed.class == loader.KindSet {
		hasForm, hasLanguage = terms.HasOrHadSomeMembersWithDocumentaryFormType, terms.HasOrHadSomeMembersWithLanguage
	}
	addNamed := func(predicate rdf.Term, kind string, class rdf.Term, names []string) {
		for _, name := range names {
			thing := m.sharedIRI(kind, name)
			m.firstMention(thing, class)
			m.add(thing, terms.Name, m.text(name, language))
			m.add(subject, predicate, thing)
		}
	}
	addNamed(terms.HasOrHadSubject, "subject", terms.Concept, record.Subjects)
	addNamed(terms.IsAssociatedWithPlace, "place", terms.Place, record.Places)
	addNamed(hasForm, "genre", terms.DocumentaryFormType, record.Genres)
	for _, written := range record.Languages {
		m.add(subject, hasLanguage, m.materialLanguage(written))
	}
}
