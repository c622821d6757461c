package mapping

import (
	"slices"
	"strconv"
	"strings"

	"github.com/cockroachdb/apd/v3"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/terms"
	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/extent"
	"github.com/ricograph/ricograph/ontology"
)

// familySet has a bit for each ontology.Family. All counts share one, because
// a translation may name the same things by a word the vocabulary lacks.
type familySet uint8

func (s familySet) has(family ontology.Family) bool { return s&(1<<family) != 0 }

// measuredFamilies gives each family's name and the property for its normalised value.
var measuredFamilies = [...]struct{ name, value rdf.Term }{
	ontology.ShelfLength: {terms.ShelfLength, terms.LinearMetres},
	ontology.Volume:      {terms.CubicVolume, terms.CubicMetres},
	ontology.Duration:    {terms.Duration, terms.Seconds},
	ontology.Bytes:       {terms.DataSize, terms.Bytes},
}

// statement is an extent statement, with what RDF input has said of it already.
type statement struct {
	loader.Statement
	// inGraph is set if the record has the statement as a rico:recordResourceExtent.
	inGraph bool
	// host is the Extent that the statement came from, if any.
	host *foreignExtent
}

// addExtents reads statements and maps them.
func (m *Mapper) addExtents(subject rdf.Term, statements []statement, placed *node, language string) {
	plain := make([]loader.Statement, len(statements))
	for i, one := range statements {
		plain[i] = one.Statement
	}
	m.addReadings(subject, statements, m.options.Parser.Read(plain, placed.context(language)), placed, language)
}

// addReadings gives each measure an Extent. What an amendment says in a family
// that the record has stated already is a restatement.
func (m *Mapper) addReadings(subject rdf.Term, statements []statement, readings []extent.Reading, placed *node, language string) {
	earlier := placed.families
	if placed.gone == "" && placed.doubts == 0 && !earlier.has(ontology.ShelfLength) {
		m.addParsersDoubts(subject, statements, readings, placed)
	}
	if earlier.has(ontology.ShelfLength) {
		markDisagreement(readings, placed.metres)
	} else {
		placed.metres = roughMetres(readings)
	}
	for i, reading := range readings {
		if len(reading.Measures) == 0 {
			continue
		}
		whole := m.text(statements[i].Text, language)
		if !statements[i].inGraph {
			m.add(subject, terms.RecordResourceExtent, whole)
		}
		m.summary.Statements++
		unread := FirstUnread(reading)
		for j, measure := range reading.Measures {
			thing := statements[i].host.adopt(reading)
			if thing == nil {
				thing = m.newExtent(placed, m.text(measure.Text, language))
			}
			m.add(subject, terms.HasExtent, thing.term)
			m.addCoverage(thing.term, statements[i].Coverage)
			if j == unread {
				m.add(thing.term, terms.UnreadStatement, whole)
				m.summary.Unread++
			}
			if measure.Omission != extent.NotOmitted {
				m.add(thing.term, terms.Omission, rdf.String(OmissionReason(measure.Omission, len(reading.Measures) == 1)))
				continue
			}
			if placed.gone != "" {
				m.add(thing.term, terms.Omission, rdf.String(OmissionReason(extent.NotHeld, false)))
				continue
			}
			placed.families |= 1 << measure.Family
			m.addMeasure(thing, afterEarlier(measure, earlier))
			if !earlier.has(measure.Family) {
				m.noteMaterial(subject, thing.term, measure, bracketed(statements[i].Text, reading), placed)
			}
		}
	}
}

// extentNode is an Extent, with the type and quantity that it came with, if any.
type extentNode struct {
	term, extentType rdf.Term
	hasQuantity      bool
}

func (m *Mapper) newExtent(placed *node, text rdf.Term) *extentNode {
	placed.extents++
	thing := rdf.IRI(m.options.Base + "extent/" + placed.path.String() + "/" + strconv.Itoa(int(placed.extents)))
	m.add(thing, terms.Type, terms.Extent)
	m.add(thing, terms.Type, terms.RecordResourceExtentClass)
	m.add(thing, terms.TextualValue, text)
	return &extentNode{term: thing}
}

// lengthTolerance allows for a translation that rounds feet to metres.
const lengthTolerance = 0.05

// roughMetres is for comparing, never for a total.
func roughMetres(readings []extent.Reading) float32 {
	sum := extent.Metres(readings)
	if sum == nil {
		return 0
	}
	metres, _ := sum.Float64() // One too large to convert is infinite, which compares well.
	return float32(metres)
}

func isCountedLength(measure extent.Measure) bool {
	return measure.Omission == extent.NotOmitted && measure.Family == ontology.ShelfLength && !measure.Restated
}

func markDisagreement(readings []extent.Reading, stated float32) {
	again := roughMetres(readings)
	if max(again, stated)-min(again, stated) <= lengthTolerance*stated {
		return
	}
	for _, reading := range readings {
		for i, measure := range reading.Measures {
			reading.Measures[i].Disagrees = measure.Disagrees || isCountedLength(measure)
		}
	}
}

func afterEarlier(measure extent.Measure, earlier familySet) extent.Measure {
	measure.Restated = measure.Restated || earlier.has(measure.Family)
	if earlier.has(ontology.Count) || earlier.has(ontology.Volume) {
		measure.EstimatedMetres = nil
	}
	return measure
}

// FirstUnread returns the index of the first measure that leaves a statement
// not fully read, or -1. Words with no quantity, such as "photographs", are fully read.
func FirstUnread(reading extent.Reading) int {
	return slices.IndexFunc(reading.Measures, func(measure extent.Measure) bool {
		return measure.Omission == extent.MissingUnit || measure.Omission == extent.AmbiguousNumber ||
			measure.Omission == extent.Unread
	})
}

// OmissionReason words an omission as rg:omission does. alone says whether the measure is all of its statement.
func OmissionReason(omission extent.Omission, alone bool) string {
	switch omission {
	case extent.NotOmitted:
		return ""
	case extent.Dimension:
		return "dimension"
	case extent.Description:
		if alone {
			return "no quantity"
		}
		return "description"
	case extent.NotHeld:
		return "no longer held"
	case extent.MissingUnit:
		return "number without a unit"
	case extent.AmbiguousNumber:
		return "ambiguous number"
	default:
		return "not understood"
	}
}

func (m *Mapper) addCoverage(thing rdf.Term, coverage loader.Coverage) {
	switch coverage {
	case loader.Whole:
		m.add(thing, terms.Coverage, terms.Whole)
	case loader.Part:
		m.add(thing, terms.Coverage, terms.Part)
	case loader.CoverageUnstated:
	}
}

func (m *Mapper) addMeasure(target *extentNode, measure extent.Measure) {
	thing, extentType := target.term, m.extentType(measure.Type)
	if target.extentType.IsZero() {
		m.add(thing, terms.HasExtentType, extentType)
	}
	if !target.hasQuantity {
		m.add(thing, terms.Quantity, decimal(measure.Quantity))
	}
	if measure.Family == ontology.Count {
		m.add(thing, terms.MeasureFamily, extentType)
	} else {
		family := measuredFamilies[measure.Family]
		m.add(thing, terms.MeasureFamily, family.name)
		m.add(thing, family.value, decimal(measure.Normalised))
		m.add(thing, terms.HasUnitOfMeasurement, m.unit(measure.Unit))
	}
	if measure.EstimatedMetres != nil {
		m.add(thing, terms.EstimatedMetres, decimal(measure.EstimatedMetres))
	}
	m.mark(thing, terms.Approximate, measure.Approximate)
	m.mark(thing, terms.Restated, measure.Restated)
	m.mark(thing, terms.Disagrees, measure.Disagrees)
}

// decimal writes the canonical form of XSD 1.0, in which a whole number keeps its ".0".
func decimal(number *apd.Decimal) rdf.Term {
	var reduced apd.Decimal
	reduced.Reduce(number)
	text := reduced.Text('f')
	if !strings.Contains(text, ".") {
		text += ".0"
	}
	return rdf.Typed(text, rdf.XSDDecimal)
}
