package mods

import (
	"cmp"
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
	var roles []string
	for role := range name.Elements("role") {
		field.Add(&roles, untagged(role))
		for term := range role.Elements("roleTerm") {
			field.Add(&roles, term.Text())
		}
	}
	field.AddContributor(record, loader.Agent{Name: nameIn(name), Kind: agentKinds[name.Attribute("type")]}, roles...)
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
// Its names, places and genres are also access points of their own.
func addSubject(record *loader.Record, subject *xmlstream.Node) {
	field.Add(&record.Subjects, untagged(subject))
	var heading []string
	topical := false
	for part := range subject.Elements() {
		var words string
		switch part.Name {
		case "topic", "occupation", "temporal":
			words, topical = part.Text(), topical || part.Text() != ""
		case "titleInfo":
			words, topical = titleIn(part), true
		case "name":
			words = nameIn(part)
			field.AddAgent(&record.Names, words, agentKinds[part.Attribute("type")])
		case "geographic":
			words = part.Text()
			field.Add(&record.Places, words)
		case "hierarchicalGeographic":
			for level := range part.Elements() {
				words = field.Join(field.Subdivision, words, level.Text())
			}
			field.Add(&record.Places, words)
		case "genre":
			words = part.Text()
			field.Add(&record.Genres, words)
		}
		heading = append(heading, words)
	}
	if topical {
		field.Add(&record.Subjects, field.Join(field.Subdivision, heading...))
	}
}
