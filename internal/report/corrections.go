package report

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/rdf"
)

// Action is what a correction does.
type Action string

// A record can have a Confirm beside one Replace or Exclude. Withdraw removes them, and is not stored.
const (
	Replace  Action = "replace"
	Exclude  Action = "exclude"
	Confirm  Action = "confirm"
	Withdraw Action = "withdraw"
)

// The reasons for which a correction lapses.
const (
	StatementChanged = "the catalogue's statement has changed"
	OtherRecord      = "its id has passed to another record"
	NoRecord         = "its record is not in the store"
	Superseded       = "a later correction has taken its place"
)

// Correction is what the archivist has said of a record, as one graph holds it.
type Correction struct {
	IRI, Graph string
	Action     Action
	// At is an xsd:dateTime.
	At                     string
	Record, Extent, Reason string
	// Fingerprint is that of the record as it was corrected.
	Fingerprint string
	// Sealed stands for the four fields above while the record is not in the store.
	Sealed string
	// Lapse is why the graph says that the correction does not apply, and LapseDue why it should say so.
	Lapse, LapseDue string
}

// IsAtHome is false for a correction that came in with a source, such as an export that was loaded back.
func (c Correction) IsAtHome() bool { return strings.HasPrefix(c.IRI, c.Graph+"/") }

// Place is shared by corrections of which only one can stand.
func (c Correction) Place() string {
	if c.Action == Confirm {
		return c.Record + " doubts"
	}
	return c.Record + " extent"
}

// Covered is a corrected record, by its title, and one above it whose shelf length stands for it.
type Covered struct {
	Title, Above string
}

// CoveredAmong finds the records, of those with these IRIs, whose corrections cannot move the total of shelf length.
func CoveredAmong(ctx context.Context, store backend.Reader, iris []string) (covered []Covered, err error) {
	for some := range slices.Chunk(iris, maxListed) {
		values := placeholdersFor(Options{})
		values["Listed"] = termList(some, rdf.IRI)
		rows, err := lookUp(ctx, store, "covered-records", values)
		if err != nil {
			return nil, err
		}
		for _, row := range rows {
			covered = append(covered, Covered{row[0].Value, row[1].Value})
		}
	}
	return covered, nil
}

// Corrections reads the store's corrections, newest first, and holds each against its record as that now stands.
func Corrections(ctx context.Context, store backend.Reader) ([]Correction, error) {
	rows, err := lookUp(ctx, store, "stored-corrections", placeholdersFor(Options{}))
	if err != nil || len(rows) == 0 {
		return nil, err
	}
	records := Records{}
	if err := records.read(ctx, store, nil); err != nil {
		return nil, err
	}
	all := make([]Correction, len(rows))
	for i, row := range rows {
		all[i] = Correction{
			IRI: row[0].Value, Graph: row[1].Value, Action: Action(row[2].Value), At: row[3].Value, Record: row[4].Value,
			Extent: row[5].Value, Reason: row[6].Value, Fingerprint: row[7].Value, Lapse: row[8].Value, Sealed: row[9].Value,
		}
	}
	slices.SortFunc(all, func(a, b Correction) int {
		return cmp.Or(cmp.Compare(b.At, a.At), cmp.Compare(a.Lapse, b.Lapse), cmp.Compare(a.IRI, b.IRI), cmp.Compare(a.Graph, b.Graph))
	})
	standing := map[string]string{}
	for i := range all {
		one := &all[i]
		if one.Sealed != "" {
			one.LapseDue = one.Lapse
			continue
		}
		one.LapseDue = records[one.Record].Lapse(one.Fingerprint)
		if standing[one.Place()] = cmp.Or(standing[one.Place()], one.IRI); standing[one.Place()] != one.IRI {
			one.LapseDue = Superseded
		}
	}
	return all, nil
}
