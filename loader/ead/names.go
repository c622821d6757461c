package ead

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
	"github.com/ricograph/ricograph/loader/internal/xmlstream"
)

var agentKinds = map[string]loader.AgentKind{
	"persname": loader.AgentPerson, "famname": loader.AgentFamily,
	"corpname": loader.AgentCorporateBody, "name": loader.AgentUnspecified,
}

var headingKinds = map[string][]loader.HeadingKind{
	"subject": {loader.SubjectHeading}, "occupation": {loader.SubjectHeading}, "title": {loader.SubjectHeading},
	"function": {loader.SubjectHeading, loader.FunctionHeading}, "geogname": {loader.PlaceHeading}, "genreform": {loader.GenreHeading},
}

func (a *findingAid) agent(name *xmlstream.Node) loader.Agent {
	return loader.Agent{Name: a.heading(name, ", "), Kind: agentKinds[name.Name], Authority: authorityOf(name)}
}

func authorityOf(term *xmlstream.Node) loader.Authority {
	id := cmp.Or(term.Attribute("authfilenumber"), term.Attribute("identifier"), term.First("part").Attribute("identifier"))
	if id == "" {
		return loader.Authority{}
	}
	return loader.Authority{ID: id, Scheme: term.Attribute("source")}
}

func rolesOf(name *xmlstream.Node) (roles []string) {
	field.Add(&roles, name.Attribute("role"), name.Attribute("relator"))
	return roles
}

// isPublished reports whether an element says outright that it is for everyone.
func isPublished(element *xmlstream.Node) bool { return element.Has("audience", "external") }

func (a *findingAid) readCreators(current *unit, element *xmlstream.Node) {
	tagged, label := false, cmp.Or(element.Attribute("label"), element.Attribute("localtype"))
	for name := range element.Elements("persname", "famname", "corpname", "name") {
		tagged = true
		current.addOriginator(a.agent(name), rolesOf(name), label, isPublished(name) || isPublished(element))
	}
	if !tagged {
		current.addOriginator(loader.Agent{Name: a.line(element)}, nil, label, isPublished(element))
	}
}

// addOriginator goes by the label too, since ArchivesSpace lists donors and subjects as origination.
func (u *unit) addOriginator(agent loader.Agent, roles []string, label string, published bool) {
	record, meaning := u.fields(), field.RoleOf(label)
	switch {
	case meaning == "subject":
		field.AddName(record, agent)
	case published && (meaning == "donor" || slices.ContainsFunc(roles, field.IsDonor)):
		field.AddPublicContributor(record, agent, append(roles, "donor")...)
	case strings.EqualFold(label, "source"):
		u.donors = append(u.donors, agent.Name)
		field.AddPublicContributor(field.Hidden(record), agent, "source")
	case meaning == "donor":
		u.donors = append(u.donors, agent.Name)
		field.AddOriginator(record, agent, label)
	case agent.Name == "" && agent.Authority.ID != "" && !slices.ContainsFunc(roles, field.IsDonor):
		field.Add(&record.Creators, agent)
	case meaning != "" && (meaning != "creator" || len(roles) > 0):
		field.AddOriginator(record, agent, append(roles, label)...)
	default:
		field.AddOriginator(record, agent, roles...)
	}
}

// history is a bioghist.
type history struct{ heading, text string }

func (a *findingAid) readBiography(current *unit, element *xmlstream.Node) {
	if written := a.paragraphs(element); written != "" {
		field.Add(&current.fields().History, written)
		current.histories = append(current.histories, history{a.line(element.First("head")), written})
	}
}

// settleAgents gives creators their histories, and withholds the donors whom ArchivesSpace lists again as access points.
func (u *unit) settleAgents() {
	record := u.record
	if u.id != "" && len(u.histories) > 0 {
		record.Creators = append(record.Creators, u.creators...)
	} else if u.id == "" && u.isTop() {
		u.creators = slices.Clone(record.Creators)
	}
	for _, history := range u.histories {
		field.AttachHistory(record.Creators, history.heading, history.text)
	}
	for _, donor := range u.donors {
		isDonor := func(agent loader.Agent) bool { return agent.Name == donor }
		if slices.ContainsFunc(record.Creators, isDonor) {
			continue
		}
		for _, agent := range slices.Concat(record.Names, record.Contributors) {
			if isDonor(agent) {
				field.AddName(field.Private(record), agent, agent.Role)
			}
		}
		record.Names, record.Contributors = slices.DeleteFunc(record.Names, isDonor), slices.DeleteFunc(record.Contributors, isDonor)
		record.Notes = slices.DeleteFunc(record.Notes, func(note string) bool { return strings.HasPrefix(note, donor+" (") })
	}
}

func (a *findingAid) readHolder(current *unit, element *xmlstream.Node) {
	element.Prune(func(part *xmlstream.Node) bool {
		return part.Name == "address" || part.Name == "extref" && strings.Contains(part.Text(), "://")
	})
	record := current.fields()
	if record.Holder != "" {
		return
	}
	if name := element.First("corpname", "name", "persname", "famname"); name != nil {
		holder := a.agent(name)
		record.Holder, record.HolderKind, record.HolderAuthority = holder.Name, holder.Kind, holder.Authority
	}
	record.Holder = cmp.Or(record.Holder, a.line(element))
}

func (a *findingAid) readAccessPoints(current *unit, element *xmlstream.Node) {
	record := current.fields()
	for term := range element.Elements() {
		switch term.Name {
		case "head", "note", "ref", "ptrgrp":
		default:
			if !a.addAccessPoint(record, term) {
				a.readAccessPoints(current, term)
			}
		}
	}
}

// addAccessPoint reports whether an element is a name or a term.
func (a *findingAid) addAccessPoint(record *loader.Record, term *xmlstream.Node) bool {
	if _, isName := agentKinds[term.Name]; isName {
		switch agent, roles := a.agent(term), rolesOf(term); {
		case isPublished(term) && slices.ContainsFunc(roles, field.IsDonor):
			field.AddPublicContributor(record, agent, roles...)
		case agent.Name == "" && agent.Authority.ID != "" && roles == nil:
			field.Add(&record.Names, agent)
		default:
			field.AddName(record, agent, roles...)
		}
		return true
	}
	for _, kind := range headingKinds[term.Name] {
		field.AddHeading(record, kind, a.heading(term, field.Subdivision), authorityOf(term))
	}
	return headingKinds[term.Name] != nil
}

// readRelation reads EAD3's link to an agent, a function or other material.
func (a *findingAid) readRelation(current *unit, element *xmlstream.Node) {
	record, name, authority := current.fields(), a.line(element.First("relationentry")), loader.Authority{ID: element.Address()}
	switch {
	case element.Has("relationtype", "cpfrelation"):
		field.AddName(record, loader.Agent{Name: name, Authority: authority}, element.Attribute("arcrole"))
	case element.Has("relationtype", "functionrelation"):
		field.AddHeading(record, loader.FunctionHeading, name, authority)
	case authority.ID != "":
		field.AddLink(&record.Related, authority.ID, name)
	default:
		field.Add(&record.Notes, field.Labelled("Related", name))
	}
}

// heading returns a name or a term, which EAD3 divides into parts.
func (a *findingAid) heading(element *xmlstream.Node, separator string) string {
	var parts []string
	for part := range element.Elements("part") {
		if words := a.line(part); words != "" {
			parts = append(parts, strings.TrimRight(words, ", "))
		}
	}
	if parts != nil {
		return strings.Join(parts, separator)
	}
	return cmp.Or(a.line(element), element.Attribute("normal"))
}
