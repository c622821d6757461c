package history

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/report"
)

var (
	summarises   = rdf.IRI(rdf.Ricograph + "summarises")
	change       = rdf.IRI(rdf.Ricograph + "change")
	recognisedBy = rdf.IRI(rdf.Ricograph + "recognisedBy")
	standsFor    = rdf.IRI(rdf.Ricograph + "standsFor")
	lastTitle    = rdf.IRI(rdf.Ricograph + "lastTitle")
)

// An operation stays well within the 5,000 triples that Virtuoso can parse.
const triplesPerOperation, operationsPerRequest = 1000, 20

// ledger is the whole history.
type ledger struct {
	graph, stamp string
	collections  map[string]*collection
	// stored is the graph as it was read.
	stored map[rdf.Triple]bool
	// overtaken is the day of a newer catalogue, if an older has replaced it in the store.
	overtaken string
}

// collection is a top-level record through its renamings and moves.
type collection struct {
	iri, title string
	sightings  []sighting
	entries    []entry
	// holdings are the records that it now stands for: one, or its copies in several sources.
	holdings []*report.Holding
}

func (l *ledger) collection(iri string) *collection {
	if l.collections == nil {
		l.collections = map[string]*collection{}
	}
	if l.collections[iri] == nil {
		l.collections[iri] = &collection{iri: iri}
	}
	return l.collections[iri]
}

func (l *ledger) read(ctx context.Context, store backend.Reader, properties ...rdf.Term) error {
	for _, property := range properties {
		rows, err := report.HistoryRows(ctx, store, "history-facts", report.Terms{"Graph": {rdf.IRI(l.graph)}, "Property": {property}})
		if err != nil {
			return err
		}
		for _, row := range rows {
			l.stored[rdf.Triple{Subject: row[0], Predicate: property, Object: row[1]}] = true
			l.take(row[0].Value, property, row[1].Value)
		}
	}
	return nil
}

// take passes over what an update has made unreadable, which is then deleted and made up for.
func (l *ledger) take(subject string, property rdf.Term, value string) {
	switch property {
	case summarises:
		l.stamp = value
	case lastTitle:
		l.collection(subject).title = value
	case change:
		if read, ok := parseEntry(value); ok {
			l.collection(subject).entries = append(l.collection(subject).entries, read)
		}
	case recognisedBy:
		if read, ok := parseSighting(value); ok {
			l.collection(subject).sightings = append(l.collection(subject).sightings, read)
		}
	}
}

// triples leaves out a collection that came and went on one day.
func (l *ledger) triples() map[rdf.Triple]bool {
	triples := make(map[rdf.Triple]bool, len(l.stored))
	for _, one := range l.collections {
		if len(one.entries) == 0 {
			continue
		}
		say := func(property, value rdf.Term) {
			triples[rdf.Triple{Subject: rdf.IRI(one.iri), Predicate: property, Object: value}] = true
		}
		for _, made := range one.entries {
			say(change, rdf.String(made.String()))
		}
		if !slices.Equal(one.sightings, one.firstSighting()) {
			for _, seen := range one.sightings {
				say(recognisedBy, rdf.String(seen.String()))
			}
		}
		for _, holding := range one.holdings {
			if holding.Record.Kind == rdf.KindIRI {
				say(standsFor, holding.Record)
			}
		}
		if one.title != "" {
			say(lastTitle, rdf.String(one.title))
		}
	}
	if len(triples) > 0 {
		triples[rdf.Triple{Subject: rdf.IRI(l.graph), Predicate: summarises, Object: rdf.String(l.stamp)}] = true
	}
	return triples
}

// edit is a triple to insert or delete, as SPARQL.
type edit struct {
	triple  string
	inserts bool
}

// edits has each collection's together, and the stamp last, so that a write which stops half-way is done again.
func (l *ledger) edits(wanted map[rdf.Triple]bool) (edits []edit) {
	for _, side := range []struct {
		in, notIn map[rdf.Triple]bool
		inserts   bool
	}{{l.stored, wanted, false}, {wanted, l.stored, true}} {
		for triple := range maps.Keys(side.in) {
			if !side.notIn[triple] {
				edits = append(edits, edit{triple.Subject.String() + " " + triple.Predicate.String() + " " + triple.Object.String(), side.inserts})
			}
		}
	}
	// The ">" after the graph's own IRI sorts after the "/" of a collection's.
	slices.SortFunc(edits, func(a, b edit) int { return cmp.Compare(a.triple, b.triple) })
	return edits
}

// write reads the stamp back, since a remote store can accept an update and not apply it.
func (l *ledger) write(ctx context.Context, store backend.Backend) error {
	wanted := l.triples()
	edits := l.edits(wanted)
	for batch := range slices.Chunk(edits, triplesPerOperation*operationsPerRequest) {
		var operations []string
		for some := range slices.Chunk(batch, triplesPerOperation) {
			operations = slices.Concat(operations, l.operation("DELETE", some), l.operation("INSERT", some))
		}
		if err := store.Update(ctx, backend.Request{Text: strings.Join(operations, " ;\n")}); err != nil {
			return err
		}
	}
	if len(edits) == 0 || len(wanted) == 0 {
		return nil
	}
	written := &ledger{graph: l.graph, stored: map[rdf.Triple]bool{}}
	err := written.read(ctx, store, summarises)
	if err == nil && written.stamp == "" {
		err = errors.New("the store accepted it but does not hold it")
	}
	return err
}

func (l *ledger) operation(verb string, edits []edit) []string {
	var data strings.Builder
	for _, one := range edits {
		if one.inserts == (verb == "INSERT") {
			data.WriteString(one.triple + " .\n")
		}
	}
	if data.Len() == 0 {
		return nil
	}
	return []string{fmt.Sprintf("%s DATA { GRAPH %s {\n%s} }", verb, rdf.IRI(l.graph), &data)}
}
