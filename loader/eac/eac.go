// Package eac reads authority records in EAC-CPF 2010 and 2.0.
package eac

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
	"github.com/ricograph/ricograph/loader/internal/links"
	"github.com/ricograph/ricograph/loader/internal/text"
	"github.com/ricograph/ricograph/loader/internal/xmlrecords"
	"github.com/ricograph/ricograph/loader/internal/xmlstream"
)

// Format gives an agent for each record. Exports have a file for each, so a folder of them is one source.
var Format = loader.Format{
	Name:   "eac-cpf",
	Detect: xmlrecords.Detector(xmlrecords.EAC),
	Read:   xmlrecords.Reader(xmlrecords.EAC, func(loader.File, loader.Options, loader.Sink) xmlrecords.Converter { return converter{} }),
	Series: func(loader.File) string { return "authorities" },
}

type converter struct{}

func (converter) Finish() error { return nil }

func (converter) Convert(root *xmlstream.Node, wrapping xmlrecords.Wrapping) (links.Record, error) {
	record := &loader.Record{Role: loader.Context, Agent: &loader.AuthorityRecord{}}
	markAudience(record, root)
	readControl(record, root.First("control"))
	for description := range cmp.Or(root.First("multipleIdentities"), root).Elements("cpfDescription") {
		readIdentity(record, description.First("identity"))
		readDescription(record, description.First("description"))
		readRelations(record, description.First("relations"))
	}
	if record.Agent.Name == "" && !record.Internal {
		return links.Record{}, wrapping.Position.Errorf("the authority record has no name in <nameEntry>")
	}
	return links.Record{Record: record}, nil
}

// markAudience settles whether the record is public and, unless it is internal, takes out every part that is not.
// An agent with no public name is not public.
func markAudience(record *loader.Record, root *xmlstream.Node) {
	control := root.First("control")
	description := cmp.Or(root.First("multipleIdentities"), root).First("cpfDescription")
	audience := xmlrecords.AudienceOf(root).And(xmlrecords.AudienceOf(description)).And(xmlrecords.AudienceOf(description.First("identity")))
	xmlrecords.AudienceByStatus(valueOf(control, "publicationStatus")).Mark(record)
	status := text.Key(valueOf(control, "maintenanceStatus"))
	names := nameEntries(description.First("identity"))
	isPublic := func(name nameEntry) bool { return name.audience == xmlrecords.Public }
	if strings.HasPrefix(status, "deleted") || status == "cancelled" || len(names) > 0 && !slices.ContainsFunc(names, isPublic) {
		audience = xmlrecords.Internal
	}
	if audience.Mark(record); audience == xmlrecords.Public {
		root.Prune(isForStaff)
	}
}

func isForStaff(part *xmlstream.Node) bool {
	// An internal number is no secret.
	return xmlrecords.IsWithheld(part) || !strings.HasSuffix(part.Name, "Id") && field.OnlyForStaff(part.Attribute("localType"))
}

// valueOf reads what one version has as an element's text, and the other as an attribute.
func valueOf(parent *xmlstream.Node, name string) string {
	return cmp.Or(parent.Attribute(name), parent.First(name).Attribute("value"), parent.First(name).Text())
}

func readControl(record *loader.Record, control *xmlstream.Node) {
	record.ID = control.First("recordId").Text()
	record.Agent.Authority.ID = record.ID
	language := control.First("languageDeclaration")
	record.Language = cmp.Or(language.Attribute("languageCode"), language.First("language").Attribute("languageCode"))
	for other := range control.Elements("otherRecordId") {
		addID(record, other)
	}
	for source := range control.First("sources").Elements("source") {
		entry := source.First("sourceEntry", "reference")
		if address := cmp.Or(source.Address(), entry.Address()); address != "" {
			field.AddLink(&record.Related, address, entry.Text())
		} else {
			field.Add(&record.Notes, field.Labelled("Source", entry.Text()))
		}
	}
}

func addID(record *loader.Record, element *xmlstream.Node) {
	if id := cmp.Or(element.Attribute("valueURI"), element.Text()); id != "" {
		scheme := cmp.Or(element.Attribute("vocabularySource"), element.Attribute("localType"))
		// The id of a database row or a register of companies may be any other agent's elsewhere.
		if id = strings.TrimPrefix(id, "ISNI "); strings.Contains(id, "://") || scheme != "" {
			field.Add(&record.Agent.OtherIDs, loader.Authority{ID: id, Scheme: scheme})
		} else {
			field.Add(&record.Identifiers, id)
		}
	}
}

var agentKinds = map[string]loader.AgentKind{"person": loader.AgentPerson, "family": loader.AgentFamily, "corporatebody": loader.AgentCorporateBody}

func readIdentity(record *loader.Record, identity *xmlstream.Node) {
	agent := record.Agent
	agent.Kind = cmp.Or(agent.Kind, agentKinds[text.Key(valueOf(identity, "entityType"))])
	for id := range identity.Elements("entityId", "identityId") {
		addID(record, id)
	}
	names := nameEntries(identity)
	slices.SortStableFunc(names, func(first, second nameEntry) int { return second.merit - first.merit })
	for _, name := range names {
		if agent.Name = cmp.Or(agent.Name, name.text); name.text != agent.Name {
			field.Add(&agent.OtherNames, name.text)
		}
	}
	field.Add(&record.Notes, prose(identity.First("descriptiveNote")))
}

type nameEntry struct {
	text     string
	audience xmlrecords.Audience
	// merit is highest for the form that is both authorised and preferred.
	merit int
}

func nameEntries(group *xmlstream.Node) (names []nameEntry) {
	for element := range group.Elements("nameEntry", "nameEntryParallel", "nameEntrySet") {
		found := nameEntries(element)
		if name := nameIn(element); element.Name == "nameEntry" && name != "" {
			found = []nameEntry{{text: name}}
		}
		for _, name := range found {
			name.merit, name.audience = name.merit+meritOf(element), name.audience.And(xmlrecords.AudienceOf(element))
			names = append(names, name)
		}
	}
	return names
}

func meritOf(name *xmlstream.Node) (merit int) {
	if name.First("authorizedForm") != nil || name.Has("status", "authorized") || name.Has("localType", "autorisée") {
		merit += 2
	} else if name.First("alternativeForm") != nil || name.Has("status", "alternative") {
		merit--
	}
	if name.First("preferredForm") != nil || name.Has("preferredForm", "true") || name.Has("preferredForm", "1") {
		merit++
	}
	return merit
}

// nameIn joins a name's parts as EAD3's are, so that the two match.
func nameIn(entry *xmlstream.Node) (name string) {
	for part := range entry.Elements("part") {
		name = field.Join(", ", name, strings.TrimRight(part.Text(), ", "))
	}
	if entry.First() == nil {
		return entry.Text()
	}
	return name
}
