package mods

import (
	"cmp"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
	"github.com/ricograph/ricograph/loader/internal/xmlstream"
)

func addLocation(record *loader.Record, location *xmlstream.Node) {
	var shared loader.Copy
	for place := range location.Elements("physicalLocation") {
		switch name := place.Text(); {
		case place.Attribute("type") != "" && !place.Has("type", "repository") && !place.Has("type", "current"):
			shared.Location = field.Join(", ", shared.Location, name)
		case record.Holder == "":
			record.Holder, record.HolderAuthority = name, authorityOf(place)
		case name != record.Holder:
			shared.Holder = name
		}
	}
	addAddresses(&record.DigitalObjects, location, "")
	copies := len(record.Copies)
	for held := range location.First("holdingSimple").Elements("copyInformation") {
		addCopy(record, shared, held, location)
	}
	if len(record.Copies) == copies {
		addCopy(record, shared, nil, location)
	}
}

// addCopy takes from the location what the copy, if any, leaves out.
func addCopy(record *loader.Record, held loader.Copy, information, location *xmlstream.Node) {
	held.Shelfmark = cmp.Or(joined(information, "shelfLocator"), joined(location, "shelfLocator"))
	held.Location = field.Join(", ", held.Location, joined(information, "subLocation"))
	if held.Shelfmark+held.Location+held.Holder != "" {
		record.Copies = append(record.Copies, held)
	}
	for address := range information.Elements("electronicLocator") {
		field.AddLink(&record.DigitalObjects, address.Text(), "")
	}
}

func joined(parent *xmlstream.Node, name string) (all string) {
	for element := range parent.Elements(name) {
		all = field.Join(", ", all, element.Text())
	}
	return all
}

func addAddresses(links *[]loader.Link, location *xmlstream.Node, title string) {
	for address := range location.Elements("url") {
		field.AddLink(links, address.Text(), cmp.Or(title, address.Attribute("displayLabel"), address.Attribute("access")))
	}
}

func addRelatedItem(record *loader.Record, item *xmlstream.Node) {
	title, label := titleIn(item.First("titleInfo")), "Related"
	if item.Has("type", "host") {
		label = "Part of"
	} else if item.Has("type", "constituent") {
		label = "Includes"
	}
	field.Add(&record.Notes, field.Labelled(label, title))
	if address := item.Address(); address != "" && address[0] != '#' {
		field.AddLink(&record.Related, address, title)
	}
	for location := range item.Elements("location") {
		addAddresses(&record.Related, location, title)
	}
	for identifier := range item.Elements("identifier") {
		if identifier.Has("type", "uri") || identifier.Has("type", "url") {
			field.AddLink(&record.Related, identifier.Text(), title)
		}
	}
}
