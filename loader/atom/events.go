package atom

import (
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
	kind, actor string
	date        loader.Date
}

// creationStems begin AtoM's Creation and Accumulation event types, in the languages that sites most use.
var creationStems = []string{
	"crea", "cria", "creu", "produ", "accumul", "acumul", "erstell", "entsteh", "anlage", "vervaardig", "archiefvorm", "ontstaan",
}

func (e event) isCreation() bool {
	kind := text.Key(e.kind)
	return kind == "" || slices.ContainsFunc(creationStems, func(stem string) bool { return strings.HasPrefix(kind, stem) })
}

// addEvents keeps other dates, such as of publication or custody, only where none is of creation.
func addEvents(record *loader.Record, events []event) {
	var otherDates []loader.Date
	for _, happened := range events {
		dates, agents := &otherDates, &record.Names
		if happened.isCreation() {
			dates, agents = &record.Dates, &record.Creators
		}
		field.Add(dates, happened.date)
		field.AddAgent(agents, happened.actor, loader.AgentUnspecified)
	}
	if len(record.Dates) == 0 {
		record.Dates = otherDates
	}
}

// eventColumns are the indexes of the parallel columns, in which the nth values make the nth event.
type eventColumns struct {
	types, actors, dates, starts, ends int
}

func claimEvents(table *sheet.Table) eventColumns {
	return eventColumns{
		types:  table.Claim("eventTypes"),
		actors: table.Claim("eventActors"),
		dates:  table.Claim("eventDates"),
		starts: table.Claim("eventStartDates"),
		ends:   table.Claim("eventEndDates"),
	}
}

func (c eventColumns) addTo(record *loader.Record, row rows.Row) {
	values := func(index int) []string { return sheet.Positional(row.Cell(index)) }
	types, actors := values(c.types), values(c.actors)
	dates := sheet.ZipDates(values(c.dates), values(c.starts), values(c.ends))
	events := make([]event, max(len(types), len(actors), len(dates)))
	for index, kind := range types {
		events[index].kind = kind
	}
	for index, actor := range actors {
		events[index].actor = actor
	}
	for index, date := range dates {
		events[index].date = date
	}
	addEvents(record, events)
}
