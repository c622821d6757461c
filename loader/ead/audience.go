package ead

import (
	"cmp"
	"strings"

	"github.com/ricograph/ricograph/loader/internal/field"
	"github.com/ricograph/ricograph/loader/internal/text"
	"github.com/ricograph/ricograph/loader/internal/xmlrecords"
	"github.com/ricograph/ricograph/loader/internal/xmlstream"
)

// Every field passes through readField, so no field's reader has to know what is private.

// restrict narrows the audience of a whole unit.
func (u *unit) restrict(audience xmlrecords.Audience) {
	if audience != xmlrecords.Public {
		u.audience = u.audience.And(audience)
		audience.Mark(u.fields())
	}
}

// readField sends each part of a field to the part of the record that its audience may see.
func (a *findingAid) readField(current *unit, element *xmlstream.Node, audience xmlrecords.Audience) {
	if a.readStatus(current, element) && element.Name == "odd" {
		return
	}
	if current.audience == xmlrecords.Internal {
		a.mapField(current, element)
		return
	}
	if audience = audience.And(noteAudience(element)); audience == xmlrecords.Internal && a.isLostExtent(element) {
		return
	}
	a.withdrawParts(current, element, audience)
	if audience == xmlrecords.Public {
		a.mapField(current, element)
		return
	}
	part := unit{parent: current.parent, audience: audience, record: audience.Part(current.fields())}
	a.mapField(&part, element)
	a.settle(&part)
}

// withdrawParts takes out of a field the parts that are for fewer people than it is, and keeps their text as notes.
func (a *findingAid) withdrawParts(current *unit, element *xmlstream.Node, outer xmlrecords.Audience) {
	element.Prune(func(part *xmlstream.Node) bool {
		audience := outer.And(xmlrecords.AudienceOf(part)).And(noteAudience(part))
		if audience == outer {
			return false
		}
		if !a.isLostExtent(part) {
			a.withdrawParts(current, part, audience)
			field.Add(&audience.Part(current.fields()).Notes, a.paragraphs(part))
		}
		return true
	})
}

func (a *findingAid) isLostExtent(element *xmlstream.Node) bool {
	isExtent := element.Name == "extent" || strings.HasPrefix(element.Name, "physdesc")
	if isExtent {
		a.sink.Warn(a.reader.Position(element), "this extent is marked audience=\"internal\" in a public unit, so it is left out")
	}
	return isExtent
}

// staff is the audience of a note whose type or label says so.
const staff xmlrecords.Audience = "staff"

func noteAudience(element *xmlstream.Node) xmlrecords.Audience {
	switch element.Name {
	case "note", "odd", "didnote", "processinfo", "controlnote":
		if field.ForStaff(typeOf(element)) || field.ForStaff(element.Attribute("label")) {
			return staff
		}
	}
	return xmlrecords.Public
}

func typeOf(element *xmlstream.Node) string {
	return cmp.Or(element.Attribute("type"), element.Attribute("localtype"))
}

// readStatus takes the publication status that AtoM and some French systems write, and reports whether the element is one.
func (a *findingAid) readStatus(current *unit, element *xmlstream.Node) bool {
	if element.Name != "odd" && element.Name != "accessrestrict" {
		return false
	}
	if kind := text.Key(typeOf(element)); kind == "publicationstatus" || kind == "statutpublication" {
		current.restrict(xmlrecords.AudienceByStatus(a.line(element)))
		return true
	}
	for inner := range element.Elements(element.Name) {
		a.readStatus(current, inner)
	}
	return false
}
