package ead

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/xmlstream"
)

// unit is an open archdesc or component. A unit with no parent stands for the ead element.
type unit struct {
	parent *unit
	at     loader.Position
	// ownID is the id attribute. id is the record's, and is set when the unit is first sent.
	ownID, id                string
	language, extentLanguage string
	internal                 bool
	// record gathers what has not been sent yet, and is nil when that is nothing.
	record *loader.Record
	dates  dateList

	children int
	// lastReference is the reference code of the latest child that had one.
	lastReference string
	// listed is the unit's entry in the component lists, if it has one.
	listed *listing
}

func (u *unit) isTop() bool { return u.parent.parent == nil }

// fields returns the record to add to: the unit's own, or a supplement once that is sent.
func (u *unit) fields() *loader.Record {
	if u.record == nil {
		u.record = &loader.Record{Role: loader.Supplement}
	}
	return u.record
}

func isComponent(name string) bool {
	return name == "c" || len(name) == len("c01") && name[0] == 'c' && "00" < name[1:] && name[1:] <= "99"
}

func (a *findingAid) readUnit(start *xmlstream.Node, parent *unit, hidden bool) {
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
		internal: hidden || parent.internal || isInternal(start),
		record:   &loader.Record{Level: level},
	}
	a.readContent(current, false)
	a.send(current)
}

// readContent reads the children of a unit, or of a group within it. hidden says that the group is internal.
func (a *findingAid) readContent(current *unit, hidden bool) {
	for element := range a.reader.Children() {
		hidden := hidden || isInternal(element)
		switch name := element.Name; {
		case isComponent(name):
			a.readComponent(element, current, hidden)
		case name == "did":
			current.internal = current.internal || hidden
			current.ownID = cmp.Or(current.ownID, element.Attribute("id"))
			a.readContent(current, false)
		case name == "dsc":
			if current.isTop() {
				a.lists.begin(element)
			}
			a.readContent(current, hidden)
		case name == "descgrp" || name == "admininfo" || name == "add":
			a.readContent(current, hidden)
		case fieldReaders[name] != nil:
			a.readField(current, a.reader.Tree(), hidden)
		case isInclusion(element):
			a.warnOfInclusion(element)
		default:
			a.seekComponents(current, hidden)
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

// seekComponents passes over an element that is not mapped, but for any components that it wraps.
func (a *findingAid) seekComponents(parent *unit, hidden bool) {
	for element := range a.reader.Children() {
		if isComponent(element.Name) {
			a.readComponent(element, parent, hidden)
		} else {
			a.seekComponents(parent, hidden || isInternal(element))
		}
	}
}

func (a *findingAid) readComponent(start *xmlstream.Node, parent *unit, hidden bool) {
	if parent.id == "" {
		a.send(parent)
	}
	a.readUnit(start, parent, hidden)
}

func (a *findingAid) readField(current *unit, field *xmlstream.Node, hidden bool) {
	if !current.internal {
		unwanted := func(element *xmlstream.Node) bool {
			if name := element.Name; name == "extent" || strings.HasPrefix(name, "physdesc") {
				if hidden || isInternal(element) {
					a.sink.Warn(a.reader.Position(element), "this extent is marked audience=\"internal\" in a public unit, so it is left out")
				}
			}
			return hidden || isInternal(element)
		}
		if unwanted(field) {
			return
		}
		field.Prune(unwanted)
	}
	if !strings.HasPrefix(field.Name, "physdesc") {
		if field.Name == "note" || field.Name == "didnote" || field.Name == "odd" {
			a.readLabelledNote(current, field)
		}
		fieldReaders[field.Name](a, current, field)
		return
	}
	// A bilingual finding aid states its extents once in each language.
	record, language := current.fields(), field.Attribute("lang")
	before := len(record.Extents)
	fieldReaders[field.Name](a, current, field)
	if current.extentLanguage = cmp.Or(current.extentLanguage, language); language != "" && language != current.extentLanguage {
		markRestating(record.Extents[before:])
	}
}

func markRestating(statements []loader.Statement) {
	for index := range statements {
		statements[index].Restates = true
	}
}

// send passes on what a unit has gathered.
func (a *findingAid) send(current *unit) {
	record := current.record
	if record == nil || a.reader.Err() != nil {
		return
	}
	record.Dates = current.dates.take()
	switch {
	case current.id != "":
	case current.isTop():
		a.nameTop(current)
	default:
		current.id = a.componentID(current)
		record.Parent = current.parent.id
		a.lists.enter(current)
	}
	if current.internal && current.listed != nil && !current.listed.unit.internal {
		// An internal listing of a public series must add nothing to it.
		record = &loader.Record{Role: loader.Supplement}
	}
	record.Position, record.ID = current.at, current.id
	record.Language, record.Internal = current.language, current.internal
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
