package mapping

import (
	"strings"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/terms"
	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/ontology/words"
)

// level is a level of description, by its English name.
type level struct {
	name string
	kind loader.Kind
}

// levelMeaning gives a kind of record and, after a space, the level's English name.
var levelMeaning = words.Lookup("level")

// levelOf takes a local level, or none, for a set: only a set can hold any other level.
func levelOf(written string) (found level, known bool) {
	kind, name, _ := strings.Cut(levelMeaning(written), " ")
	switch kind {
	case "set":
		return level{name, loader.KindSet}, true
	case "item":
		return level{name, loader.KindItem}, true
	case "part":
		return level{name, loader.KindPart}, true
	}
	return level{written, loader.KindSet}, false
}

// IsItemLevel reports whether a level of description, in any of the languages
// read, is that of a single record or part of one. known is false for a local level.
func IsItemLevel(written string) (item, known bool) {
	found, known := levelOf(written)
	return found.kind != loader.KindSet, known
}

func (m *Mapper) levelOf(record *loader.Record) level {
	found, cached := m.levels[record.Level]
	if !cached {
		found, _ = levelOf(record.Level)
		m.levels[record.Level] = found
	}
	if record.Kind != loader.KindByLevel && record.Kind != found.kind {
		return level{kind: record.Kind}
	}
	return found
}

// classOf keeps the hierarchy within RiC-O's domains and ranges: a Record has
// no RecordSet beneath it, and a RecordSet no RecordPart.
func classOf(kind loader.Kind, parent *node) loader.Kind {
	switch {
	case parent == nil:
		return kind
	case parent.class == loader.KindSet && kind == loader.KindPart:
		return loader.KindItem
	case parent.class != loader.KindSet && kind == loader.KindSet:
		return loader.KindPart
	}
	return kind
}

func classTerm(class loader.Kind) rdf.Term {
	switch class {
	case loader.KindItem:
		return terms.Record
	case loader.KindPart:
		return terms.RecordPart
	default:
		return terms.RecordSet
	}
}

// recordSetType leaves the labels of ICA's own types to ICA.
func (m *Mapper) recordSetType(name string) rdf.Term {
	switch name {
	case "Fonds", "Collection", "Series", "File":
		setType := rdf.IRI(rdf.RecordSetTypes + name)
		m.firstMention(setType, terms.RecordSetType)
		return setType
	}
	setType := m.sharedIRI("level", name)
	if m.firstMention(setType, terms.RecordSetType) {
		m.add(setType, terms.Label, rdf.String(name))
	}
	return setType
}
