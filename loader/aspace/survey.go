package aspace

import (
	"encoding/json"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
	"github.com/ricograph/ricograph/loader/internal/sheet"
)

// flag is a boolean as JSON or a spreadsheet writes it. It is empty if it is not given.
type flag string

func (f *flag) UnmarshalJSON(content []byte) error {
	if content[0] == '"' || content[0] == 'n' {
		return json.Unmarshal(content, (*string)(f))
	}
	*f = flag(content)
	return nil
}

// isNo reads "publish", and isYes "suppressed". Each takes an unknown word to be against publishing.
func (f flag) isNo() bool  { return f != "" && f != "true" && !sheet.MeansPublic(string(f)) }
func (f flag) isYes() bool { return f != "false" && sheet.SaysYes(string(f)) }

// marks say whether an object may be shown.
type marks struct {
	Type       string `json:"jsonmodel_type"`
	Publish    flag   `json:"publish"`
	Suppressed flag   `json:"suppressed"`
}

func (m marks) deny() bool { return m.Publish.isNo() || m.Suppressed.isYes() }

// withhold also follows ArchivesSpace's default, by which an object that it wrote without "publish" is unpublished.
func (m marks) withhold() bool { return m.deny() || m.Type != "" && m.Publish == "" }

// survey is what the first reading learns of all the files. Its keys are URIs.
type survey struct {
	options  loader.Options
	holdings int
	// present holds each record, by its URI and by its path of titles.
	present     map[string]bool
	unpublished map[string]bool
	// statesPublish says that some record has the field.
	statesPublish bool
	// linked holds the agents, containers and the like that were saved on their own.
	linked map[string]*linked
	// roles are those in which records name each agent.
	roles map[string][]string
	// accessions are those that name each resource.
	accessions map[string][]string
}

func newSurvey(options loader.Options) *survey {
	return &survey{
		options: options, present: map[string]bool{}, unpublished: map[string]bool{},
		linked: map[string]*linked{}, roles: map[string][]string{}, accessions: map[string][]string{},
	}
}

func (s *survey) add(one saved) {
	if other := one.other; other != nil {
		s.linked[string(other.URI)] = other
		s.noteIf(other.deny(), string(other.URI))
		return
	}
	m, uri := one.holding, string(one.holding.URI)
	s.holdings++
	for _, name := range []string{uri, m.path} {
		if name != "" {
			s.present[name] = true
		}
	}
	s.statesPublish = s.statesPublish || m.Publish != ""
	s.noteIf(m.deny(), uri)
	for _, above := range m.above() {
		s.noteIf(above.Resolved.deny(), above.Ref)
	}
	for _, agent := range m.Agents {
		s.noteIf(agent.Resolved != nil && agent.Resolved.deny(), agent.Ref)
		roles := s.roles[agent.Ref]
		field.Add(&roles, agent.role())
		s.roles[agent.Ref] = roles
	}
	for _, one := range m.Instances {
		s.noteIf(one.DigitalObject.Resolved != nil && one.DigitalObject.Resolved.deny(), one.DigitalObject.Ref)
	}
	for _, related := range m.RelatedResources {
		if uri != "" && related.Ref != "" {
			s.accessions[related.Ref] = append(s.accessions[related.Ref], uri)
		}
	}
}

func (s *survey) noteIf(denied bool, uri string) {
	if denied && uri != "" {
		s.unpublished[uri] = true
	}
}

func (s *survey) hasAgents() bool {
	for uri, one := range s.linked {
		if strings.HasPrefix(uri, "/agents/") && s.authorityRecord(one) != nil {
			return true
		}
	}
	return false
}

// above lists all whose being unpublished hides the record.
func (m *model) above() []reference {
	return slices.Concat(m.Ancestors, []reference{m.Parent, m.Resource, m.Repository})
}

// mark takes a no from the record, another copy of it, an ancestor or its repository.
func (s *survey) mark(m *model, record *loader.Record) {
	if m.Publish != "true" && m.Publish != "false" && s.statesPublish {
		record.Statuses = []string{string(m.Publish)}
	}
	record.Internal = m.Publish == "false" || m.Suppressed.isYes() || m.UnpublishedAncestor.isYes() || !m.deny() && s.unpublished[string(m.URI)] ||
		s.isInUnpublishedRepository(string(m.URI)) ||
		slices.ContainsFunc(m.above(), func(above reference) bool { return above.Resolved.deny() || s.unpublished[above.Ref] })
}

// isInUnpublishedRepository goes by a URI such as /repositories/3/resources/9.
func (s *survey) isInUnpublishedRepository(uri string) bool {
	rest, found := strings.CutPrefix(uri, "/repositories/")
	number, _, _ := strings.Cut(rest, "/")
	return found && s.unpublished["/repositories/"+number]
}

// follow is resolve, and names in the record a field whose link leads nowhere.
func (s *survey) follow(to link, name string, record *loader.Record) *linked {
	found := s.resolve(to)
	if found == nil && to.Ref != "" {
		field.Add(&record.Unkept, name+" (not resolved)")
	}
	return found
}

// resolve returns what a link leads to, in the record or elsewhere in the source, or nil.
func (s *survey) resolve(to link) *linked {
	if to.Resolved != nil || to.Ref == "" {
		return to.Resolved
	}
	return s.linked[to.Ref]
}
