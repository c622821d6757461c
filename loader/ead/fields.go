package ead

import (
	"cmp"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
	"github.com/ricograph/ricograph/loader/internal/xmlstream"
)

type fieldReader func(aid *findingAid, current *unit, element *xmlstream.Node)

var (
	readScope   = prose(func(record *loader.Record) *[]string { return &record.ScopeAndContent })
	readHistory = prose(func(record *loader.Record) *[]string { return &record.History })
	readAccess  = prose(func(record *loader.Record) *[]string { return &record.AccessConditions })
	readUse     = prose(func(record *loader.Record) *[]string { return &record.UseConditions })
	readNote    = prose(func(record *loader.Record) *[]string { return &record.Notes })
)

// fieldReaders has the elements that are mapped, whether they stand in did or beside it.
var fieldReaders = map[string]fieldReader{
	"unittitle":          (*findingAid).readTitle,
	"unitid":             (*findingAid).readIdentifier,
	"unitdate":           (*findingAid).readDate,
	"unitdatestructured": (*findingAid).readStructuredDates,
	"physdesc":           (*findingAid).readPhysdesc,
	"extent":             (*findingAid).readStrayMeasure,
	"dimensions":         (*findingAid).readStrayMeasure,
	"physdescstructured": (*findingAid).readStructuredExtent,
	"physdescset":        (*findingAid).readExtentSet,
	"origination":        (*findingAid).readCreators,
	"repository":         (*findingAid).readHolder,
	"langmaterial":       (*findingAid).readLanguages,
	"controlaccess":      (*findingAid).readAccessPoints,
	"odd":                (*findingAid).readOtherData,

	"abstract": readScope, "scopecontent": readScope,
	"bioghist": readHistory, "custodhist": readHistory, "acqinfo": readHistory,
	"accessrestrict": readAccess, "legalstatus": readAccess, "phystech": readAccess,
	"userestrict": readUse,
	"note":        readNote, "didnote": readNote, "materialspec": readNote, "arrangement": readNote, "organization": readNote,
	"appraisal": readNote, "accruals": readNote, "processinfo": readNote, "altformavail": readNote, "originalsloc": readNote,
	"relatedmaterial": readNote, "separatedmaterial": readNote, "otherfindaid": readNote, "prefercite": readNote,
}

func prose(values func(*loader.Record) *[]string) fieldReader {
	return func(aid *findingAid, current *unit, element *xmlstream.Node) {
		if value := aid.paragraphs(element); value != "" {
			field.Add(values(current.fields()), value)
		}
	}
}

func (a *findingAid) readTitle(current *unit, element *xmlstream.Node) {
	record, title := current.fields(), a.line(element)
	// AtoM puts a publisher's series in a unittitle of its own, before the real one.
	series := element.First("bibseries", "edition")
	if record.Title == "" && (series == nil || a.line(series) != title) {
		record.Title = title
	} else if title != record.Title {
		field.Add(&record.Notes, title)
	}
	for date := range element.Elements("unitdate") {
		a.readDate(current, date)
	}
}

func (a *findingAid) readIdentifier(current *unit, element *xmlstream.Node) {
	// ArchivesSpace adds the address of the record in its own database.
	if !element.Has("type", "aspace_uri") && !element.Has("localtype", "aspace_uri") {
		field.Add(&current.fields().Identifiers, a.line(element))
	}
}

// readOtherData takes the mark that AtoM puts on drafts.
func (a *findingAid) readOtherData(current *unit, element *xmlstream.Node) {
	if !element.Has("type", "publicationStatus") {
		readNote(a, current, element)
	} else if strings.EqualFold(a.line(element), "draft") {
		current.internal = true
	}
}

var agentKinds = map[string]loader.AgentKind{
	"persname": loader.AgentPerson, "famname": loader.AgentFamily,
	"corpname": loader.AgentCorporateBody, "name": loader.AgentUnspecified,
}

func (a *findingAid) readCreators(current *unit, element *xmlstream.Node) {
	record := current.fields()
	agents := &record.Creators
	// ArchivesSpace lists donors and subjects here too.
	if element.Has("label", "source") {
		return
	} else if element.Has("label", "subject") {
		agents = &record.Names
	}
	tagged := false
	for name := range element.Elements() {
		if kind, isName := agentKinds[name.Name]; isName {
			tagged = true
			field.AddAgent(agents, a.heading(name, ", "), kind)
		}
	}
	if !tagged {
		field.AddAgent(agents, a.line(element), loader.AgentUnspecified)
	}
}

func (a *findingAid) readHolder(current *unit, element *xmlstream.Node) {
	element.Prune(func(part *xmlstream.Node) bool {
		return part.Name == "address" || part.Name == "extref" && strings.Contains(part.Text(), "://")
	})
	record := current.fields()
	record.Holder = cmp.Or(record.Holder, a.heading(element.First("corpname", "name", "persname", "famname"), ", "), a.line(element))
}

func (a *findingAid) readLanguages(current *unit, element *xmlstream.Node) {
	record := current.fields()
	if !a.addLanguages(record, element) {
		// A word is a language's name; more is a remark.
		if remark := a.paragraphs(element); strings.Contains(remark, " ") {
			field.Add(&record.Notes, remark)
		} else {
			field.Add(&record.Languages, strings.TrimRight(remark, "."))
		}
	}
}

func (a *findingAid) addLanguages(record *loader.Record, element *xmlstream.Node) (found bool) {
	for child := range element.Elements() {
		if child.Name == "language" {
			found = true
			field.Add(&record.Languages, cmp.Or(child.Attribute("langcode"), strings.TrimRight(a.line(child), ".")))
		} else if a.addLanguages(record, child) {
			found = true
		}
	}
	return found
}

func (a *findingAid) readAccessPoints(current *unit, element *xmlstream.Node) {
	record := current.fields()
	for term := range element.Elements() {
		switch term.Name {
		case "subject", "function", "occupation", "title":
			field.Add(&record.Subjects, a.heading(term, field.Subdivision))
		case "geogname":
			field.Add(&record.Places, a.heading(term, field.Subdivision))
		case "genreform":
			field.Add(&record.Genres, a.heading(term, field.Subdivision))
		case "persname", "famname", "corpname", "name":
			field.AddAgent(&record.Names, a.heading(term, ", "), agentKinds[term.Name])
		case "head", "note":
		default:
			a.readAccessPoints(current, term)
		}
	}
}

// heading returns a name or a term, which EAD3 divides into parts.
func (a *findingAid) heading(element *xmlstream.Node, separator string) string {
	var parts []string
	for part := range element.Elements("part") {
		if words := a.line(part); words != "" {
			parts = append(parts, strings.TrimRight(words, ", "))
		}
	}
	if parts != nil {
		return strings.Join(parts, separator)
	}
	return cmp.Or(a.line(element), element.Attribute("normal"))
}
