package mapping

import (
	"cmp"
	"slices"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/terms"
	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/dates"
	"github.com/ricograph/ricograph/loader/internal/field"
)

// addDates gives a record one beginning and one end, spanning the dates of the records themselves.
func (m *Mapper) addDates(subject rdf.Term, record *loader.Record, placed *node, language string) {
	for _, date := range record.Dates {
		m.addTexts(subject, terms.Date, language, date.Text)
		switch {
		case date.Kind == loader.DateBulk && placed.class == loader.KindSet:
			m.addParticularDate(subject, terms.MostMembersWithCreationDate, date, language)
		case date.Kind == loader.DatePublication && placed.class != loader.KindByLevel:
			m.addParticularDate(subject, terms.PublicationDate, date, language)
		}
	}
	// A date of publication stands in for that of creation, and does not stretch it.
	created := slices.ContainsFunc(record.Dates, func(date loader.Date) bool { return date.Kind == loader.DateCreation })
	spanned := slices.DeleteFunc(slices.Clone(record.Dates), func(date loader.Date) bool {
		return date.Kind == loader.DateOther || date.Kind == loader.DatePublication && created
	})
	if placed.dated || len(spanned) == 0 {
		return
	}
	span := m.span(spanned, record.Position)
	if span.Begin.Year != 0 {
		m.add(subject, terms.BeginningDate, dayTerm(span.Begin))
	}
	if span.End.Year != 0 {
		m.add(subject, terms.EndDate, dayTerm(span.End))
	}
	placed.dated = span != dates.Range{}
}

func (m *Mapper) span(all []loader.Date, at loader.Position) dates.Range {
	span, doubts := dates.Span(all, dates.OrderFor(m.options.Language))
	for _, doubt := range doubts {
		m.options.Warn(at, doubt)
	}
	return span
}

// addParticularDate types a single day, month or year, and leaves a range as written.
func (m *Mapper) addParticularDate(subject, predicate rdf.Term, date loader.Date, language string) {
	span, _ := dates.Span([]loader.Date{date}, dates.OrderFor(m.options.Language))
	if span.Begin.Year != 0 && (span.Begin == span.End || span.End.Year == 0 && date.Text == "") {
		m.add(subject, predicate, dayTerm(span.Begin))
	} else {
		m.addTexts(subject, predicate, language, cmp.Or(date.Text, field.Join("/", date.Begin, date.End)))
	}
}

func dayTerm(day dates.Day) rdf.Term {
	switch {
	case day.Month == 0:
		return rdf.Typed(day.String(), rdf.XSDGYear)
	case day.Day == 0:
		return rdf.Typed(day.String(), rdf.XSDGYearMonth)
	}
	return rdf.Typed(day.String(), rdf.XSDDate)
}
