package ingest

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/display"
	"github.com/ricograph/ricograph/internal/report"
)

// Outcome is what a load did.
type Outcome struct {
	// Loaded and Unchanged together are the sources that the paths now stand for.
	Loaded, Unchanged []backend.Source
	// Refused, Skipped and Copies count files; Withheld counts the records that PublicOnly left out.
	Refused, Skipped, Copies, Withheld int
	// WithheldParts counts the records that were loaded without their private fields, and Agents the authority records.
	WithheldParts, Agents int
	// UnknownStatuses counts the records of each status that is not known to mean public.
	UnknownStatuses map[string]int
	// Tables are listed by a dry run.
	Tables []Table
	// Total is the headline report over those sources, if there are any.
	Total *report.Table
}

func (o *Outcome) sources() []backend.Source { return slices.Concat(o.Loaded, o.Unchanged) }

func (o *Outcome) addTotal(ctx context.Context, loaded viewer) error {
	var graphs []string
	for _, source := range o.sources() {
		graphs = append(graphs, source.Graph)
	}
	if len(graphs) == 0 {
		return nil
	}
	return loaded.View(ctx, func(view backend.Reader) error {
		all, err := view.Sources(ctx)
		if err != nil {
			return err
		}
		var options report.Options
		if len(all) > len(graphs) {
			options.Graphs = graphs
		}
		o.Total, err = report.Headline().Run(ctx, view, options)
		return err
	})
}

// Write sums the load up for people.
func (o *Outcome) Write(to report.Destination) error {
	if o.Total == nil {
		return nil
	}
	var records, statements, unread int
	for _, source := range o.sources() {
		records, statements, unread = records+source.Records, statements+source.Statements, unread+source.Unread
	}
	var summary strings.Builder
	fmt.Fprintf(&summary, "Sources:    %s loaded", display.Integer(len(o.Loaded)))
	addCount := func(count int, what string) {
		if count > 0 {
			fmt.Fprintf(&summary, ", %s %s", display.Integer(count), what)
		}
	}
	addCount(len(o.Unchanged), "unchanged")
	addCount(o.Refused, "refused")
	addCount(o.Skipped, "skipped as not catalogue data")
	addCount(o.Copies, "skipped as a copy")
	fmt.Fprintf(&summary, "\nRecords:    %s", display.Count(records, "record"))
	addCount(o.Withheld, "more left out as internal")
	addCount(o.WithheldParts, "loaded without their private fields")
	if o.Agents > 0 {
		fmt.Fprintf(&summary, "\nAgents:     %s", display.Count(o.Agents, "authority record"))
	}
	fmt.Fprintf(&summary, "\nExtents:    %s read, %s unread\n", display.Count(statements-unread, "statement"), display.Integer(unread))
	metres := o.Total.Columns[o.Total.Bar]
	fmt.Fprintf(&summary, "Shelf:      %s linear metres\n\n", metres.Rounded(metres.Total))
	if _, err := fmt.Fprint(to, &summary); err != nil {
		return err
	}
	return o.Total.WriteText(to, to.Width)
}
