package mapping

import (
	"strconv"
	"strings"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/terms"
	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
)

// addInstantiations makes an Instantiation only where there is something to say of it.
// What is said of the objects in general goes on the first. A translation repeats its original's copies.
func (m *Mapper) addInstantiations(subject rdf.Term, record *loader.Record, placed *node, language string) {
	if record.Role != loader.Translation || placed.copies == 0 {
		for _, held := range record.Copies {
			m.addCopy(subject, held, placed)
		}
	}
	if len(record.PhysicalDescription)+len(record.Carriers) > 0 {
		if placed.copies == 0 {
			m.newCopy(subject, placed, placed.holder.String())
		}
		first := m.instantiationIRI(placed, "analogue", 1)
		m.addTexts(first, terms.PhysicalCharacteristicsNote, language, record.PhysicalDescription...)
		for _, carrier := range record.Carriers {
			m.add(first, terms.HasCarrierType, m.named("carrier", terms.CarrierType, carrier, loader.Authority{}))
		}
	}
	if record.Role != loader.Translation || placed.digitalObjects == 0 {
		for _, object := range record.DigitalObjects {
			m.addDigitalObject(subject, object, placed, language)
		}
	}
}

func (m *Mapper) instantiationIRI(placed *node, kind string, number int32) rdf.Term {
	return rdf.IRI(m.options.Base + "instantiation/" + placed.path.String() + "/" + kind + "-" + strconv.Itoa(int(number)))
}

func (m *Mapper) newCopy(subject rdf.Term, placed *node, holder string) rdf.Term {
	placed.copies++
	thing := m.instantiationIRI(placed, "analogue", placed.copies)
	m.add(subject, terms.HasOrHadAnalogueInstantiation, thing)
	m.add(thing, terms.Type, terms.Instantiation)
	if holder != "" {
		m.add(thing, terms.HasOrHadHolder, rdf.IRI(holder))
	}
	return thing
}

func (m *Mapper) addCopy(subject rdf.Term, held loader.Copy, placed *node) {
	labels := make([]string, len(held.Containers))
	for i, container := range held.Containers {
		labels[i] = containerLabel(container)
	}
	label := field.Join(", ", labels...)
	if label+held.Shelfmark+held.Location+held.Holder == "" {
		return
	}
	holder := placed.holder.String()
	if held.Holder != "" {
		holder = m.agent(loader.Agent{Name: held.Holder}, "").Value
	}
	thing := m.newCopy(subject, placed, holder)
	m.addIdentifiers(thing, []string{label, held.Shelfmark})
	if held.Location != "" {
		// Every archive has a Strongroom 1.
		place := m.keyedIRI("location", held.Location, strings.TrimPrefix(holder, m.options.Base)+" "+held.Location)
		m.addName(place, terms.Place, held.Location)
		m.add(thing, terms.HasOrHadLocation, place)
	}
	if label != "" && held.Containers[0].Label != "" {
		m.addContainers(thing, held, placed)
	}
}

func (m *Mapper) addDigitalObject(subject rdf.Term, object loader.Link, placed *node, language string) {
	if object == (loader.Link{}) {
		return
	}
	placed.digitalObjects++
	thing := m.instantiationIRI(placed, "digital", placed.digitalObjects)
	m.add(subject, terms.HasOrHadDigitalInstantiation, thing)
	m.add(thing, terms.Type, terms.Instantiation)
	m.addTexts(thing, terms.Title, language, object.Title)
	m.addIdentifiers(thing, []string{object.Address})
	if address, isIRI := addressIRI(object.Address); isIRI {
		m.add(thing, terms.SeeAlso, address)
	}
}
