package ead

import (
	"cmp"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
	"github.com/ricograph/ricograph/loader/internal/xmlstream"
)

type fieldReader func(aid *findingAid, current *unit, element *xmlstream.Node)

var (
	readScope   = linkedProse(field.ToScope)
	readHistory = linkedProse(field.ToHistory)
	readAccess  = prose(field.ToAccess)
	readNote    = linkedProse(field.ToNotes)
)

// fieldReaders has the elements that are mapped, whether they stand in did or beside it.
var fieldReaders = map[string]fieldReader{
	"unittitle":          (*findingAid).readTitle,
	"unitid":             (*findingAid).readIdentifier,
	"unitdate":           (*findingAid).readDate,
	"unitdatestructured": (*findingAid).readStructuredDates,
	"physdesc":           (*findingAid).readPhysdesc,
	"extent":             (*findingAid).readStrayMeasure,
	"dimensions":         (*findingAid).readStrayMeasure,
	"physdescstructured": (*findingAid).readStructuredExtent,
	"physdescset":        (*findingAid).readExtentSet,
	"origination":        (*findingAid).readCreators,
	"repository":         (*findingAid).readHolder,
	"langmaterial":       (*findingAid).readLanguages,
	"controlaccess":      (*findingAid).readAccessPoints,
	"indexentry":         (*findingAid).readAccessPoints,
	"relation":           (*findingAid).readRelation,
	"bioghist":           (*findingAid).readBiography,
	"container":          (*findingAid).readContainer,
	"physloc":            (*findingAid).readLocation,
	// readMentions finds digital objects wherever they are.
	"dao": prose(), "daogrp": prose(), "daoset": prose(),

	"abstract": readScope, "scopecontent": readScope,
	"custodhist": readHistory, "acqinfo": readHistory,
	"accessrestrict": readAccess, "legalstatus": readAccess,
	"userestrict": prose(field.ToUse),
	"phystech":    prose(field.ToAccess, field.ToPhysical),
	"accruals":    prose(field.ToNotes, field.ToAccruals),
	"arrangement": prose(field.ToNotes, field.ToArrangement), "organization": prose(field.ToNotes, field.ToArrangement),
	"fileplan": prose(field.ToArrangement),

	"odd": readNote, "note": readNote, "didnote": readNote, "materialspec": readNote, "appraisal": readNote, "processinfo": readNote,
	"altformavail": readNote, "originalsloc": readNote, "relatedmaterial": readNote, "separatedmaterial": readNote,
	"otherfindaid": readNote, "prefercite": readNote, "bibliography": readNote,
	"p": readNote, "list": readNote, "chronlist": readNote, "table": readNote, "blockquote": readNote,
}

func prose(fields ...field.Texts) fieldReader {
	return func(aid *findingAid, current *unit, element *xmlstream.Node) {
		if value := aid.paragraphs(element); value != "" {
			field.AddText(current.fields(), value, fields...)
		}
	}
}

// linkedProse is prose whose addresses lead to other material, tagged or not.
func linkedProse(into field.Texts) fieldReader {
	return func(aid *findingAid, current *unit, element *xmlstream.Node) {
		if value := aid.paragraphs(element); value != "" {
			field.Add(into(current.fields()), value)
			field.AddLinksIn(current.fields(), value)
		}
	}
}

func (a *findingAid) readTitle(current *unit, element *xmlstream.Node) {
	record, title := current.fields(), a.line(element)
	// AtoM puts a publisher's series in a unittitle of its own, before the real one.
	series := element.First("bibseries", "edition")
	if record.Title == "" && (series == nil || a.line(series) != title) {
		record.Title = title
	} else if title != record.Title {
		field.Add(&record.Notes, title)
	}
	for date := range element.Elements("unitdate") {
		a.readDate(current, date)
	}
}

func (a *findingAid) readIdentifier(current *unit, element *xmlstream.Node) {
	// ArchivesSpace adds the address of the record in its own database.
	if !element.Has("type", "aspace_uri") && !element.Has("localtype", "aspace_uri") {
		field.Add(&current.fields().Identifiers, a.line(element))
	}
}

func (a *findingAid) readLanguages(current *unit, element *xmlstream.Node) {
	record := current.fields()
	if !a.addLanguages(record, element) {
		// A word is a language's name; more is a remark.
		if remark := a.paragraphs(element); strings.Contains(remark, " ") {
			field.Add(&record.Notes, remark)
		} else {
			field.Add(&record.Languages, strings.TrimRight(remark, "."))
		}
	}
}

func (a *findingAid) addLanguages(record *loader.Record, element *xmlstream.Node) (found bool) {
	for child := range element.Elements() {
		if child.Name == "language" {
			found = true
			field.Add(&record.Languages, cmp.Or(child.Attribute("langcode"), strings.TrimRight(a.line(child), ".")))
		} else if a.addLanguages(record, child) {
			found = true
		}
	}
	return found
}
