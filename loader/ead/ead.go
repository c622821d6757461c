// Package ead reads finding aids in EAD 2002 and EAD3.
package ead

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
	"github.com/ricograph/ricograph/loader/internal/xmlrecords"
	"github.com/ricograph/ricograph/loader/internal/xmlstream"
)

// Format gives a record for each archdesc and each component.
var Format = loader.Format{Name: "ead", Detect: xmlrecords.Detector(xmlrecords.EAD), Read: xmlrecords.Streamer(xmlrecords.EAD, read)}

func read(reader *xmlstream.Reader, start *xmlstream.Node, wrapping xmlrecords.Wrapping, options loader.Options, sink loader.Sink) {
	aid := findingAid{reader: reader, sink: sink, wrapping: wrapping, publicOnly: options.PublicOnly}
	if start.Name == "ead" {
		aid.read(start)
	} else {
		aid.readUnit(start, &unit{language: wrapping.Language}, wrapping.Audience)
	}
	if aid.lists.top.mayDouble() && reader.Err() == nil {
		sink.Warn(wrapping.Position, "the overview (dsc type=\"analyticover\") and the detailed list both state extents for components "+
			"that could not be matched by id, unitid or title; a total from the components may count them twice")
	}
}

// findingAid reads one ead element, or a component that stands alone.
type findingAid struct {
	reader   *xmlstream.Reader
	sink     loader.Sink
	wrapping xmlrecords.Wrapping
	text     xmlstream.Text

	publicOnly bool

	header header
	// fromToolkit says that the Archivists' Toolkit wrote the file, so a physdesc's second extent is its container summary.
	fromToolkit bool
	// topID and reference are the ID and the first unitid of archdesc.
	topID, reference string
	lists            componentLists
	// containers has those of earlier public units by their ids, each with the ones that it is in.
	containers map[string][]loader.Container
}

func (a *findingAid) read(start *xmlstream.Node) {
	audience := a.wrapping.Audience.And(xmlrecords.AudienceOf(start))
	var unkept []string
	for element := range a.reader.Children() {
		switch name := element.Name; {
		case name == "eadheader" || name == "control":
			a.readHeader(a.reader.Tree())
		case name == "archdesc":
			if a.header.aid != nil {
				a.header.aid.Unkept = append(a.header.aid.Unkept, unkept...)
			}
			a.readUnit(element, &unit{language: cmp.Or(a.header.language, a.wrapping.Language)}, audience.And(a.header.status))
		case name == "frontmatter" && a.reader.Tree().HasText():
			unkept = append(unkept, name)
		}
	}
	if a.topID == "" && a.reader.Err() == nil {
		a.sendHeaderAlone(audience)
	}
}

func (a *findingAid) sendHeaderAlone(audience xmlrecords.Audience) {
	at := a.wrapping.Position
	if a.header.all == (headline{}) {
		a.reader.Fail(at.Errorf("the finding aid has no <archdesc>, and no id or title, so it describes nothing"))
		return
	}
	a.sink.Warn(at, "the finding aid has no <archdesc>, so only its header is loaded, and it adds to no total")
	record := &loader.Record{
		Position: at, Role: loader.Context, Language: cmp.Or(a.header.language, a.wrapping.Language), FindingAid: a.header.aid,
		ID: cmp.Or(a.headerID(), a.wrapping.ID, "aid-"+strconv.Itoa(a.wrapping.Number)),
	}
	audience.And(a.header.audience).And(a.header.status).Mark(record)
	a.reader.Fail(a.sink.Record(record))
}

// headerID goes into IRIs, so a public store has it only if it is public.
func (a *findingAid) headerID() string {
	if a.publicOnly {
		return lastSegment(a.header.public.id)
	}
	return lastSegment(a.header.all.id)
}

// nameTop gives archdesc its ID, and what the header says in its stead.
func (a *findingAid) nameTop(top *unit) {
	record := top.record
	if len(record.Identifiers) > 0 {
		a.reference = record.Identifiers[0]
	}
	a.topID = cmp.Or(a.headerID(), a.reference, top.ownID, a.wrapping.ID, "aid-"+strconv.Itoa(a.wrapping.Number))
	top.id = a.topID
	record.Title = cmp.Or(record.Title, a.header.public.title)
	record.Holder = cmp.Or(record.Holder, a.header.public.publisher)
	if record.Title == "" && a.header.all.title != "" {
		field.Private(record).Title = cmp.Or(field.Private(record).Title, a.header.all.title)
	}
	if record.Holder == "" && a.header.all.publisher != "" {
		field.Private(record).Holder = cmp.Or(field.Private(record).Holder, a.header.all.publisher)
	}
	if a.header.aid != nil {
		a.header.audience.Part(record).FindingAid = a.header.aid
	}
}

// lastSegment shortens an eadid that is a URL.
func lastSegment(id string) string {
	if !strings.Contains(id, "://") {
		return id
	}
	id = strings.TrimRight(id, "/")
	return id[strings.LastIndexByte(id, '/')+1:]
}
