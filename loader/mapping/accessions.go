package mapping

import (
	"cmp"
	"strconv"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/terms"
	"github.com/ricograph/ricograph/loader"
)

// addAccessions links by keys and not by IRIs, since an accession and its description are often in two sources.
func (m *Mapper) addAccessions(subject rdf.Term, record *loader.Record, placed *node, language string) {
	if accession := record.Accession; accession != nil {
		m.addKeys(subject, terms.AccessionKey, accession.Keys...)
		m.addFirstDay(subject, terms.AccessionDate, accession.Date, record.Position)
		// What has all gone again has no extent that counts, and still came in.
		if placed.gone != "" && record.Role == loader.Original {
			if metres, stated := m.metresIn(record.Extents, language); stated {
				m.add(subject, terms.ReceivedMetres, metres)
			}
		}
	}
	m.addKeys(subject, terms.FromAccession, record.FromAccessions...)
	if record.Role != loader.Translation {
		m.addDeaccessions(subject, record, placed, language)
	}
}

func (m *Mapper) addKeys(subject, predicate rdf.Term, keys ...string) {
	for _, key := range keys {
		if key != "" {
			m.add(subject, predicate, rdf.String(key))
		}
	}
}

// addFirstDay writes a whole date, the first of a month or year if need be, so that any store can compare it.
func (m *Mapper) addFirstDay(subject, predicate rdf.Term, date loader.Date, at loader.Position) {
	span := m.span([]loader.Date{date}, at)
	if day := cmp.Or(span.Begin, span.End); day.Year != 0 {
		day.Month, day.Day = cmp.Or(day.Month, 1), cmp.Or(day.Day, 1)
		m.add(subject, predicate, dayTerm(day))
	}
}

// addDeaccessions takes a zero subject for removals that name only their accession.
func (m *Mapper) addDeaccessions(subject rdf.Term, record *loader.Record, placed *node, language string) {
	for _, removal := range record.Deaccessions {
		placed.deaccessions++
		thing := rdf.IRI(m.options.Base + "deaccession/" + placed.path.String() + "/" + strconv.Itoa(int(placed.deaccessions)))
		m.add(thing, terms.Type, terms.Deaccession)
		if !subject.IsZero() {
			m.add(thing, terms.About, subject)
		}
		m.addKeys(thing, terms.FromAccession, removal.From)
		m.addIdentifiers(thing, []string{removal.Identifier})
		m.addFirstDay(thing, terms.DeaccessionDate, removal.Date, record.Position)
		if removal.Whole {
			m.add(thing, terms.Coverage, terms.Whole)
		} else {
			m.add(thing, terms.Coverage, terms.Part)
		}
		for _, statement := range removal.Extents {
			m.addKeys(thing, terms.Statement, statement.Text)
		}
		if metres, stated := m.metresIn(removal.Extents, language); stated {
			m.add(thing, terms.RemovedMetres, metres)
		}
		m.locate(thing, record.Position)
	}
}
