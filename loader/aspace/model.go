package aspace

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
	"github.com/ricograph/ricograph/loader/internal/jsonstream"
	"github.com/ricograph/ricograph/loader/internal/sheet"
	"github.com/ricograph/ricograph/loader/internal/text"
)

type (
	value  = jsonstream.Text
	values = jsonstream.List[value]
)

// model holds the fields of a resource, an archival object and an accession.
type model struct {
	marks
	UnpublishedAncestor flag `json:"has_unpublished_ancestor"`
	// JSON is the whole record again, in a search result.
	JSON value `json:"json"`

	URI               value       `json:"uri"`
	Parent            reference   `json:"parent"`
	Resource          reference   `json:"resource"`
	Repository        reference   `json:"repository"`
	Ancestors         []reference `json:"ancestors"`
	RelatedResources  []reference `json:"related_resources"`
	RelatedAccessions []reference `json:"related_accessions"`
	AccessionLinks    []reference `json:"accession_links"`
	Position          value       `json:"position"`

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

	Dates        []date        `json:"dates"`
	Extents      []extent      `json:"extents"`
	Deaccessions []deaccession `json:"deaccessions"`
	Notes        []note        `json:"notes"`
	Agents       []link        `json:"linked_agents"`
	Subjects     []link        `json:"subjects"`
	Instances    []instance    `json:"instances"`
	EADLocation  value         `json:"ead_location"`
	Documents    []struct {
		marks
		Title    value `json:"title"`
		Location value `json:"location"`
	} `json:"external_documents"`

	AidTitle  value `json:"finding_aid_title"`
	AidAuthor value `json:"finding_aid_author"`
	AidDate   value `json:"finding_aid_date"`

	DescriptionLanguage value `json:"finding_aid_language"`
	// Language is that of the material, before version 2.7 moved it to Materials.
	Language  value `json:"language"`
	Materials []struct {
		LanguageAndScript struct {
			Language value `json:"language"`
		} `json:"language_and_script"`
		Notes []note `json:"notes"`
	} `json:"lang_materials"`

	// An accession has these in place of notes. Its general note is for staff, and its provenance, which tells of the donor, is not read.
	ContentDescription values `json:"content_description"`
	Condition          values `json:"condition_description"`
	GeneralNote        values `json:"general_note"`
	AccessNote         values `json:"access_restrictions_note"`
	UseNote            values `json:"use_restrictions_note"`
	AccessionDate      value  `json:"accession_date"`

	// path is the titles from the resource down to this record, where a CSV gives no other hierarchy.
	path   string
	unread []string
	doubts []loader.Doubt
}

// reference leads to a record or a repository.
type reference struct {
	Ref      string `json:"ref"`
	Resolved struct {
		marks
		Name value `json:"name"`
	} `json:"_resolved"`
}

type date struct {
	Expression value `json:"expression"`
	Begin      value `json:"begin"`
	End        value `json:"end"`
	Label      value `json:"label"`
	Type       value `json:"date_type"`
}

func (d date) read() loader.Date {
	if d.Type == "single" && d.End == "" {
		d.End = d.Begin
	}
	return loader.Date{Text: line(d.Expression), Begin: string(d.Begin), End: string(d.End)}
}

// code reads a controlled value, which the API gives as a code such as linear_feet.
func code(content value) string { return strings.ReplaceAll(line(content), "_", " ") }

func line(content value) string { return text.PlainLine(string(content)) }

func paragraphs(lists ...values) []string { return jsonstream.Cleaned(text.StripMarkup, lists...) }

// record maps all but the id and the parent.
func (s *survey) record(m *model) *loader.Record {
	record := &loader.Record{
		Level:               line(m.Level),
		Title:               line(cmp.Or(m.Title, m.DisplayString)),
		Identifiers:         jsonstream.Cleaned(text.Tidy, values{value(m.number()), m.ComponentID, m.EADID}),
		Holder:              line(m.Repository.Resolved.Name),
		ScopeAndContent:     paragraphs(m.ContentDescription),
		Languages:           m.languages(),
		AccessConditions:    paragraphs(m.AccessNote),
		UseConditions:       paragraphs(m.UseNote),
		Notes:               paragraphs(m.Condition),
		PhysicalDescription: paragraphs(m.Condition),
		Unkept:              m.unread,
		Doubts:              m.doubts,
	}
	if repository := s.linked[m.Repository.Ref]; record.Holder == "" && repository != nil && m.Repository.Ref != "" {
		record.Holder = line(repository.Name)
	}
	if notes := paragraphs(m.GeneralNote); len(notes) > 0 {
		record.Private = &loader.Record{Notes: notes}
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
	s.mark(m, record)
	m.addDates(record)
	addExtents(m.Extents, record)
	measured := len(record.Extents) > 0
	addNotes(m.Notes, record, measured)
	for _, material := range m.Materials {
		addNotes(material.Notes, record, measured)
	}
	s.addAgents(m, record)
	field.AttachHistory(record.Creators, "", biography(m.Notes))
	m.addFindingAid(record)
	s.addSubjects(m, record)
	s.addInstances(m, record)
	s.addAccessions(m, record)
	m.addDeaccessions(record)
	m.addDocuments(record)
	return record
}

func (m *model) addFindingAid(record *loader.Record) {
	if m.AidTitle+m.AidAuthor+m.AidDate == "" {
		return
	}
	aid := &loader.Record{Title: line(m.AidTitle)}
	field.Add(&aid.Identifiers, line(m.EADID))
	field.Add(&aid.History, field.Labelled("Author", line(m.AidAuthor)))
	if m.AidDate != "" {
		aid.Dates = []loader.Date{{Text: line(m.AidDate), Kind: loader.DatePublication}}
	}
	record.FindingAid = aid
}

func (m *model) number() string {
	return strings.Join(jsonstream.Cleaned(text.Tidy, values{m.ID0, m.ID1, m.ID2, m.ID3}), "-")
}

func (m *model) addDates(record *loader.Record) {
	var dates []sheet.Dated
	for _, one := range m.Dates {
		event := sheet.EventOf(string(one.Label))
		if event == "creation" && one.Type == "bulk" {
			event = "bulk"
		}
		dates = append(dates, sheet.Dated{Event: event, Date: one.read()})
	}
	sheet.AddDates(record, dates)
}

// addAccessions links by URI, which either side may give.
func (s *survey) addAccessions(m *model, record *loader.Record) {
	if m.Type == accession {
		record.Accession = &loader.Accession{Date: loader.Date{Text: line(m.AccessionDate)}}
		field.Add(&record.Accession.Keys, string(m.URI), m.number())
		return
	}
	for _, related := range slices.Concat(m.RelatedAccessions, m.AccessionLinks) {
		field.Add(&record.FromAccessions, related.Ref)
	}
	field.Add(&record.FromAccessions, s.accessions[string(m.URI)]...)
}

// addDocuments takes a document only if it is marked public, as it may be a deed of gift. An accession's are never read.
func (m *model) addDocuments(record *loader.Record) {
	if text.IsAddress(string(m.EADLocation)) {
		field.AddLink(&record.Related, string(m.EADLocation), "")
	}
	for _, document := range m.Documents {
		if document.Publish == "" || document.deny() || m.Type == accession {
			field.Add(&record.Unkept, "external_documents")
		} else {
			field.AddLink(&record.Related, string(document.Location), line(document.Title))
		}
	}
}

func (m *model) languages() []string {
	codes := values{m.Language}
	for _, material := range m.Materials {
		codes = append(codes, material.LanguageAndScript.Language)
	}
	return jsonstream.Cleaned(text.Tidy, codes)
}
