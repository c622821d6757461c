package dc

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
	"github.com/ricograph/ricograph/loader/internal/links"
	"github.com/ricograph/ricograph/loader/internal/sheet"
	"github.com/ricograph/ricograph/loader/internal/text"
	"github.com/ricograph/ricograph/loader/internal/xmlrecords"
	"github.com/ricograph/ricograph/loader/internal/xmlstream"
)

type termReader func(*description, *xmlstream.Node)

// terms has the elements and refinements that are mapped, in lower case.
var terms = map[string]termReader{
	"title":      (*description).addTitle,
	"identifier": func(d *description, element *xmlstream.Node) { field.Add(&d.Identifiers, valueOf(element)) },
	"creator":    (*description).addCreators, "contributor": (*description).addCreators,
	"created": listIn(func(d *description) *[]string { return &d.created }),
	"date":    listIn(func(d *description) *[]string { return &d.dated }),
	"issued":  (*description).addIssued,

	"extent": (*description).addExtent, "dimensions": (*description).addDimensions, "format": (*description).addFormat,
	"type":    (*description).addTypes,
	"medium":  (*description).addMedium,
	"subject": headingIn(loader.SubjectHeading), "temporal": headingIn(loader.SubjectHeading), "spatial": headingIn(loader.PlaceHeading),
	"coverage": (*description).addCoverage,
	"language": listIn(func(d *description) *[]string { return &d.Languages }),

	"description": (*description).addScope, "abstract": (*description).addScope, "tableofcontents": (*description).addScope,
	"provenance": proseIn(field.ToHistory), "accessrights": proseIn(field.ToAccess),
	"rights": proseIn(field.ToUse), "license": proseIn(field.ToUse),
	"accrualmethod": proseIn(field.ToAccruals), "accrualperiodicity": proseIn(field.ToAccruals), "accrualpolicy": proseIn(field.ToAccruals),

	"ispartof": (*description).addHost, "haspart": (*description).addPart, "relation": (*description).addRelation,
	"publisher": (*description).addPublisher, "source": linkOf("Source"),
	"hasversion": linkOf("Relation"), "isversionof": linkOf("Relation"), "hasformat": linkOf("Relation"), "isformatof": linkOf("Relation"),
	"references": linkOf("Relation"), "isreferencedby": linkOf("Relation"),
	"alternative": noteOf("Other title"), "rightsholder": noteOf("Rights holder"), "bibliographiccitation": noteOf("Citation"),

	// These are Europeana's, and then CONTENTdm's.
	"isshownat": (*description).addAddress, "isshownby": (*description).addAddress, "object": (*description).addAddress,
	"preview": (*description).addAddress, "viewerurl": (*description).addAddress, "thumbnailurl": (*description).addAddress,
	"fullresolution": (*description).addAddress, "structure": (*description).addAddress,
	"cdmaccess":         func(d *description, element *xmlstream.Node) { d.Internal = d.Internal || element.HasText() },
	"publicationstatus": listIn(func(d *description) *[]string { return &d.Statuses }),
}

// add is the way in for every field, so no term's reader has to know what is private. qualifier is DSpace's.
func (d *description) add(name, term, qualifier string, element *xmlstream.Node) {
	read := terms[term]
	switch {
	case read == nil:
		if element.HasText() && !sheet.MarkByField(d.Record.Record, name[strings.LastIndexByte(name, '.')+1:], element.Text()) {
			field.Add(&d.Unkept, name)
		}
	case xmlrecords.IsWithheld(element), field.ForStaff(qualifier), field.ForStaff(element.Attribute("mdschema")),
		field.IsDonor(qualifier) && term == "contributor":
		part := description{Record: links.Record{Record: field.Private(d.Record.Record)}}
		read(&part, element)
		part.addDates()
	default:
		element.Prune(xmlrecords.IsWithheld)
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

func headingIn(kind loader.HeadingKind) termReader {
	return func(d *description, element *xmlstream.Node) {
		values := valuesOf(element)
		for _, value := range values {
			field.AddHeading(d.Record.Record, kind, value, authorityOf(element, values))
		}
	}
}

// authorityOf returns the id that RDF or DSpace puts beside a field of one value.
func authorityOf(element *xmlstream.Node, values []string) loader.Authority {
	if len(values) != 1 {
		return loader.Authority{}
	}
	return loader.Authority{ID: cmp.Or(element.Attribute("resource"), element.Attribute("valueURI"), element.Attribute("authority"))}
}

func proseIn(values field.Texts) termReader {
	return func(d *description, element *xmlstream.Node) {
		field.Add(values(d.Record.Record), cmp.Or(element.Paragraphs(), element.Attribute("resource")))
	}
}

func (d *description) addScope(element *xmlstream.Node) {
	scope := cmp.Or(element.Paragraphs(), element.Attribute("resource"))
	field.Add(&d.ScopeAndContent, scope)
	field.AddLinksIn(d.Record.Record, scope)
}

func linkOf(label string) termReader {
	return func(d *description, element *xmlstream.Node) { d.addLink(label, element) }
}

// addLink makes a note of a field, and a link of each address in it.
func (d *description) addLink(label string, element *xmlstream.Node) {
	d.addNote(label, valueOf(element))
	field.AddLink(&d.Related, element.Attribute("resource"), element.Text())
	for _, value := range strings.Split(element.Text(), "; ") {
		if isAddress(value) {
			field.AddLink(&d.Related, strings.TrimSuffix(value, ";"), "")
		}
	}
}

func isAddress(value string) bool {
	return (strings.HasPrefix(value, "http://") || strings.HasPrefix(value, "https://")) && !strings.Contains(value, " ")
}

// addAddress reads a field that is the address of a digital object, or CONTENTdm's list of pages that have them.
func (d *description) addAddress(element *xmlstream.Node) { d.addAddresses(element, "") }

func (d *description) addAddresses(element *xmlstream.Node, title string) {
	if element.First() == nil && isAddress(valueOf(element)) {
		field.AddLink(&d.DigitalObjects, valueOf(element), title)
	}
	for part := range element.Elements("node", "page", "pagefile", "pagefilelocation") {
		d.addAddresses(part, cmp.Or(part.First("pagetitle").Text(), title))
	}
}

func (d *description) addIssued(element *xmlstream.Node) {
	field.Add(&d.dated, valuesOf(element)...)
	field.Add(&d.issued, valuesOf(element)...)
}

func (d *description) addMedium(element *xmlstream.Node) {
	for _, medium := range valuesOf(element) {
		field.Add(&d.Genres, medium)
		field.AddCarrier(d.Record.Record, medium)
	}
}

func (d *description) addPublisher(element *xmlstream.Node) {
	d.addNote("Publisher", valueOf(element))
	for _, name := range valuesOf(element) {
		if !field.IsSentence(name) {
			field.Add(&d.Contributors, loader.Agent{Name: name, Role: "publisher"})
		}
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

// addCreators takes a role from DSpace's qualifier, or from the end of a name: "Marsh, Ada (donor)".
func (d *description) addCreators(element *xmlstream.Node) {
	names := valuesOf(element)
	for _, name := range names {
		var roles []string
		for _, role := range []string{element.Attribute("qualifier"), strings.TrimSpace(name[strings.LastIndexAny(name, "(,[")+1:])} {
			if role != name && field.RoleOf(role) != "" {
				roles = append(roles, strings.Trim(role, ")]."))
			}
		}
		field.AddOriginator(d.Record.Record, loader.Agent{Name: name, Authority: authorityOf(element, names)}, roles...)
	}
}

// contentTypes are the keys of DCMI's types that are ways of expression.
var contentTypes = []string{"text", "image", "stillimage", "movingimage", "sound", "dataset", "software", "interactiveresource", "physicalobject"}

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
		if slices.Contains(contentTypes, text.Key(kind)) {
			field.Add(&d.ContentTypes, kind)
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
	d.addLink("Part of", element)
}

func (d *description) addPart(element *xmlstream.Node) {
	field.Add(&d.Parts, element.Attribute("resource"), element.Text())
	d.addLink("Relation", element)
}

func (d *description) addRelation(element *xmlstream.Node) {
	d.relations = append(d.relations, element.Text())
	d.addLink("Relation", element)
}
