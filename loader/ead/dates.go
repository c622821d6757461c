package ead

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
	"github.com/ricograph/ricograph/loader/internal/xmlstream"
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
	}
	return dates
}

func (a *findingAid) readDate(current *unit, element *xmlstream.Node) {
	begin, end, isRange := strings.Cut(element.Attribute("normal"), "/")
	if !isRange {
		end = begin
	}
	current.fields()
	field.Add(&current.dates.written, loader.Date{
		Text: strings.TrimRight(a.line(element), ",; "), Begin: strings.TrimSpace(begin), End: strings.TrimSpace(end),
	})
}

func (a *findingAid) readStructuredDates(current *unit, element *xmlstream.Node) {
	current.fields()
	for child := range element.Elements() {
		switch child.Name {
		case "dateset":
			a.readStructuredDates(current, child)
		case "datesingle":
			field.Add(&current.dates.structured, a.dateBetween(child, child))
		case "daterange":
			field.Add(&current.dates.structured, a.dateBetween(child.First("fromdate"), child.First("todate")))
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
