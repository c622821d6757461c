package dc

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
	"github.com/ricograph/ricograph/loader/internal/links"
	"github.com/ricograph/ricograph/loader/internal/xmlrecords"
	"github.com/ricograph/ricograph/loader/internal/xmlstream"
)

// description gathers one record.
type description struct {
	links.Record
	// created has the dates of creation, and dated the others.
	created, dated []string
	relations      []string
	// formats has the extents that dc:format holds.
	formats        []loader.Statement
	extentLanguage string
}

func newDescription() *description {
	return &description{Record: links.Record{Record: &loader.Record{Kind: loader.KindItem}}}
}

type termReader func(*description, *xmlstream.Node)

// terms has the elements and refinements that are mapped, in lower case.
var terms = map[string]termReader{
	"title":      (*description).addTitle,
	"identifier": func(d *description, element *xmlstream.Node) { field.Add(&d.Identifiers, valueOf(element)) },
	"creator":    (*description).addCreators, "contributor": (*description).addCreators,
	"created": listIn(func(d *description) *[]string { return &d.created }),
	"date":    listIn(func(d *description) *[]string { return &d.dated }),
	"issued":  listIn(func(d *description) *[]string { return &d.dated }),

	"extent": (*description).addExtent, "dimensions": (*description).addDimensions, "format": (*description).addFormat,
	"type":     (*description).addTypes,
	"medium":   listIn(func(d *description) *[]string { return &d.Genres }),
	"subject":  listIn(func(d *description) *[]string { return &d.Subjects }),
	"temporal": listIn(func(d *description) *[]string { return &d.Subjects }),
	"spatial":  listIn(func(d *description) *[]string { return &d.Places }),
	"coverage": (*description).addCoverage,
	"language": listIn(func(d *description) *[]string { return &d.Languages }),

	"description":     proseIn(func(d *description) *[]string { return &d.ScopeAndContent }),
	"abstract":        proseIn(func(d *description) *[]string { return &d.ScopeAndContent }),
	"tableofcontents": proseIn(func(d *description) *[]string { return &d.ScopeAndContent }),
	"provenance":      proseIn(func(d *description) *[]string { return &d.History }),
	"accessrights":    proseIn(func(d *description) *[]string { return &d.AccessConditions }),
	"rights":          proseIn(func(d *description) *[]string { return &d.UseConditions }),
	"license":         proseIn(func(d *description) *[]string { return &d.UseConditions }),

	"ispartof":    (*description).addHost,
	"alternative": noteOf("Other title"), "publisher": noteOf("Publisher"), "source": noteOf("Source"),
	"relation": (*description).addRelation, "rightsholder": noteOf("Rights holder"),
}

func (d *description) add(term string, element *xmlstream.Node) {
	if read := terms[term]; read != nil {
		read(d, element)
	}
}

func valueOf(element *xmlstream.Node) string {
	return cmp.Or(element.Text(), element.Attribute("resource"))
}

// valuesOf divides a field at semicolons, as CONTENTdm writes several values.
func valuesOf(element *xmlstream.Node) (values []string) {
	for value := range strings.SplitSeq(valueOf(element), ";") {
		field.Add(&values, strings.TrimSpace(value))
	}
	return values
}

func listIn(values func(*description) *[]string) termReader {
	return func(d *description, element *xmlstream.Node) { field.Add(values(d), valuesOf(element)...) }
}

func proseIn(values func(*description) *[]string) termReader {
	return func(d *description, element *xmlstream.Node) {
		field.Add(values(d), cmp.Or(element.Paragraphs(), element.Attribute("resource")))
	}
}

func noteOf(label string) termReader {
	return func(d *description, element *xmlstream.Node) { d.addNote(label, valueOf(element)) }
}

func (d *description) addNote(label, value string) {
	if value = strings.TrimRight(value, "; "); value != "" {
		field.Add(&d.Notes, label+": "+value)
	}
}

func (d *description) addTitle(element *xmlstream.Node) {
	if title := element.Text(); d.Title == "" {
		d.Title, d.Language = title, cmp.Or(element.Attribute("lang"), element.Attribute("language"))
	} else if title != d.Title {
		d.addNote("Other title", title)
	}
}

func (d *description) addCreators(element *xmlstream.Node) {
	for _, name := range valuesOf(element) {
		field.AddAgent(&d.Creators, name, loader.AgentUnspecified)
	}
}

func (d *description) addTypes(element *xmlstream.Node) {
	for _, kind := range valuesOf(element) {
		if name, isDCMI := strings.CutPrefix(kind, "http://purl.org/dc/dcmitype/"); isDCMI {
			kind = name
		}
		if field.NamesSet(kind) {
			d.Kind, d.Level = loader.KindSet, kind
		} else {
			field.Add(&d.Genres, kind)
		}
	}
}

// addCoverage tells a period from a place by its first character.
func (d *description) addCoverage(element *xmlstream.Node) {
	for _, value := range valuesOf(element) {
		if '0' <= value[0] && value[0] <= '9' {
			field.Add(&d.Subjects, value)
		} else {
			field.Add(&d.Places, value)
		}
	}
}

func (d *description) addHost(element *xmlstream.Node) {
	field.Add(&d.Hosts, element.Attribute("resource"), element.Text(), links.Title(element.Text()))
	d.addNote("Part of", valueOf(element))
}

func (d *description) addRelation(element *xmlstream.Node) {
	d.relations = append(d.relations, element.Text())
	d.addNote("Relation", valueOf(element))
}

// finish completes the record. id is the one that its wrapper gives, if any.
func (d *description) finish(id string) links.Record {
	// Without a wrapper's id, an address is the one identifier that is sure to be the record's alone.
	for _, identifier := range d.Identifiers {
		if id == "" && strings.Contains(identifier, "://") {
			id = identifier
		}
	}
	if d.Level == "" && xmlrecords.IsArchivesSpaceResource(id) {
		d.Kind, d.Level = loader.KindSet, "collection"
	}
	d.ID, d.Keys = id, slices.Clone(d.Identifiers)
	if d.Kind == loader.KindSet {
		// ArchivesSpace names a component's collection by its title and identifier.
		field.Add(&d.Keys, links.Title(d.Title))
		for _, identifier := range d.Identifiers {
			field.Add(&d.Keys, links.Title(d.Title+" "+identifier))
		}
	}
	if xmlrecords.IsArchivesSpaceComponent(id) {
		// Simple Dublin Core has no isPartOf.
		for _, relation := range d.relations {
			field.Add(&d.Hosts, links.Title(relation))
		}
	}
	stated := slices.ContainsFunc(d.Extents, func(statement loader.Statement) bool { return !statement.Dimensions })
	for _, statement := range d.formats {
		statement.Restates = statement.Restates || stated
		d.Extents = append(d.Extents, statement)
	}
	d.addDates()
	return d.Record
}

var (
	day              = regexp.MustCompile(`^\d{4}-\d\d-\d\d$`)
	timestamp        = regexp.MustCompile(`^\d{4}-\d\d-\d\dT[\d:.]+Z$`)
	contentDMAddress = regexp.MustCompile(`contentdm|/cdm/|/digital/collection/|/u\?/`)
)

// addDates leaves out the dates of upload that repositories put beside the material's own:
// DSpace's timestamps, and the day with which CONTENTdm ends the list.
func (d *description) addDates() {
	dates := d.created
	if len(dates) == 0 {
		dates = d.dated
	}
	if kept := slices.DeleteFunc(slices.Clone(dates), timestamp.MatchString); len(kept) > 0 {
		dates = kept
	}
	if last := len(dates) - 1; last > 0 && day.MatchString(dates[last]) && slices.ContainsFunc(d.Identifiers, contentDMAddress.MatchString) {
		dates = dates[:last]
	}
	for _, date := range dates {
		d.Dates = append(d.Dates, loader.Date{Text: date})
	}
}
