package remote

// A source goes first to a graph of its own, the stage, and one request then copies it over the old
// graph. The store's default graph may take in the stage, so staged triples have stand-ins for their
// predicates: no total counts them, whoever asks and however long an abandoned stage stays.

import (
	"context"
	"crypto/rand"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/rdf"
)

const (
	stagePrefix = ownNamespace + "stage:"
	// batchTimeout keeps a stalled store from holding a load for ever.
	batchTimeout = 5 * time.Minute
	// discardTimeout bounds the wait for a store that has just failed. A later load removes what is left.
	discardTimeout = 20 * time.Second
)

// stageSizes bound one request, and what one operation copies.
type stageSizes struct {
	batchTriples, batchBytes, partBatches int
}

// Virtuoso cannot parse an INSERT DATA of 5,000 triples, and holds all that an INSERT makes in one bounded table.
var defaultSizes = stageSizes{batchTriples: 1000, batchBytes: 512 << 10, partBatches: 200}

type stage struct {
	ctx         context.Context
	writer      *writer
	name, graph rdf.Term
	begun       int64

	batch    []byte
	triples  int
	batches  int
	standIns map[rdf.Term]string
	sent     bool
	tally    tally
}

func isStage(graph rdf.Term) bool { return strings.HasPrefix(graph.Value, stagePrefix) }

func (w *writer) Stage(ctx context.Context, graph string) (backend.Stage, error) {
	if err := w.checkNotForeign(ctx, graph); err != nil {
		return nil, err
	}
	return &stage{
		ctx: ctx, writer: w, name: rdf.IRI(stagePrefix + rand.Text()), graph: rdf.IRI(graph), begun: time.Now().Unix(),
		standIns: map[rdf.Term]string{},
	}, w.supersede(ctx, graph)
}

func (s *stage) Add(triple rdf.Triple) error {
	sizes := s.writer.store.sizes
	if s.triples >= sizes.batchTriples || len(s.batch) >= sizes.batchBytes {
		if err := s.send(s.ctx); err != nil {
			return err
		}
	}
	standIn, known := s.standIns[triple.Predicate]
	if !known {
		part := s.batches / sizes.partBatches
		standIn = fmt.Sprintf("own:staged-%d-%d", part, len(s.standIns))
		s.standIns[triple.Predicate] = standIn
		s.write(standIn, "own:part-"+strconv.Itoa(part), triple.Predicate)
	}
	triple.Subject, triple.Object = s.named(triple.Subject), s.named(triple.Object)
	s.write(triple.Subject.String(), standIn, triple.Object)
	s.tally.add(triple)
	return nil
}

func (s *stage) write(subject, predicate string, object rdf.Term) {
	s.batch = append(object.Append(append(s.batch, subject+" "+predicate+" "...)), " .\n"...)
	s.triples++
}

// named gives a blank node an IRI. A label means nothing beyond one request, and Virtuoso takes none in INSERT DATA.
func (s *stage) named(term rdf.Term) rdf.Term {
	if term.Kind == rdf.KindBlank {
		return rdf.IRI(s.writer.base + ".well-known/genid/" + term.Value)
	}
	return term
}

// send numbers each batch, so that Commit can tell that the store has them all.
func (s *stage) send(ctx context.Context) error {
	var operations script
	// The stage is entered each time, as another load may have swept it away.
	operations.record("%s own:stageFor %s ; own:begun %d", s.name, s.graph, s.begun)
	operations.add("INSERT DATA { GRAPH %[1]s {\n%[2]s%[1]s own:batch %[3]d ; own:text %[4]s } }", s.name, s.batch, s.batches, rdf.String(testText))
	timed, cancel := context.WithTimeout(ctx, batchTimeout)
	defer cancel()
	s.sent = true
	err := s.writer.store.run(timed, operations)
	if err != nil && ctx.Err() == nil && timed.Err() != nil {
		stalled := s.writer.store.updates.failure(0, "did not take a batch within %v", batchTimeout)
		stalled.Timeout, err = true, stalled
	}
	if err != nil {
		return fmt.Errorf("%s is left as it was: %w", s.graph, err)
	}
	s.batch, s.triples = s.batch[:0], 0
	if s.batches++; s.batches%s.writer.store.sizes.partBatches == 0 {
		clear(s.standIns)
	}
	return nil
}

func (s *stage) Commit(ctx context.Context, source backend.Source) error {
	entry, err := encodeEntry(source)
	if err != nil {
		return err
	}
	if err := s.send(ctx); err != nil {
		return err
	}
	if err := s.checkWhole(ctx); err != nil {
		return fmt.Errorf("%s is left as it was: %w", s.graph, err)
	}
	// An interrupt now would leave some stores with half a graph.
	ctx = context.WithoutCancel(ctx)
	if err = s.writer.change(ctx, s.replacement(entry)); err == nil {
		err = s.readBack(ctx, entry)
	}
	if err != nil {
		return fmt.Errorf("source %q may not have been replaced; load it again: %w", source.Name, err)
	}
	s.sent = false
	return s.writer.removeStage(ctx, s.name)
}

// replacement leaves the stage in place, so that it can be sent again if its answer is lost.
func (s *stage) replacement(entry rdf.Term) script {
	operations := emptying(s.graph, entry)
	for part := 0; part*s.writer.store.sizes.partBatches < s.batches; part++ {
		operations.add("INSERT { GRAPH %s { ?s ?p ?o } } WHERE { GRAPH %s { ?standIn own:part-%d ?p . ?s ?standIn ?o } }", s.graph, s.name, part)
	}
	operations.record("own:catalogue own:base %s", rdf.String(s.writer.base))
	operations.erase("%s own:entry ?old", s.graph)
	operations.erase("%s own:edited ?edited", s.graph)
	operations.record("%s own:entry %s", s.graph, entry)
	// If another load has removed the stage meanwhile, the copy is not whole and the mark stays.
	operations.add("DELETE { GRAPH own:catalogue { %[1]s own:unsettled ?entry } }\n"+
		"WHERE { GRAPH own:catalogue { %[1]s own:unsettled ?entry } GRAPH %[2]s { %[2]s own:batch 0 } }", s.graph, s.name)
	return operations
}

func (s *stage) Discard() {
	if !s.sent {
		return
	}
	s.sent = false
	ctx, cancel := context.WithTimeout(context.WithoutCancel(s.ctx), discardTimeout)
	defer cancel()
	_ = s.writer.removeStage(ctx, s.name) // It stays in the catalogue, for a later load to remove.
}
