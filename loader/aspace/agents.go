package aspace

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
	"github.com/ricograph/ricograph/loader/internal/jsonstream"
	"github.com/ricograph/ricograph/loader/internal/text"
)

type name struct {
	SortName    value `json:"sort_name"`
	AuthorityID value `json:"authority_id"`
	Source      value `json:"source"`
}

// existence is a date as agents have had them since version 3.0, or as before.
type existence struct {
	date
	Single struct {
		Text value `json:"date_expression"`
		Day  value `json:"date_standardized"`
	} `json:"structured_date_single"`
	Range struct {
		BeginText value `json:"begin_date_expression"`
		Begin     value `json:"begin_date_standardized"`
		EndText   value `json:"end_date_expression"`
		End       value `json:"end_date_standardized"`
	} `json:"structured_date_range"`
}

var agentKinds = map[string]loader.AgentKind{
	"people": loader.AgentPerson, "families": loader.AgentFamily, "corporate_entities": loader.AgentCorporateBody,
}

// role is "donor" for any source that is not said to be something else, such as a former owner.
func (l link) role() string {
	relator := field.RoleOf(string(l.Relator))
	if relator == "donor" || l.Role == "source" && relator == "" {
		return "donor"
	}
	return l.Role
}

func (l *linked) agent(uri string) loader.Agent {
	collection, _, _ := strings.Cut(strings.TrimPrefix(uri, "/agents/"), "/")
	agent := loader.Agent{Name: line(cmp.Or(l.Title, l.DisplayName.SortName)), Kind: agentKinds[collection]}
	if ids := l.authorities(); len(ids) > 0 {
		agent.Authority = ids[0]
	}
	var told loader.Record
	addNotes(l.Notes, &told, false)
	agent.History = strings.Join(told.History, "\n")
	return agent
}

func (l *linked) authorities() (ids []loader.Authority) {
	for _, one := range append([]name{l.DisplayName}, l.Names...) {
		field.Add(&ids, authorityOf(one.AuthorityID, one.Source))
	}
	for _, one := range l.Identifiers {
		field.Add(&ids, authorityOf(one.ID, one.Source))
	}
	return ids
}

// addAgents never names a donor, nor any source of an accession.
func (s *survey) addAgents(m *model, record *loader.Record) {
	for _, to := range m.Agents {
		found := s.follow(to, "linked_agents", record)
		if found == nil {
			continue
		}
		if to.Role == "" || to.role() == "donor" || to.Role == "source" && m.Type == accession {
			field.Add(&record.Unkept, "linked_agents ("+cmp.Or(to.role(), "no role")+")")
			continue
		}
		target := record
		switch withheld := found.withhold() || s.unpublished[to.Ref]; {
		case withheld && to.Resolved != nil && to.Role != "source":
			target = field.Private(record)
		case withheld:
			target = field.Hidden(record)
		}
		var roles []string
		if field.RoleOf(string(to.Relator)) != "" {
			roles = []string{string(to.Relator)}
		}
		agent := found.agent(to.Ref)
		if agent.Name == "" {
			continue
		}
		switch to.Role {
		case "subject":
			field.Add(&target.Names, agent)
		case "creator":
			makers := len(target.Creators)
			if field.AddContributor(target, agent, roles...); len(target.Creators) == makers {
				field.Add(&target.Creators, agent)
			}
		default:
			field.AddContributor(target, agent, roles...)
		}
	}
}

// isListed leaves out staff, donors, and unpublished agents that nothing shows to be more than that.
func (s *survey) isListed(agent *linked) bool {
	roles := s.roles[string(agent.URI)]
	if len(roles) == 0 {
		roles = jsonstream.Cleaned(text.Tidy, agent.Roles)
	}
	describes := slices.Contains(roles, "creator") || slices.Contains(roles, "subject")
	return strings.HasPrefix(agent.Type, "agent_") && (describes || len(roles) == 0 && agent.User == "" && !agent.withhold())
}

// authorityRecord is nil for all but an agent that may be listed. Its contact details are never read.
func (s *survey) authorityRecord(agent *linked) *loader.Record {
	uri := string(agent.URI)
	if !s.isListed(agent) {
		return nil
	}
	described := &loader.AuthorityRecord{Agent: agent.agent(uri), OtherIDs: agent.authorities()}
	if described.Name == "" && len(agent.Names) > 0 {
		described.Name = line(agent.Names[0].SortName)
	}
	if described.History = ""; described.Name == "" {
		return nil
	}
	record := &loader.Record{
		ID: cmp.Or(idOf(uri), described.Name), Role: loader.Context, Agent: described,
		Internal: agent.withhold() || s.unpublished[uri], Unkept: agent.unread,
	}
	addNotes(agent.Notes, record, false)
	for _, other := range agent.Names {
		if otherName := line(other.SortName); otherName != described.Name {
			field.Add(&described.OtherNames, otherName)
		}
	}
	for _, one := range agent.Existence {
		field.Add(&record.Dates, loader.Date{
			Text:  line(cmp.Or(one.Expression, one.Single.Text, value(field.Join("-", string(one.Range.BeginText), string(one.Range.EndText))))),
			Begin: string(cmp.Or(one.Begin, one.Single.Day, one.Range.Begin)), End: string(cmp.Or(one.End, one.Range.End)),
		})
	}
	for _, to := range agent.RelatedAgents {
		if other := s.resolve(to); other != nil && !other.withhold() && !s.unpublished[to.Ref] && s.isListed(other) {
			related := other.agent(to.Ref)
			related.Role = code(to.Relator)
			described.Relations = append(described.Relations, related)
		}
	}
	return record
}
