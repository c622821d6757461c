package atom

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
	"github.com/ricograph/ricograph/loader/internal/rows"
	"github.com/ricograph/ricograph/loader/internal/sheet"
	"github.com/ricograph/ricograph/loader/internal/text"
)

// event ties a date and an actor to something that happened to the records.
type event struct {
	kind  string
	actor loader.Agent
	date  loader.Date
}

// addEvents lists the actor of any other event than creation among the names too, as AtoM's page does.
func addEvents(record *loader.Record, events []event) {
	var dates []sheet.Dated
	for _, happened := range events {
		meaning := sheet.EventOf(happened.kind)
		dates = append(dates, sheet.Dated{Event: meaning, Date: happened.date})
		role := cmp.Or(field.RoleOf(happened.kind), field.RoleOf(meaning))
		switch {
		case happened.actor.Name == "":
			field.Add(&record.History, happened.actor.History)
		case meaning == "creation":
			field.AddOriginator(record, happened.actor)
		case record.Accession != nil && meaning != "accumulation":
			// Whatever the event is called, its actor may be the donor.
			field.Add(&record.Unkept, "eventActors")
		case role == "donor":
			field.AddContributor(record, happened.actor, role)
		default:
			if role != "" {
				field.AddContributor(record, happened.actor, cmp.Or(knownRole(happened.kind), role))
			}
			if meaning != "accumulation" {
				field.Add(&record.Names, happened.actor)
			}
		}
	}
	sheet.AddDates(record, dates)
}

func knownRole(written string) string {
	if field.RoleOf(written) == "" {
		return ""
	}
	return written
}

// eventColumns are the indexes of the parallel columns, in which the nth values make the nth event.
type eventColumns struct {
	types, actors, histories, dates, starts, ends, places int
	// creatorHistories goes with the creators column of older files.
	creatorHistories int
	// nameHistories goes with nameAccessPoints.
	names, nameHistories int
}

func claimEvents(table *sheet.Table) eventColumns {
	return eventColumns{
		types:            table.Claim("eventTypes"),
		actors:           table.Claim("eventActors"),
		histories:        table.Claim("eventActorHistories"),
		dates:            table.Claim("eventDates"),
		starts:           table.Claim("eventStartDates"),
		ends:             table.Claim("eventEndDates"),
		places:           table.Claim("eventPlaces"),
		creatorHistories: table.Claim("creatorHistories"),
		names:            table.Find("nameAccessPoints"),
		nameHistories:    table.Claim("nameAccessPointHistories"),
	}
}

func (c eventColumns) addTo(record *loader.Record, row rows.Row) {
	values := func(index int) []string { return sheet.Positional(row.Cell(index)) }
	if older := row.Cell(c.creatorHistories); older != "" {
		for index, history := range histories(older) {
			if index < len(record.Creators) {
				record.Creators[index].History = history
			} else {
				field.Add(&record.History, history)
			}
		}
	}
	if cell := row.Cell(c.nameHistories); cell != "" {
		names, told := values(c.names), histories(cell)
		for index := range record.Names {
			if place := slices.Index(names, record.Names[index].Name); place >= 0 && len(told) == len(names) {
				record.Names[index].History = told[place]
			}
		}
		if len(told) != len(names) {
			field.Add(&record.Unkept, "nameAccessPointHistories")
		}
	}
	types, actors, told := values(c.types), values(c.actors), histories(row.Cell(c.histories))
	dates := sheet.ZipDates(values(c.dates), values(c.starts), values(c.ends))
	events := make([]event, max(len(types), len(actors), len(dates), len(told)))
	for index := range events {
		events[index] = event{kind: sheet.Nth(types, index), actor: loader.Agent{Name: sheet.Nth(actors, index), History: sheet.Nth(told, index)}}
		if index < len(dates) {
			events[index].date = dates[index]
		}
	}
	addEvents(record, events)
	if row.Cell(c.places) != "" {
		field.Add(&record.Places, values(c.places)...)
	}
}

// histories is sheet.Positional for running text, which keeps its lines.
func histories(cell string) []string {
	all := strings.Split(text.WithoutInternal(cell), "|")
	for index, history := range all {
		if all[index] = text.StripMarkup(history); all[index] == "NULL" {
			all[index] = ""
		}
	}
	return all
}
