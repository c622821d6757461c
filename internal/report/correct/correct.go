// Package correct keeps the archivist's corrections, in a graph of their own.
//
// A correction is in force while its record links to it. Settle unlinks one whose statement the catalogue has
// changed, and seals one whose record has left the store. No total depends on that having been done, since
// each report first holds every correction against its record.
package correct

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/display"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/report"
	"github.com/ricograph/ricograph/internal/report/history"
	"github.com/ricograph/ricograph/ontology"
)

// maxRowErrors is how many bad rows an error spells out.
const maxRowErrors = 20

// Row is one correction as the archivist gives it.
type Row struct {
	// Place says where the row is, for errors: "sheet.csv: row 2".
	Place string
	// Record is an identifier, a title or an IRI.
	Record, Action, Extent, Reason string
	// Besides are phrases to add to Extent, each only if it can be read and leaves the shelf length as it is.
	Besides []string
}

// Outcome is what Apply did.
type Outcome struct {
	// Made and Unchanged count corrections, as does Withdrawn.
	Made, Unchanged, Withdrawn int
	// Before and After are the headline report. Only After has notes.
	Before, After *report.Table
	// Covered are the records just corrected that a length above them stands for.
	Covered []report.Covered

	records []string
}

// Apply stores the rows' corrections, and reads them back. If any row is bad, nothing changes, and the error is a *RowsError.
// A nil vocabulary is the built-in one.
func Apply(ctx context.Context, store backend.Backend, rows []Row, vocabulary *ontology.Vocabulary) (outcome Outcome, err error) {
	var planned *change
	err = store.View(ctx, func(view backend.Reader) error {
		if planned, err = newChange(ctx, store, view, vocabulary); err != nil {
			return err
		}
		if outcome, err = planned.addRows(ctx, view, rows); err != nil {
			return err
		}
		outcome.Before, err = report.Headline().WithoutCoverage().Run(ctx, view, report.Options{})
		return err
	})
	if err == nil {
		err = planned.commit(ctx, store)
	}
	if err == nil {
		_, err = history.Record(ctx, store, history.Event{})
	}
	if err != nil {
		return outcome, err
	}
	err = store.View(ctx, func(view backend.Reader) error {
		if outcome.After, err = report.Headline().Run(ctx, view, report.Options{}); err == nil {
			outcome.Covered, err = report.CoveredAmong(ctx, view, outcome.records)
		}
		return err
	})
	return outcome, err
}

// RowsError lists the bad rows, each with its place and cause.
type RowsError struct {
	Causes []string
}

func (e *RowsError) Error() string {
	causes := slices.Clone(e.Causes[:min(len(e.Causes), maxRowErrors)])
	if more := len(e.Causes) - len(causes); more > 0 {
		causes = append(causes, "and "+display.Count(more, "more bad row"))
	}
	return strings.Join(causes, "\n") + "\nnothing was changed"
}

// sheet is a batch of rows, with all that the store says about them.
type sheet struct {
	*change
	called  map[string][]string
	records report.Records
	now     string
	// taken has the row that has spoken for each report.Correction.Place.
	taken   map[string]Row
	outcome Outcome
}

func (c *change) addRows(ctx context.Context, view backend.Reader, rows []Row) (Outcome, error) {
	s := &sheet{change: c, now: time.Now().UTC().Format("2006-01-02T15:04:05.000Z"), taken: map[string]Row{}}
	if err := s.lookUp(ctx, view, rows); err != nil {
		return Outcome{}, err
	}
	var bad RowsError
	for _, row := range rows {
		if err := s.add(row); err != nil {
			bad.Causes = append(bad.Causes, display.Line(strings.TrimPrefix(row.Place+": "+err.Error(), ": ")))
		}
	}
	if len(bad.Causes) > 0 {
		return Outcome{}, &bad
	}
	return s.outcome, nil
}

func asIRI(name string) string {
	if iri := strings.Trim(name, "<>"); rdf.IsAbsoluteIRI(iri) && rdf.IRI(iri).String() == "<"+iri+">" {
		return iri
	}
	return ""
}

func (s *sheet) lookUp(ctx context.Context, view backend.Reader, rows []Row) (err error) {
	var iris, names []string
	for _, row := range rows {
		if iri := asIRI(row.Record); iri != "" {
			iris = append(iris, iri)
		}
	}
	known, err := report.ReadRecords(ctx, view, iris)
	if err != nil {
		return err
	}
	for _, row := range rows {
		if known[asIRI(row.Record)] == nil {
			names = append(names, row.Record)
		}
	}
	if s.called, err = report.RecordsCalled(ctx, view, names); err != nil {
		return err
	}
	for _, terms := range s.called {
		if iri := asIRI(terms[0]); len(terms) == 1 && iri != "" {
			iris = append(iris, iri)
		}
	}
	s.records, err = report.ReadRecords(ctx, view, iris)
	return err
}

// find returns the IRI of the one record that has a name.
func (s *sheet) find(name string) (string, error) {
	if iri := asIRI(name); s.records[iri] != nil {
		return iri, nil
	}
	switch terms := s.called[strings.ToLower(name)]; {
	case name == "":
		return "", errors.New("no record is named; give its identifier, title or IRI")
	case len(terms) == 0:
		return "", fmt.Errorf("no record has the identifier, title or IRI %q", name)
	case len(terms) > 1:
		slices.Sort(terms)
		return "", fmt.Errorf("%d records are called %q; give the IRI of one, such as %s", len(terms), name, strings.Join(terms[:min(len(terms), 3)], " or "))
	case s.records[asIRI(terms[0])] == nil:
		return "", fmt.Errorf("%q has no IRI in its file, so no correction could outlast a reload", name)
	default:
		return asIRI(terms[0]), nil
	}
}

func (s *sheet) add(row Row) error {
	action := report.Action(strings.ToLower(row.Action))
	switch {
	case !slices.Contains([]report.Action{report.Replace, report.Exclude, report.Confirm, report.Withdraw}, action):
		return fmt.Errorf("the action is %q; write replace, exclude, confirm or withdraw", row.Action)
	case action == report.Replace && row.Extent == "":
		return errors.New("replace needs an extent, such as \"2.5 linear metres\"")
	case action == report.Withdraw:
		return s.withdraw(row)
	case action != report.Replace && row.Extent != "":
		return fmt.Errorf("%s takes no extent; to give the record %q, write replace", action, row.Extent)
	}
	record, err := s.find(row.Record)
	if err != nil {
		return err
	}
	row.Extent = s.withPhrases(row.Extent, row.Besides)
	made := report.Correction{Action: action, At: s.now, Record: record, Extent: row.Extent, Reason: row.Reason, Fingerprint: s.records[record].Fingerprint()}
	if repeated, err := s.take(made.Place(), row); repeated || err != nil {
		return err
	}
	unchanged := false
	for _, old := range s.stored {
		switch {
		case old.Lapse == report.OtherRecord && old.Action == action:
			// The record has moved in its file, and is being corrected again.
			if _, opened := unseal(old, s.records[record]); opened {
				s.remove(old)
			}
		case old.Place() != made.Place():
		case old.Lapse+old.LapseDue == "" && old.Action == action && old.Extent == made.Extent && old.Reason == made.Reason:
			unchanged = true
		default:
			s.remove(old)
		}
	}
	if unchanged {
		s.outcome.Unchanged++
		return nil
	}
	s.outcome.Made++
	s.outcome.records = append(s.outcome.records, record)
	return s.insert(made)
}

// take lets a row speak for a place. The list of doubts can have two rows for one record, which may say the same.
func (s *sheet) take(place string, row Row) (repeated bool, err error) {
	earlier, repeated := s.taken[place]
	if !repeated {
		s.taken[place] = row
	} else if !strings.EqualFold(earlier.Action, row.Action) || earlier.Extent != row.Extent {
		err = fmt.Errorf("%q has another correction in this sheet (%s); keep one", row.Record, earlier.Place)
	}
	return repeated, err
}

// withdraw also takes the IRI of a correction, or of a record that has left the store.
func (s *sheet) withdraw(row Row) error {
	record, err := s.find(row.Record)
	if err != nil {
		record = asIRI(row.Record)
	}
	found := 0
	for _, old := range s.stored {
		if record != "" && (old.Record == record || old.IRI == record || old.Sealed != "" && digestIn(old.IRI) == digestOf(record)) {
			if found++; s.remove(old) {
				s.outcome.Withdrawn++
			}
		}
	}
	switch {
	case found == 0 && err != nil:
		return err
	case found == 0:
		return fmt.Errorf("%q has no correction to withdraw", row.Record)
	}
	_, ofExtent := s.take(report.Correction{Record: record}.Place(), row)
	_, ofDoubts := s.take(report.Correction{Record: record, Action: report.Confirm}.Place(), row)
	return cmp.Or(ofExtent, ofDoubts)
}
