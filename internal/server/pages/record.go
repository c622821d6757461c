package pages

import (
	"cmp"
	"maps"
	"net/http"
	"net/url"
	"slices"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/terms"
	"github.com/ricograph/ricograph/internal/report"
	"github.com/ricograph/ricograph/internal/server/exchange"
)

// resourcePage shows a record, or anything else that has an IRI.
type resourcePage struct {
	frame
	summary
	IRI                string
	IsRecord, Internal bool
	Fields             []field
	// Listed are a record's children, or what refers to any other thing.
	Listed    []summary
	Pager     *pager
	Downloads []link

	Statements []rdf.Term
	Measures   []measure
	// Metres is the shelf length in and beneath a record, if any is stated.
	Metres, Explain string
	Source          link
	Place           string
}

type field struct {
	Label  string
	Values []cell
}

// knownFields come first, in this order.
var knownFields = []struct {
	property rdf.Term
	label    string
}{
	{terms.Title, "Title"}, {terms.HasCreator, "Creator"}, {terms.HasOrHadHolder, "Held by"},
	{terms.ScopeAndContent, "Scope and content"}, {terms.History, "History"},
	{terms.ConditionsOfAccess, "Access"}, {terms.ConditionsOfUse, "Use"},
	{terms.BeginningDate, "Begins"}, {terms.EndDate, "Ends"},
	{terms.HasOrHadSubject, "Subjects"}, {terms.IsAssociatedWithPlace, "Places"},
	{terms.HasDocumentaryFormType, "Form"}, {terms.HasOrHadSomeMembersWithDocumentaryFormType, "Forms"},
	{terms.HasOrHadLanguage, "Language"}, {terms.HasOrHadSomeMembersWithLanguage, "Languages"}, {terms.Note, "Notes"},
}

// shownElsewhere are the properties that a record's page has a place for outside its fields.
var shownElsewhere = []rdf.Term{
	terms.Type, terms.Identifier, terms.Date, terms.HasRecordSetType, terms.RecordResourceExtent, terms.HasExtent, terms.RankInSequence,
	terms.OriginalTitle, terms.MatchKey, terms.Internal, terms.File, terms.Position,
}

func (s *Site) resourcePage(reply *exchange.Reply, request *http.Request, thing rdf.Term) error {
	pager, err := pagerOf(request, rowsPerPage)
	if err != nil {
		return err
	}
	var page resourcePage
	var source string
	err = s.read(request, func(r reading) (err error) {
		page = resourcePage{IRI: thing.Value, Pager: pager}
		if source, err = r.sourceWithGraph(thing); err != nil || source != "" {
			return err
		}
		return page.fill(r, thing)
	})
	if err != nil {
		return err
	}
	if source != "" {
		http.Redirect(reply, request, sourceAddress(source), http.StatusSeeOther)
		return nil
	}
	return render(reply, "resource", &page)
}

func (p *resourcePage) fill(r reading, thing rdf.Term) error {
	rows, err := r.rows("properties", about(thing))
	if err != nil {
		return err
	}
	d, own := r.newDirectory(), facts{}
	d.known[thing] = own
	var values []rdf.Term
	for _, row := range rows {
		own.add(row[0], row[1])
		if row[0] != terms.HasExtent && row[0] != terms.Type {
			values = append(values, row[1])
		}
	}
	if err := r.lookUp(d, values...); err != nil {
		return err
	}
	p.summary, p.IsRecord = d.summary(thing), own.recordClass() != ""
	p.Title, p.Fields = p.Name.Text, fieldsOf(own, d)
	for _, format := range []link{{"Turtle", "turtle"}, {"JSON-LD", "jsonld"}, {"RDF/XML", "rdfxml"}} {
		if len(own) > 0 {
			p.Downloads = append(p.Downloads, link{format.Text, resourceAddress(thing.Value) + "&format=" + format.Address})
		}
	}
	countQuery, pageQuery := "referrer-count", "referrers"
	if p.IsRecord {
		countQuery, pageQuery = "child-count", "children"
		if err := p.fillRecord(r, d, thing); err != nil {
			return err
		}
	}
	listed, err := r.list(countQuery, pageQuery, thing, p.Pager)
	if err != nil {
		return err
	}
	if len(own)+len(listed) == 0 {
		return unknownThing(thing)
	}
	p.Listed, err = r.summaries(listed, !p.IsRecord)
	return err
}

func fieldsOf(own facts, d directory) (fields []field) {
	rest := maps.Clone(own)
	if own.recordClass() != "" {
		for _, property := range shownElsewhere {
			delete(rest, property)
		}
		// The heading has one title, and the trail one parent.
		if len(own[terms.Title]) == 1 {
			delete(rest, terms.Title)
		}
		if len(own.parents()) == 1 {
			delete(rest, terms.IsDirectlyIncludedIn)
			delete(rest, terms.IsDirectConstituentOf)
		}
	}
	add := func(property rdf.Term, label string) {
		made := field{Label: label}
		for _, value := range rest[property] {
			made.Values = append(made.Values, d.cell(value))
		}
		if delete(rest, property); len(made.Values) > 0 {
			fields = append(fields, made)
		}
	}
	for _, known := range knownFields {
		add(known.property, known.label)
	}
	for _, property := range slices.SortedFunc(maps.Keys(rest), compareTerms) {
		add(property, cmp.Or(wordsOf(property.Value), property.Value))
	}
	return fields
}

func (p *resourcePage) fillRecord(r reading, d directory, record rdf.Term) error {
	own := d.known[record]
	p.Internal, p.Statements = own.has(terms.Internal), own[terms.RecordResourceExtent]
	if file := d.known[own.first(terms.File)]; file.has(terms.SourceName) {
		name := file.first(terms.SourceName).Value
		p.Source = link{name, sourceAddress(name)}
		p.Place = file.first(terms.FileName).Value + ", " + file.first(terms.PositionUnit).Value + " " + own.first(terms.Position).Value
	}
	ancestors, err := r.ancestors(d, record)
	if err != nil {
		return err
	}
	p.Trail = trailTo(record, d)
	if p.Measures, err = r.measures(d, record, ancestors); err != nil {
		return err
	}
	p.Explain = reportAddress("explain", url.Values{"within": {record.Value}})
	total, err := report.Headline().WithoutCoverage().Run(r.ctx, r.store, report.Options{Within: record.Value})
	if err == nil && len(total.Rows) > 0 {
		p.Metres = metres(total.Columns[total.Bar].Total)
	}
	return err
}
