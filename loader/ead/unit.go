package ead

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
	"github.com/ricograph/ricograph/loader/internal/xmlrecords"
	"github.com/ricograph/ricograph/loader/internal/xmlstream"
)

// unit is an open archdesc or component. A unit with no parent stands for the ead element.
type unit struct {
	parent *unit
	at     loader.Position
	// ownID is the id attribute. id is the record's, and is set when the unit is first sent.
	ownID, id                string
	language, extentLanguage string
	// audience is the narrowest of the unit's own and those above.
	audience xmlrecords.Audience
	// record gathers what has not been sent yet, and is nil when that is nothing.
	record *loader.Record
	gathered
	// creators are those that were sent with a top-level unit, whose bioghist may follow its components.
	creators []loader.Agent

	children int
	// lastReference is the reference code of the latest child that had one.
	lastReference string
	// listed is the unit's entry in the component lists, if it has one.
	listed *listing
}

// gathered is what only makes sense once all the fields of a unit are read.
type gathered struct {
	dates      dateList
	containers []container
	locations  []string
	histories  []history
	donors     []string
}

func (u *unit) isTop() bool { return u.parent.parent == nil }

// fields returns the record to add to: the unit's own, or a supplement once that is sent.
func (u *unit) fields() *loader.Record {
	if u.record == nil {
		u.record = &loader.Record{Role: loader.Supplement}
	}
	return u.record
}

func (a *findingAid) readUnit(start *xmlstream.Node, parent *unit, group xmlrecords.Audience) {
	level := start.Attribute("level")
	if level == "" || level == "otherlevel" {
		level = start.Attribute("otherlevel")
	}
	parent.children++
	current := &unit{
		parent:   parent,
		at:       a.reader.Position(start),
		ownID:    start.Attribute("id"),
		language: cmp.Or(start.Attribute("lang"), parent.language),
		audience: parent.audience,
		record:   &loader.Record{Level: level},
	}
	current.restrict(group)
	current.restrict(xmlrecords.AudienceOf(start))
	a.readContent(current, xmlrecords.Public)
	a.send(current)
}

// readContent reads the children of a unit, or of a group within it that has an audience of its own.
func (a *findingAid) readContent(current *unit, group xmlrecords.Audience) {
	for element := range a.reader.Children() {
		audience := group.And(xmlrecords.AudienceOf(element))
		switch name := element.Name; {
		case xmlrecords.IsComponent(name):
			a.readComponent(element, current, group)
		case name == "did":
			current.restrict(audience)
			current.ownID = cmp.Or(current.ownID, element.Attribute("id"))
			a.readContent(current, xmlrecords.Public)
		case name == "dsc":
			if current.isTop() {
				a.lists.begin(element)
			}
			a.readContent(current, audience)
		case name == "descgrp" || name == "admininfo" || name == "add" || name == "index" || name == "relations":
			a.readContent(current, audience.And(noteAudience(element)))
		case fieldReaders[name] != nil:
			a.readField(current, a.reader.Tree(), audience)
		case isInclusion(element):
			a.warnOfInclusion(element)
		case name != "head" && name != "thead" && name != "listhead" && name != "runner":
			if a.seekComponents(current, audience) {
				field.Add(&current.fields().Unkept, name)
			}
		}
	}
}

func isInclusion(element *xmlstream.Node) bool {
	return element.Name == "include" && strings.HasSuffix(element.Namespace, "/XInclude")
}

func (a *findingAid) warnOfInclusion(element *xmlstream.Node) {
	a.sink.Warn(a.reader.Position(element), fmt.Sprintf(
		"the included file %q is never opened, so its content is missing; xmllint --xinclude joins the files", element.Attribute("href")))
}

// seekComponents passes over an element that is not mapped, but for any components that it wraps. It reports whether text was lost.
func (a *findingAid) seekComponents(parent *unit, group xmlrecords.Audience) (lost bool) {
	passed := a.reader.TextPassed()
	for element := range a.reader.Children() {
		lost = lost || a.reader.TextPassed() > passed
		if xmlrecords.IsComponent(element.Name) {
			a.readComponent(element, parent, group)
		} else if a.seekComponents(parent, group.And(xmlrecords.AudienceOf(element))) {
			lost = true
		}
		passed = a.reader.TextPassed()
	}
	return lost || a.reader.TextPassed() > passed
}

func (a *findingAid) readComponent(start *xmlstream.Node, parent *unit, group xmlrecords.Audience) {
	if parent.id == "" {
		a.send(parent)
	}
	a.readUnit(start, parent, group)
}

// mapField reads a field that has passed readField.
func (a *findingAid) mapField(current *unit, element *xmlstream.Node) {
	defer a.readMentions(current, element)
	if !strings.HasPrefix(element.Name, "physdesc") {
		if slices.Contains([]string{"note", "didnote", "odd", "phystech"}, element.Name) {
			a.readLabelledNote(current, element)
		}
		fieldReaders[element.Name](a, current, element)
		return
	}
	// A bilingual finding aid states its extents once in each language.
	record, language := current.fields(), element.Attribute("lang")
	before := len(record.Extents)
	fieldReaders[element.Name](a, current, element)
	if current.extentLanguage = cmp.Or(current.extentLanguage, language); language != "" && language != current.extentLanguage {
		markRestating(record.Extents[before:])
	}
}

func markRestating(statements []loader.Statement) {
	for index := range statements {
		statements[index].Restates = true
	}
}

// settle puts what a unit has gathered into its record.
func (a *findingAid) settle(current *unit) {
	record := current.record
	record.Dates = append(record.Dates, current.dates.take()...)
	a.addCopies(current)
	current.settleAgents()
	current.gathered = gathered{}
}

// send passes on what a unit has gathered.
func (a *findingAid) send(current *unit) {
	record := current.record
	if record == nil || a.reader.Err() != nil {
		return
	}
	a.settle(current)
	switch {
	case current.id != "":
	case current.isTop():
		a.nameTop(current)
	default:
		current.id = a.componentID(current)
		record.Parent = current.parent.id
		a.lists.enter(current)
	}
	if current.audience != xmlrecords.Public && current.listed != nil && current.listed.unit.audience == xmlrecords.Public {
		// An internal listing of a public series must add nothing to it.
		record = &loader.Record{Role: loader.Supplement}
	} else if current.audience == xmlrecords.Internal {
		record.Internal = true
	}
	record.Position, record.ID = current.at, current.id
	record.Language = current.language
	current.record = nil
	a.reader.Fail(a.sink.Record(record))
}

// componentID is the component's id attribute, or else its full reference code, or else its place.
// It differs from those of the open ancestors, so a Parent always means the latest record with that ID.
func (a *findingAid) componentID(current *unit) string {
	parent, id := current.parent, current.ownID
	if id != "" && !a.wrapping.Alone {
		id = a.topID + "." + id
	}
	if codes := current.record.Identifiers; id == "" && len(codes) > 0 && a.isFullReference(codes[0]) {
		if codes[0] != parent.lastReference {
			id = codes[0]
		}
		parent.lastReference = codes[0]
	}
	if id == "" || parent.isWithin(id) {
		id = parent.id + "." + strconv.Itoa(parent.children)
	}
	for parent.isWithin(id) {
		id += "_"
	}
	return id
}

func (a *findingAid) isFullReference(code string) bool {
	return a.reference != "" && len(code) > len(a.reference) && strings.HasPrefix(code, a.reference)
}

// isWithin reports whether the unit or an ancestor has an id.
func (u *unit) isWithin(id string) bool {
	for ; u != nil; u = u.parent {
		if u.id == id {
			return true
		}
	}
	return false
}
