package mapping

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/terms"
	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/ontology/words"
)

var relationMeaning = words.Lookup("relation")

// relationProperties are keyed by the meanings of the list "relation". Some hold only between persons.
var relationProperties = map[string]struct {
	property rdf.Term
	personal bool
}{
	"superior":    {property: terms.IsOrWasSubordinateTo},
	"subordinate": {property: terms.HasOrHadSubordinate},
	"predecessor": {property: terms.IsSuccessorOf},
	"successor":   {property: terms.HasSuccessor},
	"spouse":      {terms.HasOrHadSpouse, true},
	"sibling":     {terms.HasSibling, true},
	"child of":    {terms.IsChildOf, true},
	"parent of":   {terms.HasChild, true},
}

// authorityRecord maps an agent. Descriptions in other sources may name it by any of its ids
// or by its name alone, so each of those IRIs is the same as the agent and repeats its facts.
func (m *Mapper) authorityRecord(record *loader.Record, internal bool) {
	described, language := record.Agent, m.languageOf(record)
	agent, aliases := m.authorityIRIs(record)
	m.addName(agent, terms.Agent, described.Name)
	m.addAgentClass(agent, described.Kind)
	m.mark(agent, terms.Internal, internal)
	for _, name := range described.OtherNames {
		m.addTexts(agent, terms.AltLabel, "", name)
	}
	for _, authority := range append([]loader.Authority{described.Authority}, described.OtherIDs...) {
		m.addIdentity(agent, identify(authority))
	}
	m.addAgentLinks(agent, record, language)
	for _, thing := range append(aliases, agent) {
		if thing != agent {
			m.add(thing, terms.SameAs, agent)
		}
		m.addIdentifiers(thing, record.Identifiers)
		m.addTexts(thing, terms.History, language, described.History)
		m.addTexts(thing, terms.History, language, record.History...)
		m.addTexts(thing, terms.Note, language, record.Notes...)
		m.addDates(thing, record, &node{}, language)
	}
}

// authorityIRIs prefers a universal id, then a name that no other authority record here has, then a local id.
func (m *Mapper) authorityIRIs(record *loader.Record) (agent rdf.Term, aliases []rdf.Term) {
	described := record.Agent
	var universal, byName, local []rdf.Term
	for _, authority := range append([]loader.Authority{described.Authority}, described.OtherIDs...) {
		switch id := identify(authority); {
		case id.universal:
			universal = append(universal, m.identifiedIRI("agent", described.Name, authority, id))
		case id.key != "":
			local = append(local, m.identifiedIRI("agent", described.Name, authority, id))
		}
	}
	byID := slices.Concat(universal, local)
	if len(byID) > 0 {
		if first := m.authorityNames.Get(described.Name); first == "" {
			m.authorityNames.Set(described.Name, m.texts.KeepTerm(byID[0]))
		} else if first.Term() != byID[0] {
			m.hindsight.sharedNames[strings.Clone(described.Name)] = true
		}
	}
	if len(byID) == 0 || described.Name != "" && !m.hindsight.sharedNames[described.Name] {
		byName = append(byName, m.agentByName(described.Agent))
	}
	all := slices.Concat(universal, byName, local)
	return all[0], all[1:]
}

func (m *Mapper) addAgentLinks(agent rdf.Term, record *loader.Record, language string) {
	for _, other := range record.Agent.Relations {
		m.addRelation(agent, record.Agent.Kind, other, language)
	}
	m.addHeadings(agent, terms.IsAgentAssociatedWithPlace, record, loader.PlaceHeading)
	m.addHeadings(agent, terms.PerformsOrPerformed, record, loader.FunctionHeading)
	m.addHeadings(agent, terms.IsRelatedTo, record, loader.SubjectHeading)
	m.addRelated(agent, terms.IsCreatorOf, record.Agent.Created, language)
	m.addRelated(agent, terms.IsOrWasSubjectOf, record.Agent.SubjectOf, language)
	m.addRelated(agent, terms.IsRelatedTo, slices.Concat(record.Related, record.DigitalObjects), language)
}

func (m *Mapper) addRelation(agent rdf.Term, kind loader.AgentKind, other loader.Agent, language string) {
	meaning, id := relationMeaning(other.Role), identify(other.Authority)
	if meaning == "same" && !id.address.IsZero() {
		m.addIdentity(agent, id)
		return
	}
	if other.Name == "" && id.key == "" {
		return
	}
	relation := relationProperties[meaning]
	mayBePerson := func(kind loader.AgentKind) bool { return kind == loader.AgentPerson || kind == loader.AgentUnspecified }
	switch {
	case meaning == "family" && kind == loader.AgentPerson && other.Kind == loader.AgentPerson:
		relation.property = terms.HasFamilyAssociationWith
	case relation.personal && mayBePerson(kind) && mayBePerson(other.Kind):
		other.Kind = loader.AgentPerson
		m.addAgentClass(agent, loader.AgentPerson)
	case relation.personal:
		relation.property = rdf.Term{}
	}
	m.add(agent, cmp.Or(relation.property, terms.IsAgentAssociatedWithAgent), m.agent(other, language))
}
