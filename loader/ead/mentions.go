package ead

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
	"github.com/ricograph/ricograph/loader/internal/xmlstream"
)

// readMentions takes what is tagged within a field: digital objects, links and, where the field says what the records are about, access points.
func (a *findingAid) readMentions(current *unit, element *xmlstream.Node) {
	switch element.Name {
	case "dao", "daogrp", "daoset":
		a.addDigitalObjects(current.fields(), element, "")
	case "unittitle", "scopecontent", "abstract", "physdesc", "physdescstructured", "physdescset":
		a.addMentions(current.fields(), element, true)
	case "bioghist", "custodhist", "arrangement", "odd", "note", "relatedmaterial", "separatedmaterial", "originalsloc", "altformavail", "bibliography":
		a.addMentions(current.fields(), element, false)
		a.addIdentifiedNames(current.fields(), element)
	case "repository":
		// Its link is to the archive, and not to other records.
	default:
		if element.First() != nil {
			a.addMentions(current.fields(), element, false)
		}
	}
}

func (a *findingAid) addMentions(record *loader.Record, element *xmlstream.Node, indexed bool) {
	for part := range element.Elements() {
		switch part.Name {
		case "dao", "daogrp", "daoset":
			a.addDigitalObjects(record, part, "")
			continue
		case "head", "objectxmlwrap":
			continue
		case "physfacet":
			a.addFacet(record, part)
		case "extref", "extptr", "extrefloc", "extptrloc", "archref", "bibref", "ref", "ptr", "title", "citation", "a":
			if address := a.addressOf(part); address != "" && address[0] != '#' {
				field.AddLink(&record.Related, address, cmp.Or(a.line(part), linkTitle(part)))
			}
		case "p", "emph", "lb", "extent", "unitdate":
		default:
			if indexed {
				a.addAccessPoint(record, part)
			}
		}
		a.addMentions(record, part, indexed)
	}
}

// addIdentifiedNames keeps the names in a note that are tied to an authority file. The records need not be about them.
func (a *findingAid) addIdentifiedNames(record *loader.Record, element *xmlstream.Node) {
	for part := range element.Elements() {
		if _, isName := agentKinds[part.Name]; !isName {
			a.addIdentifiedNames(record, part)
		} else if authorityOf(part).ID != "" && !slices.ContainsFunc(rolesOf(part), field.IsDonor) {
			field.Add(&record.Contributors, a.agent(part))
		}
	}
}

func (a *findingAid) addFacet(record *loader.Record, facet *xmlstream.Node) {
	written := strings.Trim(a.paragraphs(facet), " \n,;:")
	field.Add(&record.PhysicalDescription, written)
	if field.NamesCarrier(typeOf(facet)) {
		field.AddCarrier(record, written)
	}
}

// addDigitalObjects reads a dao or a group of them, whose description stands for those that have none.
func (a *findingAid) addDigitalObjects(record *loader.Record, element *xmlstream.Node, title string) {
	title = cmp.Or(a.line(element.First("daodesc", "descriptivenote")), linkTitle(element), title)
	// Some French systems give the number of images as if it were an address.
	if address := a.addressOf(element); !element.Has("role", "nombre") || strings.Trim(address, "0123456789") != "" {
		field.AddLink(&record.DigitalObjects, address, title)
	}
	for part := range element.Elements("dao", "daoloc", "daogrp", "extptrloc", "extrefloc") {
		a.addDigitalObjects(record, part, title)
	}
}

func (a *findingAid) addressOf(link *xmlstream.Node) string {
	return cmp.Or(link.Address(), a.reader.EntityAddress(link.Attribute("entityref")))
}

func linkTitle(link *xmlstream.Node) string {
	for title := range link.Attributes("title") {
		return title
	}
	return link.Attribute("linktitle")
}
