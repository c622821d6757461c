package aspace

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/jsonstream"
	"github.com/ricograph/ricograph/loader/internal/text"
)

type (
	value  = jsonstream.Text
	values = jsonstream.List[value]
)

// model holds the fields of a resource, an archival object and an accession.
type model struct {
	Type string `json:"jsonmodel_type"`
	// JSON is the whole record again, in a search result.
	JSON value `json:"json"`

	URI              value       `json:"uri"`
	Parent           reference   `json:"parent"`
	Resource         reference   `json:"resource"`
	Ancestors        []reference `json:"ancestors"`
	RelatedResources []reference `json:"related_resources"`
	Position         value       `json:"position"`
	Repository       struct {
		Resolved struct {
			Name value `json:"name"`
		} `json:"_resolved"`
	} `json:"repository"`

	Publish             *bool `json:"publish"`
	Suppressed          bool  `json:"suppressed"`
	UnpublishedAncestor bool  `json:"has_unpublished_ancestor"`

	Title         value `json:"title"`
	DisplayString value `json:"display_string"`
	Level         value `json:"level"`
	OtherLevel    value `json:"other_level"`
	ID0           value `json:"id_0"`
	ID1           value `json:"id_1"`
	ID2           value `json:"id_2"`
	ID3           value `json:"id_3"`
	EADID         value `json:"ead_id"`
	ComponentID   value `json:"component_id"`
	RefID         value `json:"ref_id"`

	Dates []struct {
		Expression value `json:"expression"`
		Begin      value `json:"begin"`
		End        value `json:"end"`
		Label      value `json:"label"`
		Type       value `json:"date_type"`
	} `json:"dates"`
	Extents  []extent      `json:"extents"`
	Notes    []note        `json:"notes"`
	Agents   []linkedAgent `json:"linked_agents"`
	Subjects []subject     `json:"subjects"`

	DescriptionLanguage value `json:"finding_aid_language"`
	// Language is that of the material, before version 2.7 moved it to Materials.
	Language  value `json:"language"`
	Materials []struct {
		LanguageAndScript struct {
			Language value `json:"language"`
		} `json:"language_and_script"`
		Notes []note `json:"notes"`
	} `json:"lang_materials"`

	// An accession has these in place of notes.
	ContentDescription values `json:"content_description"`
	Provenance         values `json:"provenance"`
	Condition          values `json:"condition_description"`
	GeneralNote        values `json:"general_note"`
	AccessNote         values `json:"access_restrictions_note"`
	UseNote            values `json:"use_restrictions_note"`
}

type reference struct {
	Ref string `json:"ref"`
}

// linkedAgent has a name only if the API was asked to resolve it.
type linkedAgent struct {
	Ref      string `json:"ref"`
	Role     string `json:"role"`
	Resolved struct {
		Title       value `json:"title"`
		DisplayName struct {
			SortName value `json:"sort_name"`
		} `json:"display_name"`
	} `json:"_resolved"`
}

type subject struct {
	Resolved struct {
		Title value `json:"title"`
		Terms []struct {
			Type string `json:"term_type"`
		} `json:"terms"`
	} `json:"_resolved"`
}

func line(content value) string { return text.PlainLine(string(content)) }

func paragraphs(lists ...values) []string { return jsonstream.Cleaned(text.StripMarkup, lists...) }

// record maps all but the id and the parent.
func (m *model) record() *loader.Record {
	record := &loader.Record{
		Level:            line(m.Level),
		Internal:         m.Publish != nil && !*m.Publish || m.Suppressed || m.UnpublishedAncestor,
		Title:            line(cmp.Or(m.Title, m.DisplayString)),
		Identifiers:      m.identifiers(),
		Dates:            m.dates(),
		Holder:           line(m.Repository.Resolved.Name),
		ScopeAndContent:  paragraphs(m.ContentDescription),
		Languages:        m.languages(),
		AccessConditions: paragraphs(m.AccessNote),
		UseConditions:    paragraphs(m.UseNote),
		History:          paragraphs(m.Provenance),
		Notes:            paragraphs(m.GeneralNote, m.Condition),
	}
	switch {
	case m.Type == accession:
		record.Level, record.Kind = accession, loader.KindSet
	case m.Level == "otherlevel" && m.OtherLevel != "":
		record.Level = line(m.OtherLevel)
	}
	// Before version 2.7 this was a sentence, and the upgrade left "und" in its place.
	if language := string(m.DescriptionLanguage); len(language) == len("eng") && language != "und" {
		record.Language = language
	}
	if position, err := strconv.ParseUint(strings.TrimSuffix(string(m.Position), ".0"), 10, 30); err == nil {
		record.Rank = int(position) + 1
	}
	for _, one := range m.Extents {
		one.addTo(record)
	}
	m.addNotes(record)
	m.addAgents(record)
	m.addSubjects(record)
	return record
}

func (m *model) identifiers() []string {
	number := strings.Join(jsonstream.Cleaned(text.Tidy, values{m.ID0, m.ID1, m.ID2, m.ID3}), "-")
	return jsonstream.Cleaned(text.Tidy, values{value(number), m.ComponentID, m.EADID})
}

// dates keeps those of other events, such as digitisation, only where none is of creation.
func (m *model) dates() []loader.Date {
	var created, others []loader.Date
	for _, one := range m.Dates {
		date := loader.Date{Text: line(one.Expression), Begin: string(one.Begin), End: string(one.End)}
		if one.Type == "single" && date.End == "" {
			date.End = date.Begin
		}
		switch {
		case date == loader.Date{}:
		case one.Label == "creation", one.Label == "":
			created = append(created, date)
		default:
			others = append(others, date)
		}
	}
	if len(created) == 0 {
		return others
	}
	return created
}

func (m *model) languages() []string {
	codes := values{m.Language}
	for _, material := range m.Materials {
		codes = append(codes, material.LanguageAndScript.Language)
	}
	return jsonstream.Cleaned(text.Tidy, codes)
}

// addAgents leaves out sources, which are donors and dealers.
func (m *model) addAgents(record *loader.Record) {
	for _, linked := range m.Agents {
		agent := loader.Agent{Name: line(cmp.Or(linked.Resolved.Title, linked.Resolved.DisplayName.SortName))}
		collection, _, _ := strings.Cut(strings.TrimPrefix(linked.Ref, "/agents/"), "/")
		agent.Kind = agentKinds[collection]
		switch {
		case agent.Name == "":
		case linked.Role == "creator":
			record.Creators = append(record.Creators, agent)
		case linked.Role == "subject":
			record.Names = append(record.Names, agent)
		}
	}
}

var agentKinds = map[string]loader.AgentKind{
	"people": loader.AgentPerson, "families": loader.AgentFamily, "corporate_entities": loader.AgentCorporateBody,
}

func (m *model) addSubjects(record *loader.Record) {
	for _, one := range m.Subjects {
		target := &record.Subjects
		if terms := one.Resolved.Terms; len(terms) > 0 {
			switch terms[0].Type {
			case "geographic":
				target = &record.Places
			case "genre_form":
				target = &record.Genres
			}
		}
		if heading := line(one.Resolved.Title); heading != "" {
			*target = append(*target, heading)
		}
	}
}
