package pages

import (
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/terms"
	"github.com/ricograph/ricograph/internal/report"
	"github.com/ricograph/ricograph/internal/server/exchange"
)

// resourcePage shows a record, or anything else that has an IRI.
type resourcePage struct {
	frame
	summary
	// Outside is the IRI, if it is an address on another site.
	IRI, Outside       string
	IsRecord, Internal bool
	Panels             []panel
	// Copies are the fields of each physical instantiation in turn.
	Copies         []field
	DigitalObjects []digitalObject
	// Listed are a record's children, or what refers to any other thing.
	Listed      []summary
	ListHeading string
	Pager       *pager
	Downloads   []link

	Statements  []rdf.Term
	Measures    []measure
	Corrections corrections
	// Metres is the shelf length in and beneath a record, if any is stated.
	Metres, Explain string
	Source          link
	Place           string
	FindingAids     []cell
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
	own, aliases, err := r.factsOf(thing)
	if err != nil {
		return err
	}
	d := r.newDirectory()
	d.known[thing] = own
	var values []rdf.Term
	for property := range unshown(own) {
		values = append(values, own[property]...)
	}
	if err := r.lookUp(d, slices.Concat(values, own.parents(), own[terms.HasRecordSetType], own[terms.File])...); err != nil {
		return err
	}
	known := len(own) > 0
	// Another of its IRIs in this store is this same page.
	own[terms.SameAs] = slices.DeleteFunc(own[terms.SameAs], func(same rdf.Term) bool { return len(aliases) > 1 && strings.HasPrefix(same.Value, r.links.base) })
	p.summary, p.IsRecord, p.Internal = d.summary(thing), own.recordClass() != "", own.has(terms.Internal)
	if namesakes := own[terms.SeeAlso]; p.Level == "" && len(namesakes) > 0 {
		p.Name.Text = d.label(namesakes[0]).Value
	}
	if !strings.HasPrefix(thing.Value, r.links.base) {
		p.Outside = onTheWeb(thing.Value)
	}
	p.Title, p.Panels = p.Name.Text, panelsOf(own, d)
	if err := p.addInstantiations(r, d, own); err != nil {
		return err
	}
	if p.IsRecord {
		err = p.fillRecord(r, d, thing)
	} else {
		err = p.addReferrers(r, aliases)
	}
	switch {
	case err != nil:
		return err
	case !known && len(p.Listed) == 0:
		return unknownThing(thing)
	}
	return p.addDownloads(r, thing)
}

// addDownloads adds none for an IRI that is described only under its aliases.
func (p *resourcePage) addDownloads(r reading, thing rdf.Term) error {
	found, err := r.rows("is-described", about(thing))
	if len(found) > 0 {
		for _, format := range []link{{"Turtle", "turtle"}, {"JSON-LD", "jsonld"}, {"RDF/XML", "rdfxml"}} {
			p.Downloads = append(p.Downloads, link{format.Text, resourceAddress(thing.Value) + "&format=" + format.Address})
		}
	}
	return err
}

// factsOf gathers what is said of a thing under all its IRIs, since a description and an authority
// record may know one agent by different ones. A record keeps to its own, as it does in the totals.
func (r reading) factsOf(thing rdf.Term) (own facts, aliases []rdf.Term, err error) {
	own, aliases = facts{}, []rdf.Term{thing}
	add := func(row []rdf.Term) { own.add(row[0], row[1]) }
	if err := r.askAbout("properties", aliases, add); err != nil || own.recordClass() != "" {
		return own, aliases, err
	}
	rows, err := r.rows("aliases", about(thing))
	if err != nil {
		return nil, nil, err
	}
	others := slices.DeleteFunc(firstColumn(rows), func(other rdf.Term) bool { return other == thing })
	return own, append(aliases, others...), r.askAbout("properties", others, add)
}

func (p *resourcePage) addReferrers(r reading, aliases []rdf.Term) error {
	listed, err := r.list("referrer-count", "referrers", report.Terms{"Aliases": aliases}, p.Pager)
	if err == nil {
		p.Listed, err = r.summaries(listed, true)
	}
	named := slices.DeleteFunc(slices.Clone(listed), func(thing rdf.Term) bool { return thing.Kind != rdf.KindIRI })
	if p.ListHeading = "Referred to by"; err != nil || len(named) == 0 {
		return err
	}
	if !slices.ContainsFunc(p.Listed, func(line summary) bool { return !line.isRecord }) {
		p.ListHeading = "Records"
	}
	roles, err := r.rows("roles", report.Terms{"Things": named, "Aliases": aliases})
	for _, row := range roles {
		if at := slices.Index(listed, row[0]); at >= 0 {
			p.Listed[at].Roles = append(p.Listed[at].Roles, labelOf(row[1]))
		}
	}
	return err
}

func (p *resourcePage) fillRecord(r reading, d directory, record rdf.Term) error {
	own := d.known[record]
	p.Statements, p.ListHeading = own[terms.RecordResourceExtent], "Contents"
	children, err := r.list("child-count", "children", about(record), p.Pager)
	if err == nil {
		p.Listed, err = r.summaries(children, false)
	}
	if err != nil {
		return err
	}
	aids, err := r.rows("finding-aids", about(record))
	if err == nil {
		err = r.lookUp(d, firstColumn(aids)...)
	}
	if err != nil {
		return err
	}
	for _, aid := range firstColumn(aids) {
		p.FindingAids = append(p.FindingAids, d.cell(aid))
	}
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
	corrected, err := r.correctionsOn(d, append(ancestors, record))
	if err == nil {
		p.Measures, err = r.measures(d, record, ancestors, corrected)
	}
	if err != nil {
		return err
	}
	p.Corrections = slices.DeleteFunc(corrected, func(one report.Correction) bool { return one.Record != record.Value })
	p.Explain = reportAddress("explain", url.Values{"within": {record.Value}})
	total, err := report.Headline().WithoutCoverage().Run(r.ctx, r.store, report.Options{Within: record.Value})
	if err == nil && len(total.Rows) > 0 {
		p.Metres = metres(total.Columns[total.Bar].Total)
	}
	return err
}
