package ead

import (
	"cmp"
	"strings"
	"unicode"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
	"github.com/ricograph/ricograph/loader/internal/text"
	"github.com/ricograph/ricograph/loader/internal/xmlrecords"
	"github.com/ricograph/ricograph/loader/internal/xmlstream"
)

// header is eadheader or control.
type header struct {
	// aid describes the finding aid, without the parts of the header that have an audience of their own.
	aid *loader.Record
	// audience is the header's alone, and status that of the whole finding aid.
	audience, status xmlrecords.Audience
	public, all      headline
	language         string
}

// headline stands in for what archdesc leaves out.
type headline struct{ id, title, publisher string }

func (a *findingAid) readHeader(element *xmlstream.Node) {
	profile := element.First("profiledesc")
	a.fromToolkit = strings.Contains(text.Key(profile.First("creation").Text()), "producedusingthearchiviststoolkit")
	declaration := languageDeclaration(element)
	language := declaration.First("language")
	a.header = header{
		audience: xmlrecords.AudienceOf(element), all: a.headlineIn(element),
		status:   xmlrecords.AudienceByStatus(element.First("publicationstatus").Attribute("value")),
		language: cmp.Or(language.Attribute("langcode"), languageNamed(language.Text()), languageNamed(declaration.Text())),
	}
	element.Prune(func(part *xmlstream.Node) bool {
		return xmlrecords.AudienceOf(part).And(noteAudience(part)) != xmlrecords.Public
	})
	shown := a.headlineIn(element)
	if a.header.audience == xmlrecords.Public {
		a.header.public = shown
	}
	if !element.HasText() {
		return
	}
	subtitle := a.line(element.First("filedesc").First("titlestmt").First("subtitle"))
	a.header.aid = &loader.Record{Title: field.Join(" : ", shown.title, subtitle)}
	field.Add(&a.header.aid.Identifiers, shown.id)
	a.addLanguages(a.header.aid, languageDeclaration(element))
	a.describeAid(a.header.aid, element)
}

func languageDeclaration(header *xmlstream.Node) *xmlstream.Node {
	return cmp.Or(header.First("languagedeclaration"), header.First("profiledesc").First("langusage"))
}

func (a *findingAid) headlineIn(header *xmlstream.Node) headline {
	id, description := header.First("eadid", "recordid"), header.First("filedesc")
	found := headline{id: cmp.Or(id.Text(), id.Attribute("identifier")), publisher: a.line(description.First("publicationstmt").First("publisher"))}
	for title := range description.First("titlestmt").Elements("titleproper") {
		if !title.Has("type", "filing") && !title.Has("localtype", "filing") {
			found.title = cmp.Or(found.title, a.line(title))
		}
	}
	return found
}

// headerTexts has the parts of a header that are kept as text. An author is as often a sentence as a name.
var headerTexts = map[string]struct {
	label string
	into  field.Texts
}{
	"otherrecordid": {"", field.ToIdentifiers},
	"author":        {"Author", field.ToHistory}, "editionstmt": {"Edition", field.ToHistory}, "creation": {"", field.ToHistory},
	"sponsor": {"Sponsor", field.ToNotes}, "seriesstmt": {"Series", field.ToNotes}, "notestmt": {"", field.ToNotes},
	"descrules": {"Rules", field.ToNotes}, "conventiondeclaration": {"Rules", field.ToNotes}, "rightsdeclaration": {"", field.ToUse},
}

func (a *findingAid) describeAid(aid *loader.Record, group *xmlstream.Node) {
	for element := range group.Elements() {
		switch element.Name {
		case "filedesc", "titlestmt", "publicationstmt", "profiledesc", "revisiondesc", "maintenancehistory":
			a.describeAid(aid, element)
		case "eadid", "recordid":
			field.Add(&aid.Identifiers, element.Attribute("identifier"))
			field.AddLink(&aid.DigitalObjects, cmp.Or(element.Attribute("url"), element.Attribute("instanceurl")), "")
		case "representation":
			field.AddLink(&aid.DigitalObjects, element.Address(), a.line(element))
		case "publisher":
			if name := a.line(element); name != "" {
				field.Add(&aid.Contributors, loader.Agent{Name: name, Role: "publisher"})
			}
		case "date":
			addDate(&aid.Dates, a.writtenDate(element), loader.DatePublication)
		case "change", "maintenanceevent":
			field.Add(&aid.History, a.change(element))
		case "p", "list":
			field.Add(&aid.Notes, a.paragraphs(element))
			a.addMentions(aid, element, false)
		case "titleproper", "subtitle", "langusage", "languagedeclaration":
		default:
			if row, known := headerTexts[element.Name]; known {
				field.Add(row.into(aid), field.Labelled(row.label, a.paragraphs(element)))
				a.addMentions(aid, element, false)
			} else if element.HasText() {
				field.Add(&aid.Unkept, element.Name)
			}
		}
	}
}

// change writes one event in the life of the finding aid on a line.
func (a *findingAid) change(event *xmlstream.Node) string {
	var parts []string
	for part := range event.Elements() {
		if part.Name != "agenttype" {
			field.Add(&parts, cmp.Or(a.line(part), part.Attribute("value"), part.Attribute("standarddatetime"), part.Attribute("normal")))
		}
	}
	return strings.Join(parts, ", ")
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
