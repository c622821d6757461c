// Package mapping turns records into RiC-O triples. It makes no blank nodes,
// and the same records always give the same triples.
package mapping

import (
	"path/filepath"
	"strconv"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/terms"
	"github.com/ricograph/ricograph/internal/spill"
	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/extent"
)

// maxMentions bounds the memory of shared things already described. Forgetting
// only repeats triples, which the output ignores.
const maxMentions = 1 << 16

// Options describe the source being mapped.
type Options struct {
	Base, Source string
	// Language is that of records which name none.
	Language string
	// AssumedLanguage tags literals when Language is empty too. Being a guess, it settles no number.
	AssumedLanguage string
	// PublicOnly leaves out internal records, all beneath them, and the private fields of the rest.
	PublicOnly bool
	// PublicStatuses are taken to mean public, beside those that are known to.
	PublicStatuses []string
	Parser         *extent.Parser
	// Emit receives the triples, some of them more than once.
	Emit func(Triple) error
	Warn func(at loader.Position, message string)
	// Collect, if set, receives what Summary.Collections would hold, so that a large source needs no list of them.
	Collect func(Collection)
}

// Mapper maps the records of one source.
type Mapper struct {
	options Options
	summary Summary
	// err is the first error from Emit.
	err error

	tree tree
	memory
	hindsight hindsight
	// foreseen is the size of the hindsight that this reading started with.
	foreseen int
	// serial counts the records given a node.
	serial int32

	figures      figures
	foreign      *foreignGraph
	sourcePath   string
	files        map[string]rdf.Term
	mentioned    map[rdf.Triple]struct{}
	levels       map[string]level
	languageTags map[string]string
}

// New returns a Mapper for one source.
func New(options Options) *Mapper {
	m := &Mapper{
		options:      options,
		hindsight:    hindsight{internal: map[int32]bool{}, sharedNames: map[string]bool{}, withheldAgents: map[string]bool{}},
		figures:      newFigures(),
		sourcePath:   segment(options.Source) + "/",
		files:        map[string]rdf.Term{},
		mentioned:    map[rdf.Triple]struct{}{},
		levels:       map[string]level{},
		languageTags: map[string]string{},
	}
	// A mapper whose input is refused is never finished.
	m.memory = newMemory(spill.AreaOf(m))
	m.foreign = &foreignGraph{terms: spill.Terms{Area: m.area}}
	m.tree = tree{area: m.area, scopes: map[scopeKey]*scope{}, place: m.place, amend: m.amend, warn: options.Warn}
	return m
}

// Record maps a record, or holds it until its parent has come.
func (m *Mapper) Record(record *loader.Record) error {
	if record.Role == loader.Context {
		m.context(record)
	} else {
		m.tree.add(record)
	}
	return m.err
}

// Finish maps the records whose parents never came, and those of RDF input. It may return ErrReadAgain.
func (m *Mapper) Finish() (Summary, error) {
	defer m.forget()
	m.tree.finish()
	if m.err == nil && m.hindsight.size() > m.foreseen {
		return Summary{}, ErrReadAgain
	}
	m.linkSiblings()
	m.finishForeign()
	m.finishMeasures()
	m.finishTraits()
	m.finishContainers()
	m.finishMatchKeys()
	return m.summary, m.err
}

func (m *Mapper) add(subject, predicate, object rdf.Term) {
	if m.err == nil {
		m.err = m.options.Emit(rdf.Triple{Subject: subject, Predicate: predicate, Object: object})
	}
}

func (m *Mapper) mark(subject, predicate rdf.Term, holds bool) {
	if holds {
		m.add(subject, predicate, terms.True)
	}
}

// once adds a triple about a shared thing, and reports whether it is new.
func (m *Mapper) once(subject, predicate, object rdf.Term) bool {
	triple := rdf.Triple{Subject: subject, Predicate: predicate, Object: object}
	if _, seen := m.mentioned[triple]; seen {
		return false
	}
	if len(m.mentioned) == maxMentions {
		clear(m.mentioned)
	}
	m.mentioned[triple] = struct{}{}
	m.add(subject, predicate, object)
	return true
}

// firstMention gives a shared thing its class, and reports whether it needs describing.
func (m *Mapper) firstMention(thing, class rdf.Term) bool { return m.once(thing, terms.Type, class) }

// locate records where a description stands, for the clean-up lists.
func (m *Mapper) locate(subject rdf.Term, at loader.Position) {
	m.add(subject, terms.File, m.inputFile(at))
	m.add(subject, terms.Position, rdf.Typed(strconv.Itoa(at.Number), rdf.XSDInteger))
}

func (m *Mapper) inputFile(at loader.Position) rdf.Term {
	file, known := m.files[at.File]
	if !known {
		file = rdf.IRI(m.options.Base + "file/" + m.sourcePath + strconv.Itoa(len(m.files)+1))
		m.files[at.File] = file
		m.add(file, terms.Type, terms.InputFile)
		m.add(file, terms.SourceName, rdf.String(m.options.Source))
		m.add(file, terms.FileName, rdf.String(filepath.Base(at.File)))
		m.add(file, terms.PositionUnit, rdf.String(string(at.Unit)))
	}
	return file
}
