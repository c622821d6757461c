package dc

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
	"github.com/ricograph/ricograph/loader/internal/links"
	"github.com/ricograph/ricograph/loader/internal/xmlrecords"
)

// description gathers one record.
type description struct {
	links.Record
	// created has the dates of creation, and dated the others, among them those issued.
	created, dated, issued []string
	relations              []string
	// formats has the extents that dc:format holds.
	formats        []loader.Statement
	extentLanguage string
}

func newDescription() *description {
	return &description{Record: links.Record{Record: &loader.Record{Kind: loader.KindItem}}}
}

// finish completes the record. id is the one that its wrapper gives, if any.
func (d *description) finish(id string) links.Record {
	// Without a wrapper's id, an address is the one identifier that is sure to be the record's alone.
	for _, identifier := range d.Identifiers {
		if id == "" && strings.Contains(identifier, "://") {
			id = identifier
		}
	}
	if d.Level == "" && xmlrecords.IsArchivesSpaceResource(id) {
		d.Kind, d.Level = loader.KindSet, "collection"
	}
	d.ID, d.Keys = id, slices.Clone(d.Identifiers)
	if d.Kind == loader.KindSet {
		// ArchivesSpace names a component's collection by its title and identifier.
		field.Add(&d.Keys, links.Title(d.Title))
		for _, identifier := range d.Identifiers {
			field.Add(&d.Keys, links.Title(d.Title+" "+identifier))
		}
	}
	if xmlrecords.IsArchivesSpaceComponent(id) {
		// Simple Dublin Core has no isPartOf.
		for _, relation := range d.relations {
			field.Add(&d.Hosts, links.Title(relation))
		}
	}
	stated := slices.ContainsFunc(d.Extents, func(statement loader.Statement) bool { return !statement.Dimensions })
	for _, statement := range d.formats {
		statement.Restates = statement.Restates || stated
		d.Extents = append(d.Extents, statement)
	}
	d.addDates()
	// In a digital library a record's address is its object's. In an archival catalogue it is only the description's.
	if d.Kind != loader.KindSet && !xmlrecords.IsArchivesSpaceComponent(id) && !xmlrecords.IsAtoMIdentifier(id) {
		for _, identifier := range d.Identifiers {
			if isAddress(identifier) {
				field.AddLink(&d.DigitalObjects, identifier, "")
			}
		}
	}
	return d.Record
}

var (
	day              = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^\d{4}-\d\d-\d\d$`) })
	timestamp        = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^\d{4}-\d\d-\d\dT[\d:.]+Z$`) })
	contentDMAddress = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`contentdm|/cdm/|/digital/collection/|/u\?/`) })
)

// addDates leaves out the dates of upload that repositories put beside the material's own:
// DSpace's timestamps, and the day with which CONTENTdm ends the list.
func (d *description) addDates() {
	dates := d.created
	if len(dates) == 0 {
		dates = d.dated
	}
	if kept := slices.DeleteFunc(slices.Clone(dates), timestamp().MatchString); len(kept) > 0 {
		dates = kept
	}
	if last := len(dates) - 1; last > 0 && day().MatchString(dates[last]) && slices.ContainsFunc(d.Identifiers, contentDMAddress().MatchString) {
		dates = dates[:last]
	}
	for _, date := range dates {
		kind := loader.DateCreation
		if len(d.created) == 0 && slices.Contains(d.issued, date) {
			kind = loader.DatePublication
		}
		d.Dates = append(d.Dates, loader.Date{Text: date, Kind: kind})
	}
	if len(d.created) == 0 {
		return
	}
	for _, date := range slices.DeleteFunc(d.issued, timestamp().MatchString) {
		d.Dates = append(d.Dates, loader.Date{Text: date, Kind: loader.DatePublication})
	}
}
