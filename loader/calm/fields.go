package calm

import (
	"cmp"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
	"github.com/ricograph/ricograph/loader/internal/sheet"
	"github.com/ricograph/ricograph/loader/internal/text"
	"github.com/ricograph/ricograph/loader/internal/xmlstream"
)

type fieldReader func(*loader.Record, *xmlstream.Node)

// fieldReaders has Calm's standard fields, in lower case. Sites add others, often for staff, so no other is read.
var fieldReaders = map[string]fieldReader{
	"refno": prose("", field.ToIdentifiers), "altrefno": prose("", field.ToIdentifiers), "previousnumbers": prose("", field.ToIdentifiers),
	"title":      func(r *loader.Record, e *xmlstream.Node) { r.Title = field.Join(" ", r.Title, e.Text()) },
	"level":      func(r *loader.Record, e *xmlstream.Node) { r.Level = cmp.Or(r.Level, e.Text()) },
	"repository": func(r *loader.Record, e *xmlstream.Node) { r.Holder = cmp.Or(r.Holder, e.Text()) },
	"date":       func(r *loader.Record, e *xmlstream.Node) { field.Add(&r.Dates, loader.Date{Text: e.Text()}) },
	"extent": func(r *loader.Record, e *xmlstream.Node) {
		r.Extents = append(r.Extents, loader.Statement{Text: e.AsWritten()})
	},
	"dimensions": func(r *loader.Record, e *xmlstream.Node) {
		r.Extents = append(r.Extents, field.Dimensions(e.AsWritten()))
	},

	"creatorname":  func(r *loader.Record, e *xmlstream.Node) { field.AddOriginator(r, loader.Agent{Name: e.Text()}) },
	"personname":   func(r *loader.Record, e *xmlstream.Node) { field.AddName(r, loader.Agent{Name: e.Text()}) },
	"url":          func(r *loader.Record, e *xmlstream.Node) { field.AddLink(&r.DigitalObjects, e.Text(), "") },
	"transmission": func(r *loader.Record, e *xmlstream.Node) { r.Internal = r.Internal || !sheet.MeansPublic(e.Text()) },
	statusField:    func(r *loader.Record, e *xmlstream.Node) { field.Add(&r.Statuses, e.Text()) },
	"accno":        addAccessions,
	"subject":      heading(loader.SubjectHeading), "term": heading(loader.SubjectHeading),
	"placename": heading(loader.PlaceHeading), "place": heading(loader.PlaceHeading), "format": heading(loader.GenreHeading),

	"description": linked(prose("", field.ToScope)), "language": prose("", field.ToLanguages),
	"adminhistory": prose("", field.ToHistory), "custodialhistory": prose("", field.ToHistory), "custodhistory": prose("", field.ToHistory),
	"arrangement": prose("", field.ToArrangement), "accruals": prose("", field.ToAccruals),
	"physicaldescription": prose("", field.ToPhysical), "condition": prose("Condition", field.ToPhysical),
	"accessstatus": prose("", field.ToAccess), "accessconditions": prose("", field.ToAccess), "closeduntil": prose("Closed until", field.ToAccess),
	"copyright": prose("", field.ToUse), "reproductionconditions": prose("", field.ToUse),
	"notes": linked(prose("", field.ToNotes)), "appraisal": prose("Appraisal", field.ToNotes), "findingaids": linked(prose("Finding aids", field.ToNotes)),
	"originals": prose("Originals", field.ToNotes), "copies": prose("Copies", field.ToNotes), "rules": prose("Rules", field.ToNotes),
	"relatedmaterial": linked(prose("Related material", field.ToNotes)), "publnnote": prose("Publications", field.ToNotes),

	"acquisition": private(prose("", field.ToHistory)), "archnote": private(prose("", field.ToNotes)),
	"location": private(func(r *loader.Record, e *xmlstream.Node) {
		r.Copies = append(r.Copies, loader.Copy{Location: e.Text()})
	}),

	// These are read with the record as a whole.
	"recordid": skip, "recordtype": skip, "accessiondate": skip, "accdate": skip,
}

// donorFields are never read from an accession.
var donorFields = []string{"acquisition", "custodialhistory", "custodhistory", "archnote"}

func skip(*loader.Record, *xmlstream.Node) {}

// prose keeps the line ends, which are the only paragraphs that Calm has.
func prose(label string, into field.Texts) fieldReader {
	return func(record *loader.Record, element *xmlstream.Node) {
		value := element.Paragraphs()
		if element.First() == nil {
			for run := range element.Content() {
				value = text.StripMarkup(string(run.Characters))
			}
		}
		field.Add(into(record), field.Labelled(label, value))
	}
}

func heading(kind loader.HeadingKind) fieldReader {
	return func(record *loader.Record, element *xmlstream.Node) {
		field.Add(field.Headings(record, kind), element.Text())
	}
}

func linked(read fieldReader) fieldReader {
	return func(record *loader.Record, element *xmlstream.Node) {
		read(record, element)
		field.AddLinksIn(record, element.Text())
	}
}

func private(read fieldReader) fieldReader {
	return func(record *loader.Record, element *xmlstream.Node) { read(field.Private(record), element) }
}

func addAccessions(record *loader.Record, element *xmlstream.Node) {
	for number := range strings.FieldsFuncSeq(element.Text(), func(character rune) bool { return character == ',' || character == ';' }) {
		field.Add(&record.FromAccessions, strings.TrimSpace(number))
	}
}
