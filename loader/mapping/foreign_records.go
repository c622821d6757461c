package mapping

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"iter"
	"slices"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/terms"
	"github.com/ricograph/ricograph/loader"
)

// placement is a resource's place in the hierarchy, if it is a record.
type placement struct {
	// above is the parent, which this source may or may not describe.
	above, holder termNumber
	depth         uint32
	record        bool
	hasChildren   bool
	progress      progress
}

type progress uint8

const (
	unvisited progress = iota
	visiting
	visited
)

// finishForeign gives each record of RDF input the class, links, title and extents that the reports follow.
func (m *Mapper) finishForeign() {
	for described := range m.foreign.all() {
		for known := range described.allFacts() {
			if object := m.foreign.at(known.object); object != nil {
				object.instantiated = object.instantiated || known.role == roleInstantiation
				object.isParent = object.isParent || known.role == roleOwnParent || known.role == roleParent
			}
		}
		for _, object := range described.links(roleExtent, roleWrittenExtent, roleWiderExtent) {
			if owned := m.foreign.at(object); owned != nil {
				owned.owners++
			}
		}
	}
	for described := range m.foreign.all() {
		switch {
		case described.instantiated && described.class < collectionClass, described.class == findingAidClass:
		case m.foreign.isFindingAid(described):
			m.add(described.term(), terms.Type, terms.FindingAid)
		case described.isRecord() || described.has(roleInstantiation) && described.class != instantiationClass:
			described.record = true
		case described.class == instantiationClass && described.has(roleExtent):
			m.options.Warn(described.position(), fmt.Sprintf(
				"%s has an extent but is an instantiation of no record here, so it is in no total", described.term()))
		}
	}
	for record := range m.foreign.records() {
		m.findParent(record)
	}
	m.linkOutsiders()
	for record := range m.foreign.records() {
		m.summary.Records++
		if record.mapped {
			m.takeStock(record)
		} else {
			m.enrich(record)
		}
	}
}

// recordAt returns the record that a term is, or nil.
func (g *foreignGraph) recordAt(number termNumber) *resource {
	if described := g.at(number); described != nil && described.record {
		return described
	}
	return nil
}

func (g *foreignGraph) records() iter.Seq[*resource] {
	return func(yield func(*resource) bool) {
		for described := range g.all() {
			if described.record && !yield(described) {
				return
			}
		}
	}
}

// parent is the record above, if this source describes it.
func (r *resource) parent() *resource { return r.graph.recordAt(r.above) }

// linkOutsiders links upwards what a record includes and this source does not describe, as another source may.
// One that stands between two of this source's records becomes a set, so that the lower is not at the top.
func (m *Mapper) linkOutsiders() {
	for described := range m.foreign.all() {
		if described.record || described.class != untyped {
			continue
		}
		for _, above := range described.links(roleOwnParent, roleParent) {
			parent := m.foreign.recordAt(above)
			if parent == nil && (m.foreign.at(above) == nil || m.foreign.at(above).class != untyped) {
				continue
			}
			if parent != nil {
				parent.hasChildren = true
			}
			m.addParentLinks(described.term(), m.foreign.term(above), parent == nil || parent.kind() == loader.KindSet)
			if described.isParent {
				m.add(described.term(), terms.Type, terms.RecordSet)
			}
		}
	}
}

// takeStock adds a record that ricograph exported to the summary.
func (m *Mapper) takeStock(record *resource) {
	m.summary.Statements += len(record.links(roleWrittenExtent))
	for _, key := range record.objects(roleMatchKey) {
		title := append(record.objects(roleTitle), record.term())[0].Value
		m.addMatchKeys(record.term(), title, record.position().File, []string{key.Value})
	}
}

// findParent takes the deepest of a record's parents, since some properties name every ancestor.
func (m *Mapper) findParent(record *resource) {
	if record.progress != unvisited {
		return
	}
	record.progress = visiting
	candidates := record.links(roleOwnParent)
	linked := len(candidates) > 0
	if len(candidates) > 1 {
		m.options.Warn(record.position(), fmt.Sprintf("%s has several parents, so it may count in more than one collection", record.term()))
	} else if !linked {
		candidates = record.links(roleParent)
	}
	for _, candidate := range candidates {
		parent := m.foreign.recordAt(candidate)
		switch described := m.foreign.at(candidate); {
		case parent == nil:
			if record.above == 0 && m.foreign.term(candidate).Kind == rdf.KindIRI && (described == nil || described.class == untyped) {
				record.above = candidate
			}
		case parent.progress == visiting:
			m.warnOfForeignCycle(record, linked)
		default:
			m.findParent(parent)
			if parent.depth >= record.depth {
				record.above, record.depth = candidate, parent.depth+1
			}
		}
	}
	if holders := record.links(roleHolder); len(holders) > 0 {
		record.holder = holders[0]
	}
	if parent := record.parent(); parent != nil {
		parent.hasChildren = true
		if record.holder == 0 {
			record.holder = parent.holder
		}
	}
	record.progress = visited
}

func (m *Mapper) warnOfForeignCycle(record *resource, linked bool) {
	consequence := "it is taken to be at the top"
	if linked {
		consequence = "totals leave out the records in it"
	}
	m.options.Warn(record.position(), fmt.Sprintf("%s is above itself, in a cycle; %s", record.term(), consequence))
}

func (r *resource) kind() loader.Kind {
	switch {
	case r.class == recordPartClass:
		return loader.KindPart
	case r.class == recordClass || r.class < collectionClass && !r.hasChildren:
		return loader.KindItem
	}
	return loader.KindSet
}

func (m *Mapper) enrich(record *resource) {
	subject, kind := record.term(), record.kind()
	above, holder := m.foreign.term(record.above), m.foreign.term(record.holder)
	if record.class < recordResourceClass {
		m.add(subject, terms.Type, classTerm(kind))
	}
	m.locate(subject, record.position())
	if record.parent() != nil {
		m.addParentLinks(subject, above, record.parent().kind() == loader.KindSet)
	} else if !above.IsZero() {
		m.addParentLinks(subject, above, kind != loader.KindPart)
	}
	described := loader.Record{Position: record.position(), Holder: m.statedName(holder)}
	if !holder.IsZero() && holder.Kind != rdf.KindLiteral {
		m.add(subject, terms.HasOrHadHolder, holder)
		if names := m.foreign.at(record.holder).objects(roleName); len(slices.DeleteFunc(names, isNotLiteral)) == 0 && described.Holder != "" {
			m.add(holder, terms.Name, rdf.String(described.Holder))
		}
	}
	titles := slices.DeleteFunc(record.objects(roleTitle, roleOtherTitle, roleName, roleLabel), isNotLiteral)
	if len(titles) > 0 {
		described.Title = titles[0].Value
		m.add(subject, terms.Title, titles[0])
	}
	groups := m.foreignStatements(record)
	placed := m.nodes.Add(node{measures: measures{single: kind != loader.KindSet}, path: m.texts.Keep(foreignPath(subject, groups))})
	if record.parent() == nil {
		for _, identifier := range record.objects(roleIdentifier) {
			described.Identifiers = append(described.Identifiers, identifier.Value)
		}
		m.noteTop(subject, &described, placed)
	}
	for _, group := range groups {
		m.addExtents(subject, group.statements, placed, group.language)
	}
	if placed.traits != nil {
		for _, form := range record.objects(roleForm) {
			described.Genres = append(described.Genres, m.foreignName(form))
		}
		m.noteTraits(subject, &described, placed)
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
