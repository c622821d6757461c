package ead

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
	"github.com/ricograph/ricograph/loader/internal/xmlstream"
	"github.com/ricograph/ricograph/ontology/words"
)

// dateList keeps unitdate and unitdatestructured apart, since EAD3 often says each date both ways.
type dateList struct {
	written, structured []loader.Date
}

// take returns the dates and empties the list. Dates said both ways are paired in order.
func (l *dateList) take() []loader.Date {
	dates, structured := l.written, l.structured
	*l = dateList{}
	hasBounds := func(date loader.Date) bool { return date.Begin != "" || date.End != "" }
	if len(dates) != len(structured) || slices.ContainsFunc(dates, hasBounds) {
		field.Add(&dates, structured...)
		return dates
	}
	for index, bounds := range structured {
		dates[index].Begin, dates[index].End = bounds.Begin, bounds.End
		dates[index].Kind = cmp.Or(dates[index].Kind, bounds.Kind)
	}
	return dates
}

func (a *findingAid) readDate(current *unit, element *xmlstream.Node) {
	current.fields()
	addDate(&current.dates.written, a.writtenDate(element), dateKind(element))
}

func addDate(dates *[]loader.Date, date loader.Date, kind loader.DateKind) {
	if date != (loader.Date{}) {
		date.Kind = kind
		field.Add(dates, date)
	}
}

func (a *findingAid) writtenDate(element *xmlstream.Node) loader.Date {
	begin, end, isRange := strings.Cut(element.Attribute("normal"), "/")
	if !isRange {
		end = begin
	}
	return loader.Date{Text: strings.TrimRight(a.line(element), ",; "), Begin: strings.TrimSpace(begin), End: strings.TrimSpace(end)}
}

var dateMeaning = words.Lookup("date kind")

var dateKinds = map[string]loader.DateKind{"bulk": loader.DateBulk, "publication": loader.DatePublication, "other": loader.DateOther}

// dateKind goes by what happened at a date, and then by its type. One that says nothing known is of creation.
func dateKind(element *xmlstream.Node) loader.DateKind {
	for _, attribute := range [...]string{"datechar", "type", "unitdatetype", "label"} {
		if written := element.Attribute(attribute); written != "" && written != "inclusive" && written != "creation" {
			if kind, known := dateKinds[dateMeaning(written)]; known {
				return kind
			}
		}
	}
	return loader.DateCreation
}

func (a *findingAid) readStructuredDates(current *unit, element *xmlstream.Node) {
	current.fields()
	a.addStructuredDates(&current.dates.structured, element, dateKind(element))
}

func (a *findingAid) addStructuredDates(dates *[]loader.Date, element *xmlstream.Node, kind loader.DateKind) {
	for child := range element.Elements() {
		switch child.Name {
		case "dateset":
			a.addStructuredDates(dates, child, kind)
		case "datesingle":
			addDate(dates, a.dateBetween(child, child), kind)
		case "daterange":
			addDate(dates, a.dateBetween(child.First("fromdate"), child.First("todate")), kind)
		}
	}
}

func (a *findingAid) dateBetween(from, to *xmlstream.Node) loader.Date {
	first, last := a.line(from), a.line(to)
	date := loader.Date{
		Text:  first,
		Begin: cmp.Or(from.Attribute("standarddate"), from.Attribute("notbefore"), first),
		End:   cmp.Or(to.Attribute("standarddate"), to.Attribute("notafter"), last),
	}
	if last != first {
		date.Text = strings.TrimSpace(first + " - " + last)
	}
	return date
}
