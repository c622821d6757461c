package mapping

import (
	"cmp"
	"strings"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/terms"
	"github.com/ricograph/ricograph/internal/spill"
	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/extent"
	"github.com/ricograph/ricograph/ontology"
)

// This file marks what a measured record is made of and where it is, which the breakdowns divide a total by.
// The marks wait for the end of the source, since a record's genres may follow its children.

const severalLocations = "(several locations)"

// traits is what a record says of itself. Most records say nothing, and have none.
type traits struct {
	subject spill.Text
	// The evidence of material, strongest first: a length's own words, the genres, what a length restates, the scope note.
	stated, byGenre, byCount, byNote spill.Text
	location                         spill.Text
	// longest is the length that gave stated. bare is set if another names no material.
	longest      float64
	bare, marked bool
}

func (m *Mapper) traitsOf(n *node) *traits {
	if n.traits == nil {
		n.traits = m.traits.Add(traits{})
	}
	return n.traits
}

// markLater has a record given its material and location when the source is finished.
func (m *Mapper) markLater(subject rdf.Term, placed *node) {
	if own := m.traitsOf(placed); !own.marked {
		own.subject, own.marked = m.texts.KeepTerm(subject), true
	}
}

func (m *Mapper) materialsIn(text string) []string {
	if m.options.Parser == nil {
		return nil
	}
	return m.options.Parser.Vocabulary().Materials(text)
}

// noteTraits follows the record's extents. An item has a material only if it has a length.
func (m *Mapper) noteTraits(subject rdf.Term, record *loader.Record, placed *node) {
	if placed.whole && !placed.single {
		m.markLater(subject, placed)
	}
	for _, held := range record.Copies {
		if held.Location != "" {
			m.traitsOf(placed).location = eitherLocation(m.traitsOf(placed).location, m.texts.Keep(held.Location))
		}
	}
	measured := placed.waiting || placed.traits != nil && placed.traits.marked
	if placed.single && !measured {
		return
	}
	if material := cmp.Or(m.materialOfHeadings(record.ContentTypes), m.materialOfHeadings(record.Genres)); material != "" {
		m.traitsOf(placed).byGenre = cmp.Or(m.traitsOf(placed).byGenre, m.texts.Keep(material))
	}
	if measured && (placed.whole || placed.families.has(ontology.ShelfLength)) && m.traitsOf(placed).material() == "" {
		// A note names much in passing, so one word proves nothing.
		if named := m.materialsIn(strings.Join(record.ScopeAndContent, "\n")); len(named) > 2 {
			placed.traits.byNote = m.texts.Keep(ontology.MainMaterial(named))
		}
	}
}

func eitherLocation(known, other spill.Text) spill.Text {
	if known == "" || known == other {
		return other
	}
	return severalLocations
}

// materialOfHeadings leaves out qualifiers and subdivisions, as in "Programs (Documents)".
func (m *Mapper) materialOfHeadings(headings []string) string {
	var named []string
	for _, heading := range headings {
		heading, _, _ = strings.Cut(heading, "--")
		heading, _, _ = strings.Cut(heading, " (")
		named = append(named, m.materialsIn(heading)...)
	}
	return ontology.MainMaterial(named)
}

// noteMaterial gives a length the material that its own words name. A restated length has one only as
// a part of the others: "11 m (3 m of photographs)".
func (m *Mapper) noteMaterial(subject, thing rdf.Term, measure extent.Measure, equivalents []extent.Measure, placed *node) {
	if measure.Family != ontology.ShelfLength && measure.EstimatedMetres == nil {
		return
	}
	m.markLater(subject, placed)
	if placed.top != nil {
		placed.top.sized = true
	}
	own, material := placed.traits, ontology.MainMaterial(m.materialsIn(measure.Text))
	m.addKeys(thing, terms.Material, material)
	if measure.Restated && measure.Family == ontology.ShelfLength {
		return
	}
	if material == "" {
		own.bare = true
		for _, other := range equivalents {
			if other.Family == ontology.Count {
				own.byCount = cmp.Or(own.byCount, m.texts.Keep(ontology.MainMaterial(m.materialsIn(other.Text))))
			}
		}
	} else if metres, _ := cmp.Or(measure.EstimatedMetres, measure.Normalised).Float64(); metres >= own.longest {
		own.stated, own.longest = m.texts.Keep(material), metres
	}
}

// bracketed returns the two measures of a statement such as "200 photographs (1.5 linear feet)", in which each is all of the other.
func bracketed(statement string, reading extent.Reading) []extent.Measure {
	_, inside, _ := strings.Cut(statement, "(")
	if len(reading.Measures) != 2 || strings.IndexAny(inside, "0123456789.") != 0 || !strings.HasPrefix(inside, reading.Measures[1].Text) {
		return nil
	}
	return reading.Measures
}

// material is that of whatever the record's lengths and children leave unsaid.
func (t *traits) material() spill.Text {
	switch {
	case t == nil:
		return ""
	case t.stated != "" && !t.bare:
		return t.stated
	}
	return cmp.Or(t.byGenre, t.byCount, t.byNote)
}

func (n *node) material() spill.Text {
	for ; n != nil; n = n.parent {
		if material := n.traits.material(); material != "" {
			return material
		}
	}
	return ""
}

// location is the record's own, or that of the nearest above it.
func (n *node) location() spill.Text {
	for ; n != nil; n = n.parent {
		if n.traits != nil && n.traits.location != "" {
			return n.traits.location
		}
	}
	return ""
}

// locationBeneath is the record's own location or, if every one of its children has a location, theirs.
func (n *node) locationBeneath() (location spill.Text) {
	if n.traits != nil && n.traits.location != "" {
		return n.traits.location
	}
	for child := n.lastChild; child != nil; child = child.previous {
		theirs := child.locationBeneath()
		if theirs == "" {
			return ""
		}
		location = eitherLocation(location, theirs)
	}
	return location
}

func (m *Mapper) finishTraits() {
	for placed := range m.nodes.All() {
		if placed.traits != nil && placed.traits.marked {
			subject := placed.traits.subject.Term()
			m.addKeys(subject, terms.Material, placed.material().String())
			m.addKeys(subject, terms.Location, cmp.Or(placed.locationBeneath(), placed.location()).String())
		}
	}
}
