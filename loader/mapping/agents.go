package mapping

import (
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/terms"
	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
)

var agentClasses = [...]rdf.Term{
	loader.AgentPerson: terms.Person, loader.AgentFamily: terms.Family, loader.AgentCorporateBody: terms.CorporateBody,
}

// roleProperty is how RiC-O says a role, and what its domain and range ask for.
type roleProperty struct {
	property               rdf.Term
	recordOnly, knownAgent bool
}

// roleProperties are keyed by the meanings of the list "role".
var roleProperties = map[string]roleProperty{
	"author":        {property: terms.HasAuthor, recordOnly: true, knownAgent: true},
	"sender":        {property: terms.HasSender},
	"addressee":     {property: terms.HasAddressee},
	"collector":     {property: terms.HasCollector},
	"accumulator":   {property: terms.HasAccumulator},
	"publisher":     {property: terms.HasPublisher},
	"owner":         {property: terms.HasOrHadOwner, knownAgent: true},
	"rights holder": {property: terms.HasOrHadIntellectualPropertyRightsHolder, knownAgent: true},
}

// addAgents takes a translated name for the same agent, not a second one.
func (m *Mapper) addAgents(subject rdf.Term, record *loader.Record, placed *node, language string) {
	if record.Holder != "" && placed.holder == "" {
		holder := m.agent(loader.Agent{Name: record.Holder, Kind: record.HolderKind, Authority: record.HolderAuthority}, language)
		placed.holder = m.texts.Keep(holder.Value)
		m.add(subject, terms.HasOrHadHolder, holder)
	}
	if record.Role != loader.Translation || !placed.credited {
		for _, creator := range record.Creators {
			thing := m.agent(creator, language)
			m.add(subject, terms.HasCreator, thing)
			m.add(subject, propertyFor(creator, placed, terms.HasCreator), thing)
			placed.credited = true
		}
	}
	for _, contributor := range record.Contributors {
		m.add(subject, propertyFor(contributor, placed, terms.IsRelatedTo), m.agent(contributor, language))
	}
	for _, name := range record.Names {
		m.add(subject, terms.HasOrHadSubject, m.agent(name, language))
	}
}

func propertyFor(agent loader.Agent, placed *node, general rdf.Term) rdf.Term {
	role, known := roleProperties[field.RoleOf(agent.Role)]
	if !known || role.recordOnly && placed.class != loader.KindItem || role.knownAgent && agent.Kind == loader.AgentUnspecified {
		return general
	}
	return role.property
}

// agent gives every agent the class Agent, so that queries need no inference.
func (m *Mapper) agent(agent loader.Agent, language string) rdf.Term {
	var thing rdf.Term
	if identify(agent.Authority).key == "" {
		thing = m.agentByName(agent)
		m.addName(thing, terms.Agent, agent.Name)
	} else {
		thing = m.named("agent", terms.Agent, agent.Name, agent.Authority)
	}
	m.addAgentClass(thing, agent.Kind)
	if agent.History != "" {
		m.add(thing, terms.History, m.text(agent.History, language))
	}
	return thing
}

func (m *Mapper) addAgentClass(thing rdf.Term, kind loader.AgentKind) {
	if kind != loader.AgentUnspecified {
		m.once(thing, terms.Type, agentClasses[kind])
	}
}

// agentByName gives a name's IRI to the first sort of agent that bears it in this source. A body named after a person gets another.
func (m *Mapper) agentByName(agent loader.Agent) rdf.Term {
	byName := m.sharedIRI("agent", agent.Name)
	switch first := m.agentKinds.Get(agent.Name); {
	case agent.Kind == loader.AgentUnspecified || agent.Kind == first:
	case first == loader.AgentUnspecified:
		m.agentKinds.Set(agent.Name, agent.Kind)
	default:
		thing := m.keyedIRI("agent", agent.Name, agentClasses[agent.Kind].Value+" "+agent.Name)
		m.redirect(byName, thing, agent.Name)
		return thing
	}
	return byName
}
