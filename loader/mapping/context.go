package mapping

import (
	"cmp"
	"strconv"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/terms"
	"github.com/ricograph/ricograph/loader"
)

// context maps a record that is no unit of description, and so has no place in the tree.
func (m *Mapper) context(record *loader.Record) {
	key := cmp.Or(record.Scope, record.Position.File) + "\x00" + record.ID
	placed := m.nodes.Add(node{standing: m.judge(record, nil, m.contexts.Get(key))})
	m.contexts.Set(key, placed)
	internal := placed.internal
	if record = m.admit(record, internal); record == nil {
		m.summary.Withheld++
		return
	}
	m.summary.Context++
	if internal {
		m.holdsInternal(record.Position)
	}
	if record.Agent != nil {
		m.summary.Agents++
		m.authorityRecord(record, internal)
	}
	if record.FindingAid != nil || len(record.Deaccessions) > 0 {
		placed.path = m.texts.Keep(m.sourcePath + "~" + strconv.Itoa(m.summary.Context))
		m.addFindingAid(rdf.Term{}, record, placed)
		m.addDeaccessions(rdf.Term{}, record, placed, m.languageOf(record))
	}
}

// addFindingAid gives a finding aid its own class and not rico:Record, so that no count of records takes it in.
// described is zero for a finding aid that describes nothing.
func (m *Mapper) addFindingAid(described rdf.Term, record *loader.Record, placed *node) {
	if record.FindingAid == nil {
		return
	}
	given := *record.FindingAid
	if given.Position = record.Position; given.Language == "" {
		given.Language = record.Language
	}
	internal := m.saysInternal(&given) || placed.internal
	aid := m.admit(&given, internal)
	if aid == nil {
		m.summary.WithheldParts++
		return
	}
	thing := rdf.IRI(m.options.Base + "finding-aid/" + placed.path.String())
	m.add(thing, terms.Type, terms.FindingAid)
	m.add(thing, terms.HasDocumentaryFormType, terms.FindingAidForm)
	m.once(terms.FindingAidForm, terms.Type, terms.DocumentaryFormType)
	m.mark(thing, terms.Internal, internal)
	if !described.IsZero() {
		m.add(thing, terms.DescribesOrDescribed, described)
	}
	own := m.nodes.Add(node{path: m.texts.Keep(placed.path.String() + "/finding-aid"), class: loader.KindItem})
	own.top = own
	aid.Copies = nil
	m.describe(thing, aid, own, m.languageOf(aid))
}
