package ead

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/loader/internal/field"
	"github.com/ricograph/ricograph/loader/internal/sheet"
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
	if a.readStatus(current, element) && element.Name != "accessrestrict" {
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
		a.withdrawDonors(current, element)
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
		audience := outer.And(xmlrecords.AudienceOf(part)).And(noteAudience(part)).And(partsAudience(part))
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

// partsAudience is that of an EAD3 name or term with no public part, whose identifier would give it away.
func partsAudience(term *xmlstream.Node) (audience xmlrecords.Audience) {
	for part := range term.Elements("part") {
		own := xmlrecords.AudienceOf(part)
		if own == xmlrecords.Public {
			return own
		}
		audience = audience.And(own)
	}
	return audience
}

// withdrawDonors withholds a donor, and an address, that are tagged in the story of an acquisition. For staff the story stays whole.
func (a *findingAid) withdrawDonors(current *unit, element *xmlstream.Node) {
	if element.Name != "acqinfo" && element.Name != "custodhist" || isPublished(element) {
		return
	}
	element.Prune(func(part *xmlstream.Node) bool {
		if isPublished(part) || part.Name != "address" && !slices.ContainsFunc(rolesOf(part), field.IsDonor) {
			return false
		}
		field.Add(&field.Private(current.fields()).Notes, a.paragraphs(part))
		return a.publicOnly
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
	says := field.OnlyForStaff
	switch element.Name {
	case "note", "odd", "didnote", "processinfo", "controlnote":
		says = field.ForStaff
	case "unitid", "unittitle", "container", "origination", "legalstatus", "physdesc", "extent", "dimensions":
		// Their types and labels have meanings of their own: an internal number, a donor, a box's inside.
		return xmlrecords.Public
	}
	heading := element.First("head")
	if (says(typeOf(element)) || says(element.Attribute("label")) || heading != nil && field.OnlyForStaff(heading.Text())) && !isPublished(element) {
		return staff
	}
	return xmlrecords.Public
}

func typeOf(element *xmlstream.Node) string {
	return cmp.Or(element.Attribute("type"), element.Attribute("localtype"))
}

// readStatus takes the publication status that AtoM and some French systems write, and reports whether the element is one.
func (a *findingAid) readStatus(current *unit, element *xmlstream.Node) bool {
	switch element.Name {
	case "odd", "accessrestrict", "note", "didnote", "processinfo":
	default:
		return false
	}
	if slices.ContainsFunc([]string{typeOf(element), element.Attribute("label"), element.First("head").Text()}, namesStatus) {
		current.restrict(xmlrecords.AudienceByGivenStatus(a.line(element)))
		return true
	}
	for inner := range element.Elements(element.Name) {
		a.readStatus(current, inner)
	}
	return false
}

func namesStatus(label string) bool {
	return label != "" && (sheet.NamesStatus(label) || text.Key(label) == "statutpublication")
}
