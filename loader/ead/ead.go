// Package ead reads finding aids in EAD 2002 and EAD3.
package ead

import (
	"cmp"
	"strconv"
	"strings"
	"unicode"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/text"
	"github.com/ricograph/ricograph/loader/internal/xmlrecords"
	"github.com/ricograph/ricograph/loader/internal/xmlstream"
)

// Format gives a record for each archdesc and each component.
var Format = loader.Format{Name: "ead", Detect: xmlrecords.Detector(xmlrecords.EAD), Read: read}

func read(files []loader.File, options loader.Options, sink loader.Sink) error {
	for _, file := range files {
		err := xmlrecords.Stream(file, options, sink, xmlrecords.EAD,
			func(reader *xmlstream.Reader, start *xmlstream.Node, wrapping xmlrecords.Wrapping) {
				aid := findingAid{reader: reader, sink: sink, wrapping: wrapping}
				aid.read(start)
			})
		if err != nil {
			return err
		}
	}
	return nil
}

// findingAid reads one ead element.
type findingAid struct {
	reader   *xmlstream.Reader
	sink     loader.Sink
	wrapping xmlrecords.Wrapping
	text     xmlstream.Text

	// These come from the header, and stand in for what archdesc leaves out.
	id, title, publisher, language string
	// fromToolkit says that the Archivists' Toolkit wrote the file, so a physdesc's second extent is its container summary.
	fromToolkit bool
	// topID and reference are the ID and the first unitid of archdesc.
	topID, reference string
	lists            componentLists
}

func (a *findingAid) read(start *xmlstream.Node) {
	at := a.wrapping.Position
	whole := unit{internal: isInternal(start)}
	for element := range a.reader.Children() {
		switch element.Name {
		case "eadheader", "control":
			a.readHeader(a.reader.Tree())
		case "archdesc":
			whole.language = cmp.Or(a.language, a.wrapping.Language)
			a.readUnit(element, &whole, false)
		}
	}
	if a.topID == "" {
		a.reader.Fail(at.Errorf("the finding aid has no <archdesc>, so it describes nothing"))
	}
	if a.lists.top.mayDouble() && a.reader.Err() == nil {
		a.sink.Warn(at, "the overview (dsc type=\"analyticover\") and the detailed list both state extents for components "+
			"that could not be matched by id, unitid or title; a total from the components may count them twice")
	}
}

func (a *findingAid) readHeader(header *xmlstream.Node) {
	id := header.First("eadid", "recordid")
	a.id = cmp.Or(id.Text(), id.Attribute("identifier"))
	description := header.First("filedesc")
	for title := range description.First("titlestmt").Elements("titleproper") {
		if !title.Has("type", "filing") && !title.Has("localtype", "filing") {
			a.title = cmp.Or(a.title, a.line(title))
		}
	}
	a.publisher = a.line(description.First("publicationstmt").First("publisher"))

	a.fromToolkit = strings.Contains(text.Key(header.First("profiledesc").First("creation").Text()), "producedusingthearchiviststoolkit")

	declaration := cmp.Or(header.First("languagedeclaration"), header.First("profiledesc").First("langusage"))
	language := declaration.First("language")
	a.language = cmp.Or(language.Attribute("langcode"), languageNamed(language.Text()), languageNamed(declaration.Text()))
}

// languageNamed picks the language from "fre", "English." or "Finding aid written in English".
func languageNamed(phrase string) string {
	words := strings.FieldsFunc(phrase, func(character rune) bool { return !unicode.IsLetter(character) && character != '-' })
	if len(words) == 1 {
		return words[0]
	}
	// In a sentence a short word is no language code, though "in" and "the" would pass for one.
	const longestCode = 3
	for index := 1; index < len(words); index++ {
		switch words[index-1] {
		case "in", "en", "em", "auf", "het":
			if len(words[index]) > longestCode {
				return words[index]
			}
		}
	}
	return ""
}

// nameTop gives archdesc its ID, and what the header says in its stead.
func (a *findingAid) nameTop(top *unit) {
	record := top.record
	if len(record.Identifiers) > 0 {
		a.reference = record.Identifiers[0]
	}
	a.topID = cmp.Or(lastSegment(a.id), a.reference, top.ownID, a.wrapping.ID, "aid-"+strconv.Itoa(a.wrapping.Number))
	top.id = a.topID
	record.Title = cmp.Or(record.Title, a.title)
	record.Holder = cmp.Or(record.Holder, a.publisher)
}

// lastSegment shortens an eadid that is a URL.
func lastSegment(id string) string {
	if !strings.Contains(id, "://") {
		return id
	}
	id = strings.TrimRight(id, "/")
	return id[strings.LastIndexByte(id, '/')+1:]
}

func isInternal(element *xmlstream.Node) bool { return element.Has("audience", "internal") }
