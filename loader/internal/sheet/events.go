package sheet

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
	"github.com/ricograph/ricograph/ontology/words"
)

var eventMeaning = words.Lookup("event")

// EventOf returns the meaning, in the list "event", of a type of event or its first word. No type at all is a creation.
func EventOf(written string) string {
	if written == "" || written == "Creation" {
		return "creation"
	}
	first, _, _ := strings.Cut(written, " ")
	return cmp.Or(eventMeaning(written), eventMeaning(first))
}

// Dated is a date with the meaning of its event, which is empty if it is not known.
type Dated struct {
	Event string
	Date  loader.Date
}

// AddDates lets the date of any event but digitisation stand for the records' own, where there is none of creation.
func AddDates(record *loader.Record, dates []Dated) {
	isOwn := func(one Dated) bool {
		return (one.Event == "creation" || one.Event == "accumulation" || one.Event == "bulk") && one.Date != loader.Date{}
	}
	dated := len(record.Dates) > 0 || slices.ContainsFunc(dates, isOwn)
	for _, one := range dates {
		switch {
		case one.Date == loader.Date{}:
			continue
		case one.Event == "bulk":
			one.Date.Kind = loader.DateBulk
		case one.Event == "publication":
			one.Date.Kind = loader.DatePublication
		case one.Event == "digitisation", dated && !isOwn(one):
			one.Date.Kind = loader.DateOther
		}
		field.Add(&record.Dates, one.Date)
	}
}
