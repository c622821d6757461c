// Package mapping turns records into RiC-O triples. It makes no blank nodes,
// and the same records always give the same triples.
package mapping

import (
	"path/filepath"
	"strconv"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/terms"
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
	// PublicOnly leaves out internal records and all beneath them.
	PublicOnly bool
	Parser     *extent.Parser
	// Emit receives the triples, some of them more than once.
	Emit func(rdf.Triple) error
	Warn func(at loader.Position, message string)
}

// Summary counts what was mapped.
type Summary struct {
	Records int
	// Withheld counts the records that PublicOnly left out.
	Withheld           int
	Statements, Unread int
	// CopiedTriples counts the triples of RDF input.
	CopiedTriples int
	// Collections has an entry for each match key of each top-level record.
	Collections []Collection
}

// Collection is a top-level record, under a key that its likely duplicates share. A blank node has no IRI.
type Collection struct {
	Key, Title, IRI, File string
}

// Mapper maps the records of one source.
type Mapper struct {
	options Options
	summary Summary
	// err is the first error from Emit.
	err error

	tree         tree
	foreign      foreignGraph
	sourcePath   string
	idUses       map[string]int
	files        map[string]rdf.Term
	mentioned    map[rdf.Triple]struct{}
	levels       map[string]level
	languageTags map[string]string
}

// New returns a Mapper for one source.
func New(options Options) *Mapper {
	m := &Mapper{
		options:      options,
		sourcePath:   segment(options.Source) + "/",
		idUses:       map[string]int{},
		files:        map[string]rdf.Term{},
		mentioned:    map[rdf.Triple]struct{}{},
		levels:       map[string]level{},
		languageTags: map[string]string{},
	}
	m.tree = tree{scopes: map[scopeKey]*scope{}, place: m.place, amend: m.amend, warn: options.Warn}
	return m
}

// Record maps a record, or holds it until its parent has come.
func (m *Mapper) Record(record *loader.Record) error {
	m.tree.add(record)
	return m.err
}

// Finish maps the records whose parents never came, and those of RDF input.
func (m *Mapper) Finish() (Summary, error) {
	m.tree.finish()
	m.finishForeign()
	m.finishMeasures()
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

// firstMention gives a shared thing its class, and reports whether it needs describing.
func (m *Mapper) firstMention(thing, class rdf.Term) bool {
	typing := rdf.Triple{Subject: thing, Predicate: terms.Type, Object: class}
	if _, seen := m.mentioned[typing]; seen {
		return false
	}
	if len(m.mentioned) == maxMentions {
		clear(m.mentioned)
	}
	m.mentioned[typing] = struct{}{}
	m.add(thing, terms.Type, class)
	return true
}

// place maps a new record beneath its parent, which is nil at the top.
func (m *Mapper) place(record *loader.Record, parent *node) *node {
	found := m.levelOf(record)
	placed := &node{
		class:    classOf(found.kind, parent),
		item:     found.kind != loader.KindSet,
		internal: record.Internal || parent != nil && parent.internal,
	}
	var above *measures
	if parent != nil {
		above = &parent.measures
	}
	placed.measures = inheritMeasures(record, above, placed.item)
	if placed.internal && m.options.PublicOnly {
		m.summary.Withheld++
		return placed
	}
	m.summary.Records++
	placed.path = m.uniquePath(record.ID)
	subject := m.recordIRI(placed)
	m.add(subject, terms.Type, classTerm(placed.class))
	if placed.class == loader.KindSet && found.name != "" {
		m.add(subject, terms.HasRecordSetType, m.recordSetType(found.name))
	}
	m.mark(subject, terms.Internal, placed.internal)
	m.locate(subject, record.Position)
	if parent == nil {
		placed.title = m.text(record.Title, m.languageOf(record))
		m.addMatchKeys(subject, record.Title, record.Position.File, matchKeys(record, placed.item))
	} else {
		m.link(subject, record.Rank, parent)
		if record.Holder == "" && parent.holder != "" {
			placed.holder = parent.holder
			m.add(subject, terms.HasOrHadHolder, rdf.IRI(placed.holder))
		}
	}
	m.describe(subject, record, placed)
	return placed
}

// amend maps a supplement or a translation of a record already placed.
func (m *Mapper) amend(record *loader.Record, placed *node) {
	if placed.internal && m.options.PublicOnly {
		return
	}
	subject := m.recordIRI(placed)
	if record.Role == loader.Translation && record.Title != "" && placed.title.Value != "" {
		m.add(subject, terms.OriginalTitle, placed.title)
	}
	m.describe(subject, record, placed)
}

func (m *Mapper) uniquePath(id string) string {
	path := m.sourcePath + segment(id)
	m.idUses[path]++
	if uses := m.idUses[path]; uses > 1 {
		return path + "~" + strconv.Itoa(uses)
	}
	return path
}

func (m *Mapper) recordIRI(placed *node) rdf.Term {
	return rdf.IRI(m.options.Base + "record/" + placed.path)
}

func (m *Mapper) link(child rdf.Term, rank int, parent *node) {
	m.addParentLinks(child, m.recordIRI(parent), parent.class == loader.KindSet)
	parent.children++
	if rank == 0 {
		rank = parent.children
	}
	m.add(child, terms.RankInSequence, rdf.Typed(strconv.Itoa(rank), rdf.XSDInt))
}

func (m *Mapper) addParentLinks(child, parent rdf.Term, parentIsSet bool) {
	down, up := terms.DirectlyIncludes, terms.IsDirectlyIncludedIn
	if !parentIsSet {
		down, up = terms.HasDirectConstituent, terms.IsDirectConstituentOf
	}
	m.add(parent, down, child)
	m.add(child, up, parent)
}

// locate records where a description stands, for the clean-up lists.
func (m *Mapper) locate(subject rdf.Term, at loader.Position) {
	file, known := m.files[at.File]
	if !known {
		file = rdf.IRI(m.options.Base + "file/" + m.sourcePath + strconv.Itoa(len(m.files)+1))
		m.files[at.File] = file
		m.add(file, terms.Type, terms.InputFile)
		m.add(file, terms.SourceName, rdf.String(m.options.Source))
		m.add(file, terms.FileName, rdf.String(filepath.Base(at.File)))
		m.add(file, terms.PositionUnit, rdf.String(string(at.Unit)))
	}
	m.add(subject, terms.File, file)
	m.add(subject, terms.Position, rdf.Typed(strconv.Itoa(at.Number), rdf.XSDInteger))
}
