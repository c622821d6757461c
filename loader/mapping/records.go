package mapping

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/terms"
	"github.com/ricograph/ricograph/internal/spill"
	"github.com/ricograph/ricograph/loader"
)

// node is what must be remembered of a mapped record, for its children and amendments. It is part of a Mapper's memory.
type node struct {
	path, holder spill.Text
	top, parent  *node
	traits       *traits
	// previous is the sibling that came before.
	lastChild, previous *node
	// title is kept for translated top-level records.
	title spill.Text
	measures
	standing
	children                                   int32
	rank, copies, digitalObjects, deaccessions int32
	class                                      loader.Kind
	item, dated, credited                      bool
	// sized is set on a top-level record if anything in it has a length or an estimate.
	sized bool
}

// place maps a new record beneath its parent, which is nil at the top. namesake is an earlier record with its id, if any.
func (m *Mapper) place(record *loader.Record, parent, namesake *node) *node {
	found := m.levelOf(record)
	placed := m.nodes.Add(node{class: classOf(found.kind, parent), item: found.kind != loader.KindSet, standing: m.judge(record, parent, namesake)})
	if record = m.admit(record, placed.internal); record == nil {
		m.summary.Withheld++
		return placed
	}
	m.summary.Records++
	placed.path = m.texts.Keep(m.uniquePath(record.ID))
	subject, language := m.recordIRI(placed), m.languageOf(record)
	m.add(subject, terms.Type, classTerm(placed.class))
	if placed.class == loader.KindSet && found.name != "" {
		m.add(subject, terms.HasRecordSetType, m.recordSetType(found.name))
	}
	m.mark(subject, terms.Internal, placed.internal)
	m.locate(subject, record.Position)
	if parent == nil {
		placed.top, placed.measures = placed, inheritMeasures(nil, placed.item)
		placed.title = m.texts.KeepTerm(m.text(record.Title, language))
		m.noteTop(subject, record, placed)
	} else {
		placed.top, placed.measures = parent.top, inheritMeasures(&parent.measures, placed.item)
		placed.parent = parent
		m.link(subject, placed, record.Rank, parent)
		if record.Holder == "" && parent.holder != "" {
			placed.holder = parent.holder
			m.add(subject, terms.HasOrHadHolder, rdf.IRI(placed.holder.String()))
		}
	}
	m.fill(subject, record, placed, language)
	return placed
}

// amend maps a supplement or a translation of a record already placed.
func (m *Mapper) amend(record *loader.Record, placed *node) {
	m.judgeAgain(record, placed)
	if record = m.admit(record, placed.internal); record == nil {
		return
	}
	subject := m.recordIRI(placed)
	if record.Role == loader.Translation && record.Title != "" && placed.title.Term().Value != "" {
		m.add(subject, terms.OriginalTitle, placed.title.Term())
	}
	m.fill(subject, record, placed, m.languageOf(record))
}

// fill maps all that an original, a supplement and a translation may say.
func (m *Mapper) fill(subject rdf.Term, record *loader.Record, placed *node, language string) {
	m.describe(subject, record, placed, language)
	m.measure(subject, record, placed, language)
	m.noteTraits(subject, record, placed)
	m.addAccessions(subject, record, placed, language)
	m.addFindingAid(subject, record, placed)
}

func (m *Mapper) uniquePath(id string) string {
	path := m.sourcePath + segment(id)
	uses := m.idUses.Get(path) + 1
	if m.idUses.Set(path, uses); uses > 1 {
		return path + "~" + strconv.Itoa(int(uses))
	}
	return path
}

func (m *Mapper) recordIRI(placed *node) rdf.Term {
	return rdf.IRI(m.options.Base + "record/" + placed.path.String())
}

func (m *Mapper) link(subject rdf.Term, child *node, rank int, parent *node) {
	m.addParentLinks(subject, m.recordIRI(parent), parent.class == loader.KindSet)
	child.previous, parent.lastChild = parent.lastChild, child
	parent.children++
	rank = cmp.Or(rank, int(parent.children))
	child.rank = int32(rank)
	m.add(subject, terms.RankInSequence, rdf.Typed(strconv.Itoa(rank), rdf.XSDInt))
}

func (m *Mapper) addParentLinks(child, parent rdf.Term, parentIsSet bool) {
	down, up := terms.DirectlyIncludes, terms.IsDirectlyIncludedIn
	if !parentIsSet {
		down, up = terms.HasDirectConstituent, terms.IsDirectConstituentOf
	}
	m.add(parent, down, child)
	m.add(child, up, parent)
}

func (m *Mapper) linkSiblings() {
	var children []*node
	for parent := range m.nodes.All() {
		if parent.children < 2 {
			continue
		}
		children = children[:0]
		for child := parent.lastChild; child != nil; child = child.previous {
			children = append(children, child)
		}
		slices.Reverse(children)
		slices.SortStableFunc(children, func(a, b *node) int { return cmp.Compare(a.rank, b.rank) })
		before := m.recordIRI(children[0])
		for _, child := range children[1:] {
			after := m.recordIRI(child)
			m.add(before, terms.DirectlyPrecedesInSequence, after)
			before = after
		}
	}
}
