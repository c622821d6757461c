package atom

import (
	"cmp"
	"encoding/json"
	"slices"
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

// description is the body of GET /api/informationobjects/SLUG, or an entry in a list of results.
type description struct {
	// The API's reply does not hold its own slug, so people add it under one of these names.
	Slug   value `json:"slug"`
	AtomID value `json:"atom_id"`

	Parent           value `json:"parent"`
	ReferenceCode    value `json:"reference_code"`
	Title            value `json:"title"`
	Level            value `json:"level_of_description"`
	Status           value `json:"publication_status"`
	Culture          value `json:"culture"`
	Repository       value `json:"repository"`
	OtherIdentifiers []struct {
		Identifier value `json:"identifier"`
	} `json:"alternative_identifiers"`
	Dates []struct {
		Date  value `json:"date"`
		Start value `json:"start_date"`
		End   value `json:"end_date"`
		Type  value `json:"type"`
	} `json:"dates"`
	CreationDates values                   `json:"creation_dates"`
	Creators      jsonstream.List[creator] `json:"creators"`

	Extent           values `json:"extent_and_medium"`
	ScopeAndContent  values `json:"scope_and_content"`
	Subjects         values `json:"subject_access_points"`
	Places           values `json:"place_access_points"`
	Names            values `json:"name_access_points"`
	Genres           values `json:"genre_access_points"`
	Languages        values `json:"languages_of_material"`
	Access           values `json:"conditions_governing_access"`
	Reproduction     values `json:"conditions_governing_reproduction"`
	History          values `json:"archival_history"`
	Acquisition      values `json:"immediate_source_of_acquisition_or_transfer"`
	Notes            values `json:"notes"`
	Arrangement      values `json:"system_of_arrangement"`
	Appraisal        values `json:"appraisal_destruction_and_scheduling"`
	Accruals         values `json:"accruals"`
	Physical         values `json:"physical_characteristics_and_technical_requirements"`
	FindingAids      values `json:"finding_aids"`
	Originals        values `json:"existence_and_location_of_originals"`
	Copies           values `json:"existence_and_location_of_copies"`
	RelatedUnits     values `json:"related_units_of_description"`
	PublicationNotes values `json:"publication_notes"`
	LanguageNotes    values `json:"language_and_script_notes"`

	DigitalObject jsonstream.List[struct {
		URL          value `json:"url"`
		ReferenceURL value `json:"reference_url"`
	}] `json:"digital_object"`
}

// creator is a name, or an object that holds one.
type creator struct{ name, history value }

func (c *creator) UnmarshalJSON(content []byte) error {
	if content[0] != '{' {
		return json.Unmarshal(content, &c.name)
	}
	var object struct {
		Name value `json:"authorized_form_of_name"`
		// Some versions of AtoM spell the key so.
		MisspeltName value `json:"authotized_form_of_name"`
		History      value `json:"history"`
	}
	err := json.Unmarshal(content, &object)
	c.name, c.history = cmp.Or(object.Name, object.MisspeltName), object.History
	return err
}

func (d *description) record() *loader.Record {
	lines := func(lists ...values) []string { return jsonstream.Cleaned(text.PlainLine, lists...) }
	paragraphs := func(lists ...values) []string { return jsonstream.Cleaned(text.StripMarkup, lists...) }
	record := &loader.Record{
		Language:         sheet.LanguageTag(string(d.Culture)),
		Level:            text.Tidy(string(d.Level)),
		Title:            text.PlainLine(string(d.Title)),
		Identifiers:      lines(values{d.ReferenceCode}),
		Holder:           text.PlainLine(string(d.Repository)),
		ScopeAndContent:  paragraphs(d.ScopeAndContent),
		Subjects:         lines(d.Subjects),
		Places:           lines(d.Places),
		Genres:           lines(d.Genres),
		Languages:        lines(d.Languages),
		AccessConditions: paragraphs(d.Access),
		UseConditions:    paragraphs(d.Reproduction),
		History:          paragraphs(d.History, d.Acquisition),
		Notes: paragraphs(d.Notes, d.Arrangement, d.Appraisal, d.Accruals, d.Physical, d.FindingAids, d.Originals, d.Copies,
			d.RelatedUnits, d.PublicationNotes, d.LanguageNotes),
		Arrangement:         paragraphs(d.Arrangement),
		Accruals:            paragraphs(d.Accruals),
		PhysicalDescription: paragraphs(d.Physical),
	}
	for _, name := range lines(d.Names) {
		field.AddName(record, loader.Agent{Name: name})
	}
	for _, object := range d.DigitalObject {
		field.AddLink(&record.DigitalObjects, string(cmp.Or(object.URL, object.ReferenceURL)), "")
	}
	for _, note := range slices.Concat(d.ScopeAndContent, d.History, d.Notes, d.FindingAids, d.Originals, d.Copies, d.RelatedUnits, d.PublicationNotes) {
		field.AddLinksIn(record, string(note))
	}
	for _, other := range d.OtherIdentifiers {
		record.Identifiers = append(record.Identifiers, lines(values{other.Identifier})...)
	}
	for _, statement := range jsonstream.Cleaned(strings.TrimSpace, d.Extent) {
		statement = sheet.WithTaggedUnits(text.WithoutInternal(strings.ReplaceAll(statement, "\r\n", "\n")))
		record.Extents = append(record.Extents, loader.Statement{Text: text.Compose(statement)})
	}
	addEvents(record, d.events())
	settleLevel(record)
	return record
}

func (d *description) events() []event {
	var events []event
	for _, date := range d.Dates {
		events = append(events, event{
			kind: string(date.Type),
			date: loader.Date{Text: text.PlainLine(string(date.Date)), Begin: string(date.Start), End: string(date.End)},
		})
	}
	for _, date := range d.CreationDates {
		events = append(events, event{date: loader.Date{Text: text.PlainLine(string(date))}})
	}
	for _, one := range d.Creators {
		events = append(events, event{actor: loader.Agent{Name: text.PlainLine(string(one.name)), History: text.StripMarkup(string(one.history))}})
	}
	return events
}
