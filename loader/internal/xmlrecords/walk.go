package xmlrecords

import (
	"cmp"
	"fmt"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/xmlstream"
)

// Wrapping is what the elements around a record say of it.
type Wrapping struct {
	// Position is that of the record's start tag.
	Position loader.Position
	// ID is an OAI identifier, a METS OBJID or an rdf:about. Only the first record within gets it.
	ID string
	// Language is the xml:lang in force.
	Language string
	// Number is the record's place among those of its kind in the file, from 1.
	Number int
	// Alone says that the record is the file's root, and the first.
	Alone bool
	// Audience is the narrowest of those of the elements around.
	Audience Audience
	// Sets are those of the record's OAI header.
	Sets []string
}

// container is an open element that is not known to be a record.
type container struct {
	name, namespace, root, language string
	depth                           int
	audience                        Audience
	// inPackage says that this is in a METS document, and section is the ID of its dmdSec.
	inPackage bool
	section   string
}

// found is a record that the reader has come to.
type found struct {
	Wrapping
	kind    Kind
	section string
	// harvested says that the record has an OAI header.
	harvested bool
	// start is the record's start tag or, if atField, that of its first field.
	start   *xmlstream.Node
	atField bool
}

// walker goes through the wrappers of a file. Its functions may be nil, except visit.
type walker struct {
	reader *xmlstream.Reader
	file   string
	wanted Kind
	visit  func(found)
	// enter is called for each element that may hold records, and says whether to go on.
	enter func(*container) bool
	// isCurrent says whether an OAI record is the latest with its identifier.
	isCurrent func(header) bool
	// structure reads a METS fileSec or structMap, and endPackage follows each METS document.
	structure  func(name string)
	endPackage func()
	// sink is nil during detection, when nothing is wanted.
	sink loader.Sink
	// alone says that the file is the only one of its source.
	alone bool

	stopped bool
	counts  [MODS + 1]int
	// id, sets and harvested are about the open record, and answered is the responseDate.
	id, answered string
	sets         []string
	harvested    bool
	// Of the OAI records, those described are neither deleted nor replaced.
	headers, described, deleted, replaced int
	// listed says that the file is a page of a harvest, and refusal is why the server left something out of it.
	listed  bool
	refusal error
	// barren counts the OAI records and METS documents that hold nothing of the wanted kind.
	barren int
}

func (w *walker) walk(parent *container) {
	for element := range w.reader.Children() {
		if kind := recordKind(element, parent); kind != none {
			w.arrive(found{kind: kind, start: element}, parent)
		} else if kind := fieldKind(element, parent); kind != none {
			w.arrive(found{kind: kind, start: element, atField: true}, parent)
			return
		} else if !w.wrapper(element, parent) {
			return
		}
		if w.stopped {
			return
		}
	}
}

func (w *walker) arrive(record found, parent *container) {
	w.counts[record.kind]++
	record.Wrapping = Wrapping{
		Position: w.reader.Position(record.start), ID: w.id, Language: parent.language, Number: w.counts[record.kind],
		Audience: parent.audience, Sets: w.sets,
	}
	if !record.atField {
		record.Language = cmp.Or(record.start.Attribute("xml:lang"), record.Language)
		record.Alone = parent.depth == 0 && record.Number == 1
	}
	record.section, record.harvested = parent.section, w.harvested
	w.visit(record)
}

// wrapper handles an element that is no record, and says whether its later siblings matter.
func (w *walker) wrapper(element *xmlstream.Node, parent *container) bool {
	at := w.reader.Position(element)
	switch element.Name {
	case "header":
		if parent.name == "record" {
			return w.header(w.reader.Tree())
		}
	case "error":
		if parent.name == "OAI-PMH" || parent.name == "ListRecords" || parent.name == "GetRecord" {
			w.serverError(w.reader.Tree())
		}
	case "responseDate":
		w.answered = w.reader.Tree().Text()
	case "ListRecords":
		w.listed = true
		w.descend(element, parent)
	case "diagnostic":
		if parent.root == "searchRetrieveResponse" {
			w.diagnostic(at, w.reader.Tree())
		}
	case "resumptionToken":
		if token := w.reader.Tree().Text(); token != "" && w.sink != nil && w.alone {
			w.sink.Inform(at, fmt.Sprintf("this is one page of a harvest; the next has the resumptionToken %q", token))
		}
	case "archdescgrp":
		if w.wanted == EAD {
			w.sink.Warn(at, "the description of this group of finding aids is left out; each finding aid in it is loaded at the top")
		}
		w.descend(element, parent)
	case "structMap", "fileSec":
		if w.structure != nil {
			w.structure(element.Name)
		}
	case "about", "setDescription", "Identify", "extraRecordData", "metsHdr", "amdSec":
		// Dublin Core or MODS in these is about the record or a file, not about the material.
	default:
		w.descend(element, parent)
	}
	return true
}

// diagnostic refuses an SRU response that failed, and warns of one that went on to say more after its records.
func (w *walker) diagnostic(at loader.Position, diagnostic *xmlstream.Node) {
	message := fmt.Sprintf("the SRU server answered with the error %s: %q", diagnostic.First("uri").Text(),
		cmp.Or(diagnostic.First("message").Text(), diagnostic.First("details").Text()))
	if w.counts[w.wanted] == 0 {
		w.reader.Fail(at.Errorf("%s", message))
	} else {
		w.sink.Warn(at, message)
	}
}

func (w *walker) descend(element *xmlstream.Node, parent *container) {
	inner := container{
		name: element.Name, namespace: element.Namespace, root: cmp.Or(parent.root, element.Name), depth: parent.depth + 1,
		language: cmp.Or(element.Attribute("xml:lang"), parent.language), section: parent.section, inPackage: parent.inPackage,
		audience: parent.audience.And(AudienceOf(element)),
	}
	switch inner.name {
	case "dmdSec":
		if inner.inPackage {
			inner.section = cmp.Or(element.Attribute("ID"), inner.name)
		}
	case "mets":
		inner.inPackage = true
		w.id = cmp.Or(w.id, element.Attribute("OBJID"))
	case "Description":
		w.id = cmp.Or(w.id, element.Attribute("about"))
	}
	if w.enter != nil && !w.enter(&inner) {
		w.stopped = true
		return
	}
	described, settled := w.described, w.counts[w.wanted]+w.barren
	w.walk(&inner)
	promised := inner.name == "mets" || inner.name == "record" && w.described > described
	if promised && w.counts[w.wanted]+w.barren == settled {
		w.barren++
	}
	if inner.name == "mets" && w.endPackage != nil {
		w.endPackage()
	}
	if inner.name == "mets" || parent.section == "" && (inner.name == "record" || inner.name == "Description") {
		w.id = ""
	}
	if w.described > described {
		w.sets, w.harvested = nil, false
	}
}

// noRecords explains why a file gave nothing.
func (w *walker) noRecords(file loader.File, wanted string) error {
	whole := loader.Position{File: file.Name}
	if w.refusal != nil {
		return w.refusal
	}
	if w.deleted > 0 && w.described == 0 {
		return whole.Errorf("holds no records: all %d are marked as deleted; load it with the harvest's other pages, under one --source", w.deleted)
	}
	return whole.Errorf("holds no %s records", wanted)
}
