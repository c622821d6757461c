package mapping

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"slices"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/terms"
	"github.com/ricograph/ricograph/loader"
)

// foreignRecord is a record of RDF input, in its place in the hierarchy.
type foreignRecord struct {
	*resource
	// above is the parent's term, and parent its record if this source describes it.
	above       rdf.Term
	parent      *foreignRecord
	holder      rdf.Term
	depth       int
	hasChildren bool
	progress    progress
}

type progress uint8

const (
	unvisited progress = iota
	visiting
	visited
)

// finishForeign gives each record of RDF input the class, links, title and extents that the reports follow.
func (m *Mapper) finishForeign() {
	records := map[rdf.Term]*foreignRecord{}
	instantiated := map[rdf.Term]bool{}
	var inOrder []*foreignRecord
	for _, described := range m.foreign.inOrder {
		for _, instantiation := range described.objects(roleInstantiation) {
			instantiated[instantiation] = true
		}
		for _, object := range described.objects(roleExtent, roleWrittenExtent, roleWiderExtent) {
			if owned := m.foreign.resources[object]; owned != nil {
				owned.owners++
			}
		}
	}
	for _, described := range m.foreign.inOrder {
		switch {
		case instantiated[described.term] && described.class < collectionClass, described.class == findingAidClass:
		case m.foreign.isFindingAid(described):
			m.add(described.term, terms.Type, terms.FindingAid)
		case described.isRecord() || described.has(roleInstantiation) && described.class != instantiationClass:
			records[described.term] = &foreignRecord{resource: described}
			inOrder = append(inOrder, records[described.term])
		case described.class == instantiationClass && described.has(roleExtent):
			m.options.Warn(described.position, fmt.Sprintf(
				"%s has an extent but is an instantiation of no record here, so it is in no total", described.term))
		}
	}
	for _, record := range inOrder {
		m.findParent(record, records)
	}
	m.linkOutsiders(records)
	for _, record := range inOrder {
		m.summary.Records++
		if record.mapped {
			m.takeStock(record)
		} else {
			m.enrich(record)
		}
	}
}

// linkOutsiders links upwards what a record includes and this source does not describe, as another source may.
// One that stands between two of this source's records becomes a set, so that the lower is not at the top.
func (m *Mapper) linkOutsiders(records map[rdf.Term]*foreignRecord) {
	isParent := map[rdf.Term]bool{}
	for _, described := range m.foreign.inOrder {
		for _, parent := range described.objects(roleOwnParent, roleParent) {
			isParent[parent] = true
		}
	}
	for _, described := range m.foreign.inOrder {
		if records[described.term] != nil || described.class != untyped {
			continue
		}
		for _, above := range described.objects(roleOwnParent, roleParent) {
			parent := records[above]
			if parent == nil && (m.foreign.resources[above] == nil || m.foreign.resources[above].class != untyped) {
				continue
			}
			if parent != nil {
				parent.hasChildren = true
			}
			m.addParentLinks(described.term, above, parent == nil || parent.kind() == loader.KindSet)
			if isParent[described.term] {
				m.add(described.term, terms.Type, terms.RecordSet)
			}
		}
	}
}

// takeStock adds a record that ricograph exported to the summary.
func (m *Mapper) takeStock(record *foreignRecord) {
	m.summary.Statements += len(record.objects(roleWrittenExtent))
	for _, key := range record.objects(roleMatchKey) {
		title := append(record.objects(roleTitle), record.term)[0].Value
		m.addMatchKeys(record.term, title, record.position.File, []string{key.Value})
	}
}

// findParent takes the deepest of a record's parents, since some properties name every ancestor.
func (m *Mapper) findParent(record *foreignRecord, records map[rdf.Term]*foreignRecord) {
	if record.progress != unvisited {
		return
	}
	record.progress = visiting
	candidates := record.objects(roleOwnParent)
	linked := len(candidates) > 0
	if len(candidates) > 1 {
		m.options.Warn(record.position, fmt.Sprintf("%s has several parents, so it may count in more than one collection", record.term))
	} else if !linked {
		candidates = record.objects(roleParent)
	}
	for _, candidate := range candidates {
		parent := records[candidate]
		switch described := m.foreign.resources[candidate]; {
		case parent == nil:
			if record.above.IsZero() && candidate.Kind == rdf.KindIRI && (described == nil || described.class == untyped) {
				record.above = candidate
			}
		case parent.progress == visiting:
			m.warnOfForeignCycle(record, linked)
		default:
			m.findParent(parent, records)
			if parent.depth >= record.depth {
				record.above, record.parent, record.depth = candidate, parent, parent.depth+1
			}
		}
	}
	if holders := record.objects(roleHolder); len(holders) > 0 {
		record.holder = holders[0]
	}
	if record.parent != nil {
		record.parent.hasChildren = true
		if record.holder.IsZero() {
			record.holder = record.parent.holder
		}
	}
	record.progress = visited
}

func (m *Mapper) warnOfForeignCycle(record *foreignRecord, linked bool) {
	consequence := "it is taken to be at the top"
	if linked {
		consequence = "totals leave out the records in it"
	}
	m.options.Warn(record.position, fmt.Sprintf("%s is above itself, in a cycle; %s", record.term, consequence))
}

func (r *foreignRecord) kind() loader.Kind {
	switch {
	case r.class == recordPartClass:
		return loader.KindPart
	case r.class == recordClass || r.class < collectionClass && !r.hasChildren:
		return loader.KindItem
	}
	return loader.KindSet
}

func (m *Mapper) enrich(record *foreignRecord) {
	subject, kind := record.term, record.kind()
	if record.class < recordResourceClass {
		m.add(subject, terms.Type, classTerm(kind))
	}
	m.locate(subject, record.position)
	if record.parent != nil {
		m.addParentLinks(subject, record.above, record.parent.kind() == loader.KindSet)
	} else if !record.above.IsZero() {
		m.addParentLinks(subject, record.above, kind != loader.KindPart)
	}
	described := loader.Record{Position: record.position, Holder: m.statedName(record.holder)}
	if !record.holder.IsZero() && record.holder.Kind != rdf.KindLiteral {
		m.add(subject, terms.HasOrHadHolder, record.holder)
		if names := m.foreign.resources[record.holder].objects(roleName); len(slices.DeleteFunc(names, isNotLiteral)) == 0 && described.Holder != "" {
			m.add(record.holder, terms.Name, rdf.String(described.Holder))
		}
	}
	titles := slices.DeleteFunc(record.objects(roleTitle, roleOtherTitle, roleName, roleLabel), isNotLiteral)
	if len(titles) > 0 {
		described.Title = titles[0].Value
		m.add(subject, terms.Title, titles[0])
	}
	groups := m.foreignStatements(record.resource)
	placed := &node{measures: measures{single: kind != loader.KindSet}, path: foreignPath(subject, groups)}
	if record.parent == nil {
		for _, identifier := range record.objects(roleIdentifier) {
			described.Identifiers = append(described.Identifiers, identifier.Value)
		}
		m.noteTop(subject, &described, &placed.measures)
	}
	for _, group := range groups {
		m.addExtents(subject, group.statements, placed, group.language)
	}
}

func isNotLiteral(term rdf.Term) bool { return term.Kind != rdf.KindLiteral }

// foreignPath depends on no source, so a record that two sources describe alike has one set of extents.
func foreignPath(subject rdf.Term, groups []statementGroup) string {
	digest := sha256.New()
	digest.Write(subject.Append(nil))
	for _, group := range groups {
		for _, one := range group.statements {
			digest.Write(rdf.Text(one.Text, group.language).Append(nil))
		}
	}
	return "~" + hex.EncodeToString(digest.Sum(nil)[:12])
}
