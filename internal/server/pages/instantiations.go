package pages

import (
	"cmp"
	"slices"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/terms"
)

// copyFields are what is shown of a physical instantiation, under its box or shelfmark.
var copyFields = []knownField{
	{terms.HasOrHadLocation, "Location"}, {terms.HasOrHadHolder, "Held by"},
	{terms.HasCarrierType, "Carrier"}, {terms.PhysicalCharacteristicsNote, "Physical description"},
}

// digitalObject has its address as text beside a link that does not show it, or cannot be made.
type digitalObject struct {
	Link    cell
	Address string
}

// inOrderGiven sorts things that are numbered in the order of their description.
func inOrderGiven(things []rdf.Term) []rdf.Term {
	return slices.SortedFunc(slices.Values(things), func(a, b rdf.Term) int { return cmp.Or(len(a.Value)-len(b.Value), compareTerms(a, b)) })
}

func (p *resourcePage) addInstantiations(r reading, d directory, own facts) error {
	analogue, digital := inOrderGiven(own[terms.HasOrHadAnalogueInstantiation]), inOrderGiven(own[terms.HasOrHadDigitalInstantiation])
	said := map[rdf.Term]facts{}
	var values []rdf.Term
	err := r.askAbout("instantiations", slices.Concat(analogue, digital), func(row []rdf.Term) {
		if said[row[0]] == nil {
			said[row[0]] = facts{}
		}
		if said[row[0]].add(row[1], row[2]); row[1] != terms.SeeAlso {
			values = append(values, row[2])
		}
	})
	if err == nil {
		err = r.lookUp(d, values...)
	}
	for _, thing := range analogue {
		p.Copies = append(p.Copies, fieldsOfCopy(said[thing], own, d)...)
	}
	for _, thing := range digital {
		address := said[thing].first(terms.SeeAlso, terms.Identifier).Value
		object := digitalObject{Link: cell{Text: cmp.Or(said[thing].first(terms.Title).Value, address, untitled), Outside: onTheWeb(address)}}
		if object.Link.Text != address {
			object.Address = address
		}
		if address == "" && thing.Kind == rdf.KindIRI {
			object.Link.Address = d.links.to(thing.Value)
		}
		p.DigitalObjects = append(p.DigitalObjects, object)
	}
	return err
}

// fieldsOfCopy leaves out a holder that is the record's own.
func fieldsOfCopy(held, record facts, d directory) (fields []field) {
	if held.has(terms.Identifier) {
		place := cell{Text: held.joined(terms.Identifier)}
		if container := held.first(terms.InContainer); container.Kind == rdf.KindIRI {
			place.Address = d.links.to(container.Value)
		}
		fields = append(fields, field{"Box or shelfmark", []cell{place}})
	}
	for _, known := range copyFields {
		made := field{Label: known.label}
		for _, value := range held[known.property] {
			if !slices.Contains(record[known.property], value) {
				made.Values = append(made.Values, d.cell(value))
			}
		}
		if made.Values != nil {
			fields = append(fields, made)
		}
	}
	return fields
}
