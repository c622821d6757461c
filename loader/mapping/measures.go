package mapping

import (
	"slices"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/terms"
	"github.com/ricograph/ricograph/internal/spill"
	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/extent"
	"github.com/ricograph/ricograph/ontology/words"
)

// This file gives the extent parser the evidence that lies outside a statement: the record's place, and the rest of its file.

// measures is what must be remembered of a record's extents, for its children and amendments.
type measures struct {
	// gone says why the material is not held.
	gone            spill.Text
	extents, doubts int32
	metres          float32
	families        familySet
	// single is true of an item and of all beneath it, and whole of a record with none above.
	single, whole, file, unsure bool
	// waiting is true once a statement of the record waits for the rest of its file.
	waiting bool
}

// inheritMeasures starts a record's measures. parent is nil at the top.
func inheritMeasures(parent *measures, item bool) measures {
	if parent == nil {
		return measures{single: item, whole: true}
	}
	return measures{gone: parent.gone, single: item || parent.single}
}

func (s *measures) context(language string) extent.Context {
	return extent.Context{Item: s.single, File: s.file, Top: s.whole, Unsure: s.unsure, Language: language}
}

const fileLevel = "File"

// ContextAt returns what a level of description tells the extent parser. known is false for a local level.
func ContextAt(level string) (context extent.Context, known bool) {
	found, known := levelOf(level)
	return extent.Context{
		Item: found.kind != loader.KindSet, File: found.name == fileLevel, Unsure: unsureLevel(level) != "",
		Top: found.kind == loader.KindSet && slices.Contains([]string{"", "Fonds", "Collection"}, found.name),
	}, known
}

var unsureLevel = words.Lookup("unsure-level")

// isUnsureOf reports whether a record's level leaves it open how much the record is.
// One at the top with no level is taken for a collection, and one beneath an item for a part of it.
func (m *Mapper) isUnsureOf(record *loader.Record, placed *node) bool {
	unsure, cached := m.figures.unsureLevels[record.Level]
	if !cached {
		_, known := levelOf(record.Level)
		unsure = !known || unsureLevel(record.Level) != ""
		m.figures.unsureLevels[record.Level] = unsure
	}
	return unsure && (record.Level != "" || !placed.whole && record.Kind == loader.KindByLevel) && (placed.item || !placed.single)
}

// figures gathers how each file writes decimals, and the records that cannot be measured until that is known.
type figures struct {
	marks        map[writer]extent.DecimalMarks
	waiting      []measurement
	unsureLevels map[string]bool
}

func newFigures() figures {
	return figures{marks: map[writer]extent.DecimalMarks{}, unsureLevels: map[string]bool{}}
}

// writer is a file's records in one language.
type writer struct{ file, language string }

// measurement is what an original, a supplement or a translation says of a record's extent.
type measurement struct {
	writer
	subject    rdf.Term
	placed     *node
	statements []loader.Statement
	doubts     []loader.Doubt
}

// measure maps the extents and doubts of an original, a supplement or a translation.
func (m *Mapper) measure(subject rdf.Term, record *loader.Record, placed *node, language string) {
	if placed.gone == "" {
		placed.gone = m.texts.Keep(record.Gone)
	}
	if placed.gone != "" {
		m.add(subject, terms.Gone, rdf.String(placed.gone.String()))
	}
	if record.Role == loader.Original {
		placed.file, placed.unsure = m.levelOf(record).name == fileLevel, m.isUnsureOf(record, placed)
	}
	var noted []loader.Doubt
	if (placed.whole || !placed.single) && placed.gone == "" && record.Role == loader.Original {
		noted = m.doubtsOfNotes(record, placed.context(language))
	}
	if len(record.Extents)+len(record.Doubts)+len(noted) == 0 {
		return
	}
	given := measurement{writer{record.Position.File, language}, subject, placed, record.Extents, nil}
	if placed.gone.String() == record.Gone {
		given.doubts = record.Doubts
	}
	if placed.whole && placed.gone == "" && record.Role == loader.Original {
		given.doubts = append(slices.Clip(given.doubts), doubtsOfCustody(record)...)
	}
	readings := m.options.Parser.Read(given.statements, placed.context(language))
	if len(noted) > 0 && extent.Metres(readings) == nil {
		given.doubts = append(slices.Clip(given.doubts), noted...)
	}
	for _, reading := range readings {
		placed.waiting = placed.waiting || reading.AwaitsMarks
		if reading.Marks != (extent.DecimalMarks{}) {
			m.figures.marks[given.writer] = m.figures.marks[given.writer].Plus(reading.Marks)
		}
	}
	if placed.waiting {
		m.figures.waiting = append(m.figures.waiting, given)
	} else {
		m.addMeasurement(given, readings)
	}
}

// finishMeasures maps the statements that waited for the rest of their file.
func (m *Mapper) finishMeasures() {
	for _, given := range m.figures.waiting {
		context := given.placed.context(given.language)
		context.Marks = m.figures.marks[given.writer]
		m.addMeasurement(given, m.options.Parser.Read(given.statements, context))
	}
	m.figures.waiting = nil
}

func (m *Mapper) addMeasurement(given measurement, readings []extent.Reading) {
	statements := make([]statement, len(given.statements))
	for i, written := range given.statements {
		statements[i].Statement = written
	}
	dropAskedAlready(readings, given.doubts)
	m.addReadings(given.subject, statements, readings, given.placed, given.language)
	m.addReadersDoubts(given.subject, given.doubts, given.placed, given.language)
}

// metresIn returns the shelf length that statements about a set of records give, if any.
func (m *Mapper) metresIn(statements []loader.Statement, language string) (rdf.Term, bool) {
	metres := extent.Metres(m.options.Parser.Read(statements, extent.Context{Top: true, Language: language}))
	if metres == nil {
		return rdf.Term{}, false
	}
	return decimal(metres), true
}
