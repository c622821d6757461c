package report

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/rdf"
)

// Options narrow and shape a report.
type Options struct {
	Sources []string
	// Holder is a repository's name, in any case.
	Holder string
	// Within is a record's IRI, identifier or title.
	Within   string
	Estimate bool
	// Feet shows shelf lengths in feet.
	Feet bool
	// Limit is the most rows to show. Totals still cover all of them.
	Limit int
	// Since and Until are the first and last day of a period: 2026-03-31, or a whole month or year.
	Since, Until string
	Parameters   []Parameter
	// Graphs, if set, are the only sources' graphs to look at. Unlike Sources, they may be thousands.
	Graphs []string

	// graphs are those of the Sources, once resolved.
	graphs []string
	// confined is set once the store shows no other source's graph, so that a simpler test of the scope will do.
	confined bool
	survey   survey
}

// Parameter fills a placeholder of a user's own query.
type Parameter struct {
	Name, Value string
}

// Accepted says which options make a difference to a report.
type Accepted struct {
	Source, Holder, Within, Estimate, Since, Until bool
}

// Accepts finds the options that a report takes, by trying each on its text.
func (q *Query) Accepts(parameters ...Parameter) Accepted {
	plain, _ := placeholdersFor(Options{Parameters: parameters}).fill(q) // Text reports the error.
	changes := func(options Options) bool {
		options.Parameters = parameters
		text, _ := placeholdersFor(options).fill(q)
		return text != plain
	}
	return Accepted{
		Source:   changes(Options{Sources: []string{"any"}, graphs: []string{"any"}}),
		Holder:   changes(Options{Holder: "any"}),
		Within:   changes(Options{Within: "any"}),
		Estimate: changes(Options{Estimate: true}),
		Since:    changes(Options{Since: "any"}),
		Until:    changes(Options{Until: "any"}),
	}
}

// check refuses an option that the report would ignore, lest its total be taken for a narrower one.
func (q *Query) check(options Options) error {
	if q.NeedsRecord && options.Within == "" {
		return optionErrorf("report %s needs a record: its identifier, title or IRI", q.Name)
	}
	if q.NeedsSince && options.Since == "" {
		return optionErrorf("report %s needs --since DATE", q.Name)
	}
	if err := q.checkParameters(options.Parameters); err != nil {
		return err
	}
	if len(options.Sources) == 0 && cmp.Or(options.Holder, options.Within, options.Since, options.Until) == "" && !options.Estimate {
		return nil
	}
	var ignored string
	switch accepted := q.Accepts(options.Parameters...); {
	case len(options.Sources) > 0 && !accepted.Source:
		ignored = "source"
	case options.Holder != "" && !accepted.Holder:
		ignored = "holder"
	case options.Within != "" && !accepted.Within:
		ignored = "within"
	case options.Estimate && !accepted.Estimate:
		ignored = "estimate"
	case options.Since != "" && !accepted.Since:
		ignored = "since"
	case options.Until != "" && !accepted.Until:
		ignored = "until"
	default:
		return nil
	}
	return optionErrorf("report %s does not take --%s", q.Name, ignored)
}

// resolve checks the names in the options against the store, and makes Within an IRI.
func resolve(ctx context.Context, store backend.Reader, options Options) (Options, error) {
	options, err := withWholeDates(options)
	if err == nil && len(options.Sources) > 0 {
		options.graphs, err = findGraphs(ctx, store, options.Sources)
	}
	if err == nil && options.Holder != "" {
		options.Holder, err = findHolder(ctx, store, options.Holder)
	}
	if err == nil && options.Within != "" {
		options.Within, err = findRecord(ctx, store, options)
	}
	return options, err
}

func findGraphs(ctx context.Context, store backend.Reader, wanted []string) ([]string, error) {
	sources, err := store.Sources(ctx)
	if err != nil {
		return nil, err
	}
	names := make([]string, len(sources))
	for i, source := range sources {
		names[i] = source.Name
	}
	graphs := make([]string, len(wanted))
	for i, name := range wanted {
		at := slices.Index(names, name)
		if at < 0 {
			return nil, &NotFoundError{What: "source", Name: name, Choices: names}
		}
		graphs[i] = sources[at].Graph
	}
	return graphs, nil
}

// Holders lists the names of the repositories in a store.
func Holders(ctx context.Context, store backend.Reader) ([]string, error) {
	rows, err := lookUp(ctx, store, "holders", placeholdersFor(Options{}))
	names := make([]string, len(rows))
	for i, row := range rows {
		names[i] = row[0].Value
	}
	return names, err
}

func findHolder(ctx context.Context, store backend.Reader, wanted string) (string, error) {
	names, err := Holders(ctx, store)
	if err != nil || slices.Contains(names, wanted) {
		return wanted, err
	}
	if i := slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, wanted) }); i >= 0 {
		return names[i], nil
	}
	return "", &NotFoundError{What: "holder", Name: wanted, Choices: names}
}

func findRecord(ctx context.Context, store backend.Reader, options Options) (string, error) {
	wanted := options.Within
	if iri := strings.Trim(wanted, "<>"); strings.Contains(iri, ":") && !strings.Contains(iri, " ") {
		classes, err := lookUp(ctx, store, "record-classes", placeholdersFor(Options{Within: iri}))
		if err != nil || len(classes) > 0 {
			return iri, err
		}
	}
	values := placeholdersFor(Options{Sources: options.Sources, graphs: options.graphs, Holder: options.Holder})
	values["Text"] = rdf.String(wanted).String()
	rows, err := lookUp(ctx, store, "find-record", values)
	switch {
	case err != nil:
		return "", err
	case len(rows) == 0 && (len(options.Sources) > 0 || options.Holder != ""):
		return "", &NotFoundError{What: "record in that source or holder with the identifier, title or IRI", Name: wanted}
	case len(rows) == 0:
		return "", &NotFoundError{What: "record with the identifier, title or IRI", Name: wanted}
	case len(rows) == 1:
		return rows[0][0].Value, nil
	}
	var choices strings.Builder
	for _, row := range rows[:min(len(rows), maxChoices)] {
		fmt.Fprintf(&choices, "\n  %s  %q in %s", row[0].Value, row[2].Value, row[1].Value)
	}
	return "", optionErrorf("%d records are called %q; give --source, or the IRI of one:%s", len(rows), wanted, &choices)
}
