package mods

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
	"github.com/ricograph/ricograph/loader/internal/xmlstream"
)

var agentKinds = map[string]loader.AgentKind{
	"personal": loader.AgentPerson, "family": loader.AgentFamily,
	"corporate": loader.AgentCorporateBody, "conference": loader.AgentCorporateBody,
}

func addName(record *loader.Record, name *xmlstream.Node) {
	agent, roles := agentIn(name), rolesIn(name)
	// A term beside its code may be one that is not known, and must not make a donor a creator.
	if slices.ContainsFunc(roles, field.IsDonor) {
		roles = slices.DeleteFunc(roles, func(role string) bool { return field.RoleOf(role) == "" })
	}
	if agent.Kind == loader.AgentUnspecified {
		field.AddUntyped(record, agent, roles...)
	} else {
		field.AddContributor(record, agent, roles...)
	}
}

func rolesIn(name *xmlstream.Node) (roles []string) {
	for role := range name.Elements("role") {
		field.Add(&roles, untagged(role))
		for term := range role.Elements("roleTerm") {
			field.Add(&roles, cmp.Or(term.Text(), term.Attribute("valueURI")))
			if address := term.Attribute("valueURI"); field.IsDonor(address) {
				roles = append(roles, address)
			}
		}
	}
	return roles
}

func agentIn(name *xmlstream.Node) loader.Agent {
	agent := loader.Agent{Name: nameIn(name), Kind: agentKinds[name.Attribute("type")], Authority: authorityOf(name)}
	if identifier := name.First("nameIdentifier"); agent.Authority.ID == "" && identifier.Text() != "" {
		agent.Authority = loader.Authority{ID: identifier.Text(), Scheme: identifier.Attribute("type")}
	}
	return agent
}

func authorityOf(element *xmlstream.Node) loader.Authority {
	if id := cmp.Or(element.Attribute("valueURI"), element.Address()); id != "" {
		return loader.Authority{ID: id, Scheme: element.Attribute("authority")}
	}
	return loader.Authority{}
}

// nameIn puts the parts of a name in the order of a heading.
func nameIn(name *xmlstream.Node) string {
	separator := ", "
	if name.Has("type", "corporate") {
		separator = ". "
	}
	var whole, family, given, additions string
	for part := range name.Elements("namePart") {
		switch words := strings.TrimRight(part.Text(), ", "); part.Attribute("type") {
		case "family":
			family = field.Join(" ", family, words)
		case "given":
			given = field.Join(" ", given, words)
		case "date", "termsOfAddress":
			additions = field.Join(", ", additions, words)
		default:
			whole = strings.Replace(field.Join(separator, whole, words), ".. ", ". ", 1)
		}
	}
	if whole = cmp.Or(whole, field.Join(", ", family, given)); whole == "" {
		return cmp.Or(name.First("displayForm").Text(), untagged(name))
	}
	return field.Join(", ", whole, additions)
}

// addSubject makes one heading of a subject's topics and their subdivisions.
// Its names, places and genres are also access points of their own. The id of a subject of one part is that part's.
func addSubject(record *loader.Record, subject *xmlstream.Node) {
	whole := authorityOf(subject)
	field.AddHeading(record, loader.SubjectHeading, untagged(subject), whole)
	parts := slices.Collect(subject.Elements("topic", "occupation", "temporal", "titleInfo", "name", "geographic", "hierarchicalGeographic", "genre"))
	var heading []string
	topical := len(parts) > 1 && whole.ID != ""
	for _, part := range parts {
		words, authority := part.Text(), authorityOf(part)
		if len(parts) == 1 {
			authority = cmp.Or(authority, whole)
			whole = authority
		}
		switch part.Name {
		case "titleInfo":
			words, topical = titleIn(part), true
		case "name":
			agent := agentIn(part)
			words, agent.Authority = agent.Name, cmp.Or(authority, agent.Authority)
			if slices.ContainsFunc(rolesIn(part), field.IsDonor) {
				field.AddName(field.Private(record), agent)
				continue
			}
			field.AddName(record, agent)
		case "hierarchicalGeographic":
			words = ""
			for level := range part.Elements() {
				words = field.Join(field.Subdivision, words, level.Text())
			}
			fallthrough
		case "geographic":
			field.AddHeading(record, loader.PlaceHeading, words, authority)
		case "genre":
			field.AddHeading(record, loader.GenreHeading, words, authority)
		default:
			if topical = topical || words != ""; authority.ID != "" {
				field.AddHeading(record, loader.SubjectHeading, words, authority)
			}
		}
		heading = append(heading, words)
	}
	if topical {
		field.AddHeading(record, loader.SubjectHeading, field.Join(field.Subdivision, heading...), whole)
	}
	for coordinates := range subject.First("cartographics").Elements() {
		field.Add(&record.Notes, field.Labelled("Cartographic "+coordinates.Name, coordinates.Text()))
	}
}
